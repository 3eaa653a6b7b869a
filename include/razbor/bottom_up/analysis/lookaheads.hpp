// The tokens on which each reduction of an automaton applies.
//
// LALR(1) follows DeRemer and Pennello (1982), on the LR(0) automaton. What a transition reads
// depends only on its target, so it comes from that state's kernel and FIRST.
#pragma once

#include <razbor/bottom_up/analysis/bnf_lowering.hpp>
#include <razbor/bottom_up/analysis/lr_automaton.hpp>
#include <razbor/support/hash_index.hpp>
#include <cstdint>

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

// Sets of tokens by number. Transitions are many, but the sets that follow them are few, so most
// unions have been made before.
class token_set_pool {
 public:
  // Set 0 is empty.
  constexpr token_set_pool(size_t words, view<word> so_far) : scratch(words), words_(words) {
    number_of(scratch.data);
    for (size_t i = words; i < so_far.size; i += words) number_of(so_far.data + i);
  }

  struct known_union {
    std::uint32_t first;
    std::uint32_t second;
    std::uint32_t both;
  };

  constexpr std::uint32_t number_of(const word* set) {
    word mixed = 0;
    for (size_t i = 0; i != words_; ++i) mixed = mixed * 1000003 + set[i];
    const auto hash = static_cast<size_t>(mixed % 4294967291U);
    work += 2 + words_ / 2;
    for (size_t s = by_hash_.first(hash); s != unlimited; s = by_hash_.next(s), ++work) {
      size_t i = 0;
      while (i != words_ && sets.data[s * words_ + i] == set[i]) ++i;
      if (i == words_) return static_cast<std::uint32_t>(s);
    }
    by_hash_.add(hash);
    sets.append(set, words_);
    return static_cast<std::uint32_t>(sets.size / words_ - 1);
  }

  constexpr known_union unite(std::uint32_t first, std::uint32_t second) {
    word gained = 0;
    for (size_t i = 0; i != words_; ++i)
      gained |= (scratch.data[i] = sets.data[first * words_ + i] | sets.data[second * words_ + i]) ^
                sets.data[first * words_ + i];
    work += 1 + words_ / 4;
    return {first, second, gained != 0 ? number_of(scratch.data) : first};
  }

  buffer<word> scratch;
  buffer<word> sets;
  size_t work = 0;

 private:
  size_t words_;
  hash_index by_hash_;
};

struct numbered_set {
  std::uint32_t set;
  std::uint32_t changed_in;  // a pass
};

// How far the tokens have spread along the links. Pass 0 gives each transition what it reads; the
// others go over the includes until one changes nothing, and then one goes over the lookbacks.
struct lookahead_progress {
  view<word> sets;
  view<numbered_set> of_transition;
  view<numbered_set> of_reduction;
  node_sets lookaheads;  // by reduction, once done; the tables above are then empty
  std::uint32_t pass;
  std::uint32_t last_change;
  size_t part;
  size_t next;

  constexpr bool is_done() const { return lookaheads.words != 0; }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(sets, of_transition, of_reduction, lookaheads);
  }
};

class lookahead_spreader {
 public:
  // `parts` are the slices of the relations.
  constexpr lookahead_spreader(const bnf& grammar, const lr_automaton& automaton,
                               view<lalr_relations> parts, const lookahead_progress& so_far)
      : grammar_(grammar),
        automaton_(automaton),
        parts_(parts),
        at_(so_far),
        pool_(grammar.words(), so_far.sets),
        unions_(automaton.transitions.size / 8 + 61),
        of_transition_(so_far.of_transition.size == 0 ? automaton.transitions.size : 0),
        of_reduction_(so_far.of_reduction.size == 0 ? automaton.reductions.size : 0) {
    of_transition_.append(so_far.of_transition.data, so_far.of_transition.size);
    of_reduction_.append(so_far.of_reduction.data, so_far.of_reduction.size);
  }

  // Stops early after about `allowance` links.
  constexpr lookahead_progress extend(size_t allowance, arena& memory) {
    if (at_.pass == 0) read(allowance);
    while (at_.pass != 0 && pool_.work < allowance) {
      const bool looks_back = at_.last_change + 1 < at_.pass;
      const view<lookahead_link> links =
          looks_back ? parts_.data[at_.part].lookbacks : parts_.data[at_.part].includes;
      spread(links, looks_back, allowance);
      if (at_.next != links.size) break;
      at_.next = 0;
      if (++at_.part != parts_.size) continue;
      if (looks_back) return finish(memory);
      at_.part = 0;
      ++at_.pass;
    }
    at_.sets = memory.keep(pool_.sets);
    at_.of_transition = memory.keep(of_transition_);
    at_.of_reduction = memory.keep(of_reduction_);
    return at_;
  }

