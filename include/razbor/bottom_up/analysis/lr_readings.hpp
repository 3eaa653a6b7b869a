// Works out what a move means on one stack of an LR parser: in which of the user's rules it is
// made, and which rules it ends. A helper nonterminal alone does not tell, as rules share them.
#pragma once

#include <razbor/bottom_up/analysis/lr_actions.hpp>

namespace razbor::detail {

// A production that is being read from the symbol at `start` of the stack.
struct open_production {
  production_index production;
  size_t start;
  size_t passed;  // its symbols before the move, or before the one that the move is within
};

struct lr_reading {
  open_production inner;  // in which the move is made
  open_production outer;  // the nearest that is an alternative of a rule; may be `inner`
  node_index part;        // within `outer`: the token to shift, or what the helper stands for
  bool is_later_turn;     // of a list around `part`
  bool ends_outer;        // before the next token
  bool is_proved;         // on this stack the token can come next
};

class lr_reading_finder {
 public:
  constexpr lr_reading_finder(const bnf& grammar, const lr_automaton& automaton,
                              view<symbol_index> stack)
      : grammar_(grammar), automaton_(automaton), states_(1) {
    for (const symbol_index s : stack)
      states_.push(automaton.transitions[automaton.transition_on(states_.back(), s)].target);
  }

  constexpr lr_reading of_shift(item_index item) const {
    const open_production inner = opened(item, states_.size - 1);
    lr_reading found{inner, inner, node_after(inner), is_later_turn(inner), false, true};
    climb(found, {});
    return found;
  }

  constexpr lr_reading of_reduction(production_index p, token_index token) const {
    const bnf_production& reduced = grammar_.productions[p];
    const open_production inner = opened(reduced.first_item + reduced.length, states_.size - 1);
    const buffer<open_production> chain = callers(inner, token);
    lr_reading found{inner, inner, left_of(inner).origin, false, true, p == 0 || chain.size != 0};
    const size_t climbed = climb(found, chain.items());
    found.ends_outer = climbed == 0 || climbed < chain.size;
    return found;
  }

 private:
  static constexpr size_t work_limit = 20000;

  constexpr open_production opened(item_index item, size_t position) const {
    const production_index p = grammar_.production_of(item);
    const size_t passed = item - grammar_.productions[p].first_item;
    return {p, position - passed, passed};
  }

  constexpr const bnf_nonterminal& left_of(const open_production& open) const {
    return grammar_.nonterminals[grammar_.productions[open.production].left];
  }

  constexpr bool is_later_turn(const open_production& open) const {
    const bnf_production& p = grammar_.productions[open.production];
    return left_of(open).role == nonterminal_role::list && open.passed != 0 &&
           grammar_.symbols[p.first_item] == grammar_.token_count + p.left;
  }

  constexpr node_index node_after(const open_production& open) const {
    const bnf_step* step = grammar_.steps.data + grammar_.productions[open.production].first_step;
    while (step->kind > bnf_step::list || step->from != open.passed) ++step;
    return step->node;
  }

  // Moves `outer` up to a rule, by `chain` as far as that goes. Gives the number of moves.
  constexpr size_t climb(lr_reading& found, view<open_production> chain) const {
    size_t moves = 0;
    for (; left_of(found.outer).role != nonterminal_role::rule; ++moves) {
      const open_production caller = moves < chain.size ? chain[moves] : first_caller(found.outer);
      // Equal expressions have their nodes in the same order.
      found.part = found.part + node_after(caller) - left_of(found.outer).origin;
      found.is_later_turn = found.is_later_turn || is_later_turn(caller);
      found.outer = caller;
    }
    return moves;
  }

  // Calls `visit` on each production that waits for the left side of `inner` where that starts.
  // Gives the work done.
  template <class Visitor>
  constexpr size_t for_each_caller(const open_production& inner, Visitor visit) const {
    const symbol_index wanted = grammar_.token_count + grammar_.productions[inner.production].left;
    const lr_state_index state = states_[inner.start];
    for (const item_index item : automaton_.kernel(state))
      if (grammar_.symbols.data[item] == wanted) visit(opened(item, inner.start));
    size_t work = automaton_.states[state].transition_count;
    for (const lr_transition& t : automaton_.transitions_of(state)) {
      if (t.symbol < grammar_.token_count) continue;
      const bnf_nonterminal& caller = grammar_.nonterminals.data[t.symbol - grammar_.token_count];
      work += caller.production_count;
      for (production_index p = caller.first_production;
           p != caller.first_production + caller.production_count; ++p)
        if (grammar_.symbols.data[grammar_.productions.data[p].first_item] == wanted)
          visit(open_production{p, inner.start, 0});
    }
    return work;
  }

  // Other than a list's own recursion.
  constexpr open_production first_caller(const open_production& inner) const {
    open_production found{unlimited, 0, 0};
    for_each_caller(inner, [&](const open_production& caller) {
      if (found.production == unlimited && &left_of(caller) != &left_of(inner)) found = caller;
    });
    return found;
  }

  // The productions around `inner`, from the nearest to the one that reads `token` next. Empty if
  // none is found.
  constexpr buffer<open_production> callers(const open_production& inner, token_index token) const {
    struct link {
      open_production open;
      size_t callee;
    };
    buffer<link> links(1, {inner, 0});
    buffer<word> next(grammar_.words());
    size_t reader = 0;
    for (size_t i = 0, work = 0; i != links.size && reader == 0 && work < work_limit; ++i) {
      const open_production callee = links[i].open;
      const size_t scanned = for_each_caller(callee, [&](const open_production& caller) {
        if (reader != 0) return;
        const bool can_end = grammar_.add_first(
            next.data, grammar_.productions[caller.production].first_item + caller.passed + 1);
        if (has_bit(next.data, token) || (caller.production == 0 && token == end_token))
          return reader = links.size, links.push({caller, i});
        if (!can_end) return;
        work += 4 * links.size;
        for (const link& known : links)
          if (known.open.start == caller.start && &left_of(known.open) == &left_of(caller)) return;
        links.push({caller, i});
      });
      work += scanned;
    }
    size_t length = 0;
    for (size_t i = reader; i != 0; i = links[i].callee) ++length;
    buffer<open_production> chain(length);
    for (size_t i = reader; i != 0; i = links[i].callee) chain[--length] = links[i].open;
    return chain;
  }

  const bnf& grammar_;
  const lr_automaton& automaton_;
  buffer<lr_state_index> states_;  // before each symbol of the stack, and after the last
};

// Whether both reductions of `conflict` are right on `stack`, so that canonical LR(1) has it too.
constexpr bool survives_splitting(const bnf& grammar, const lr_automaton& automaton,
                                  const lr_conflict& conflict, view<symbol_index> stack) {
  // With a shift, precedence may settle the parts of a state in other ways than the whole.
  for (const lr_transition& t : automaton.transitions_of(conflict.state))
    if (t.symbol == conflict.token) return false;
  const lr_reading_finder finder(grammar, automaton, stack);
  return finder.of_reduction(conflict.reduction, conflict.token).is_proved &&
         finder.of_reduction(conflict.rival, conflict.token).is_proved;
}

}  // namespace razbor::detail
