// Token streams as text, for comparing them in one line.
#pragma once

#include <razbor/razbor.hpp>
#include <string>
#include <string_view>

namespace testing {

// "name:text name:text". A literal or a token without text shows only its name, and the name of an
// unreadable character is `?`.
template <const auto& Lexer>
std::string lexemes(std::string_view text) {
  std::string all;
  for (const razbor::lexeme token : razbor::tokenize<Lexer>(text)) {
    const std::string_view name =
        token.kind == razbor::unreadable ? "?" : razbor::name_of<Lexer>(token.kind);
    all.append(all.empty() ? "" : " ").append(name);
    if (!token.text.empty() && token.text != name) all.append(":").append(token.text);
  }
  return all;
}

// "offset:text offset:text"
template <const auto& Pattern>
std::string findings(std::string_view text) {
  std::string all;
  for (const razbor::lexeme match : razbor::find_all<Pattern>(text))
    all.append(all.empty() ? "" : " ").append(std::to_string(match.span.begin) + ":") += match.text;
  return all;
}

// The text of all leaves of a tree, which should spell its input.
inline std::string leaves(const razbor::tree& tree) {
  std::string all;
  for (std::size_t i = 0; i != tree.size(); ++i)
    if (!tree[i].is_rule()) all += tree[i].text();
  return all;
}

}  // namespace testing
