// The subset construction. Its cost follows the transitions that exist, not states times classes.
#pragma once

#include <razbor/regex/alphabet.hpp>
#include <razbor/regex/nfa.hpp>

namespace razbor::detail {

using state_index = size_t;  // state 0 is dead

// In the compiler these keep one construction within clang's default number of evaluation steps.
inline constexpr stage_limit state_limit{2000, 8000};
inline constexpr stage_limit subset_work_limit{60000, 20'000'000};
inline constexpr stage_limit cell_limit{120000, 2'100'000};

struct dfa_edge {
  state_index from;
  class_index on;
  state_index to;
};

// A DFA as a list of edges, sorted by their source.
struct sparse_dfa {
  view<dfa_edge> edges;
  view<size_t> labels;      // what each state accepts; 0 for nothing
  view<size_t> end_labels;  // the same at the end of the input; empty if no pattern has `$`
  view<state_index> starts;
  size_t class_count;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(edges, labels, end_labels, starts);
  }
};

class subset_builder {
 public:
  // Where several labels accept, the one of lowest rank wins.
  constexpr subset_builder(const nfa& automaton, const alphabet& classes, view<size_t> ranks)
      : nfa_(automaton),
        alphabet_(classes),
        ranks_(ranks),
        seen_(automaton.positions.size),
        bucket_sizes_(classes.class_bytes.size),
        bucket_starts_(classes.class_bytes.size),
        bucket_hashes_(classes.class_bytes.size) {
    states_.push({});
    labels_.push(0);
    if (automaton.has_end_anchors) end_labels_.push(0);
  }

  constexpr void add_start(view<position_index> entries) {
    size_t hash = 0;
    for (const position_index p : entries) hash = hash * 31 + p;
    starts_.push(intern(entries.data, entries.size, hash));
  }

  // False if the automaton outgrows the limits.
  constexpr bool run() {
    for (state_index s = 1; s != states_.size; ++s) {
      if (states_.size > most_states_ || work_ > most_work_ ||
          states_.size * bucket_sizes_.size > most_cells_)
        return false;
      states_.data[s].first_edge = edges_.size;
      gather_followers(s);
      if (nfa_.has_peeks) drop_beaten_peeks(s);
      add_edges(s);
      states_.data[s].end_edge = edges_.size;
    }
    return true;
  }

  constexpr state_index start(size_t i) const { return starts_.data[i]; }
  constexpr size_t label(state_index s) const { return labels_.data[s]; }
  constexpr size_t end_label(state_index s) const {
    return end_labels_.size != 0 ? end_labels_.data[s] : 0;
  }
  constexpr view<dfa_edge> edges_from(state_index s) const {
    return {edges_.data + states_.data[s].first_edge,
            states_.data[s].end_edge - states_.data[s].first_edge};
  }
  constexpr size_t state_count() const { return states_.size; }

  // The label that takes up most of the latest states: the one to blame for an explosion.
  constexpr size_t largest_label() const {
    buffer<size_t> counts(ranks_.size);
    size_t largest = 0;
    for (size_t i = members_.size > 500 ? members_.size - 500 : 0; i != members_.size; ++i) {
      const size_t label = nfa_.positions.data[members_.data[i]].label;
      if (++counts.data[label] > counts.data[largest]) largest = label;
    }
    return largest;
  }

  // A label that wins in a state where `loser` accepts too, or 0.
  constexpr size_t winner_over(size_t loser) const {
    for (state_index s = 1; s != states_.size; ++s)
      for (size_t i = 0; i != states_.data[s].member_count; ++i) {
        const nfa::position& p =
            nfa_.positions.data[members_.data[states_.data[s].first_member + i]];
        if (p.accepts && p.label == loser) return labels_.data[s];
      }
    return 0;
  }

  constexpr sparse_dfa finish(arena& memory) {
    return {memory.keep(edges_), memory.keep(labels_), memory.keep(end_labels_),
            memory.keep(starts_), bucket_sizes_.size};
  }

 private:
  struct state {
    size_t first_member;
    size_t member_count;
    state_index same_hash;
    size_t first_edge;
    size_t end_edge;
  };
  static constexpr size_t hash_size = 509;

  constexpr state_index intern(const position_index* members, size_t count, size_t hash) {
    for (state_index s = by_hash_[hash % hash_size]; s != 0; s = states_.data[s].same_hash) {
      if (states_.data[s].member_count != count) continue;
      size_t i = 0;
      for (const size_t at = states_.data[s].first_member;
           i != count && members_.data[at + i] == members[i];)
        ++i;
      if (i == count) return s;
    }
    size_t winner = 0;
    size_t end_winner = 0;
    for (size_t i = 0; i != count; ++i) {
      const nfa::position& p = nfa_.positions.data[members[i]];
      if (p.accepts && (winner == 0 || ranks_.data[p.label] < ranks_.data[winner]))
        winner = p.label;
      if (p.accepts_at_end && (end_winner == 0 || ranks_.data[p.label] < ranks_.data[end_winner]))
        end_winner = p.label;
    }
    if (nfa_.has_peeks) judge_peeks({members, count}, winner, end_winner);
    if (nfa_.has_end_anchors) end_labels_.push(end_winner);
    states_.push({members_.size, count, by_hash_[hash % hash_size], 0, 0});
    labels_.push(winner);
    members_.append(members, count);
    work_ += 8 + count;
    return by_hash_[hash % hash_size] = states_.size - 1;
  }

  constexpr bool beats(size_t label, size_t rival) const {
    return rival == 0 || ranks_.data[label] < ranks_.data[rival];
  }

