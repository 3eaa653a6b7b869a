// An assignment in postfix notation.
#pragma once

#include <variant>
#include <vector>
#include "tree.hpp"

namespace translator {

struct store {};

using postfix = std::vector<std::variant<operand, step, store>>;

inline postfix to_postfix(const tree& source) {
  postfix items{operand(source.target)};
  for (const node& each : source.nodes)
    if (each.is_leaf())
      items.emplace_back(each.leaf);
    else
      items.emplace_back(each.action);
  items.emplace_back(store{});
  return items;
}

}  // namespace translator
