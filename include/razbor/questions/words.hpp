// The text forms of unrestricted rules and pushdown automata: lines of words between blanks. A word
// in double quotes may hold anything, and `#` at the start of a word begins a comment.
#pragma once

#include <razbor/support/result.hpp>
#include <razbor/tree/print.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace razbor::detail {

struct text_word {
  std::string text;
  size_t offset;
  bool is_quoted;

  bool is(std::string_view sign) const { return !is_quoted && text == sign; }
  bool is_epsilon() const { return is("ε") || is("empty"); }
};

using word_line = std::vector<text_word>;

inline error error_at(std::string_view text, size_t offset, std::string_view note) {
  return error_access::make(error_kind::invalid_grammar, text, {offset, offset}, to_chars(note));
}

// Reads from after the opening quote to after the closing one. False if there is none on the line.
inline bool read_quoted(std::string_view text, size_t& at, std::string& into) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  for (; at != text.size() && !is_line_end(text[at]); ++at) {
    if (text[at] == '"') return ++at, true;
    const std::string_view escape = text[at] == '\\' ? text.substr(at + 1, 3) : "";
    if (escape.size() == 3 && escape[0] == 'x' && escape.find_first_not_of(digits, 1) == text.npos)
      into += static_cast<char>(digits.find(escape[1]) * 16 + digits.find(escape[2])), at += 3;
    else if (escape.empty() || is_line_end(escape[0]))
      into += text[at];
    else
      ++at, into += text[at] == 'n'   ? '\n'
                    : text[at] == 'r' ? '\r'
                    : text[at] == 't' ? '\t'
                                      : text[at];
  }
  return false;
}

// The lines that have any word.
inline result<std::vector<word_line>> read_word_lines(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  std::vector<word_line> lines(1);
  for (size_t at = byte_order_mark_length(text.data(), text.data() + text.size());
       at < text.size();) {
    const size_t start = at;
    if (text[at] == '#') {
      at = text.find_first_of("\r\n", at);
    } else if (text[at] == '"') {
      lines.back().push_back({"", start, true});
      if (!read_quoted(text, ++at, lines.back().back().text))
        return result<std::vector<word_line>>(error_at(text, start, "this quote is not closed"));
    } else if (blanks.find(text[at]) == blanks.npos) {
      at = text.find_first_of(blanks, at);
      lines.back().push_back({std::string(text.substr(start, at - start)), start, false});
    } else if (is_line_end(text[at++]) && !lines.back().empty()) {
      lines.emplace_back();
    }
  }
  if (lines.back().empty()) lines.pop_back();
  return {std::in_place, std::move(lines)};
}

// As `read_word_lines` reads it, and safe for a terminal. The empty word is ε.
inline std::string written_word(std::string_view text) {
  if (text.empty()) return "ε";
  message out;
  for (const char *p = text.data(), *const end = p + text.size(); p != end;) {
    const decoded_character character = decode_utf8(p, end);
    if (character.length == 0 || is_invisible(character.code)) {
      out << printable{{p++, 1}};
      continue;
    }
    if (*p == '"' || *p == '\\') out << "\\";
    out << chars{p, character.length};
    p += character.length;
  }
  const std::string escaped(out.text.data, out.text.size);
  bool is_plain = escaped == text && text[0] != '#' && text.find(' ') == text.npos;
  for (const std::string_view sign : {"ε", "empty", "->", "start", "final"})
    is_plain = is_plain && text != sign;
  return is_plain ? escaped : '"' + escaped + '"';
}

}  // namespace razbor::detail
