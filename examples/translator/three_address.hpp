// Three-address code for an assignment, and its optimisation.
#pragma once

#include <unordered_map>
#include <vector>
#include "tree.hpp"

namespace translator {

struct quadruple {
  step action;
  operand result;
  operand left;
  operand right;  // the same as `left` in a unary operation
};

// Only the last quadruple writes a variable, and each temporary is an operand of one later one.
using three_address_code = std::vector<quadruple>;

// `temporaries` counts those that the program has used so far.
inline three_address_code to_three_address(const tree& typed, std::size_t& temporaries) {
  three_address_code code;
  std::vector<operand> places;
  for (const node& each : typed.nodes) {
    places.push_back(each.is_leaf() ? each.leaf : temporary{++temporaries});
    if (!each.is_leaf())
      code.push_back({each.action, places.back(), places[each.left], places[each.right]});
  }
  const step copy{operation::copy, typed.offset, typed.nodes.back().action.result};
  code.push_back({copy, typed.target, places.back(), places.back()});
  return code;
}

// Folds constants, drops the final copy, and numbers the temporaries that remain.
inline three_address_code optimised(const three_address_code& code, std::size_t& temporaries) {
  three_address_code kept;
  std::unordered_map<std::size_t, operand> replacements;
  for (quadruple each : code) {
    for (operand* const source : {&each.left, &each.right})
      if (const auto* const old = std::get_if<temporary>(source))
        *source = replacements.at(old->number);
    const auto* const left = std::get_if<value>(&each.left);
    const auto* const right = std::get_if<value>(&each.right);
    if (const auto* const result = std::get_if<temporary>(&each.result)) {
      operand& replacement = replacements[result->number];
      if (left != nullptr && right != nullptr)
        replacement = compute(each.action, *left, *right);
      else
        kept.push_back(
            {each.action, replacement = temporary{++temporaries}, each.left, each.right});
    } else if (std::holds_alternative<temporary>(each.left)) {
      kept.back().result = each.result;
      --temporaries;
    } else {
      kept.push_back(each);
    }
  }
  return kept;
}

}  // namespace translator
