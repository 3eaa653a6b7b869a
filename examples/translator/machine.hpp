// Runs an assignment in any of its forms.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>
#include "postfix.hpp"
#include "target.hpp"
#include "three_address.hpp"
#include "tree.hpp"

namespace translator {

// By index in the symbol table.
using variable_values = std::vector<std::optional<value>>;

// A tree before type checking, whose ints become reals only as it runs.
struct untyped {
  const tree& source;
};

class machine {
 public:
  machine(const symbol_table& symbols, variable_values given)
      : symbols_(symbols), variables_(std::move(given)) {}

  const variable_values& variables() const { return variables_; }

  void run(untyped form) {
    store_promoted(form.source.target, value_of(form.source, compute_promoted));
  }

  void run(const tree& typed) { write(typed.target, value_of(typed, compute)); }

  void run(const postfix& items) {
    std::vector<operand> stack;
    const auto pop = [&](std::size_t offset) {
      const value top = read(stack.back(), offset);
      stack.pop_back();
      return top;
    };
    for (const auto& item : items) {
      if (const auto* const pushed = std::get_if<operand>(&item)) {
        stack.push_back(*pushed);
      } else if (const auto* const action = std::get_if<step>(&item)) {
        const value right = pop(action->offset);
        const value left = is_binary(action->what) ? pop(action->offset) : right;
        stack.emplace_back(compute_promoted(*action, left, right));
      } else {
        const value result = pop(0);
        store_promoted(std::get<variable>(stack.back()), result);
      }
    }
  }

  void run(const three_address_code& code) {
    for (const auto& [action, result, left, right] : code)
      write(result, compute(action, read(left, action.offset), read(right, action.offset)));
  }

  void run(const target_code& code) {
    for (const auto& [action, destination, source] : code) {
      const value right = read(source, action.offset);
      const value left = is_binary(action.what) ? read(destination, action.offset) : right;
      write(destination, compute(action, left, right));
    }
  }

 private:
  static value as_real(const value& number) {
    return std::visit([](auto held) { return static_cast<double>(held); }, number);
  }

  static value compute_promoted(const step& at, const value& left, const value& right) {
    if (type_of(left) == type::integer && type_of(right) == type::integer)
      return compute({at.what, at.offset, type::integer}, left, right);
    return compute({at.what, at.offset, type::real}, as_real(left), as_real(right));
  }

  void store_promoted(variable target, const value& result) {
    write(target, symbols_[target.index].declared == type::real ? as_real(result) : result);
  }

  template <class Compute>
  value value_of(const tree& source, Compute apply) const {
    std::vector<value> results;
    for (const node& each : source.nodes)
      results.push_back(each.is_leaf()
                            ? read(each.leaf, each.action.offset)
                            : apply(each.action, results[each.left], results[each.right]));
    return results.back();
  }

  value read(const operand& place, std::size_t offset) const {
    if (const auto* const constant = std::get_if<value>(&place)) return *constant;
    if (const auto* const held = std::get_if<temporary>(&place))
      return temporaries_.at(held->number);
    if (const auto* const held = std::get_if<machine_register>(&place))
      return registers_.at(held->number);
    const std::size_t index = std::get<variable>(place).index;
    if (const std::optional<value>& known = variables_[index]) return *known;
    const std::string name(symbols_[index].name);
    fail(offset, name + " is undefined; assign to it first or give " + name + "=VALUE");
  }

  void write(const operand& place, const value& result) {
    if (const auto* const named = std::get_if<variable>(&place))
      variables_[named->index] = result;
    else if (const auto* const held = std::get_if<temporary>(&place))
      temporaries_[held->number] = result;
    else
      registers_[std::get<machine_register>(place).number] = result;
  }

  const symbol_table& symbols_;
  variable_values variables_;
  std::unordered_map<std::size_t, value> temporaries_;
  std::unordered_map<std::size_t, value> registers_;
};

}  // namespace translator
