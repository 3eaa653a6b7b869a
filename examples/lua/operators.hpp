// Lua's operators, from the loosest.
#pragma once

#include <razbor/razbor.hpp>
#include <string_view>
#include "ast.hpp"

namespace lua {

namespace rz = razbor;

constexpr auto op(std::string_view symbol, ast::binary_operator operation) {
  return rz::op(rz::lit(symbol).to(operation), rz::make_in_arena<ast::binary>);
}

constexpr auto op(std::string_view symbol, ast::unary_operator operation) {
  return rz::op(rz::lit(symbol).to(operation), rz::make_in_arena<ast::unary>);
}

constexpr auto operator_table(auto operand) {
  using enum ast::binary_operator;
  using enum ast::unary_operator;
  return rz::operators(
      operand,                           //
      rz::left(op("or", logical_or)),    //
      rz::left(op("and", logical_and)),  //
      rz::left(op("<", less), op(">", greater), op("<=", less_or_equal), op(">=", greater_or_equal),
               op("~=", not_equal), op("==", equal)),
      rz::left(op("|", bitwise_or)),                          //
      rz::left(op("~", bitwise_xor)),                         //
      rz::left(op("&", bitwise_and)),                         //
      rz::left(op("<<", shift_left), op(">>", shift_right)),  //
      rz::right(op("..", concatenate)),                       //
      rz::left(op("+", add), op("-", subtract)),              //
      rz::left(op("*", multiply), op("/", divide), op("//", floor_divide), op("%", modulo)),
      rz::prefix(op("-", negate), op("not", logical_not), op("#", length), op("~", bitwise_not)),
      rz::right(op("^", power)));
}

}  // namespace lua
