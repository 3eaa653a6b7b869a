// Numbers and their arithmetic, shared by constant folding and by every evaluator.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <variant>

namespace translator {

// Ends the program with an error from a stage after parsing. `offset` is a byte of the source.
[[noreturn]] void fail(std::size_t offset, const std::string& message);

enum class type : unsigned char { integer, real };

using value = std::variant<std::int64_t, double>;

inline type type_of(const value& number) {
  return std::holds_alternative<double>(number) ? type::real : type::integer;
}

enum class operation : unsigned char { copy, negate, to_real, add, subtract, multiply, divide };

inline bool is_binary(operation what) { return what >= operation::add; }

// An operation at a place in the source. It has a type only after type checking.
struct step {
  operation what = operation::copy;
  std::size_t offset = 0;
  type result = type::real;
};

inline std::int64_t arithmetic(const step& at, std::int64_t left, std::int64_t right) {
  if (at.what == operation::divide && right == 0) fail(at.offset, "division by zero");
  std::int64_t result = 0;
  bool overflows = false;
  if (at.what == operation::add)
    overflows = __builtin_add_overflow(left, right, &result);
  else if (at.what == operation::subtract)
    overflows = __builtin_sub_overflow(left, right, &result);
  else if (at.what == operation::multiply)
    overflows = __builtin_mul_overflow(left, right, &result);
  else if (left == std::numeric_limits<std::int64_t>::min() && right == -1)
    overflows = true;
  else
    result = left / right;
  if (overflows) fail(at.offset, "the result does not fit a 64-bit int");
  return result;
}

inline double arithmetic(const step& at, double left, double right) {
  if (at.what == operation::divide && right == 0) fail(at.offset, "division by zero");
  const double result = at.what == operation::add        ? left + right
                        : at.what == operation::subtract ? left - right
                        : at.what == operation::multiply ? left * right
                                                         : left / right;
  if (std::isinf(result)) fail(at.offset, "the result is too large for a real");
  return result;
}

template <class Number>
Number compute_as(const step& at, const value& left, const value& right) {
  const Number first = std::get<Number>(left);
  if (at.what == operation::copy) return first;
  if (at.what == operation::negate)
    return arithmetic({operation::multiply, at.offset, at.result}, first, Number{-1});
  return arithmetic(at, first, std::get<Number>(right));
}

// Converts nothing unasked: operands must have the step's type. A unary step ignores `right`.
inline value compute(const step& at, const value& left, const value& right) {
  if (at.what == operation::to_real) return static_cast<double>(std::get<std::int64_t>(left));
  if (at.result == type::real) return compute_as<double>(at, left, right);
  return compute_as<std::int64_t>(at, left, right);
}

}  // namespace translator
