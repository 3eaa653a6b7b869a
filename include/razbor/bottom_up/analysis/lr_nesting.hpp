// Which states of an LR automaton count towards `max_depth`.
//
// The stack is a path through the automaton, and grows without bound only round a cycle. The
// earliest state of a cycle is the one after its opening token, so that one counts as a level. The
// cycle of a flat list, such as `list = item list | empty`, has no such state.
#pragma once

#include <razbor/bottom_up/analysis/lr_actions.hpp>
#include <razbor/grammar/call_graph.hpp>
#include <razbor/grammar/tail_position.hpp>
#include <cstdint>

namespace razbor::detail {

// Depths are kept in halves. In `list = "(" list ")" list`, the state after `(` stays on the stack
// for the rest of the list. So it adds only a half, which the next entry rounds: up if that starts
// a production within the brackets, and down if it is the whole inner `list`.
struct depth_step {
  unsigned char rounds_up : 1;
  unsigned char adds : 7;

  RAZBOR_INLINE constexpr std::uint32_t after(std::uint32_t halves) const {
    return ((halves + rounds_up) & ~std::uint32_t{1}) + adds;
  }
};

struct state_depths {
  view<depth_step> steps;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(steps);
  }
};

// By item: whether its production ends by going on with a flat list. Empty if none does.
constexpr buffer<bool> find_list_items(const rule_set& syntax, const bnf& grammar) {
  const buffer<bool> is_tail = find_tail_positions(syntax);
  const auto ends_in_tail = [&](const bnf_production& p) {
    if (p.length == 0 || p.left == 0 ||
        grammar.symbols.data[p.first_item + p.length - 1] < grammar.token_count)
      return false;
    size_t last = p.first_step + p.step_count - 1;
    while (grammar.steps.data[last].kind > bnf_step::list) --last;
    return is_tail.data[grammar.steps.data[last].node];
  };
  const auto end_of = [&](const bnf_production& p, size_t place) {
    return grammar.symbols.data[p.first_item + place] - grammar.token_count;
  };
  // A call that starts a production leaves no entry of its own, so a list that recurses through one
  // cannot be told from nesting.
  const auto nests_at_start = [&](const bnf_production& p) {
    return p.length != 0 && grammar.symbols.data[p.first_item] >= grammar.token_count &&
           (p.length != 1 || !ends_in_tail(p));
  };
  buffer<size_t> starts;
  buffer<size_t> targets;
  for (const bnf_nonterminal& each : grammar.nonterminals) {
    starts.push(targets.size);
    for (const bnf_production& p : view<bnf_production>{
             grammar.productions.data + each.first_production, each.production_count}) {
      if (ends_in_tail(p)) targets.push(end_of(p, p.length - 1));
      if (nests_at_start(p)) targets.push(end_of(p, 0));
    }
  }
  starts.push(targets.size);
  const buffer<size_t> component = strong_components({starts.items(), targets.items()});
  buffer<bool> nests(component.size);
  for (const bnf_production& p : grammar.productions)
    if (nests_at_start(p) && component.data[end_of(p, 0)] == component.data[p.left])
      nests.data[component.data[p.left]] = true;
  buffer<bool> in_list;
  for (const bnf_production& p : grammar.productions) {
    if (nests.data[component.data[p.left]] || !ends_in_tail(p) ||
        component.data[end_of(p, p.length - 1)] != component.data[p.left])
      continue;
    if (in_list.size == 0) in_list = buffer<bool>(grammar.symbols.size);
    for (size_t i = 0; i != p.length; ++i) in_list.data[p.first_item + i] = true;
  }
  return in_list;
}

class state_depth_finder {
 public:
  constexpr state_depth_finder(const bnf& grammar, const lr_automaton& automaton,
                               const lr_actions& actions, view<bool> list_items)
      : grammar_(grammar),
        automaton_(automaton),
        list_items_(list_items),
        counts_(automaton.states.size),
        in_list_(automaton.states.size) {
    list_live_transitions(actions);
    for (lr_state_index s = 0; list_items.size != 0 && s != in_list_.size; ++s)
      for (const item_index item : automaton.kernel(s))
        in_list_.data[s] = in_list_.data[s] || list_items.data[item];
  }

  constexpr state_depths build(arena& memory) {
    count_cycles();
    free_needless_states();
    buffer<depth_step> steps(counts_.size);
    if (list_items_.size != 0) count_within_lists(steps);
    for (lr_state_index s = 0; s != steps.size; ++s)
      if (counts_.data[s]) steps.data[s].adds = 2;
    return {memory.keep(steps)};
  }

 private:
  constexpr rule_graph graph() const { return {starts_.items(), targets_.items()}; }

