// Finds the calls after which a rule has nothing left to do. A cycle of them is a flat list,
// however it is written, and so no nesting: `list = item "," list | item`.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

// Of a plan. It errs towards false, as it cannot tell what an action gives.
constexpr bool gives_no_value(const rule_set& syntax, node_index n) {
  const node& at = syntax.nodes.data[n];
  if (at.kind == node_kind::token) return !at.has(flag::gives_text);
  if (at.kind == node_kind::call) return !syntax.rules.data[at.symbol].has_value;
  if (at.kind == node_kind::lookahead || at.step == value_step::drop) return true;
  if (at.kind == node_kind::hand_written || at.kind == node_kind::recursion_head ||
      at.has(flag::folded) || (at.kind == node_kind::apply && at.step < value_step::to_choice))
    return false;
  for (node_index c = at.child; c != 0; c = syntax.nodes.data[c].next)
    if (!gives_no_value(syntax, c)) return false;
  return true;
}

// By node of a plan: whether it ends its rule, and what it gives is the rule's value as it is.
constexpr buffer<bool> find_tail_positions(const rule_set& syntax) {
  const node* const nodes = syntax.nodes.data;
  buffer<bool> is_tail(syntax.nodes.size);
  buffer<node_index> pending;
  for (const rule_definition& rule : syntax.rules) {
    const bool builds = nodes[rule.root].step == value_step::to_rule;
    for (pending.push(rule.root); pending.size != 0;) {
      const node_index n = pending.pop();
      const node& at = nodes[n];
      node_index c = at.child;
      if (at.kind == node_kind::call) {
        const rule_definition& callee = syntax.rules.data[at.symbol];
        is_tail.data[n] = !at.has(flag::operand) && !callee.takes_inherited &&
                          callee.has_value == rule.has_value && callee.type_code == rule.type_code;
      } else if (at.kind == node_kind::sequence) {
        while (nodes[c].next != 0 && (!builds || gives_no_value(syntax, c))) c = nodes[c].next;
        if (nodes[c].next == 0) pending.push(c), is_tail.data[n] = true;
      } else if (at.kind == node_kind::choice || at.step == value_step::to_rule ||
                 at.step == value_step::to_choice) {
        for (is_tail.data[n] = true; c != 0; c = nodes[c].next)
          if (nodes[c].kind != node_kind::token) pending.push(c);
      }
    }
  }
  return is_tail;
}

}  // namespace razbor::detail
