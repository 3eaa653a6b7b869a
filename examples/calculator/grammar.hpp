// Expressions, evaluated as they are parsed.
#pragma once

#include <razbor/razbor.hpp>
#include <cstddef>
#include <string_view>
#include "arithmetic.hpp"

namespace calculator {

namespace rz = razbor;

// An operation with no answer stops the parse, with an error at its operator.
inline constexpr auto binary = [](const auto& at, number left, std::string_view sign,
                                  number right) -> number {
  const answer result = calculate(left, sign[0], right);
  if (!result.problem.empty()) {
    const std::size_t offset =
        at.span.begin + static_cast<std::size_t>(sign.data() - at.text.data());
    at.fail({offset, offset + sign.size()}, result.problem);
  }
  return result.value;
};

inline constexpr auto unary = [](const auto& at, std::string_view sign, number operand) -> number {
  return binary(at, integer{0}, sign, operand);
};

// rz::text hands the operator itself to the action.
constexpr auto infix(const auto& sign) { return rz::op_with(rz::text(sign), binary); }
constexpr auto prefix(const auto& sign) { return rz::op_with(rz::text(sign), unary); }

inline constexpr auto whole = rz::token("integer", "[0-9]+").as<integer>();
inline constexpr auto fraction =
    rz::token("decimal", R"(([0-9]+\.[0-9]*|\.[0-9]+){exponent}?|[0-9]+{exponent})").as<double>();

inline constexpr rz::rule<number> expression{"expression"}, atom{"atom"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"([ \t\r\n]+)"),
    rz::define("exponent", "[eE][+-]?[0-9]+"),
    expression = rz::operators(atom,
                               rz::left(infix("+"), infix("-")),
                               rz::left(infix("*"), infix("/"), infix("%")),
                               rz::prefix(prefix("-"), prefix("+")),
                               rz::right(infix("^"))),
    atom       = whole | fraction | "(" >> expression >> ")");
// clang-format on

}  // namespace calculator
