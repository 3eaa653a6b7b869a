// Finds where settled conflicts would have the parser reduce for ever without reading a token.
//
// That takes a rule which derives itself, or one that recurses behind parts which match nothing.
// Most grammars have neither. For the others, the moves after each such part are tried on each
// token.
#pragma once

#include <razbor/bottom_up/analysis/lr_actions.hpp>
#include <razbor/grammar/call_graph.hpp>
#include <razbor/grammar/well_formed.hpp>

namespace razbor::detail {

// Calls `visit(production, place)` for each nonterminal that has only nullable ones before it, and
// if it must be `whole`, after it.
template <class Visitor>
constexpr void for_each_left_corner(const bnf& grammar, bool whole, Visitor visit) {
  const size_t tokens = grammar.token_count;
  for (const bnf_production& p : grammar.productions) {
    const symbol_index* const right = grammar.symbols.data + p.first_item;
    size_t last_solid = whole ? p.length : 0;
    while (last_solid != 0 && (right[--last_solid] >= tokens) &&
           grammar.nonterminals.data[right[last_solid] - tokens].nullable) {
    }
    for (size_t place = 0; place != p.length && right[place] >= tokens; ++place) {
      if (place >= last_solid) visit(p, place);
      if (!grammar.nonterminals.data[right[place] - tokens].nullable) break;
    }
  }
}

// By symbol: whether an endless run of reductions could keep making it. Empty if none could.
constexpr buffer<bool> find_endless_suspects(const bnf& grammar) {
  buffer<bool> suspects;
  for (const bool whole : {true, false}) {
    buffer<size_t> starts;
    buffer<size_t> targets;
    for_each_left_corner(grammar, whole, [&](const bnf_production& p, size_t place) {
      while (starts.size <= p.left) starts.push(targets.size);
      targets.push(grammar.symbols.data[p.first_item + place] - grammar.token_count);
    });
    while (starts.size <= grammar.nonterminals.size) starts.push(targets.size);
    const buffer<size_t> component = strong_components({starts.items(), targets.items()});
    for_each_left_corner(grammar, whole, [&](const bnf_production& p, size_t place) {
      const symbol_index* const right = grammar.symbols.data + p.first_item;
      if ((!whole && place == 0) ||
          component.data[right[place] - grammar.token_count] != component.data[p.left])
        return;
      if (suspects.size == 0) suspects = buffer<bool>(grammar.symbol_count());
      suspects.data[right[whole ? place : 0]] = true;
    });
  }
  return suspects;
}

class endless_reduction_finder {
 public:
  constexpr endless_reduction_finder(const bnf& grammar, const lr_automaton& automaton,
                                     const lr_actions& actions)
      : grammar_(grammar), automaton_(automaton), actions_(actions) {}

  // Whether the reductions on `token` never end, once `after` stands on `state`.
  constexpr bool is_endless(lr_state_index state, lr_state_index after, token_index token) {
    stack_.size = 0;
    stack_.push({state, 0});
    stack_.push({after, 0});
    for (size_t steps = 0; steps != empty_derivation_limit; ++steps) {
      const production_index p = reduction(stack_.back().state, token);
      const bnf_production& reduced = grammar_.productions.data[p];
      if (p == 0 || reduced.length >= stack_.size) return false;
      stack_.size -= reduced.length;
      entry& below = stack_.back();
      if (++below.visits > grammar_.nonterminals.size || stack_.size > automaton_.states.size)
        break;
      const size_t t = automaton_.transition_on(below.state, grammar_.token_count + reduced.left);
      stack_.push({automaton_.transitions.data[t].target, 0});
    }
    return true;
  }

 private:
  struct entry {
    lr_state_index state;
    size_t visits;
  };

  // 0 if the state does anything else.
  constexpr production_index reduction(lr_state_index s, token_index token) const {
    const lr_row& row = actions_.rows.data[s];
    for (size_t c = row.first_cell; c != row.first_cell + row.cell_count; ++c)
      if (actions_.cells.data[c].symbol == token) return actions_.cells.data[c].action / 2;
    if (row.fallback == 0) return 0;
    for (const lr_transition& t : automaton_.transitions_of(s))
      if (t.symbol == token) return 0;
    return row.fallback / 2;
  }

  const bnf& grammar_;
  const lr_automaton& automaton_;
  const lr_actions& actions_;
  buffer<entry> stack_;
};

constexpr chars find_endless_reduction(const analysed_rules& analysed, const bnf& grammar,
                                       const lr_automaton& automaton, const lr_actions& actions,
                                       arena& memory) {
  const buffer<bool> suspects = find_endless_suspects(grammar);
  if (suspects.size == 0) return {};
  const buffer<bool> reachable = find_reachable_states(grammar, automaton, actions);
  endless_reduction_finder finder(grammar, automaton, actions);
  for (lr_state_index s = 0; s != automaton.states.size; ++s) {
    if (!reachable.data[s]) continue;
    for (const lr_transition& t : automaton.transitions_of(s)) {
      // Token 0, which no grammar has, comes last: it takes every default reduction.
      for (size_t i = 1; suspects.data[t.symbol] && i <= grammar.token_count; ++i) {
        const token_index token = i % grammar.token_count;
        if (!finder.is_endless(s, t.target, token)) continue;
        message out;
        out << "with its conflicts settled as razbor::expect asks, the parser would reduce to rule "
            << printable{analysed.syntax.rules[grammar.nonterminal(t.symbol).rule].name}
            << " for ever before ";
        if (token == unreadable_token)
          out << "a wrong token";
        else
          out << analysed.lexical.labels[token];
        out << ", as it recurs with no token read; make the recursion read a token";
        return memory.keep(out.text);
      }
    }
  }
  return {};
}

}  // namespace razbor::detail
