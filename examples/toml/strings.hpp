// From a string token, which the lexer has checked, to its characters. A string that needs no
// change stays a view of the input.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include "builder.hpp"

namespace toml {

inline char* write_utf8(char* out, std::uint32_t code) {
  constexpr std::uint32_t lead_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
  int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *out++ = static_cast<char>(lead_bits[trailing] | code >> 6 * trailing);
  while (trailing-- != 0) *out++ = static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
  return out;
}

// Writes what the escape at the start of `rest` stands for, and gives the escape's length.
inline std::size_t write_escape(const context& at, std::string_view rest, char*& out) {
  if (rest[1] == 'u' || rest[1] == 'U') {
    const std::size_t length = rest[1] == 'u' ? 6 : 10;
    std::uint32_t code = 0;
    std::from_chars(rest.data() + 2, rest.data() + length, code, 16);
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
      const auto begin = at.span.begin + static_cast<std::size_t>(rest.data() - at.text.data());
      at.fail({begin, begin + length}, "this escape is not a Unicode scalar value");
      return rest.size();
    }
    out = write_utf8(out, code);
    return length;
  }
  constexpr std::string_view letters = "\"\\bfnrt", characters = "\"\\\b\f\n\r\t";
  if (const std::size_t found = letters.find(rest[1]); found != letters.npos) {
    *out++ = characters[found];
    return 2;
  }
  // A backslash that ends a line takes the white space after it.
  return std::min(rest.find_first_not_of(" \t\r\n", 1), rest.size());
}

// A copy with LF for each CRLF, and perhaps with escapes decoded. Neither lengthens the text.
inline std::string_view rewrite(const context& at, std::string_view rest, bool has_escapes) {
  char* const start = at.state.built.new_text(rest.size());
  char* out = start;
  while (!rest.empty()) {
    if (has_escapes && rest[0] == '\\') {
      rest.remove_prefix(write_escape(at, rest, out));
    } else {
      if (rest[0] != '\r') *out++ = rest[0];
      rest.remove_prefix(1);
    }
  }
  return {start, out};
}

inline bool contains(std::string_view text, char wanted) { return text.find(wanted) != text.npos; }

inline std::string_view within_quotes(std::string_view token) {
  return {token.data() + 1, token.size() - 2};
}

// A line end just after the opening quotes is not part of the string.
inline std::string_view within_triple_quotes(std::string_view token) {
  const std::size_t opening = token[3] == '\n' ? 4 : token[3] == '\r' ? 5 : 3;
  return {token.data() + opening, token.size() - opening - 3};
}

inline std::string_view decode_basic(const context& at, std::string_view token) {
  const std::string_view body = within_quotes(token);
  return contains(body, '\\') ? rewrite(at, body, true) : body;
}

inline std::string_view decode_multiline_basic(const context& at, std::string_view token) {
  const std::string_view body = within_triple_quotes(token);
  return contains(body, '\\') || contains(body, '\r') ? rewrite(at, body, true) : body;
}

inline std::string_view decode_multiline_literal(const context& at, std::string_view token) {
  const std::string_view body = within_triple_quotes(token);
  return contains(body, '\r') ? rewrite(at, body, false) : body;
}

}  // namespace toml
