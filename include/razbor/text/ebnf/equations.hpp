// The numeric attribute equations of a grammar that was read from text.
#pragma once

#include <razbor/grammar/model_copy.hpp>

namespace razbor::detail {

enum class equation_operation : unsigned char {
  target,  // starts an equation
  attribute,
  token,
  number,
  add,
  subtract,
  multiply,
  divide,
  negate,
  power,
};

// An equation is its target, then its value in postfix order.
struct equation_step {
  equation_operation operation;
  size_t production;
  size_t position;  // 0 for the left side
  chars text;       // an attribute's name, or a number
};

// Lists the tokens and calls of an alternative. False if it has anything else.
constexpr bool list_plain_symbols(const node* nodes, node_index n, buffer<node_index>& found) {
  if (nodes[n].kind == node_kind::token || nodes[n].kind == node_kind::call)
    return found.push(n), true;
  if (nodes[n].kind != node_kind::sequence) return nodes[n].kind == node_kind::empty;
  for (node_index c = nodes[n].child; c != 0; c = nodes[c].next)
    if (!list_plain_symbols(nodes, c, found)) return false;
  return true;
}

}  // namespace razbor::detail
