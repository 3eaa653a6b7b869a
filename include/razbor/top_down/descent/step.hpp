// The tags by which recursive descent picks the code for a node.
//
// g++ optimises an inlined body again in each function around it. Overloads on a tag need one
// function for each node, where a dispatching function would need two.
#pragma once

#include <razbor/grammar/model.hpp>
#include <utility>

namespace razbor::detail {

enum class step_shape : unsigned char { leaf, call, sequence, choice, loop, value };

// `Items` count a sequence's elements, a choice's alternatives from `First` on, or the values to
// the left that a value node passes down.
template <step_shape Shape, node_index N, size_t Offset, size_t First = 0,
          class Items = std::index_sequence<>>
struct descent_step {};

constexpr step_shape shape_of(node_kind kind) {
  return kind == node_kind::call                                  ? step_shape::call
         : kind == node_kind::sequence                            ? step_shape::sequence
         : kind == node_kind::choice                              ? step_shape::choice
         : kind == node_kind::loop                                ? step_shape::loop
         : kind == node_kind::apply || kind == node_kind::collect ? step_shape::value
                                                                  : step_shape::leaf;
}

constexpr size_t step_width(const rule_set& syntax, node_index n, size_t offset, size_t first) {
  constexpr size_t chunk = 128;  // clang limits the length of a fold
  switch (shape_of(syntax.nodes.data[n].kind)) {
    case step_shape::sequence:
      return syntax.child_count(n);
    case step_shape::choice:
      return syntax.child_count(n) - first < chunk ? syntax.child_count(n) - first : chunk;
    case step_shape::value:
      return syntax.nodes.data[n].has(flag::needs_left) ? offset : 0;
    default:
      return 0;
  }
}

}  // namespace razbor::detail
