// What a pattern that stands alone reads at run time, and the plain way to run it. That is the
// reference for the code of matcher_code.hpp, and takes the steps that have no code.
#pragma once

#include <razbor/regex/dialects/pattern_slices.hpp>

namespace razbor::detail {

struct matcher_tables : pattern_dfa {
  view<std::uint16_t> class_of_byte;  // in UTF-8, 0 from 128 on
  wide_class_tree wide;
  view<bool> members;  // by set and class, if the pattern is simulated

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(static_cast<pattern_dfa&>(*this), class_of_byte, wide, members);
  }

  // Reads one character. Gives class 0, and stays, at malformed UTF-8.
  RAZBOR_INLINE constexpr class_index read_class(const char*& p, const char* end) const {
    if (const class_index c = class_of_byte.data[byte_at(p)]) return ++p, c;
    const decoded_character character = decode_character(p, end, false);
    p += character.length;
    return character.length != 0 ? wide.class_of(character.code) : 0;
  }

  RAZBOR_INLINE constexpr bool accepts(state_index s, size_t neighbour_after) const {
    return (automaton.labels.data[s] >> neighbour_after & 1) != 0;
  }

  RAZBOR_INLINE constexpr void make_moves(size_t list, const char** registers,
                                          const char* p) const {
    for (const std::uint16_t* move = moves.data + list; *move != 0; move += 2)
      registers[move[0]] = move[1] != 0 ? registers[move[1]] : p;
  }

  // Needs p != end. `registers` may be null if there are no tags.
  RAZBOR_INLINE constexpr state_index step(state_index s, const char*& p, const char* end,
                                           const char** registers) const {
    const char* const from = p;
    const size_t cell = s * automaton.class_count + read_class(p, end);
    if (moves_of_cell.size != 0) make_moves(moves_of_cell.data[cell], registers, from);
    return automaton.next.data[cell];
  }

  // For a run that has reached the end of its text in state `s`.
  RAZBOR_INLINE constexpr bool finish(state_index s, size_t neighbour_after, const char** registers,
                                      const char* end) const {
    if (!accepts(s, neighbour_after)) return false;
    if (moves_of_cell.size != 0)
      make_moves(final_moves.data[s * neighbour::kinds + neighbour_after], registers, end);
    return true;
  }
};

constexpr matcher_tables make_matcher_tables(const pattern_slice& slice, bool raw_bytes,
                                             arena& memory) {
  const view<byte_set> classes = slice.source.class_bytes;
  buffer<std::uint16_t> class_of_byte(256);
  for (class_index c = 1; c != classes.size; ++c)
    fill_cells(class_of_byte.data, classes.data[c], static_cast<std::uint16_t>(c));
  matcher_tables made{slice.made, memory.keep(class_of_byte), {}, {}};
  if (slice.is_simulated) {
    buffer<bool> members = set_members(slice.source);
    made.members = memory.keep(members);
  }
  if (!raw_bytes)
    made.wide = wide_class_tree_builder(slice.source.intervals, classes.size).build(memory);
  return made;
}

// Keeps a search linear. An attempt may read far and then fail, and the next would read the same
// stretch again. So the states in which earlier attempts found nothing more are carried along, and
// an attempt stops when it meets one. Unlike lexer/overshoot_memory.hpp it needs no outcomes, as a
// search goes on only after its match.
class fruitless_runs {
 public:
  constexpr explicit fruitless_runs(const char* begin) : at_(begin), until_(begin) {}

  RAZBOR_INLINE constexpr bool covers(const char* p) const { return p < until_; }

  // The end of the longest match from `s` at `from`, or `from`.
  RAZBOR_COLD constexpr const char* run(const matcher_tables& tables, state_index s,
                                        const char* from, const char* end) {
    move_up(tables, from, end);
    if (at_ != from) return from;  // within a character
    state_list others = states_;
    const char* best = from;
    state_index at_best = s;
    const char* p = from;
    bool has_met = false;
    while (p != end && !has_met && s != 0) {
      s = tables.automaton.next
              .data[s * tables.automaton.class_count + step(tables, others, p, end)];
      for (size_t i = 0; i != others.size; ++i) has_met = has_met || others.data[i] == s;
      if (tables.accepts(s, neighbour_after(p, end))) best = p, at_best = s;
    }
    // A run that met neither a cycle nor an earlier run is short, and would only slow the others.
    if (static_cast<size_t>(p - best) > tables.automaton.state_count()) {
      if (p > until_) until_ = p;
      move_up(tables, best, end), states_.push(at_best);
    }
    return best;
  }

 private:
  using state_list = small_stack<state_index, 8>;

  constexpr void move_up(const matcher_tables& tables, const char* to, const char* end) {
    while (states_.size != 0 && at_ < to) step(tables, states_, at_, end);
    if (states_.size == 0) at_ = to;
  }

  // Moves all runs over one character, dropping those that die.
  static constexpr class_index step(const matcher_tables& tables, state_list& runs, const char*& p,
                                    const char* end) {
    const class_index c = tables.read_class(p, end);
    size_t kept = 0;
    for (size_t i = 0; i != runs.size; ++i) {
      const state_index s =
          tables.automaton.next.data[runs.data[i] * tables.automaton.class_count + c];
      size_t twin = 0;
      while (twin != kept && runs.data[twin] != s) ++twin;
      if (s != 0 && twin == kept) runs.data[kept++] = s;
    }
    runs.size = kept;
    return c;
  }

  state_list states_;  // as they are at `at_`
  const char* at_;
  const char* until_;
};

}  // namespace razbor::detail
