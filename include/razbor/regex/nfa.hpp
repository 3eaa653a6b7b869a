// The position automaton of Glushkov: one state for each character set in a pattern, and no
// ε-edges, so that the subset construction needs no closures.
#pragma once

#include <razbor/regex/character_set.hpp>
#include <razbor/support/buffer.hpp>
#include <razbor/support/stage.hpp>

namespace razbor::detail {

using position_index = size_t;  // 0 is none

inline constexpr stage_limit position_limit{4096, 60000};
inline constexpr stage_limit nfa_edge_limit{16384, 500000};

constexpr const char* patterns_too_large() {
  return std::is_constant_evaluated()
             ? "the patterns expand past the limit of 4096 characters or 16384 links between them; "
               "lower the counts, or make the tables at build time with the CMake function "
               "razbor_precompute"
             : "the patterns expand past the limit of 60000 characters or 500000 links between "
               "them; lower the counts";
}

// A list threaded through the positions themselves; joining two is one assignment.
struct position_list {
  position_index head;
  position_index tail;
};

// The automaton of part of a pattern. Combining fragments uses them up.
struct fragment {
  position_list first;
  position_list last;
  size_t shortest;  // in characters
  size_t longest;   // or `unlimited`
};

struct nfa {
  struct position {
    size_t set;    // index into `sets`
    size_t label;  // of the pattern that it belongs to
    size_t edges;  // head of its list in `edges`
    position_index next_first;
    position_index next_last;
    bool accepts;
    bool accepts_at_end;  // of the input, where a `$` follows it
    bool peeks;           // its pattern reads one character past the token, which does not count
  };
  struct edge {
    position_index target;
    size_t next;
  };
  // A character set, with its wide ranges in `ranges`.
  struct stored_set {
    word low;
    word high;
    size_t first_range;
    size_t range_count;
  };

  buffer<position> positions = buffer<position>(1);
  buffer<edge> edges = buffer<edge>(1);
  buffer<stored_set> sets;
  buffer<code_range> ranges;
  size_t label = 0;  // given to new positions
  bool has_end_anchors = false;
  bool has_peeks = false;

  static constexpr character_set load(const stored_set& stored, const code_range* all_ranges) {
    character_set set{stored.low, stored.high, {}};
    if (stored.range_count != 0)
      set.wide.append(all_ranges + stored.first_range, stored.range_count);
    return set;
  }

  constexpr bool too_large() const {
    return positions.size > most_positions_ || edges.size > most_edges_;
  }

  constexpr size_t intern(const character_set& set) {
    for (size_t i = 0; i != sets.size; ++i)
      if (sets.data[i].low == set.low && sets.data[i].high == set.high && same_ranges(i, set))
        return i;
    sets.push({set.low, set.high, ranges.size, set.wide.size});
    ranges.append(set.wide.data, set.wide.size);
    return sets.size - 1;
  }

  // The set of one character, and with `any_case` of its other case too.
  constexpr size_t intern(char32_t code, bool any_case, bool raw_bytes) {
    size_t* const known = code < 128 ? &single_sets_[any_case ? code + 128 : code] : nullptr;
    if (code < 128 && *known != 0) return *known - 1;
    character_set set;
    set.add(code, code);
    if (any_case) set.add_other_case(raw_bytes);
    const size_t interned = intern(set);
    if (code < 128) *known = interned + 1;
    return interned;
  }

  constexpr fragment character(size_t set) {
    const position_index p = positions.size;
    positions.push({set, label, 0, 0, 0, false, false, false});
    return {{p, p}, {p, p}, 1, 1};
  }

  constexpr void link(position_index from, position_index to) {
    edges.push({to, positions.data[from].edges});
    positions.data[from].edges = edges.size - 1;
  }

  constexpr fragment concatenate(fragment a, fragment b) {
    connect(a.last, b.first);
    return {a.shortest == 0 ? join_first(a.first, b.first) : a.first,
            b.shortest == 0 ? join_last(a.last, b.last) : b.last, a.shortest + b.shortest,
            a.longest == unlimited || b.longest == unlimited ? unlimited : a.longest + b.longest};
  }

  constexpr fragment alternate(fragment a, fragment b) {
    return {join_first(a.first, b.first), join_last(a.last, b.last),
            a.shortest < b.shortest ? a.shortest : b.shortest,
            a.longest > b.longest ? a.longest : b.longest};
  }

  constexpr fragment one_or_more(fragment a) {
    connect(a.last, a.first);
    return {a.first, a.last, a.shortest, a.longest == 0 ? 0 : unlimited};
  }

  static constexpr fragment optional(fragment a) { return {a.first, a.last, 0, a.longest}; }

  constexpr void accept_at_end(position_list last) {
    has_end_anchors = true;
    for (position_index p = last.head; p != 0; p = p == last.tail ? 0 : positions.data[p].next_last)
      positions.data[p].accepts_at_end = true;
  }

  // Makes `whole` accept, and gives a position from which it starts.
  constexpr position_index finish(fragment whole) {
    for (position_index p = whole.last.head; p != 0; p = positions.data[p].next_last) {
      positions.data[p].accepts = true;
      if (p == whole.last.tail) break;
    }
    const fragment entry = character(0);
    positions.data[entry.last.head].accepts = whole.shortest == 0;
    connect(entry.last, whole.first);
    return entry.last.head;
  }

 private:
  constexpr bool same_ranges(size_t i, const character_set& set) const {
    if (sets.data[i].range_count != set.wide.size) return false;
    for (size_t r = 0, at = sets.data[i].first_range; r != set.wide.size; ++r, ++at)
      if (ranges.data[at].first != set.wide.data[r].first ||
          ranges.data[at].last != set.wide.data[r].last)
        return false;
    return true;
  }

  constexpr void connect(position_list from, position_list to) {
    if (from.head == 0 || to.head == 0) return;
    position* const all = positions.data;
    for (position_index p = from.head; edges.size <= most_edges_; p = all[p].next_last) {
      for (position_index q = to.head;; q = all[q].next_first) {
        edges.push({q, all[p].edges});
        all[p].edges = edges.size - 1;
        if (q == to.tail) break;
      }
      if (p == from.tail) break;
    }
  }

  constexpr position_list join_first(position_list a, position_list b) const {
    if (a.head == 0 || b.head == 0) return a.head == 0 ? b : a;
    positions.data[a.tail].next_first = b.head;
    return {a.head, b.tail};
  }
  constexpr position_list join_last(position_list a, position_list b) const {
    if (a.head == 0 || b.head == 0) return a.head == 0 ? b : a;
    positions.data[a.tail].next_last = b.head;
    return {a.head, b.tail};
  }

  size_t most_positions_ = position_limit.get();
  size_t most_edges_ = nfa_edge_limit.get();
  size_t single_sets_[256] = {};
};

}  // namespace razbor::detail
