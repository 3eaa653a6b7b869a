// The tokens of a grammar, as they were declared.
#pragma once

#include <razbor/regex/pattern_reader.hpp>
#include <razbor/support/token_set.hpp>
#include <string_view>

namespace razbor::detail {

enum class token_form : unsigned char {
  marker,  // has no text of its own: the end of the input, or indentation
  literal,
  any_case_literal,
  pattern,
  function,  // `pattern` says how it starts
  external,  // comes from the user's own lexer
};

enum class mode_change : unsigned char { none, begin, push, pop };

using token_function = size_t (*)(std::string_view);

inline constexpr size_t mode_limit = 64;

struct token_definition {
  chars name;
  chars pattern;
  token_form form;
  bool skipped;
  bool contextual;
  bool joins_lines;
  bool implied;   // added by the library, so it may be hidden by the user's tokens
  bool distinct;  // a filter's rule, which is a token of its own even if another is alike
  bool may_be_empty;
  bool reserved;        // under razbor::directed it competes everywhere
  unsigned char width;  // of a binary number, in bytes; else 0
  mode_change change;
  size_t target_mode;
  word modes;  // where it competes; 0 for the initial mode and all inclusive ones
  token_function function;
  pattern_dialect dialect;
  chars rule;          // the one that its ABNF starts from
  size_t group_types;  // how many `groups<T...>()` names for its regex; 0 if that is not used

  constexpr bool is_literal() const {
    return form == token_form::literal || form == token_form::any_case_literal;
  }
};

template <class Owner>
constexpr pattern_text written_pattern_of(const Owner& token_or_definition) {
  return {token_or_definition.pattern, token_or_definition.dialect, token_or_definition.rule};
}

struct indentation_rules {
  bool enabled;
  chars brackets;  // pairs of characters; between them, line ends do not count
  token_index newline;
  token_index indent;
  token_index dedent;
};

enum class fixity : unsigned char { left, right, nonassoc, prefix, postfix };

// Yacc's declarations. Levels count from 1 at the loosest.
struct declared_precedence {
  view<fixity> levels;
  view<size_t> of_token;  // empty if nothing is declared

  constexpr size_t level_of(token_index token) const {
    return of_token.size != 0 ? of_token.data[token] : 0;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(levels, of_token);
  }
};

// How many conflicts razbor::expect leaves to be settled as yacc does.
struct expected_conflicts {
  bool is_declared;
  size_t shift_reduce;
  size_t reduce_reduce;
  bool is_at_most = false;  // they are those of another grammar, of which a part may be dropped

  constexpr bool has_some() const { return !is_at_most && shift_reduce + reduce_reduce != 0; }
  constexpr bool admits(size_t shifts, size_t reductions) const {
    return is_at_most ? shifts <= shift_reduce && reductions <= reduce_reduce
                      : shifts == shift_reduce && reductions == reduce_reduce;
  }
};

struct lexicon {
  view<token_definition> tokens;
  view<token_label> labels;
  view<named_pattern> definitions;
  view<chars> modes;
  word inclusive_modes;
  token_index error_symbol;  // 0 if the grammar has none
  bool raw_bytes;
  bool has_contextual_tokens;
  bool is_directed;
  bool is_framed;       // some rule has a count
  bool reads_end;       // some rule has `end_token`
  bool wants_lr1;       // a Bison file has asked for more than LALR(1)
  token_index payload;  // stands for the bytes of razbor::sized; 0 if the grammar has none
  indentation_rules indentation;
  declared_precedence precedence;
  expected_conflicts expected;
  view<chars> allowed;  // the names that get no warnings

  // Whether a token can be read only once the parser has said what it wants.
  constexpr bool is_steered() const { return is_directed || is_framed; }

  // A token that has no name goes by its pattern.
  constexpr bool allows(const token_definition& token) const {
    for (const chars name : allowed)
      if (same_text(name, token.name.size != 0 ? token.name : token.pattern)) return true;
    return false;
  }

  // 0 if there is no such mode.
  constexpr size_t find_mode(chars name) const {
    size_t m = modes.size - 1;
    while (m != 0 && !same_text(modes[m], name)) --m;
    return m;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(tokens, labels, definitions, modes, precedence, allowed);
  }
};

// "token number", "literal `if`" or "skipped pattern `[ ]+`"
constexpr message& operator<<(message& out, const token_definition& token) {
  if (token.is_literal())
    return out << (token.form == token_form::literal ? "literal " : "nocase literal ")
               << quoted{token.name};
  if (token.name.size == 0)
    return out << (token.skipped ? "skipped pattern " : "rule ")
               << quoted{token.dialect == pattern_dialect::abnf ? token.rule : token.pattern};
  return out << "token " << printable{token.name};
}

}  // namespace razbor::detail
