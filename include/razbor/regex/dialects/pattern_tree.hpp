// The syntax of a pattern, as the readers of regular expressions and of ABNF leave it.
#pragma once

#include <razbor/regex/nfa.hpp>
#include <razbor/regex/pattern_dialect.hpp>
#include <razbor/support/message.hpp>

namespace razbor::detail {

using term_index = size_t;  // 0 is none

enum class term_kind : unsigned char {
  set,         // `value` is the set
  sequence,    //
  choice,      //
  repetition,  //
  group,       // `value` is its number, from 1
  assertion,   // `value` has bit `4 * before + after` for the neighbours between which it holds
  reference,   // `value` is the rule
  prose,       // ABNF's <words>
};

// Children are linked from the last, as automata are built from the end.
struct pattern_term {
  term_kind kind;
  bool is_lazy;
  size_t value;
  size_t least;
  size_t most;  // or `unlimited`
  term_index last_child;
  term_index previous;
  size_t begin;  // its text in the pattern; the same offset twice if it has none there
  size_t end;
};

struct pattern_rule {
  chars name;
  term_index root;   // 0 if it is not defined
  size_t mentioned;  // the offset of its definition, or else of its first use
  size_t group;      // or 0
  chars core_text;   // if it is a core rule that the text leaves as it is
};

inline constexpr size_t pattern_count_limit = 1000;
inline constexpr size_t pattern_depth_limit = 64;

struct pattern_tree {
  buffer<pattern_term> terms = buffer<pattern_term>(1);
  buffer<nfa::stored_set> sets;
  buffer<code_range> ranges;
  buffer<pattern_rule> rules;
  buffer<chars> group_names = buffer<chars>(1);  // empty for a group that has none
  term_index root = 0;
  message fault;            // the first, with its cure
  size_t fault_offset = 0;  // `unlimited` if it has no place

  constexpr bool has_fault() const { return fault.text.size != 0; }

  template <class... Pieces>
  constexpr void fail(size_t offset, const Pieces&... pieces) {
    if (has_fault()) return;
    (void)(fault << ... << pieces);
    fault_offset = offset;
  }

  constexpr term_index add(term_kind kind, size_t value, term_index last_child, size_t begin,
                           size_t end) {
    terms.push({kind, false, value, 0, 0, last_child, 0, begin, end});
    return terms.size - 1;
  }

  constexpr size_t store(const character_set& set) {
    sets.push({set.low, set.high, ranges.size, set.wide.size});
    if (set.wide.size != 0) ranges.append(set.wide.data, set.wide.size);
    return sets.size - 1;
  }

  constexpr character_set set_at(size_t index) const {
    return nfa::load(sets.data[index], ranges.data);
  }

  constexpr size_t store_union(size_t first, size_t second) {
    character_set both = set_at(first);
    both.add(set_at(second));
    return store(both);
  }

  // Makes `term` the new last one of a list.
  constexpr void link(term_index& last, term_index term) const {
    terms.data[term].previous = last;
    last = term;
  }

  // A list of one term stands for that term.
  constexpr term_index join(term_kind kind, term_index last, size_t begin, size_t end) {
    return last != 0 && terms.data[last].previous == 0 ? last : add(kind, 0, last, begin, end);
  }

  constexpr term_index repeat(term_index body, size_t least, size_t most, size_t begin,
                              size_t end) {
    terms.push({term_kind::repetition, false, 0, least, most, body, 0, begin, end});
    return terms.size - 1;
  }
};

// Reads decimal digits. A number past the limit on counts stays past it.
constexpr size_t read_count(chars text, size_t& at) {
  size_t value = 0;
  for (; at != text.size && text.data[at] >= '0' && text.data[at] <= '9'; ++at)
    if (value <= pattern_count_limit) value = value * 10 + static_cast<size_t>(text.data[at] - '0');
  return value;
}

constexpr void check_counts(pattern_tree& tree, size_t offset, size_t least, size_t most) {
  if (most < least)
    tree.fail(offset, "this count runs backwards; put the smaller number first");
  else if ((most != unlimited ? most : least) > pattern_count_limit)
    tree.fail(offset, "a count is at most ", pattern_count_limit);
}

}  // namespace razbor::detail
