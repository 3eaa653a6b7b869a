// DFA minimisation by partition refinement. A state's signature is the blocks that its edges lead
// to. Unlike in Moore's method, only states with an edge into a state that has moved are looked at
// again, so a long chain of states takes linear time.
#pragma once

#include <razbor/regex/subset.hpp>
#include <cstdint>

namespace razbor::detail {

struct dfa {
  view<std::uint16_t> next;  // by state and class
  view<std::uint16_t> labels;
  view<std::uint16_t> end_labels;  // empty if no pattern has `$`
  view<std::uint16_t> starts;
  size_t class_count;

  constexpr size_t state_count() const { return labels.size; }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(next, labels, end_labels, starts);
  }
};

class dfa_minimizer {
 public:
  constexpr explicit dfa_minimizer(const sparse_dfa& source)
      : source_(source),
        states_(source.labels.size + 1),
        blocks_(source.labels.size + 1),
        sources_(source.edges.size),
        row_(source.class_count) {
    index_edges();
    split_by_label();
    while (dirty_blocks_.size != 0) split(dirty_blocks_.pop());
  }

  constexpr dfa finish(arena& memory) const {
    // Numbered in order of discovery, which keeps the dead state at 0.
    buffer<std::uint16_t> number(block_count_);
    buffer<std::uint16_t> labels(1);
    buffer<state_index> examples(1);
    for (state_index s = 1; s != source_.labels.size; ++s) {
      if (number.data[states_.data[s].block] != 0) continue;
      number.data[states_.data[s].block] = static_cast<std::uint16_t>(labels.size);
      labels.push(static_cast<std::uint16_t>(source_.labels.data[s]));
      examples.push(s);
    }
    buffer<std::uint16_t> next(labels.size * source_.class_count);
    const dfa_edge* const edges = source_.edges.data;
    for (size_t n = 1; n != examples.size; ++n) {
      const state* const example = states_.data + examples.data[n];
      for (size_t e = example->first_edge; e != example[1].first_edge; ++e)
        next.data[n * source_.class_count + edges[e].on] =
            number.data[states_.data[edges[e].to].block];
    }
    buffer<std::uint16_t> starts;
    for (const state_index s : source_.starts) starts.push(number.data[states_.data[s].block]);
    buffer<std::uint16_t> end_labels;
    for (size_t n = 0; source_.end_labels.size != 0 && n != examples.size; ++n)
      end_labels.push(static_cast<std::uint16_t>(source_.end_labels.data[examples.data[n]]));
    return {memory.keep(next), memory.keep(labels), memory.keep(end_labels), memory.keep(starts),
            source_.class_count};
  }

 private:
  struct state {
    size_t first_edge;
    size_t first_source;  // into `sources_`
    size_t block;
    state_index next_dirty;
    bool dirty;
  };
  struct block {
    size_t size;
    state_index first_dirty;
  };
  struct anchored_block {
    size_t labels;
    size_t block;
  };
  // Dirty states of one block that have the same signature.
  struct part {
    size_t hash;
    state_index first;  // the rest follow through next_dirty
    size_t size;
  };

  constexpr void index_edges() {
    state* const states = states_.data;
    const dfa_edge* const edges = source_.edges.data;
    const size_t count = source_.edges.size;
    // Repeated edges between two states are mostly adjacent, and one of them is enough.
    const auto repeats = [](const dfa_edge* e) {
      return e->from == e[-1].from && e->to == e[-1].to;
    };
    buffer<size_t> distinct;
    distinct.reserve(count);
    for (size_t e = 0; e != count; ++e) {
      ++states[edges[e].from + 1].first_edge;
      if (e == 0 || !repeats(edges + e))
        ++states[edges[e].to].first_source, distinct.data[distinct.size++] = e;
    }
    for (size_t s = 1; s != states_.size; ++s) {
      states[s].first_edge += states[s - 1].first_edge;
      states[s].first_source += states[s - 1].first_source;
    }
    for (const size_t e : distinct)
      sources_.data[--states[edges[e].to].first_source] = edges[e].from;
  }

