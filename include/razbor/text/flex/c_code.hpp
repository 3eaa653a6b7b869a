// Splits the C code of flex and yacc files into words, and finds its functions and macros.
#pragma once

#include <razbor/support/utf8.hpp>
#include <razbor/text/unique_names.hpp>
#include <algorithm>
#include <map>
#include <string_view>
#include <vector>

namespace razbor::detail::flex {

using word_list = std::vector<std::string_view>;

inline size_t end_of_line(std::string_view text, size_t at) {
  return (std::min)(text.find_first_of("\r\n", at), text.size());
}

// The end of the name, number, literal, comment or other character at `at`.
inline size_t end_of_word(std::string_view code, size_t at) {
  const char first = code[at];
  if (code.substr(at, 2) == "//") return end_of_line(code, at);
  if (code.substr(at, 2) == "/*") return (std::min)(code.find("*/", at + 2), code.size() - 2) + 2;
  if (first == '"' || first == '\'') {
    for (++at; at < code.size() && code[at] != first && code[at] != '\n' && code[at] != '\r';)
      at += code[at] == '\\' ? 2U : 1U;
    return at < code.size() && code[at] == first ? at + 1 : (std::min)(at, code.size());
  }
  if (!is_name_character(first)) return at + 1;
  while (at != code.size() && (is_name_character(code[at]) || (first <= '9' && code[at] == '\'')))
    ++at;
  return at;
}

// Without blanks and comments.
inline word_list words_of(std::string_view code) {
  word_list words;
  for (size_t at = 0; at != code.size();) {
    const std::string_view next = code.substr(at, end_of_word(code, at) - at);
    at += next.size();
    if (byte_at(next.data()) > ' ' && next != "\\" && !next.starts_with("//") &&
        !next.starts_with("/*"))
      words.push_back(next);
  }
  return words;
}

// The inside of a block, or else the code itself.
inline std::string_view without_braces(std::string_view code) {
  code = code.substr(0, code.find_last_not_of(" \t") + 1);
  return code.size() > 1 && code.front() == '{' && code.back() == '}'
             ? code.substr(1, code.size() - 2)
             : code;
}

inline bool has_word(const word_list& words, std::string_view wanted) {
  return std::ranges::find(words, wanted) != words.end();
}

struct helper {
  word_list body;
  bool is_macro;
};

using helper_table = std::map<std::string_view, helper>;

inline void add_macros(std::string_view code, const word_list& words, helper_table& found) {
  for (size_t i = 0; i + 2 < words.size(); ++i) {
    if (words[i] != "#" || words[i + 1] != "define") continue;
    auto end = static_cast<size_t>(words[i + 2].data() - code.data());
    for (end = end_of_line(code, end); end != code.size() && code[end - 1] == '\\';)
      end = end_of_line(code, end + (code.substr(end, 2) == "\r\n" ? 2 : 1));
    helper& macro = found[words[i + 2]] = {{}, true};
    for (i += 2; i + 1 != words.size() && words[i + 1].data() < code.data() + end;)
      macro.body.push_back(words[++i]);
  }
}

inline void add_helpers(std::string_view code, helper_table& found) {
  const word_list words = words_of(code);
  std::string_view name;
  size_t parentheses = 0;
  for (size_t i = 1; i < words.size(); ++i) {
    if (words[i] == "(" && parentheses++ == 0) name = words[i - 1];
    if (words[i] == ")" && parentheses != 0) --parentheses;
    if (words[i] != "{" || words[i - 1] != ")") continue;
    helper& function = found[name] = {{}, false};
    for (size_t depth = 1; depth != 0 && ++i != words.size(); function.body.push_back(words[i]))
      depth = words[i] == "{" ? depth + 1 : words[i] == "}" ? depth - 1 : depth;
  }
  add_macros(code, words, found);
}

}  // namespace razbor::detail::flex
