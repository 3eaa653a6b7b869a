// The LR(0) and the canonical LR(1) collection of item sets.
//
// The work can be cut into slices, each within the compiler's allowance for one constant
// expression. A slice holds only the transitions that it adds. A state's transitions on its kernel
// items come first, so they are quick to find.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>

namespace razbor::detail {

using lr_state_index = size_t;

enum class lr_method : unsigned char { lr0, slr1, lalr1, lr1 };

struct lr_state {
  size_t first_kernel;
  size_t kernel_size;
  size_t first_transition;
  size_t transition_count;
  size_t first_reduction;
  size_t reduction_count;
  size_t hash;
};

struct lr_transition {
  symbol_index symbol;
  lr_state_index target;
};

struct lr_automaton {
  view<lr_state> states;
  view<item_index> kernels;
  view<lr_transition> transitions;
  view<production_index> reductions;
  view<word> kernel_lookaheads;  // these two only for LR(1)
  view<word> reduction_lookaheads;
  size_t expanded;  // the states below this have their transitions

  constexpr bool complete() const { return expanded == states.size && expanded != 0; }
  // With those of the earlier slices.
  constexpr size_t transition_count() const {
    return expanded != 0 ? states.data[expanded - 1].first_transition +
                               states.data[expanded - 1].transition_count
                         : 0;
  }
  constexpr view<item_index> kernel(lr_state_index s) const {
    return {kernels.data + states.data[s].first_kernel, states.data[s].kernel_size};
  }
  constexpr view<lr_transition> transitions_of(lr_state_index s) const {
    return {transitions.data + states.data[s].first_transition, states.data[s].transition_count};
  }

  // The index of a transition that is known to exist.
  constexpr size_t transition_on(lr_state_index s, symbol_index symbol) const {
    size_t t = states.data[s].first_transition;
    while (transitions.data[t].symbol != symbol) ++t;
    return t;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(states, kernels, transitions, reductions, kernel_lookaheads, reduction_lookaheads);
  }
};

class lr_automaton_builder {
 public:
  constexpr lr_automaton_builder(const bnf& grammar, bool canonical, const lr_automaton& so_far)
      : grammar_(grammar),
        words_(canonical ? grammar.words() : 0),
        expanded_(so_far.expanded),
        earlier_transitions_(so_far.transition_count()),
        closed_in_(grammar.nonterminals.size),
        closure_lookaheads_(grammar.nonterminals.size * words_),
        bucket_of_(grammar.symbol_count()),
        place_of_item_(grammar.symbols.size),
        state_of_item_(grammar.symbols.size),
        heads_(grammar.symbols.size | 1) {
    states_.append(so_far.states.data, so_far.states.size);
    kernels_.append(so_far.kernels.data, so_far.kernels.size);
    reductions_.append(so_far.reductions.data, so_far.reductions.size);
    kernel_lookaheads_.append(so_far.kernel_lookaheads.data, so_far.kernel_lookaheads.size);
    reduction_lookaheads_.append(so_far.reduction_lookaheads.data,
                                 so_far.reduction_lookaheads.size);
    if (states_.size == 0) {
      states_.push({0, 1, 0, 0, 0, 0, 0});
      kernels_.push(0);
      for (size_t i = 0; i != words_; ++i)
        kernel_lookaheads_.push(i == 0 ? word{1} << end_token : 0);
    }
    for (lr_state_index s = 0; s != states_.size; ++s) remember(s);
    work_ =
        (kernels_.size + kernel_lookaheads_.size + reduction_lookaheads_.size + 4 * states_.size) /
        3;
  }

  // Stops early once about `allowance` items have been handled.
  constexpr lr_automaton extend(size_t allowance, arena& memory) {
    for (; expanded_ != states_.size && work_ < allowance; ++expanded_) {
      close();
      distribute();
    }
    return {memory.keep(states_),
            memory.keep(kernels_),
            memory.keep(transitions_),
            memory.keep(reductions_),
            memory.keep(kernel_lookaheads_),
            memory.keep(reduction_lookaheads_),
            expanded_};
  }

