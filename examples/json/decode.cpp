// From the text of a token, which the lexer has checked, to its value.
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>
#include "value.hpp"

namespace json {
namespace {

template <class Number>
bool convert(std::string_view token, Number& number) {
  return std::from_chars(token.data(), token.data() + token.size(), number).ec == std::errc{};
}

constexpr std::size_t unicode_escape_length = 6;

// The UTF-16 unit of the \uXXXX at the start of `text`, or 0 if there is none.
std::uint32_t escaped_unit(std::string_view text) {
  std::uint32_t unit = 0;
  if (text.starts_with("\\u"))
    std::from_chars(text.data() + 2, text.data() + unicode_escape_length, unit, 16);
  return unit;
}

std::uint32_t take_code_point(std::string_view& text) {
  const std::uint32_t first = escaped_unit(text);
  text.remove_prefix(unicode_escape_length);
  const std::uint32_t second = escaped_unit(text);
  if ((first & 0xFC00) != 0xD800 || (second & 0xFC00) != 0xDC00) return first;
  text.remove_prefix(unicode_escape_length);
  return 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
}

void append_utf8(std::string& text, std::uint32_t code) {
  constexpr std::uint32_t lead_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
  int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead_bits[trailing] | code >> 6 * trailing);
  while (trailing-- != 0) text += static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
}

}  // namespace

value decode_number(std::string_view token) {
  if (token.find_first_of(".eE") != std::string_view::npos) {
    if (double real = 0; convert(token, real)) return {real};
  } else if (token != "-0") {  // an integer type would lose the sign
    if (std::int64_t integer = 0; convert(token, integer)) return {integer};
    if (std::uint64_t large = 0; convert(token, large)) return {large};
  }
  return {verbatim_number{std::string(token)}};
}

std::string decode_string(std::string_view token) {
  std::string_view rest = token.substr(1, token.size() - 2);
  std::string text;
  for (std::size_t plain = 0; (plain = rest.find('\\')) != std::string_view::npos;) {
    text += rest.substr(0, plain);
    rest.remove_prefix(plain);
    if (rest[1] == 'u') {
      append_utf8(text, take_code_point(rest));
    } else {
      text += escaped_characters[escape_letters.find(rest[1])];
      rest.remove_prefix(2);
    }
  }
  text += rest;
  return text;
}

}  // namespace json
