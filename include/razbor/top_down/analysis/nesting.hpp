// Which calls count towards `max_depth`: one on each cycle of rules, unless the cycle is a flat
// list.
//
// In `value = "[" value "]" | "{" member "}"` and `member = key value`, both calls of `value`
// count, and that of `member` does not.
#pragma once

#include <razbor/grammar/tail_position.hpp>
#include <razbor/top_down/analysis/decisions.hpp>

namespace razbor::detail {

enum class call_role : unsigned char {
  plain,
  counted,
  continues,  // a flat list, so the callee takes the caller's place
};

struct nesting {
  // By rule. Every cycle has one of these, and every call that is counted leads to one.
  view<bool> guarded;
  view<size_t> list_of_rule;  // by rule: a number from 1 that the rules of one flat list share
  view<call_role> roles;      // by node

  // The first rule of `list` from `from` on, or `unlimited`.
  constexpr rule_index next_of_list(size_t list, rule_index from) const {
    while (from != list_of_rule.size && list_of_rule.data[from] != list) ++from;
    return from != list_of_rule.size ? from : unlimited;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(guarded, list_of_rule, roles);
  }
};

class nesting_finder {
 public:
  constexpr nesting_finder(const analysed_rules& analysed, const decisions& taken)
      : syntax_(analysed.syntax),
        graph_(analysed.graph),
        nodes_(syntax_.nodes.data),
        taken_(taken),
        guarded_(syntax_.rules.size),
        list_of_rule_(syntax_.rules.size),
        roles_(syntax_.nodes.size),
        is_flat_(syntax_.nodes.size) {}

  constexpr nesting build(arena& memory) {
    if (guard_cycles()) {
      find_lists();
      count_calls();
    }
    return {memory.keep(guarded_), memory.keep(list_of_rule_), memory.keep(roles_)};
  }

 private:
  struct call {
    node_index node;
    rule_index caller;
    size_t next;  // of the same caller, plus one
  };

  // Past this, the calls that are left all count, so a few cycles may count twice.
  static constexpr size_t search_limit = 12000;

  // False if there is no cycle.
  constexpr bool guard_cycles() {
    bool any = false;
    // A rule that is only a choice often ends in a single token, so the guard is kept off it.
    const auto choose = [&](view<rule_index> cycle) {
      const node& body = nodes_[syntax_.syntax_of(syntax_.rules[cycle[0]].root)];
      guarded_.data[cycle[body.kind == node_kind::choice && cycle.size > 1 ? 1 : 0]] = any = true;
    };
    depth_first_search search(graph_.callees);
    for (rule_index r = 0; r != guarded_.size; ++r) search.visit(r, choose);
    if (!any) return false;
    depth_first_search remaining(graph_.callees);
    for (rule_index r = 0; r != guarded_.size; ++r)
      if (guarded_.data[r]) remaining.exclude(r);
    for (rule_index r = 0; r != guarded_.size; ++r)
      remaining.visit(r, [&](view<rule_index> cycle) { guarded_.data[cycle[0]] = true; });
    return true;
  }

  constexpr void find_lists() {
    const buffer<bool> is_tail = find_tail_positions(syntax_);
    arena memory;
    const rule_graph tails =
        graph_of_calls(syntax_, memory, [&](node_index n) { return is_tail.data[n]; });
    if (tails.targets.size == 0) return;
    const buffer<size_t> component = strong_components(tails);
    for (rule_index r = 0; r != guarded_.size; ++r)
      for (const rule_index callee : tails[r])
        if (component.data[callee] == component.data[r])
          list_of_rule_.data[r] = component.data[r] + 1, guarded_.data[r] = true;
    for (rule_index r = 0; r != guarded_.size; ++r)
      if (list_of_rule_.data[r] != 0)
        mark_list_calls(syntax_.rules.data[r].root, list_of_rule_.data[r], is_tail, false);
  }

