// The razbor tokens that stand for those of a yacc file, in the order that settles ties.
#pragma once

#include <razbor/grammar/lexicon_builder.hpp>
#include <razbor/text/yacc/yacc_file.hpp>
#include <string>
#include <utility>
#include <vector>

namespace razbor::detail::yacc {

struct planned_token {
  symbol_number symbol;  // `unlimited` if the parser has no such token
  token_form form;
  std::string name;
  std::string pattern = {};
  bool skipped = false;
  word modes = 0;  // as in `token_definition`
  mode_change change = mode_change::none;
  size_t target_mode = 0;
  std::string remark = {};
  span where = {};
};

struct start_condition {
  std::string name;
  bool is_inclusive;
};

struct token_plan {
  std::vector<planned_token> tokens;
  std::vector<start_condition> modes;  // the first is the initial one
  std::vector<std::pair<std::string, std::string>> definitions;
  std::vector<std::string> allowed;
  bool raw_bytes = false;
};

// Whether a scanner has to give this symbol.
inline bool is_scanned(const symbol& each) {
  return each.is_token && each.alias_of == unlimited && !each.is_end &&
         !(each.is_named() && each.name() == error_name);
}

inline planned_token plain_token(const file& source, symbol_number s) {
  const symbol& each = source.symbols[s];
  if (!each.is_named()) return {s, token_form::literal, each.name(), each.name()};
  return {s, each.name() == error_name ? token_form::marker : token_form::external, each.name()};
}

// With no scanner, named tokens have no patterns.
inline token_plan plan_without_scanner(const file& source) {
  token_plan plan;
  // Without tokens that have no pattern, nothing else would skip blanks.
  plan.tokens.push_back({unlimited, token_form::pattern, "", R"([ \t\r\n\f])", true});
  for (symbol_number s = 0; s != source.symbols.size(); ++s)
    if (const symbol& each = source.symbols[s];
        each.is_token && each.alias_of == unlimited && !each.is_end && !each.name().empty())
      plan.tokens.push_back(plain_token(source, s));
  return plan;
}

}  // namespace razbor::detail::yacc