 private:
  // An item of the state being expanded.
  struct member {
    item_index item;
    size_t lookahead;  // a kernel's place, or else its nonterminal
    bool in_kernel;
    size_t next;  // in its bucket, plus one
  };
  struct bucket {
    symbol_index symbol;
    size_t first;  // plus one
    size_t size;
  };

  constexpr void remember(lr_state_index s) {
    size_t& head = heads_.data[states_.data[s].hash % heads_.size];
    same_hash_.push(head);
    head = s + 1;
  }

  constexpr const word* lookahead_of(const member& m) const {
    return (m.in_kernel ? kernel_lookaheads_.data : closure_lookaheads_.data) +
           m.lookahead * words_;
  }

  constexpr void close() {
    const lr_state state = states_.data[expanded_];
    const size_t tokens = grammar_.token_count;
    const size_t symbols = grammar_.symbol_count();
    members_.size = 0;
    members_.reserve(state.kernel_size + grammar_.productions.size);
    member* const members = members_.data;
    size_t count = 0;
    for (size_t k = state.first_kernel; count != state.kernel_size; ++k)
      members[count++] = {kernels_.data[k], k, true, 0};
    for (size_t m = 0; m != count; ++m) {
      const symbol_index next = grammar_.symbols.data[members[m].item];
      if (next < tokens || next >= symbols || closed_in_.data[next - tokens] == expanded_ + 1)
        continue;
      const nonterminal_index inner = next - tokens;
      closed_in_.data[inner] = expanded_ + 1;
      for (size_t i = 0; i != words_; ++i) closure_lookaheads_.data[inner * words_ + i] = 0;
      const bnf_production* p =
          grammar_.productions.data + grammar_.nonterminals.data[inner].first_production;
      for (size_t left = grammar_.nonterminals.data[inner].production_count; left != 0; --left, ++p)
        members[count++] = {p->first_item, inner, false, 0};
    }
    members_.size = count;
    work_ += count + 4;
    if (words_ != 0) spread_lookaheads();
  }

  constexpr void spread_lookaheads() {
    const size_t tokens = grammar_.token_count;
    passing_.size = 0;
    for (size_t m = 0; m != members_.size; ++m) {
      const symbol_index next = grammar_.symbols.data[members_.data[m].item];
      if (next >= tokens && next < grammar_.symbol_count() &&
          grammar_.add_first(closure_lookaheads_.data + (next - tokens) * words_,
                             members_.data[m].item + 1))
        passing_.push(m);
    }
    for (bool again = true; again; work_ += passing_.size) {
      again = false;
      for (const size_t m : passing_)
        again = merge_bits(closure_lookaheads_.data +
                               (grammar_.symbols.data[members_.data[m].item] - tokens) * words_,
                           lookahead_of(members_.data[m]), words_) ||
                again;
    }
    work_ += 2 * members_.size;
  }

  constexpr void distribute() {
    const size_t symbols = grammar_.symbol_count();
    const size_t first_reduction = reductions_.size;
    member* const members = members_.data;
    buckets_.size = 0;
    buckets_.reserve(members_.size);
    for (size_t m = 0; m != members_.size; ++m) {
      const symbol_index next = grammar_.symbols.data[members[m].item];
      if (next >= symbols) {
        reductions_.push(next - symbols);
        if (words_ != 0) reduction_lookaheads_.append(lookahead_of(members[m]), words_);
      } else if (const size_t b = bucket_of_.data[next]; b == 0) {
        buckets_.data[buckets_.size] = {next, m + 1, 1}, bucket_of_.data[next] = ++buckets_.size;
      } else {
        members[m].next = buckets_.data[b - 1].first, buckets_.data[b - 1].first = m + 1,
        ++buckets_.data[b - 1].size;
      }
    }
    const size_t first_transition = transitions_.size;
    transitions_.reserve(first_transition + buckets_.size);
    for (const bucket *b = buckets_.data, *const end = b + buckets_.size; b != end; ++b) {
      bucket_of_.data[b->symbol] = 0;
      // Most kernels are one item, whose state needs no search the second time.
      lr_state_index* const known = &state_of_item_.data[members[b->first - 1].item];
      const bool single = b->size == 1 && words_ == 0;
      transitions_.data[transitions_.size++] = {b->symbol, !single        ? intern(*b)
                                                           : * known != 0 ? * known
                                                                          : * known = intern(*b)};
    }
    lr_state& state = states_.data[expanded_];
    state.first_transition = earlier_transitions_ + first_transition;
    state.transition_count = buckets_.size;
    state.first_reduction = first_reduction;
    state.reduction_count = reductions_.size - first_reduction;
    work_ += buckets_.size;
  }

