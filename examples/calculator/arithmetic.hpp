// Arithmetic that says when it has no answer. Integers stay exact; a fraction makes a double.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <variant>

namespace calculator {

using integer = std::int64_t;
using number = std::variant<integer, double>;

struct answer {
  number value = {};
  std::string_view problem = {};  // empty if there is a value
};

inline constexpr answer overflow{.problem = "the result does not fit in a 64-bit integer"};
inline constexpr answer division_by_zero{.problem = "division by zero"};

inline answer finite(double value) {
  if (std::isnan(value)) return {.problem = "the result is not a real number"};
  if (std::isinf(value)) return {.problem = "the result is too large"};
  return {value};
}

inline double to_double(number value) {
  return std::visit([](auto held) { return static_cast<double>(held); }, value);
}

inline answer apply(double left, char operation, double right) {
  switch (operation) {
    case '+':
      return finite(left + right);
    case '-':
      return finite(left - right);
    case '*':
      return finite(left * right);
    case '/':
      return right == 0 ? division_by_zero : finite(left / right);
    case '%':
      return right == 0 ? division_by_zero : finite(std::fmod(left, right));
    default:
      return left == 0 && right < 0 ? division_by_zero : finite(std::pow(left, right));
  }
}

// By repeated squaring. Needs exponent >= 0.
inline answer power(integer base, integer exponent) {
  integer result = 1;
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0 && __builtin_mul_overflow(result, base, &result)) return overflow;
    if (exponent > 1 && __builtin_mul_overflow(base, base, &base)) return overflow;
  }
  return {result};
}

inline answer apply(integer left, char operation, integer right) {
  integer result = 0;
  switch (operation) {
    case '+':
      return __builtin_add_overflow(left, right, &result) ? overflow : answer{result};
    case '-':
      return __builtin_sub_overflow(left, right, &result) ? overflow : answer{result};
    case '*':
      return __builtin_mul_overflow(left, right, &result) ? overflow : answer{result};
    case '/':
      if (right == -1) return apply(left, '*', right);  // the smallest integer has no opposite
      if (right != 0 && left % right == 0) return {left / right};
      break;
    case '%':
      if (right != 0) return {right == -1 ? 0 : left % right};
      break;
    default:
      if (right >= 0) return power(left, right);
  }
  return apply(static_cast<double>(left), operation, static_cast<double>(right));
}

// `operation` is one of + - * / % ^.
inline answer calculate(number left, char operation, number right) {
  if (std::holds_alternative<integer>(left) && std::holds_alternative<integer>(right))
    return apply(std::get<integer>(left), operation, std::get<integer>(right));
  return apply(to_double(left), operation, to_double(right));
}

inline std::string to_string(number value) {
  char digits[32];
  const auto write = [&](auto held) { return std::to_chars(digits, std::end(digits), held).ptr; };
  return {digits, std::visit(write, value)};
}

}  // namespace calculator
