// Which rule calls which, and a work list that solves equations over rules in few passes.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

// Lists of rules, one for each rule.
struct rule_graph {
  view<size_t> starts;
  view<rule_index> targets;

  constexpr size_t size() const { return starts.size - 1; }
  constexpr view<rule_index> operator[](rule_index r) const {
    return {targets.data + starts.data[r], starts.data[r + 1] - starts.data[r]};
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(starts, targets);
  }
};

// The graph of the call nodes for which `counts` is true.
template <class Predicate>
constexpr rule_graph graph_of_calls(const rule_set& syntax, arena& memory, Predicate counts) {
  buffer<size_t> starts;
  buffer<rule_index> targets;
  buffer<size_t> last_caller(syntax.rules.size);
  const node* const nodes = syntax.nodes.data;
  for (const rule_definition& rule : syntax.rules) {
    starts.push(targets.size);
    for (node_index n = rule.first; n <= rule.root; ++n)
      if (nodes[n].kind == node_kind::call && last_caller.data[nodes[n].symbol] != starts.size &&
          counts(n))
        last_caller.data[nodes[n].symbol] = starts.size, targets.push(nodes[n].symbol);
  }
  starts.push(targets.size);
  return {memory.keep(starts), memory.keep(targets)};
}

constexpr rule_graph reversed(const rule_graph& graph, arena& memory) {
  buffer<size_t> starts(graph.starts.size);
  buffer<rule_index> targets(graph.targets.size);
  for (const rule_index target : graph.targets) ++starts.data[target];
  for (size_t r = 1; r != starts.size; ++r) starts.data[r] += starts.data[r - 1];
  for (rule_index r = 0; r != graph.size(); ++r)
    for (const rule_index target : graph[r]) targets.data[--starts.data[target]] = r;
  return {memory.keep(starts), memory.keep(targets)};
}

// Depth-first search with its own stack, as grammars are deeper than constant evaluation may be.
class depth_first_search {
 public:
  constexpr explicit depth_first_search(const rule_graph& graph)
      : graph_(graph),
        next_edge_(graph.size()),
        place_on_path_(graph.size()),
        is_closed_(graph.size()) {}

  // `on_cycle` gets each cycle that an edge closes, from that edge's target to its source.
  template <class OnCycle>
  constexpr void visit(rule_index root, OnCycle on_cycle) {
    if (!is_closed_.data[root]) enter(root);
    while (path_.size != 0) {
      const rule_index r = path_.data[path_.size - 1];
      size_t& edge = next_edge_.data[r];
      const size_t end = graph_.starts.data[r + 1];
      while (edge != end && is_closed_.data[graph_.targets.data[edge]]) ++edge;
      if (edge == end) {
        is_closed_.data[r] = true;
        finished.push(path_.pop());
        continue;
      }
      const rule_index target = graph_.targets.data[edge++];
      if (const size_t place = place_on_path_.data[target])
        on_cycle(view<rule_index>{path_.data + place - 1, path_.size - place + 1});
      else
        enter(target);
    }
  }

  // Keeps the search out of a rule; or if it is in it, from telling of more cycles that close
  // there.
  constexpr void exclude(rule_index r) { is_closed_.data[r] = true; }

  buffer<rule_index> finished;

 private:
  constexpr void enter(rule_index r) {
    path_.push(r);
    place_on_path_.data[r] = path_.size;
    next_edge_.data[r] = graph_.starts.data[r];
  }

  const rule_graph& graph_;
  buffer<size_t> next_edge_;
  buffer<size_t> place_on_path_;
  buffer<bool> is_closed_;
  buffer<rule_index> path_;
};

// By vertex: a number that it shares with those that it reaches and is reached by.
constexpr buffer<size_t> strong_components(const rule_graph& graph) {
  arena memory;
  const rule_graph backwards = reversed(graph, memory);
  depth_first_search forth(graph);
  depth_first_search back(backwards);
  const auto ignore = [](view<rule_index>) {};
  for (rule_index r = 0; r != graph.size(); ++r) forth.visit(r, ignore);
  buffer<size_t> component(graph.size());
  while (forth.finished.size != 0) {
    const rule_index root = forth.finished.pop();
    for (back.visit(root, ignore); back.finished.size != 0;)
      component.data[back.finished.pop()] = root;
  }
  return component;
}

struct call_graph {
  rule_graph callees;
  rule_graph callers;
  view<rule_index> order;  // callees first; the reachable rules, then the others
  size_t reachable_count;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(callees, callers, order);
  }
};

constexpr call_graph make_call_graph(const rule_set& syntax, arena& memory) {
  const rule_graph callees = graph_of_calls(syntax, memory, [](node_index) { return true; });
  const auto ignore = [](view<rule_index>) {};
  depth_first_search search(callees);
  search.visit(0, ignore);
  const size_t reachable_count = search.finished.size;
  for (rule_index r = 1; r < syntax.rules.size; ++r) search.visit(r, ignore);
  return {callees, reversed(callees, memory), memory.keep(search.finished), reachable_count};
}

// Runs `update` on each rule, callees first, and again on its callers whenever it reports a change.
template <class Update>
constexpr void solve_upwards(const call_graph& graph, Update update) {
  buffer<bool> settled(graph.order.size);
  for (bool again = true; again;) {
    again = false;
    for (const rule_index r : graph.order) {
      if (settled.data[r]) continue;
      settled.data[r] = true;
      if (!update(r)) continue;
      again = true;
      for (const rule_index caller : graph.callers[r]) settled.data[caller] = false;
    }
  }
}

// Runs `update(rule, changed)` on each rule, callers first, and again on each rule whose element of
// `changed` it sets.
template <class Update>
constexpr void solve_downwards(const call_graph& graph, Update update) {
  buffer<bool> changed(graph.order.size, true);
  for (bool again = true; again;) {
    again = false;
    for (size_t i = graph.order.size; i-- != 0;) {
      if (!changed.data[graph.order.data[i]]) continue;
      changed.data[graph.order.data[i]] = false;
      again = true;
      update(graph.order.data[i], changed.data);
    }
  }
}

}  // namespace razbor::detail
