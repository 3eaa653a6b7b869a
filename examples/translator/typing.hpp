// Gives each node a type, and converts an int wherever it meets a real.
#pragma once

#include <algorithm>
#include <string>
#include <vector>
#include "tree.hpp"

namespace translator {

inline type type_of_leaf(const operand& leaf, const symbol_table& symbols) {
  const auto* const named = std::get_if<variable>(&leaf);
  return named != nullptr ? symbols[named->index].declared : type_of(std::get<value>(leaf));
}

inline tree with_types(tree source, const symbol_table& symbols) {
  std::vector<node>& nodes = source.nodes;
  // A conversion goes before the right operand whose type calls for it, hence two passes.
  std::vector<type> wanted(nodes.size());
  for (node& each : nodes) {
    if (each.is_leaf()) {
      each.action.result = type_of_leaf(each.leaf, symbols);
    } else {
      each.action.result =
          std::max(nodes[each.left].action.result, nodes[each.right].action.result);
      wanted[each.left] = wanted[each.right] = each.action.result;
    }
  }
  const symbol& target = symbols[source.target.index];
  wanted.back() = target.declared;
  if (target.declared == type::integer && nodes.back().action.result == type::real)
    fail(source.offset, "cannot assign a real to the int " + std::string(target.name));

  tree typed{source.target, source.offset, {}};
  std::vector<std::size_t> moved_to;
  for (node each : nodes) {
    if (!each.is_leaf()) each = {each.action, {}, moved_to[each.left], moved_to[each.right]};
    const std::size_t place = typed.nodes.size();
    typed.nodes.push_back(each);
    if (each.action.result != wanted[moved_to.size()])
      typed.nodes.push_back(
          {{operation::to_real, each.action.offset, type::real}, {}, place, place});
    moved_to.push_back(typed.nodes.size() - 1);
  }
  return typed;
}

}  // namespace translator
