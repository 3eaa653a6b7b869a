// From the text of a number, which the lexer has checked, to its value.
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

}  // namespace json
