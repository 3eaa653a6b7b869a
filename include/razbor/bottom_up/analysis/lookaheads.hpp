// The tokens on which each reduction of an automaton applies.
//
// LALR(1) follows DeRemer and Pennello (1982), on the LR(0) automaton. What a transition reads
// depends only on its target, so it comes from that state's kernel and FIRST.
#pragma once

#include <razbor/bottom_up/analysis/bnf_lowering.hpp>
#include <razbor/bottom_up/analysis/lr_automaton.hpp>

namespace razbor::detail {

// What can follow the nonterminal of transition `from` can follow that of transition `to`; or, for
// a lookback, reduction `to`.
struct lookahead_link {
  size_t from;
  size_t to;
};

struct lalr_relations {
  view<lookahead_link> includes;
  view<lookahead_link> lookbacks;
  size_t next_state;  // the transitions of the states below this are done

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(includes, lookbacks);
  }
};

// For each item, whether all from it to the end of its production is nullable.
constexpr buffer<bool> nullable_suffixes(const bnf& grammar) {
  buffer<bool> nullable(grammar.symbols.size);
  for (const bnf_production& p : grammar.productions) {
    item_index item = p.first_item + p.length;
    for (nullable.data[item] = true; item != p.first_item; nullable.data[--item] = true)
      if (const symbol_index s = grammar.symbols.data[item - 1];
          s < grammar.token_count || !grammar.nonterminal(s).nullable)
        break;
  }
  return nullable;
}

// Walks each production from each state that can start it. Stops after about `allowance` steps.
constexpr lalr_relations make_lalr_relations(const bnf& grammar, const lr_automaton& automaton,
                                             arena& memory, lr_state_index s = 0,
                                             size_t allowance = unlimited) {
  const buffer<bool> nullable = nullable_suffixes(grammar);
  const lr_transition* const transitions = automaton.transitions.data;
  const lr_state* const states = automaton.states.data;
  const size_t tokens = grammar.token_count;
  buffer<lookahead_link> includes;
  buffer<lookahead_link> lookbacks;
  buffer<size_t> own(grammar.symbol_count());  // the transitions of `s`
  for (size_t work = 0; s != automaton.states.size && work < allowance; ++s) {
    const size_t begin = states[s].first_transition;
    const size_t end = begin + states[s].transition_count;
    for (size_t t = begin; t != end; ++t) own.data[transitions[t].symbol] = t;
    for (size_t t = begin; t != end; ++t) {
      if (transitions[t].symbol < tokens) continue;
      const bnf_nonterminal& inner = grammar.nonterminals.data[transitions[t].symbol - tokens];
      lookbacks.reserve(lookbacks.size + inner.production_count);
      for (production_index p = inner.first_production;
           p != inner.first_production + inner.production_count; ++p) {
        const item_index first = grammar.productions.data[p].first_item;
        const item_index last = first + grammar.productions.data[p].length;
        lr_state_index at = s;
        for (item_index item = first; item != last; ++item) {
          const symbol_index symbol = grammar.symbols.data[item];
          size_t step = item == first ? own.data[symbol] : states[at].first_transition;
          for (; transitions[step].symbol != symbol; ++step) ++work;
          if (symbol >= tokens && nullable.data[item + 1] && step != t)
            includes.push({t, step}), work += 2;
          at = transitions[step].target;
        }
        size_t reduction = states[at].first_reduction;
        while (automaton.reductions.data[reduction] != p) ++reduction;
        lookbacks.data[lookbacks.size++] = {t, reduction};
        work += 4 * (last - first) + 5;
      }
    }
    work += end - begin;
  }
  return {memory.keep(includes), memory.keep(lookbacks), s};
}

// Adds the tokens that can be shifted after entering `s`, perhaps after nullable nonterminals.
constexpr void add_read_set(word* into, const bnf& grammar, const lr_automaton& automaton,
                            lr_state_index s) {
  for (const item_index item : automaton.kernel(s))
    if (grammar.add_first(into, item) && item == 1) set_bit(into, end_token);
}

// FOLLOW of each transition on a nonterminal; `parts` are the slices of the relations.
constexpr node_sets make_transition_follow(const bnf& grammar, const lr_automaton& automaton,
                                           view<lalr_relations> parts, arena& memory) {
  const size_t words = grammar.words();
  buffer<word> read(automaton.states.size * words);
  buffer<bool> known(automaton.states.size);
  buffer<word> follow(automaton.transitions.size * words);
  word* const sets = follow.data;
  for (size_t t = 0; t != automaton.transitions.size; ++t) {
    if (automaton.transitions.data[t].symbol < grammar.token_count) continue;
    const lr_state_index target = automaton.transitions.data[t].target;
    if (!known.data[target])
      known.data[target] = true,
      add_read_set(read.data + target * words, grammar, automaton, target);
    for (size_t i = 0; i != words; ++i) sets[t * words + i] = read.data[target * words + i];
  }
  // Links mostly lead from earlier transitions to later ones, so few passes are needed, and a later
  // pass only looks at links whose source has changed.
  buffer<size_t> changed_in(automaton.transitions.size);
  for (size_t pass = 1, changes = 1; changes != 0; ++pass) {
    changes = 0;
    for (const lalr_relations& part : parts)
      for (const lookahead_link *link = part.includes.data, *const end = link + part.includes.size;
           link != end; ++link)
        if (changed_in.data[link->from] + 1 >= pass &&
            merge_bits(sets + link->to * words, sets + link->from * words, words))
          changed_in.data[link->to] = pass, ++changes;
  }
  return {memory.keep(follow), words};
}

constexpr node_sets make_lalr_lookaheads(const lr_automaton& automaton, view<lalr_relations> parts,
                                         const node_sets& follow, arena& memory) {
  const size_t words = follow.words;
  buffer<word> lookaheads(automaton.reductions.size * words);
  for (const lalr_relations& part : parts)
    for (const lookahead_link *link = part.lookbacks.data, *const end = link + part.lookbacks.size;
         link != end; ++link)
      for (size_t i = 0; i != words; ++i)
        lookaheads.data[link->to * words + i] |= follow.bits.data[link->from * words + i];
  for (size_t r = 0; r != automaton.reductions.size; ++r)
    if (automaton.reductions.data[r] == 0) set_bit(lookaheads.data + r * words, end_token);
  return {memory.keep(lookaheads), words};
}

// By reduction.
constexpr node_sets make_lookaheads(const bnf& grammar, const lr_automaton& automaton,
                                    lr_method method, arena& memory) {
  const size_t words = grammar.words();
  if (method == lr_method::lr1) return {automaton.reduction_lookaheads, words};
  if (method == lr_method::lalr1) {
    const lalr_relations all = make_lalr_relations(grammar, automaton, memory);
    return make_lalr_lookaheads(automaton, {&all, 1},
                                make_transition_follow(grammar, automaton, {&all, 1}, memory),
                                memory);
  }
  const node_sets follow = make_bnf_follow(grammar, memory);
  buffer<word> lookaheads;
  for (const production_index p : automaton.reductions) {
    lookaheads.append(follow[grammar.productions.data[p].left], words);
    for (token_index t = end_token; method == lr_method::lr0 && p != 0 && t != grammar.token_count;
         ++t)
      set_bit(lookaheads.end() - words, t);
  }
  return {memory.keep(lookaheads), words};
}

}  // namespace razbor::detail