  // Within an attempt the caller must stay, in case the callee fails.
  constexpr void mark_list_calls(node_index n, size_t list, const buffer<bool>& is_tail,
                                 bool is_tried) {
    if (!is_tail.data[n]) return;
    is_tried = is_tried || taken_.has(n, decision::tentative);
    if (nodes_[n].kind == node_kind::call && list_of_rule_.data[nodes_[n].symbol] == list) {
      is_flat_.data[n] = true;
      if (!is_tried) roles_.data[n] = call_role::continues;
    }
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next)
      mark_list_calls(c, list, is_tail, is_tried);
  }

  // The right operand of a left or nonassoc operator takes only tighter ones, so it cannot repeat.
  constexpr bool only_climbs(node_index n, const rule_definition& rule) const {
    if (!nodes_[n].has(flag::operand) || !nodes_[rule.root].has(flag::recursion) ||
        n <= nodes_[rule.root].child)
      return false;
    node_index alternative = n;
    while (nodes_[alternative].production == 0) ++alternative;
    return nodes_[alternative].level == nodes_[n].level;
  }

  // Counts every call of a guarded rule, and then frees those that no cycle needs.
  constexpr void count_calls() {
    const buffer<size_t> component = strong_components(graph_.callees);
    first_call_ = buffer<size_t>(guarded_.size);
    for (rule_index r = 0; r != guarded_.size; ++r)
      for (node_index n = syntax_.rules.data[r].first, last = syntax_.rules.data[r].root; n <= last;
           ++n) {
        if (nodes_[n].kind != node_kind::call || only_climbs(n, syntax_.rules.data[r])) continue;
        if (guarded_.data[nodes_[n].symbol] && !is_flat_.data[n])
          roles_.data[n] = call_role::counted;
        if (component.data[nodes_[n].symbol] != component.data[r]) continue;
        calls_.push({n, r, first_call_.data[r]});
        first_call_.data[r] = calls_.size;
      }
    buffer<size_t> place(guarded_.size);
    for (size_t i = 0; i != place.size; ++i) place.data[graph_.order.data[i]] = i;
    seen_ = buffer<size_t>(guarded_.size);
    // Calls that lead away from the start rule go first, which leaves those that close a cycle.
    for (const bool leads_away : {true, false})
      for (const call& each : calls_) {
        const rule_index callee = nodes_[each.node].symbol;
        if (roles_.data[each.node] == call_role::counted &&
            (place.data[callee] < place.data[each.caller]) == leads_away &&
            !may_reach_uncounted(callee, each.caller))
          roles_.data[each.node] = call_role::plain;
      }
  }

  constexpr bool may_reach_uncounted(rule_index from, rule_index to) {
    ++search_;
    pending_.size = 0;
    for (pending_.push(from); pending_.size != 0;) {
      const rule_index r = pending_.pop();
      if (r == to || work_ > search_limit) return true;
      for (size_t c = first_call_.data[r]; c != 0; c = calls_.data[c - 1].next, ++work_)
        if (const node_index n = calls_.data[c - 1].node;
            roles_.data[n] != call_role::counted && seen_.data[nodes_[n].symbol] != search_)
          seen_.data[nodes_[n].symbol] = search_, pending_.push(nodes_[n].symbol);
    }
    return false;
  }

  const rule_set& syntax_;
  const call_graph& graph_;
  const node* nodes_;
  const decisions& taken_;
  buffer<bool> guarded_;
  buffer<size_t> list_of_rule_;
  buffer<call_role> roles_;
  buffer<bool> is_flat_;  // by node
  buffer<call> calls_;    // those on cycles
  buffer<size_t> first_call_;
  buffer<size_t> seen_;
  buffer<rule_index> pending_;
  size_t search_ = 0;
  size_t work_ = 0;
};

constexpr nesting find_nesting(const analysed_rules& analysed, const decisions& taken,
                               arena& memory) {
  return nesting_finder(analysed, taken).build(memory);
}

}  // namespace razbor::detail
