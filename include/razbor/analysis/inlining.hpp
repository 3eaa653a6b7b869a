// Which rules recursive descent writes out where they are called.
#pragma once

#include <razbor/analysis/decisions.hpp>

namespace razbor::detail {

struct inlining {
  view<bool> inlined;  // by rule
  view<bool> peeled;   // by rule: it is called only for its alternatives that call others
  bool shares_tokens;  // the grammar is so large that each token is read by one function

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(inlined, peeled);
  }
};

constexpr bool is_single_token(const rule_set& syntax, node_index n) {
  return syntax.nodes[syntax.syntax_of(n)].kind == node_kind::token;
}

// Small rules and those with one caller are inlined; rules that count depth break the cycles.
constexpr inlining choose_inlining(const analysed_rules& g, const decisions& taken, arena& memory) {
  constexpr size_t small = 12;
  constexpr size_t large = 40;
  constexpr size_t many_tokens = 500;
  const node* const nodes = g.syntax.nodes.data;
  buffer<size_t> calls(g.syntax.rules.size);
  size_t tokens = 0;
  for (node_index n = 1; n != g.syntax.nodes.size; ++n)
    if (nodes[n].kind == node_kind::call)
      ++calls.data[nodes[n].symbol];
    else if (nodes[n].kind == node_kind::token)
      ++tokens;
  depth_first_search search(g.graph.callees);
  for (rule_index r = 0; r != calls.size; ++r)
    if (g.graph.nests.data[r]) search.exclude(r);
  for (rule_index r = 0; r != calls.size; ++r) search.visit(r, [](view<rule_index>) {});
  buffer<size_t> weights(calls.size);
  buffer<bool> inlined(calls.size);
  for (const rule_index r : search.finished) {
    const rule_definition& rule = g.syntax.rules.data[r];
    size_t& weight = weights.data[r];
    for (node_index n = rule.first; n <= rule.root; ++n)
      if (nodes[n].kind == node_kind::call && inlined.data[nodes[n].symbol])
        weight += weights.data[nodes[n].symbol];
      else if (nodes[n].child == 0 || nodes[n].step == value_step::action)
        ++weight;
    // Large functions take the optimiser more than their share of time.
    for (node_index n = rule.first; weight > 2 * large && n <= rule.root; ++n)
      if (nodes[n].kind == node_kind::call && weights.data[nodes[n].symbol] > small)
        inlined.data[nodes[n].symbol] = false;
    inlined.data[r] = weight <= (calls.data[r] <= 1   ? large
                                 : calls.data[r] <= 4 ? small
                                                      : small / 4) &&
                      !taken.has(rule.root, decision::memoised_rule);
  }
  // Most calls of a recursive choice end in a single token, and need no call at all.
  buffer<bool> peeled(calls.size);
  for (rule_index r = 0; r != calls.size; ++r) {
    const node_index root = g.syntax.rules.data[r].root;
    const node_index choice = g.syntax.syntax_of(root);
    if (!g.graph.nests.data[r] || nodes[choice].kind != node_kind::choice || calls.data[r] > 3 ||
        (choice != root &&
         (nodes[root].step != value_step::to_rule || nodes[root].child != choice)))
      continue;
    size_t leaves = 0;
    bool tries = false;
    for (node_index c = nodes[choice].child; c != 0; c = nodes[c].next) {
      leaves += is_single_token(g.syntax, c) ? size_t{1} : 0;
      tries = tries || taken.has(c, decision::tentative);
    }
    peeled.data[r] = leaves != 0 && g.syntax.child_count(choice) <= small && !tries;
  }
  return {memory.keep(inlined), memory.keep(peeled), tokens > many_tokens};
}

}  // namespace razbor::detail
