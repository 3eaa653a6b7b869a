// Which rules recursive descent writes out where they are called.
#pragma once

#include <razbor/top_down/analysis/nesting.hpp>

namespace razbor::detail {

struct inlining {
  view<bool> inlined;         // by rule
  view<bool> peeled;          // by node: a call that reads the single tokens of its rule in place
  view<rule_index> relayed;   // see descent/relay.hpp; the start rule is first, if any is
  view<size_t> relay_number;  // by rule, from 1
  bool shares_tokens;         // the grammar is so large that each token is read by one function

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(inlined, peeled, relayed, relay_number);
  }
};

constexpr bool is_single_token(const rule_set& syntax, node_index n) {
  return syntax.nodes[syntax.syntax_of(n)].kind == node_kind::token;
}

// The start rule, and those that a compiler would first come to by a very long chain of calls.
constexpr buffer<rule_index> find_distant_rules(const analysed_rules& analysed) {
  constexpr size_t depth_limit = 200;  // of nested instantiations; compilers allow 900
  struct visit {
    rule_index rule;
    size_t depth;
  };
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<size_t> heights(analysed.syntax.nodes.size);
  for (node_index n = 1; n != heights.size; ++n)
    for (node_index c = nodes[n].child; c != 0; c = nodes[c].next)
      if (heights.data[c] >= heights.data[n]) heights.data[n] = heights.data[c] + 1;
  buffer<bool> seen(analysed.syntax.rules.size);
  buffer<rule_index> distant(1);
  buffer<visit> pending;
  for (size_t i = 0; i != distant.size; ++i)
    for (pending.push({distant[i], 0}); pending.size != 0;) {
      const visit next = pending.pop();
      if (seen.data[next.rule] && next.depth != 0) continue;
      seen.data[next.rule] = true;
      if (next.depth > depth_limit) {
        distant.push(next.rule);
        continue;
      }
      const view<rule_index> callees = analysed.graph.callees[next.rule];
      for (size_t c = callees.size; c-- != 0;)
        pending.push({callees.data[c],
                      next.depth + heights.data[analysed.syntax.rules.data[next.rule].root] + 2});
    }
  return distant;
}

// Each such call is a copy of the tokens' code. It gains most where it is all that a loop does, so
// if a rule has calls like that, its others stay plain.
constexpr buffer<bool> choose_peeled_calls(const rule_set& syntax, const buffer<bool>& can_peel) {
  const node* const nodes = syntax.nodes.data;
  buffer<bool> peeled(syntax.nodes.size);
  buffer<bool> is_looped(syntax.rules.size);
  for (node_index n = 1; n != peeled.size; ++n)
    if (nodes[n].kind == node_kind::loop)
      if (const node_index body = syntax.syntax_of(nodes[n].child);
          nodes[body].kind == node_kind::call && can_peel.data[nodes[body].symbol])
        peeled.data[body] = is_looped.data[nodes[body].symbol] = true;
  for (node_index n = 1; n != peeled.size; ++n)
    if (nodes[n].kind == node_kind::call && can_peel.data[nodes[n].symbol] &&
        !is_looped.data[nodes[n].symbol])
      peeled.data[n] = true;
  return peeled;
}

// Small rules and those with one caller are inlined; guarded rules break the cycles.
constexpr inlining choose_inlining(const analysed_rules& analysed, const decisions& taken,
                                   const nesting& depths, arena& memory) {
  constexpr size_t light = 12;
  constexpr size_t heavy = 40;
  constexpr size_t many_tokens = 500;
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<size_t> calls(analysed.syntax.rules.size);
  size_t tokens = 0;
  for (node_index n = 1; n != analysed.syntax.nodes.size; ++n)
    if (nodes[n].kind == node_kind::call)
      ++calls.data[nodes[n].symbol];
    else if (nodes[n].kind == node_kind::token)
      ++tokens;
  depth_first_search search(analysed.graph.callees);
  for (rule_index r = 0; r != calls.size; ++r)
    if (depths.guarded.data[r]) search.exclude(r);
  for (rule_index r = 0; r != calls.size; ++r) search.visit(r, [](view<rule_index>) {});
  buffer<size_t> weights(calls.size);
  buffer<bool> inlined(calls.size);
  for (const rule_index r : search.finished) {
    const rule_definition& rule = analysed.syntax.rules.data[r];
    size_t& weight = weights.data[r];
    for (node_index n = rule.first; n <= rule.root; ++n)
      if (nodes[n].kind == node_kind::call && inlined.data[nodes[n].symbol])
        weight += weights.data[nodes[n].symbol];
      else if (nodes[n].child == 0 || nodes[n].step == value_step::action)
        ++weight;
    // Large functions take the optimiser more than their share of time.
    for (node_index n = rule.first; weight > 2 * heavy && n <= rule.root; ++n)
      if (nodes[n].kind == node_kind::call && weights.data[nodes[n].symbol] > light)
        inlined.data[nodes[n].symbol] = false;
    inlined.data[r] = weight <= (calls.data[r] <= 1   ? heavy
                                 : calls.data[r] <= 4 ? light
                                                      : light / 4) &&
                      !taken.has(rule.root, decision::memoised_rule);
  }
  // Most calls of a recursive choice end in a single token, and need no call at all.
  buffer<bool> peeled(calls.size);
  for (rule_index r = 0; r != calls.size; ++r) {
    const node_index root = analysed.syntax.rules.data[r].root;
    const node_index choice = analysed.syntax.syntax_of(root);
    if (!depths.guarded.data[r] || depths.list_of_rule.data[r] != 0 ||
        nodes[choice].kind != node_kind::choice || is_relexed(analysed, choice) ||
        calls.data[r] > 3 ||
        (choice != root &&
         (nodes[root].step != value_step::to_rule || nodes[root].child != choice)))
      continue;
    size_t leaves = 0;
    bool tries = false;
    for (node_index c = nodes[choice].child; c != 0; c = nodes[c].next) {
      leaves += is_single_token(analysed.syntax, c) ? size_t{1} : 0;
      tries = tries || taken.has(c, decision::tentative);
    }
    peeled.data[r] = leaves != 0 && analysed.syntax.child_count(choice) <= light && !tries;
  }
  buffer<bool> peeled_calls = choose_peeled_calls(analysed.syntax, peeled);
  buffer<rule_index> relayed = find_distant_rules(analysed);
  if (relayed.size == 1) relayed.size = 0;
  buffer<size_t> relay_number(calls.size);
  for (size_t i = 0; i != relayed.size; ++i) relay_number[relayed[i]] = i + 1;
  return {memory.keep(inlined), memory.keep(peeled_calls), memory.keep(relayed),
          memory.keep(relay_number), tokens > many_tokens};
}

}  // namespace razbor::detail
