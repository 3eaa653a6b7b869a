// The symbol table, and assignments as trees.
#pragma once

#include <cstddef>
#include <string_view>
#include <variant>
#include <vector>
#include "value.hpp"

namespace translator {

struct symbol {
  std::string_view name;
  type declared = type::real;
};

using symbol_table = std::vector<symbol>;

struct variable {
  std::size_t index;  // in the symbol table
};
struct temporary {
  std::size_t number;
};
struct machine_register {
  std::size_t number;
};

// Trees have only the first two kinds.
using operand = std::variant<value, variable, temporary, machine_register>;

struct node {
  step action;  // a leaf is a copy
  operand leaf = {};
  std::size_t left = 0;
  std::size_t right = 0;  // the same as `left` under a unary operation

  bool is_leaf() const { return action.what == operation::copy; }
};

// The nodes are in postorder, with the root last, so no stage has to recurse however deep it is.
struct tree {
  variable target;
  std::size_t offset;
  std::vector<node> nodes;
};

}  // namespace translator