 private:
  constexpr void read(size_t allowance) {
    buffer<std::uint32_t> known(automaton_.states.size);  // plus one
    const lr_transition* const transitions = automaton_.transitions.data;
    const size_t count = automaton_.transitions.size;
    const size_t tokens = grammar_.token_count;
    size_t t = at_.next;
    for (; t != count && pool_.work + (t - at_.next) / 3 < allowance; ++t)
      if (transitions[t].symbol >= tokens)
        of_transition_.data[t].set =
            (known.data[transitions[t].target] != 0
                 ? known.data[transitions[t].target]
                 : known.data[transitions[t].target] = read_set(transitions[t].target) + 1) -
            1;
    pool_.work += (t - at_.next) / 3;
    at_.next = t != count ? t : 0;
    at_.pass = t != count ? 0 : 1;
  }

  constexpr std::uint32_t read_set(lr_state_index s) {
    for (size_t i = 0; i != pool_.scratch.size; ++i) pool_.scratch.data[i] = 0;
    add_read_set(pool_.scratch.data, grammar_, automaton_, s);
    pool_.work += automaton_.states.data[s].kernel_size * (4 + pool_.scratch.size / 4);
    return pool_.number_of(pool_.scratch.data);
  }

  // Links mostly lead from earlier transitions to later ones, so few passes are needed, and a later
  // pass only looks at links whose source has changed.
  constexpr void spread(view<lookahead_link> links, bool looks_back, size_t allowance) {
    const numbered_set* const from = of_transition_.data;
    numbered_set* const to = looks_back ? of_reduction_.data : of_transition_.data;
    const std::uint32_t since = looks_back ? 0 : at_.pass - 1;
    const lookahead_link* const start = links.data + at_.next;
    const lookahead_link* const end = links.data + links.size;
    const lookahead_link* link = start;
    for (size_t& work = pool_.work; link != end && work < allowance; ++link) {
      while (link != end &&
             (from[link->from].changed_in < since || from[link->from].set == to[link->to].set))
        ++link;
      if (link == end) break;
      const std::uint32_t had = to[link->to].set, more = from[link->from].set;
      token_set_pool::known_union& known = unions_.data[(had * size_t{8191} + more) % unions_.size];
      if (++work, known.first != had || known.second != more) known = pool_.unite(had, more);
      if (known.both != had)
        to[link->to] = {known.both, at_.pass},
        at_.last_change = looks_back ? at_.last_change : at_.pass;
    }
    pool_.work += static_cast<size_t>(link - start) / 6;
    at_.next += static_cast<size_t>(link - start);
  }

  constexpr lookahead_progress finish(arena& memory) const {
    const size_t words = grammar_.words();
    buffer<word> lookaheads(of_reduction_.size * words);
    for (size_t r = 0; r != of_reduction_.size; ++r) {
      for (size_t i = 0; i != words; ++i)
        lookaheads.data[r * words + i] = pool_.sets.data[of_reduction_.data[r].set * words + i];
      if (automaton_.reductions.data[r] == 0) set_bit(lookaheads.data + r * words, end_token);
    }
    lookahead_progress done{};
    done.lookaheads = {memory.keep(lookaheads), words};
    return done;
  }

  const bnf& grammar_;
  const lr_automaton& automaton_;
  view<lalr_relations> parts_;
  lookahead_progress at_;
  token_set_pool pool_;
  buffer<token_set_pool::known_union> unions_;
  buffer<numbered_set> of_transition_;
  buffer<numbered_set> of_reduction_;
};

// By reduction.
constexpr node_sets make_lookaheads(const bnf& grammar, const lr_automaton& automaton,
                                    lr_method method, arena& memory) {
  const size_t words = grammar.words();
  if (method == lr_method::lr1) return {automaton.reduction_lookaheads, words};
  if (method == lr_method::lalr1) {
    const lalr_relations all = make_lalr_relations(grammar, automaton, memory);
    return lookahead_spreader(grammar, automaton, {&all, 1}, {})
        .extend(unlimited, memory)
        .lookaheads;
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
