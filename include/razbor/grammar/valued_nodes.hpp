// The nodes of a plan that have to do with values. Only these need templates of their own, so a
// rule with no type costs the compiler none.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

struct node_numbers {
  view<node_index> nodes;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(nodes);
  }
};

constexpr node_numbers find_valued_nodes(const rule_set& syntax, arena& memory) {
  buffer<bool> is_valued(syntax.nodes.size);
  buffer<node_index> found;
  const node* const nodes = syntax.nodes.data;
  for (node_index n = 1; n != syntax.nodes.size; ++n) {
    const node_kind kind = nodes[n].kind;
    bool& mine = is_valued.data[n];
    if (kind == node_kind::sequence || kind == node_kind::choice)
      for (node_index c = nodes[n].child; c != 0 && !mine; c = nodes[c].next)
        mine = c > n || is_valued.data[c];
    else if (kind == node_kind::call || kind == node_kind::recursion_head)
      mine = syntax.rules.data[nodes[n].symbol].has_value;
    else
      mine = kind == node_kind::apply || kind == node_kind::collect ||
             kind == node_kind::hand_written || (nodes[n].flags & flag::gives_text) != 0;
    if (mine) found.push(n);
  }
  return {memory.keep(found)};
}

}  // namespace razbor::detail