  // The best label among `members` of those that do or do not peek.
  constexpr size_t best_of(view<position_index> members, bool nfa::position::* accepts,
                           bool peeks) const {
    size_t best = 0;
    for (const position_index member : members)
      if (const nfa::position& p = nfa_.positions.data[member];
          p.*accepts && p.peeks == peeks && beats(p.label, best))
        best = p.label;
    return best;
  }

  // A token that peeks is one character shorter than the others that accept with it.
  constexpr void judge_peeks(view<position_index> members, size_t& winner,
                             size_t& end_winner) const {
    const size_t plain = best_of(members, &nfa::position::accepts, false);
    if (plain != 0) winner = plain;
    if (const size_t longer = best_of(members, &nfa::position::accepts_at_end, false))
      end_winner = longer;
    else if (!beats(end_winner, plain))
      end_winner = 0;
  }

  // Such a token ties with those that accept one state earlier.
  constexpr void drop_beaten_peeks(state_index s) {
    const size_t rival =
        best_of({members_.data + states_.data[s].first_member, states_.data[s].member_count},
                &nfa::position::accepts, false);
    size_t kept = 0;
    for (size_t f = 0; f != followers_.size; ++f)
      if (const nfa::position& p = nfa_.positions.data[followers_.data[f]];
          !p.peeks || !p.accepts || beats(p.label, rival))
        followers_.data[kept++] = followers_.data[f];
    work_ += 2 * followers_.size;
    followers_.size = kept;
  }

  // Leaves in `followers_`, in descending order, the positions that can come after state `s`.
  constexpr void gather_followers(state_index s) {
    followers_.size = 0;
    followers_.reserve(nfa_.positions.size);
    position_index* const out = followers_.data;
    const nfa::edge* const links = nfa_.edges.data;
    size_t count = 0;
    size_t work = 0;
    // Edge lists mostly descend, so taking the members from the top leaves little to sort.
    for (size_t i = states_.data[s].member_count; i-- != 0;) {
      const position_index member = members_.data[states_.data[s].first_member + i];
      for (size_t e = nfa_.positions.data[member].edges; e != 0; e = links[e].next, ++work) {
        const position_index target = links[e].target;
        if (seen_.data[target] == s) continue;
        seen_.data[target] = s;
        size_t at = count++;
        for (; at != 0 && out[at - 1] < target; --at, ++work) out[at] = out[at - 1];
        out[at] = target;
      }
    }
    followers_.size = count;
    work_ += work;
  }

  // Deals the followers into one bucket for each class, by counting sort; each bucket is a state.
  constexpr void add_edges(state_index s) {
    const class_index* const classes = alphabet_.set_classes.data;
    const size_t* const class_starts = alphabet_.set_starts.data;
    size_t* const sizes = bucket_sizes_.data;
    size_t* const starts = bucket_starts_.data;
    size_t* const hashes = bucket_hashes_.data;
    const size_t first_edge = edges_.size;
    edges_.reserve(first_edge + bucket_sizes_.size);
    for (size_t f = 0; f != followers_.size; ++f) {
      const size_t set = nfa_.positions.data[followers_.data[f]].set;
      for (size_t i = class_starts[set]; i != class_starts[set + 1]; ++i)
        if (sizes[classes[i]]++ == 0) edges_.data[edges_.size++] = {s, classes[i], 0};
    }
    size_t total = 0;
    for (size_t e = first_edge; e != edges_.size; ++e)
      starts[edges_.data[e].on] = total += sizes[edges_.data[e].on];
    buckets_.reserve(total);
    position_index* const buckets = buckets_.data;
    for (size_t f = 0; f != followers_.size; ++f) {
      const position_index p = followers_.data[f];
      const size_t set = nfa_.positions.data[p].set;
      for (size_t i = class_starts[set]; i != class_starts[set + 1]; ++i)
        buckets[--starts[classes[i]]] = p, hashes[classes[i]] = hashes[classes[i]] * 31 + p;
    }
    for (size_t e = first_edge; e != edges_.size; ++e) {
      const class_index c = edges_.data[e].on;
      // Most buckets hold one position, whose state needs no search the second time.
      state_index* const known = sizes[c] == 1 ? &state_of_.data[hashes[c]] : nullptr;
      const state_index to =
          sizes[c] == 1 && *known != 0 ? *known : intern(buckets + starts[c], sizes[c], hashes[c]);
      if (sizes[c] == 1) *known = to;
      edges_.data[e].to = to, sizes[c] = 0, hashes[c] = 0;
    }
    work_ += total + 2 * (edges_.size - first_edge);
  }

  const nfa& nfa_;
  const alphabet& alphabet_;
  view<size_t> ranks_;
  buffer<state_index> seen_;
  buffer<state_index> state_of_ = buffer<state_index>(nfa_.positions.size);
  buffer<size_t> bucket_sizes_;
  buffer<size_t> bucket_starts_;
  buffer<size_t> bucket_hashes_;
  buffer<position_index> buckets_;
  buffer<position_index> followers_;
  buffer<position_index> members_;
  buffer<state> states_;
  buffer<size_t> labels_;
  buffer<size_t> end_labels_;
  buffer<state_index> starts_;
  buffer<dfa_edge> edges_;
  state_index by_hash_[hash_size] = {};
  size_t most_states_ = state_limit.get();
  size_t most_work_ = subset_work_limit.get();
  size_t most_cells_ = cell_limit.get();
  size_t work_ = 2 * nfa_.edges.size + 6 * nfa_.positions.size;  // reading the patterns counts too
};

}  // namespace razbor::detail