  // Leaves out shifts that precedence has overruled, as the `+` after `e + e`.
  constexpr void list_live_transitions(const lr_actions& actions) {
    buffer<size_t> overruled_in(grammar_.symbol_count());
    targets_.reserve(automaton_.transitions.size);
    for (lr_state_index s = 0; s != counts_.size; ++s) {
      starts_.push(targets_.size);
      const lr_state& state = automaton_.states.data[s];
      if (state.transition_count == 0) continue;
      for (size_t c = 0; s < actions.rows.size && c != actions.rows.data[s].cell_count; ++c)
        overruled_in.data[actions.cells.data[actions.rows.data[s].first_cell + c].symbol] = s + 1;
      for (const lr_transition *t = automaton_.transitions.data + state.first_transition,
                               *const end = t + state.transition_count;
           t != end; ++t)
        if (automaton_.states.data[t->target].transition_count != 0 &&
            overruled_in.data[t->symbol] != s + 1)
          targets_.data[targets_.size++] = t->target;
    }
    starts_.push(targets_.size);
  }

  constexpr void count_cycles() {
    const rule_graph live = graph();
    // The last pass takes the state at which the search entered each cycle, and so leaves none.
    for (size_t pass = 0; pass != 2; ++pass) {
      depth_first_search search(live);
      for (lr_state_index s = 0; s != counts_.size; ++s)
        if (counts_.data[s]) search.exclude(s);
      const auto on_cycle = [&](view<lr_state_index> cycle) {
        lr_state_index earliest = cycle.data[0];
        for (size_t i = 0; i != cycle.size && i != 6 && !counts_.data[earliest] &&
                           (pass == 0 || in_list_.data[earliest]);
             ++i)
          if (const lr_state_index s = cycle.data[cycle.size - 1 - i];
              !in_list_.data[s] && (s < earliest || counts_.data[s] || in_list_.data[earliest]))
            earliest = s;
        counts_.data[earliest] = !in_list_.data[earliest];
        if (counts_.data[earliest]) search.exclude(earliest);
      };
      for (lr_state_index s = 0; s != counts_.size; ++s) search.visit(s, on_cycle);
    }
  }

  // A state need not count if each of its cycles has another that does. The latest go first, and
  // past a limit on the work the rest stay, so in a large automaton a few cycles may count twice.
  constexpr void free_needless_states() {
    constexpr size_t search_limit = 8000;
    buffer<size_t> seen_for(counts_.size);
    buffer<lr_state_index> pending;
    size_t work = 0;
    for (lr_state_index s = counts_.size - 1; s != 0 && work < search_limit; --s) {
      if (!counts_.data[s]) continue;
      bool is_needed = false;
      pending.size = 0;
      for (pending.push(s); pending.size != 0 && !is_needed;) {
        const lr_state_index from = pending.pop();
        for (const size_t *to = targets_.data + starts_.data[from], *const end =
                                                                        targets_.data +
                                                                        starts_.data[from + 1];
             to != end; ++to, ++work)
          if (*to == s)
            is_needed = true;
          else if (!counts_.data[*to] && seen_for.data[*to] != s)
            seen_for.data[*to] = s, pending.push(*to);
      }
      counts_.data[s] = is_needed;
    }
  }

  constexpr bool starts_production(lr_state_index s) const {
    for (const item_index item : automaton_.kernel(s))
      if (item >= 2 && grammar_.symbols.data[item - 2] < grammar_.symbol_count()) return false;
    return true;
  }

  // Whether the state stands before a nonterminal that is not the rest of a flat list.
  constexpr bool opens_part(lr_state_index s) const {
    for (const item_index item : automaton_.kernel(s))
      if (const symbol_index next = grammar_.symbols.data[item];
          next >= grammar_.token_count && next < grammar_.symbol_count() &&
          !(list_items_.data[item] && grammar_.symbols.data[item + 1] >= grammar_.symbol_count()))
        return true;
    return false;
  }

  // The cycles that are left all pass through a list's states.
  constexpr void count_within_lists(buffer<depth_step>& steps) {
    buffer<size_t> starts;
    buffer<size_t> targets;
    for (lr_state_index s = 0; s != counts_.size; ++s) {
      starts.push(targets.size);
      if (!counts_.data[s]) targets.append(graph()[s].data, graph()[s].size);
    }
    starts.push(targets.size);
    const rule_graph rest{starts.items(), targets.items()};
    const buffer<size_t> component = strong_components(rest);
    for (lr_state_index s = 0; s != counts_.size; ++s) {
      steps.data[s].rounds_up = starts_production(s);
      for (const lr_state_index target : rest[s]) {
        if (component.data[target] != component.data[s]) continue;
        if (!in_list_.data[s])
          counts_.data[s] = true;
        else if (starts_production(target) && opens_part(s))
          steps.data[s].adds = 1;
      }
    }
  }

  const bnf& grammar_;
  const lr_automaton& automaton_;
  view<bool> list_items_;
  buffer<bool> counts_;
  buffer<bool> in_list_;
  buffer<size_t> starts_;
  buffer<size_t> targets_;
};

constexpr state_depths find_state_depths(const rule_set& syntax, const bnf& grammar,
                                         const lr_automaton& automaton, const lr_actions& actions,
                                         arena& memory) {
  const buffer<bool> list_items = find_list_items(syntax, grammar);
  return state_depth_finder(grammar, automaton, actions, list_items.items()).build(memory);
}

}  // namespace razbor::detail
