// From a number token, which the lexer has checked, to its value.
#pragma once

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include "builder.hpp"

namespace toml {

// False unless all of `digits` is a number in range.
template <class Number>
bool convert(std::string_view digits, Number& number, auto... base) {
  const char* const end = digits.data() + digits.size();
  const auto [stop, status] = std::from_chars(digits.data(), end, number, base...);
  return stop == end && status == std::errc{};
}

inline std::string without_underscores(std::string_view token) {
  std::string digits(token);
  std::erase(digits, '_');
  return digits;
}

template <int Base>
value decode_integer(const context& at, std::string_view token) {
  token.remove_prefix(Base != 10 ? 2 : token[0] == '+' ? 1 : 0);
  std::int64_t integer = 0;
  if (!convert(token, integer, Base) && !convert(without_underscores(token), integer, Base))
    at.fail("this integer does not fit in 64 bits with a sign");
  return integer;
}

inline value decode_float(std::string_view token) {
  if (token[0] == '+') token.remove_prefix(1);
  if (double real = 0; convert(token, real)) return real;
  // Unlike from_chars, strtod rounds what is out of range to infinity or zero, as IEEE 754 does.
  const std::string digits = without_underscores(token);
  double real = 0;
  return convert(digits, real) ? real : std::strtod(digits.c_str(), nullptr);
}

}  // namespace toml