  constexpr bool has_kernel(lr_state_index s, const bucket& wanted) const {
    const lr_state& state = states_.data[s];
    if (state.kernel_size != wanted.size) return false;
    for (size_t k = state.first_kernel; k != state.first_kernel + state.kernel_size; ++k) {
      const size_t place = place_of_item_.data[kernels_.data[k]];
      if (place < stamp_) return false;
      for (size_t i = 0; i != words_; ++i)
        if (lookahead_of(members_.data[place - stamp_])[i] !=
            kernel_lookaheads_.data[k * words_ + i])
          return false;
    }
    return true;
  }

  constexpr lr_state_index intern(const bucket& wanted) {
    const member* const members = members_.data;
    stamp_ += members_.capacity;
    size_t hash = 0;  // the same in any order
    for (size_t m = wanted.first; m != 0; m = members[m - 1].next) {
      size_t mixed = members[m - 1].item + 1;
      place_of_item_.data[mixed] = stamp_ + m - 1;
      for (size_t i = 0; i != words_; ++i)
        mixed =
            mixed * 1000003 + static_cast<size_t>(lookahead_of(members[m - 1])[i] % 4294967291U);
      hash += mixed * (mixed | 1);
    }
    work_ += 2 + wanted.size * (1 + words_);
    for (size_t s = heads_.data[hash % heads_.size]; s != 0; s = same_hash_.data[s - 1])
      if (states_.data[s - 1].hash == hash && has_kernel(s - 1, wanted)) return s - 1;
    states_.push({kernels_.size, wanted.size, 0, 0, 0, 0, hash});
    remember(states_.size - 1);
    // Grown first, as the lookaheads may come from this same buffer.
    kernel_lookaheads_.reserve(kernel_lookaheads_.size + wanted.size * words_);
    for (size_t m = wanted.first; m != 0; m = members[m - 1].next) {
      kernels_.push(members[m - 1].item + 1);
      if (words_ != 0) kernel_lookaheads_.append(lookahead_of(members[m - 1]), words_);
    }
    work_ += 4;
    return states_.size - 1;
  }

  const bnf& grammar_;
  size_t words_;  // of a lookahead set; 0 for LR(0)
  size_t expanded_;
  size_t earlier_transitions_;
  buffer<size_t> closed_in_;  // by nonterminal: the last state that has its productions, plus one
  buffer<word> closure_lookaheads_;
  buffer<size_t> bucket_of_;
  buffer<size_t> place_of_item_;
  buffer<lr_state_index> state_of_item_;
  buffer<size_t> heads_;
  buffer<size_t> same_hash_;
  buffer<member> members_;
  buffer<size_t> passing_;  // members whose lookahead reaches the nonterminal after their dot
  buffer<bucket> buckets_;
  buffer<lr_state> states_;
  buffer<item_index> kernels_;
  buffer<lr_transition> transitions_;
  buffer<production_index> reductions_;
  buffer<word> kernel_lookaheads_;
  buffer<word> reduction_lookaheads_;
  size_t stamp_ = 1;
  size_t work_ = 0;
};

constexpr lr_automaton make_lr_automaton(const bnf& grammar, lr_method method, arena& memory,
                                         const lr_automaton& so_far = {},
                                         size_t allowance = unlimited) {
  return lr_automaton_builder(grammar, method == lr_method::lr1, so_far).extend(allowance, memory);
}

constexpr lr_automaton join_automaton(view<lr_automaton> slices, arena& memory) {
  lr_automaton whole = slices[slices.size - 1];
  buffer<lr_transition> transitions;
  transitions.reserve(whole.transition_count());
  for (const lr_automaton& slice : slices)
    transitions.append(slice.transitions.data, slice.transitions.size);
  whole.transitions = memory.keep(transitions);
  return whole;
}

}  // namespace razbor::detail
