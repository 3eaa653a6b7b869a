// What a yacc or Bison file says.
#pragma once

#include <razbor/grammar/lexicon.hpp>
#include <razbor/text/yacc/yacc_scanner.hpp>
#include <optional>
#include <string>
#include <vector>

namespace razbor::detail::yacc {

using symbol_number = size_t;

struct symbol {
  lexeme first_mention;
  bool is_token = false;
  bool is_end = false;  // YYEOF, or the token with the number 0
  bool is_declared_rule = false;
  bool has_type = false;
  symbol_number alias_of = unlimited;  // of a string
  symbol_number alias = unlimited;     // of a name
  size_t level = 0;
  std::vector<size_t> productions = {};
  span defined_at = {};

  const std::string& name() const { return first_mention.value; }
  bool is_named() const { return first_mention.kind == lexeme_kind::name; }
};

struct production {
  std::vector<symbol_number> right;
  span where;
  symbol_number precedence = unlimited;
  span action = {};
  span merge = {};
  size_t preference = 0;  // its %dprec
};

struct file {
  std::vector<symbol> symbols;
  std::vector<production> productions;
  std::vector<symbol_number> rules;  // in the order of their first definitions
  std::vector<fixity> levels;
  symbol_number start = unlimited;
  std::optional<size_t> shift_reduce;  // by %expect
  std::optional<size_t> reduce_reduce;
  bool has_default_precedence = true;
  bool is_generalised = false;
  std::string table_type = "lalr";
  std::string token_prefix;

  symbol_number resolved(symbol_number s) const {
    return symbols[s].alias_of != unlimited ? symbols[s].alias_of : s;
  }

  // Whether Bison refuses any other number of conflicts.
  bool fixes_conflicts() const { return shift_reduce || (is_generalised && reduce_reduce); }

  // By symbol.
  std::vector<bool> used_symbols() const {
    std::vector<bool> used(symbols.size());
    for (const symbol_number left : rules)
      for (const size_t p : symbols[left].productions)
        for (const symbol_number s : productions[p].right) used[s] = true;
    return used;
  }
};

}  // namespace razbor::detail::yacc