  constexpr void split_by_label() {
    size_t largest = 0;
    for (const size_t label : source_.labels) largest = label > largest ? label : largest;
    buffer<size_t> block_of(largest + 1);
    for (state_index s = 1; s != source_.labels.size; ++s) {
      const bool is_anchored = source_.end_labels.size != 0 && source_.end_labels.data[s] != 0;
      size_t& b = is_anchored ? block_of_anchored(s) : block_of.data[source_.labels.data[s]];
      if (b == 0) b = block_count_++;
      states_.data[s].block = b;
      ++blocks_.data[b].size;
    }
    for (state_index s = 1; s != source_.labels.size; ++s) mark(s);
  }

  constexpr size_t& block_of_anchored(state_index s) {
    const size_t labels = source_.end_labels.data[s] << 16 | source_.labels.data[s];
    for (anchored_block& known : anchored_)
      if (known.labels == labels) return known.block;
    anchored_.push({labels, 0});
    return anchored_.back().block;
  }

  constexpr void mark(state_index s) {
    state& marked = states_.data[s];
    block& owner = blocks_.data[marked.block];
    if (marked.dirty || owner.size == 1) return;
    if (owner.first_dirty == 0) dirty_blocks_.push(marked.block);
    marked.dirty = true;
    marked.next_dirty = owner.first_dirty;
    owner.first_dirty = s;
  }

  constexpr bool same_signature(state_index a, state_index b) {
    const state* const states = states_.data;
    const dfa_edge* const edges = source_.edges.data;
    if (states[a + 1].first_edge - states[a].first_edge !=
        states[b + 1].first_edge - states[b].first_edge)
      return false;
    stamp_ += states_.size;
    for (size_t e = states[a].first_edge; e != states[a + 1].first_edge; ++e)
      row_.data[edges[e].on] = stamp_ + states[edges[e].to].block;
    for (size_t e = states[b].first_edge; e != states[b + 1].first_edge; ++e)
      if (row_.data[edges[e].on] != stamp_ + states[edges[e].to].block) return false;
    return true;
  }

  // A dirty state has an edge into a block newer than the last split, so it differs from every
  // clean state of its block.
  constexpr void split(size_t b) {
    state* const states = states_.data;
    const dfa_edge* const edges = source_.edges.data;
    parts_.size = 0;
    size_t clean = blocks_.data[b].size;
    for (state_index s = blocks_.data[b].first_dirty; s != 0; --clean) {
      const state_index following = states[s].next_dirty;
      size_t hash = 0;
      for (size_t e = states[s].first_edge; e != states[s + 1].first_edge; ++e)
        hash += (edges[e].on * 2654435761U ^ 0x5BD1E995) * (states[edges[e].to].block + 1);
      size_t p = 0;
      while (p != parts_.size &&
             (parts_.data[p].hash != hash || !same_signature(parts_.data[p].first, s)))
        ++p;
      if (p == parts_.size) parts_.push({hash, 0, 0});
      states[s].dirty = false;
      states[s].next_dirty = parts_.data[p].first;
      parts_.data[p].first = s;
      ++parts_.data[p].size;
      s = following;
    }
    blocks_.data[b].first_dirty = 0;
    size_t staying = clean != 0 ? unlimited : 0;
    for (size_t p = 1; clean == 0 && p != parts_.size; ++p)
      if (parts_.data[p].size > parts_.data[staying].size) staying = p;
    moved_.size = 0;
    for (size_t p = 0; p != parts_.size; ++p) {
      if (p == staying) continue;
      blocks_.data[b].size -= blocks_.data[block_count_].size = parts_.data[p].size;
      for (state_index s = parts_.data[p].first; s != 0; s = states[s].next_dirty)
        states[s].block = block_count_, moved_.push(s);
      ++block_count_;
    }
    for (const state_index s : moved_)
      for (size_t i = states[s].first_source; i != states[s + 1].first_source; ++i)
        mark(sources_.data[i]);
  }

  const sparse_dfa& source_;
  buffer<state> states_;
  buffer<block> blocks_;
  buffer<state_index> sources_;
  buffer<size_t> row_;
  buffer<size_t> dirty_blocks_;
  buffer<part> parts_;
  buffer<anchored_block> anchored_;
  buffer<state_index> moved_;
  size_t block_count_ = 1;
  size_t stamp_ = 0;
};

constexpr dfa minimize(const sparse_dfa& source, arena& memory) {
  return dfa_minimizer(source).finish(memory);
}

}  // namespace razbor::detail
