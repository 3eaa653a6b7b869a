// The values of numerals and strings. Each function takes a token that the lexer has accepted.
#pragma once

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include "ast.hpp"

namespace lua::literals {

inline unsigned digit_value(char digit) {
  return static_cast<unsigned>(digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10);
}

inline std::uint64_t wrapped_hexadecimal(std::string_view digits) {
  std::uint64_t value = 0;
  for (const char digit : digits) value = value << 4 | digit_value(digit);
  return value;
}

// A hexadecimal integer wraps around, and a decimal one that is too large becomes a real.
inline ast::expression number(std::string_view text) {
  const bool is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  if (is_hexadecimal && text.find_first_of(".pP") == std::string_view::npos)
    return ast::integer{static_cast<std::int64_t>(wrapped_hexadecimal(text.substr(2)))};
  std::int64_t value = 0;
  const auto [stop, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (problem == std::errc{} && stop == text.data() + text.size()) return ast::integer{value};
  // Unlike from_chars, this takes `0x` and rounds to zero or infinity, as Lua does.
  return ast::real{std::strtod(std::string(text).c_str(), nullptr)};
}

// Lua counts LF, CR, CRLF and LFCR each as one line end.
inline bool take_line_end(std::string_view& rest) {
  if (!rest.starts_with('\n') && !rest.starts_with('\r')) return false;
  rest.remove_prefix(rest.starts_with("\r\n") || rest.starts_with("\n\r") ? 2 : 1);
  return true;
}

// UTF-8 as first defined, with up to six bytes for 31 bits.
inline void append_utf8(std::string& bytes, std::uint64_t code) {
  unsigned following = 0;
  if (code >= 0x80)
    for (following = 1; code >> (5 * following + 6) != 0;) ++following;
  const unsigned lead = following == 0 ? 0 : 0xFF80U >> following;
  bytes += static_cast<char>(lead | code >> 6 * following);
  while (following-- != 0) bytes += static_cast<char>(0x80 | (code >> 6 * following & 0x3F));
}

// `rest` starts after the backslash, and still has its closing quote.
inline void take_escape(std::string_view& rest, std::string& bytes) {
  constexpr std::string_view letters = "abfnrtv\\\"'";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\\"'";
  if (take_line_end(rest)) {
    bytes += '\n';
  } else if (const std::size_t letter = letters.find(rest[0]); letter != std::string_view::npos) {
    bytes += meanings[letter];
    rest.remove_prefix(1);
  } else if (rest[0] == 'z') {
    rest.remove_prefix(rest.find_first_not_of(" \t\n\v\f\r", 1));
  } else if (rest[0] == 'x') {
    bytes += static_cast<char>(wrapped_hexadecimal(rest.substr(1, 2)));
    rest.remove_prefix(3);
  } else if (rest[0] == 'u') {
    const std::size_t close = rest.find('}');
    append_utf8(bytes, wrapped_hexadecimal(rest.substr(2, close - 2)));
    rest.remove_prefix(close + 1);
  } else {
    unsigned code = 0;
    for (int digits = 0; digits != 3 && rest[0] >= '0' && rest[0] <= '9'; ++digits) {
      code = code * 10 + digit_value(rest[0]);
      rest.remove_prefix(1);
    }
    bytes += static_cast<char>(code);
  }
}

using context = razbor::context<razbor::arena>;

// Lua has escapes that razbor::escapes cannot describe: `\z`, decimal bytes and 31-bit characters.
inline ast::string quoted_string(const context& at, std::string_view text) {
  if (text.find('\\') == std::string_view::npos) return {text.substr(1, text.size() - 2)};
  std::string bytes;
  std::string_view rest = text.substr(1);
  for (std::size_t plain = 0; (plain = rest.find('\\')) != std::string_view::npos;) {
    bytes += rest.substr(0, plain);
    rest.remove_prefix(plain + 1);
    take_escape(rest, bytes);
  }
  bytes += rest.substr(0, rest.size() - 1);
  return {at.state.copy(bytes)};
}

inline ast::string long_string(const context& at, std::string_view text) {
  const std::size_t bracket = text.find('[', 1) + 1;
  std::string_view rest = text.substr(bracket, text.size() - 2 * bracket);
  take_line_end(rest);
  // Only a CR makes a line end anything but a single LF.
  if (rest.find('\r') == std::string_view::npos) return {rest};
  std::string bytes;
  while (!rest.empty()) {
    if (take_line_end(rest)) {
      bytes += '\n';
    } else {
      bytes += rest[0];
      rest.remove_prefix(1);
    }
  }
  return {at.state.copy(bytes)};
}

}  // namespace lua::literals
