// Code for a two-address machine whose arithmetic leaves its result in a register.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>
#include "three_address.hpp"

namespace translator {

// Binary: `destination = destination op source`. Unary: `destination = op source`.
struct instruction {
  step action;
  operand destination;
  operand source;
};

using target_code = std::vector<instruction>;

// The assignment's value goes to R1. A left operand shares the register of its result, and a right
// one takes the next, so whatever is still needed lies in lower registers.
inline std::unordered_map<std::size_t, std::size_t> allocate_registers(
    const three_address_code& code, std::size_t available) {
  std::unordered_map<std::size_t, std::size_t> registers;
  for (auto each = code.rbegin(); each != code.rend(); ++each) {
    const auto* const result = std::get_if<temporary>(&each->result);
    const std::size_t own = result != nullptr ? registers.at(result->number) : 1;
    if (own > available)
      fail(each->action.offset, "out of registers: this needs R" + std::to_string(own) +
                                    "; split the assignment or raise --registers");
    if (const auto* const left = std::get_if<temporary>(&each->left)) registers[left->number] = own;
    if (const auto* const right = std::get_if<temporary>(&each->right);
        right != nullptr && is_binary(each->action.what))
      registers[right->number] = own + 1;
  }
  return registers;
}

inline target_code to_target(const three_address_code& code, std::size_t available_registers) {
  const auto registers = allocate_registers(code, available_registers);
  const auto placed = [&](const operand& source) -> operand {
    const auto* const held = std::get_if<temporary>(&source);
    return held != nullptr ? machine_register{registers.at(held->number)} : source;
  };
  target_code made;
  for (const quadruple& each : code) {
    const bool is_last = &each == &code.back();
    const operand own = is_last ? machine_register{1} : placed(each.result);
    const step move{operation::copy, each.action.offset, each.action.result};
    if (is_binary(each.action.what) && !std::holds_alternative<temporary>(each.left))
      made.push_back({move, own, each.left});
    made.push_back({each.action, own, placed(each.right)});
    if (is_last) made.push_back({move, each.result, own});
  }
  return made;
}

}  // namespace translator
