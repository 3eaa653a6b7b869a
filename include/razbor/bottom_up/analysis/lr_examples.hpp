// Finds a shortest input that reaches an LR conflict.
#pragma once

#include <razbor/bottom_up/analysis/lookaheads.hpp>
#include <razbor/bottom_up/analysis/lr_actions.hpp>
#include <razbor/grammar/shortest_inputs.hpp>

namespace razbor::detail {

// Shortest paths to states, and to transitions on a nonterminal that a given token can follow.
class lr_example_search {
 public:
  // Past `allowance` steps it settles for a path that only reaches the state.
  constexpr lr_example_search(const analysed_rules& analysed, const bnf& grammar,
                              const lr_automaton& automaton, size_t allowance = unlimited)
      : analysed_(analysed),
        grammar_(grammar),
        automaton_(automaton),
        allowance_(allowance),
        shortest_(analysed.syntax, analysed.graph),
        arrivals_(automaton.states.size) {
    for (symbol_index s = 0; s != grammar.symbol_count(); ++s)
      lengths_.push(s < grammar.token_count ? 1 : shortest_.length(node_of(s)));
    buffer<lr_state_index> pending(1);
    arrivals_.data[0].distance = 1;
    for (size_t i = 0; i != pending.size; ++i) {
      const lr_state_index s = pending.data[i];
      const lr_state& state = automaton.states.data[s];
      for (const lr_transition *t = automaton.transitions.data + state.first_transition,
                               *const end = t + state.transition_count;
           t != end; ++t) {
        const size_t distance = arrivals_.data[s].distance + lengths_.data[t->symbol];
        if (arrivals_.data[t->target].distance != 0 &&
            arrivals_.data[t->target].distance <= distance)
          continue;
        arrivals_.data[t->target] = {distance, s, t->symbol};
        pending.push(t->target);
      }
    }
  }

  // The symbols on the stack at the conflict.
  constexpr buffer<symbol_index> path(const lr_conflict& conflict) const {
    buffer<symbol_index> reversed;
    lr_state_index s = followed_path(conflict, reversed);
    for (; s != 0; s = arrivals_[s].from) reversed.push(arrivals_[s].symbol);
    buffer<symbol_index> symbols;
    while (reversed.size != 0) symbols.push(reversed.pop());
    return symbols;
  }

  // Their shortest input, as far as a message shows it.
  constexpr buffer<token_index> spell(view<symbol_index> symbols) const {
    buffer<token_index> tokens;
    for (const symbol_index symbol : symbols)
      if (symbol < grammar_.token_count)
        tokens.push(symbol);
      else
        shortest_.spell(node_of(symbol), tokens, prefix_search::shown_limit + 1);
    return tokens;
  }

  // The tokens before the conflict.
  constexpr buffer<token_index> prefix(const lr_conflict& conflict) const {
    return spell(path(conflict).items());
  }

 private:
  struct arrival {
    size_t distance;  // plus one; 0 if unreached
    lr_state_index from;
    symbol_index symbol;
  };
  // A transition, reached inside `production` of transition `outer` after `passed` symbols.
  struct context {
    size_t distance;
    lr_state_index state;
    size_t outer;  // `unlimited` if the token follows directly
    production_index production;
    size_t passed;
  };

  constexpr node_index node_of(symbol_index s) const {
    return shortest_node_of(analysed_.syntax, grammar_.nonterminal(s));
  }

  // Adds the symbols, last first, from a state in which the token can follow, and gives that state.
  constexpr lr_state_index followed_path(const lr_conflict& conflict,
                                         buffer<symbol_index>& reversed) const {
    buffer<context> contexts(automaton_.transitions.size);
    buffer<size_t> pending = direct_contexts(conflict.token, contexts);
    const buffer<bool> nullable = nullable_suffixes(grammar_);
    context best{};
    size_t work = 0;
    for (size_t i = 0; i != pending.size && work < allowance_; ++i) {
      const size_t outer = pending.data[i];
      const context start = contexts.data[outer];
      if (best.distance != 0 && best.distance <= start.distance) continue;
      const bnf_nonterminal& inner =
          grammar_.nonterminal(automaton_.transitions.data[outer].symbol);
      for (production_index p = inner.first_production;
           p != inner.first_production + inner.production_count; ++p) {
        context here{start.distance, start.state, outer, p, 0};
        for (const symbol_index symbol : grammar_.right_side(p)) {
          const size_t t = automaton_.transition_on(here.state, symbol);
          work += 8 + t - automaton_.states.data[here.state].first_transition;
          if (symbol >= grammar_.token_count &&
              nullable.data[grammar_.productions.data[p].first_item + here.passed + 1] &&
              (contexts.data[t].distance == 0 || here.distance < contexts.data[t].distance))
            contexts.data[t] = here, pending.push(t);
          here = {here.distance + lengths_.data[symbol], automaton_.transitions.data[t].target,
                  outer, p, here.passed + 1};
        }
        if (here.state == conflict.state && p == conflict.reduction &&
            (best.distance == 0 || here.distance < best.distance))
          best = here;
      }
    }
    if (best.distance == 0) return conflict.state;
    for (; best.outer != unlimited; best = contexts[best.outer])
      for (size_t i = best.passed; i-- != 0;)
        reversed.push(grammar_.right_side(best.production)[i]);
    return best.state;
  }

  constexpr buffer<size_t> direct_contexts(token_index token, buffer<context>& contexts) const {
    buffer<size_t> found;
    buffer<word> read(automaton_.states.size * grammar_.words());
    buffer<bool> known(automaton_.states.size);
    for (lr_state_index s = 0; s != automaton_.states.size; ++s)
      for (size_t t = automaton_.states.data[s].first_transition,
                  end = t + automaton_.states.data[s].transition_count;
           t != end; ++t) {
        if (automaton_.transitions.data[t].symbol < grammar_.token_count) continue;
        const lr_state_index target = automaton_.transitions.data[t].target;
        word* const tokens = read.data + target * grammar_.words();
        if (!known.data[target])
          known.data[target] = true, add_read_set(tokens, grammar_, automaton_, target);
        if (has_bit(tokens, token))
          contexts.data[t] = {arrivals_.data[s].distance, s, unlimited, 0, 0}, found.push(t);
      }
    return found;
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  const lr_automaton& automaton_;
  size_t allowance_;
  shortest_inputs shortest_;
  buffer<size_t> lengths_;
  buffer<arrival> arrivals_;
};

}  // namespace razbor::detail
