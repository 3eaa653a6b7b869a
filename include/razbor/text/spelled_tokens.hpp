// Lets a grammar whose tokens have no patterns parse their names.
#pragma once

#include <razbor/grammar/lexicon.hpp>

namespace razbor::detail {

// Makes each token without a pattern a literal of its name, in < > if a literal is spelled so too,
// and then skips blanks. Unless the
// grammar reads patterns of its own, a last token takes any other name. That keeps names apart, and
// lets the lexer look them up as keywords, so that hundreds of them need no states.
constexpr lexicon spell_tokens(lexicon spelled, arena& memory) {
  buffer<token_definition> tokens;
  bool has_names = false;
  bool has_patterns = false;
  for (token_definition token : spelled.tokens) {
    if (token.form == token_form::external && !spelled.allows(token)) {
      token.form = token_form::literal, token.pattern = token.name, has_names = true;
      for (const token_definition& other : spelled.tokens)
        if (other.is_literal() && same_text(other.pattern, token.name))
          token.pattern = compose(memory, "<", token.name, ">");
    }
    has_patterns = has_patterns || (token.form >= token_form::pattern && !token.skipped);
    // A name may hide a pattern, and the grammar is none the worse for it.
    token.implied = token.implied || has_names;
    tokens.push(token);
  }
  if (!has_names) return spelled;
  buffer<token_label> labels;
  labels.append(spelled.labels.data, spelled.labels.size);
  const auto add = [&](std::string_view pattern, bool skipped) {
    token_definition added{};
    added.pattern = to_chars(pattern);
    added.form = token_form::pattern;
    added.skipped = skipped;
    added.implied = true;
    tokens.push(added);
    labels.push({});
  };
  // One at a time, so that a literal line end still wins.
  add(R"([ \t\r\n])", true);
  if (!has_patterns) add("[A-Za-z_][A-Za-z0-9_]*", false);
  spelled.tokens = memory.keep(tokens);
  spelled.labels = memory.keep(labels);
  return spelled;
}

}  // namespace razbor::detail
