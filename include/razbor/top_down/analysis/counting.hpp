// What runs within the count of razbor::counted and razbor::sized, and what a steered parser cannot
// do.
#pragma once

#include <razbor/grammar/describe.hpp>
#include <razbor/top_down/analysis/decisions.hpp>

namespace razbor::detail {

struct counting {
  view<bool> within_count;  // by node: it can run to work a count out
  // By node: a count whose actions may ask for a value that only a parse with values has.
  view<bool> needs_values;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(within_count, needs_values);
  }
};

constexpr bool takes_context(const node& at) {
  return at.step == value_step::action_with_context || at.has(flag::computed);
}

// By node: whether it, or one that it can run, `is_wanted`.
template <class Predicate>
constexpr buffer<bool> find_holders(const analysed_rules& analysed, Predicate is_wanted) {
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<bool> holds(analysed.syntax.nodes.size);
  solve_upwards(analysed.graph, [&](rule_index r) {
    const rule_definition& rule = analysed.syntax.rules.data[r];
    const bool before = holds.data[rule.root];
    for (node_index n = rule.first; n <= rule.root; ++n) {
      bool found = is_wanted(n) || (nodes[n].kind == node_kind::call &&
                                    holds.data[analysed.syntax.rules.data[nodes[n].symbol].root]);
      for (node_index c = nodes[n].child; c != 0 && !found; c = nodes[c].next)
        found = holds.data[c];
      holds.data[n] = found;
    }
    return holds.data[rule.root] != before;
  });
  return holds;
}

// By node: whether it can run within one that `is_wanted`.
template <class Predicate>
constexpr buffer<bool> find_held(const analysed_rules& analysed, Predicate is_wanted) {
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<bool> held(analysed.syntax.nodes.size);
  buffer<node_index> pending;
  const auto reach = [&](node_index n) {
    if (!held.data[n]) held.data[n] = true, pending.push(n);
  };
  for (node_index n = 1; n != held.size; ++n)
    if (is_wanted(n)) reach(n);
  while (pending.size != 0) {
    const node& at = nodes[pending.pop()];
    if (at.kind == node_kind::call) reach(analysed.syntax.rules.data[at.symbol].root);
    for (node_index c = at.child; c != 0; c = nodes[c].next) reach(c);
  }
  return held;
}

constexpr counting find_counting(const analysed_rules& analysed, arena& memory) {
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<bool> within =
      find_held(analysed, [&](node_index n) { return nodes[n].step == value_step::count; });
  const buffer<bool> inherits =
      find_held(analysed, [&](node_index n) { return nodes[n].step == value_step::inherit; });
  buffer<bool> needs =
      find_holders(analysed, [&](node_index n) { return takes_context(nodes[n]); });
  for (node_index n = 1; n != needs.size; ++n)
    needs.data[n] = needs.data[n] && nodes[n].step == value_step::count &&
                    (inherits.data[n] || nodes[n].has(flag::needs_left));
  return {memory.keep(within), memory.keep(needs)};
}

// The bytes of razbor::sized may be anything, so no token tells them from something else.
constexpr chars find_blind_decision(const analysed_rules& analysed, strategy method, node_index n,
                                    arena& memory) {
  const node& at = analysed.syntax.nodes.data[n];
  const token_index payload = analysed.lexical.payload;
  const bool is_loop = at.kind == node_kind::loop && !at.has(flag::counted);
  if (payload == 0 || (!is_loop && at.kind != node_kind::choice && at.kind != node_kind::lookahead))
    return {};
  const printable rule{analysed.syntax.rules[analysed.syntax.rule_of(n)].name};
  const expression_text part(analysed.lexical, analysed.syntax, n);
  for (node_index c = at.child; c != 0; c = analysed.syntax.nodes.data[c].next)
    if (has_bit(analysed.first[c], payload))
      return compose(memory, "in rule ", rule, " no token decides ( ", part,
                     " ), as one way starts with the bytes of razbor::sized; put a token before "
                     "them, or let razbor::counted take that way 0 or 1 times");
  if (has_bit(analysed.follow[n], payload) && at.kind != node_kind::lookahead &&
      (is_loop || analysed.first.nullable(n)) && !at.has(flag::greedy) &&
      !is_ordered(analysed, method, n))
    return compose(memory, "in rule ", rule, " the bytes of razbor::sized can come after ( ", part,
                   " ), and may look like more of it; end the length with a token, or to always "
                   "consume wrap that part in razbor::greedy");
  return {};
}

constexpr chars find_steering_fault(const analysed_rules& analysed, const decisions& taken,
                                    strategy method, arena& memory) {
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<bool> reads_context;
  buffer<bool> tries;
  if (analysed.lexical.is_framed && taken.backtracks) {
    reads_context = find_holders(analysed, [&](node_index n) { return takes_context(nodes[n]); });
    tries = find_holders(analysed, [&](node_index n) {
      return nodes[n].kind == node_kind::lookahead ||
             taken.has(n, decision::tentative | decision::tentative_turns);
    });
  }
  for (node_index n = 1; n != analysed.syntax.nodes.size; ++n) {
    const auto refuse = [&](const auto&... pieces) {
      return compose(memory, "rule ",
                     printable{analysed.syntax.rules[analysed.syntax.rule_of(n)].name}, pieces...);
    };
    if (nodes[n].kind == node_kind::hand_written)
      return refuse(
          " uses hand_written, which does not say what tokens it wants where, so it cannot stand "
          "in a grammar with ",
          analysed.lexical.is_directed ? "razbor::directed" : "razbor::counted or razbor::sized",
          "; write it as a grammar");
    if (nodes[n].has(flag::opens_window) && analysed.lexical.indentation.enabled)
      return refuse(
          " uses razbor::sized(n, x), whose end would close the blocks of razbor::indentation; "
          "take razbor::sized(n), and parse those bytes by themselves");
    if (nodes[n].step == value_step::count && taken.backtracks &&
        taken.has(n, decision::speculated)) {
      if (reads_context[n])
        return refuse(
            " has a count that takes `at` and can run within an attempt of || or a lookahead, "
            "where the actions before it have not run; left-factor and write |, or use map");
      if (tries[n])
        return refuse(
            " has a count that backtracks and can run within an attempt of || or a lookahead; "
            "left-factor one of them and write |");
    }
    if (const chars fault = find_blind_decision(analysed, method, n, memory); fault.size != 0)
      return fault;
  }
  return {};
}

}  // namespace razbor::detail
