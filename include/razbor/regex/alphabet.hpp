// Splits the characters into classes that no pattern tells apart. Automata run over these classes,
// so their size does not depend on how many code points a pattern mentions.
#pragma once

#include <razbor/regex/nfa.hpp>
#include <cstdint>

namespace razbor::detail {

using class_index = size_t;  // class 0 is malformed UTF-8, which nothing matches

// The characters from `first` up to the next interval's are all in one class.
struct class_interval {
  char32_t first;
  class_index member_of;
};

struct alphabet {
  buffer<byte_set> class_bytes = buffer<byte_set>(1);  // the one-byte characters of each class
  buffer<class_interval> intervals;                    // the characters from 128 on
  buffer<class_index> set_classes;                     // the classes of each set of the NFA ...
  buffer<size_t> set_starts;                           // ... begin here

  constexpr alphabet(const nfa& automaton, bool raw_bytes) {
    split_ascii(automaton);
    const class_index first_wide = class_bytes.size;
    const char32_t last = raw_bytes ? 0xFF : last_code_point;
    const size_t wide_count = split_wide(automaton, last);
    for (size_t i = 0; i != wide_count; ++i) class_bytes.push({});
    for (class_interval& interval : intervals) interval.member_of += first_wide;
    for (size_t byte = 128, i = 0; raw_bytes && byte != 256; ++byte) {
      if (i + 1 != intervals.size && intervals.data[i + 1].first == byte) ++i;
      class_bytes.data[intervals.data[i].member_of].add(byte);
    }
    list_classes(automaton, first_wide);
  }

 private:
  constexpr void split_ascii(const nfa& automaton) {
    class_bytes.reserve(130);
    byte_set* const classes = class_bytes.data;
    size_t count = 1;
    classes[count++] = {{~word{0}, ~word{0}, 0, 0}};
    for (const nfa::stored_set set : automaton.sets) {
      word low_left = set.low;
      word high_left = set.high;
      for (size_t c = 1; (low_left | high_left) != 0; ++c) {
        word* const members = classes[c].words;
        const word low = members[0] & low_left;
        const word high = members[1] & high_left;
        if ((low | high) == 0) continue;
        low_left ^= low, high_left ^= high;
        if (low == members[0] && high == members[1]) continue;
        members[0] ^= low, members[1] ^= high;
        classes[count++] = {{low, high, 0, 0}};
      }
    }
    class_bytes.size = count;
  }

  // Gives the number of classes, which it counts from 0.
  constexpr size_t split_wide(const nfa& automaton, char32_t last) {
    intervals.push({128, 0});
    size_t count = 1;
    for (const nfa::stored_set set : automaton.sets) {
      if (set.range_count == 0) continue;
      const code_range* range = automaton.ranges.data + set.first_range;
      const code_range* const ranges_end = range + set.range_count;
      if (range->first == 128 && range->last == last) continue;
      buffer<class_index> renamed(2 * count);  // by old class and membership, plus one
      buffer<class_interval> finer;
      finer.reserve(intervals.size + 2 * set.range_count);
      count = 0;
      const class_interval* old = intervals.data;
      const class_interval* const final_old = old + intervals.size - 1;
      for (char32_t at = 128; at <= last;) {
        const bool inside = range != ranges_end && range->first <= at;
        class_index& name = renamed.data[2 * old->member_of + (inside ? 1 : 0)];
        finer.data[finer.size++] = {at, (name != 0 ? name : name = ++count) - 1};
        const char32_t set_edge = inside                ? range->last + 1
                                  : range != ranges_end ? range->first
                                                        : last + 1;
        at = old != final_old && old[1].first <= set_edge ? (++old)->first : set_edge;
        if (inside && at == set_edge) ++range;
      }
      intervals.swap(finer);
    }
    return count;
  }

  constexpr void list_classes(const nfa& automaton, class_index first_wide) {
    // Any one member of a class decides for all of it.
    buffer<char32_t> sample(class_bytes.size);
    for (const class_interval interval : intervals)
      sample.data[interval.member_of] = interval.first;
    for (const nfa::stored_set set : automaton.sets) {
      set_starts.push(set_classes.size);
      for (class_index c = 1; c != first_wide; ++c)
        if (((class_bytes.data[c].words[0] & set.low) |
             (class_bytes.data[c].words[1] & set.high)) != 0)
          set_classes.push(c);
      for (class_index c = first_wide; set.range_count != 0 && c != class_bytes.size; ++c)
        if (holds({automaton.ranges.data + set.first_range, set.range_count}, sample.data[c]))
          set_classes.push(c);
    }
    set_starts.push(set_classes.size);
  }

  static constexpr bool holds(view<code_range> ranges, char32_t code) {
    size_t low = 0;
    for (size_t high = ranges.size; low != high;) {
      const size_t middle = (low + high) / 2;
      if (ranges.data[middle].last < code)
        low = middle + 1;
      else
        high = middle;
    }
    return low != ranges.size && ranges.data[low].first <= code;
  }
};

// The class of a multi-byte character, as a tree that follows UTF-8's own groups of six bits. It is
// built straight from the intervals; runs within one class share a row.
struct wide_class_tree {
  static constexpr size_t top_size = (last_code_point >> 12) + 1;
  view<std::uint16_t> rows;  // the top level, then rows of 64; empty if there is only one class
  class_index only_class;

  constexpr class_index class_of(char32_t code) const {
    if (rows.size == 0) return only_class;
    const std::uint16_t* const below = rows.data + top_size;
    const size_t middle = rows.data[code >> 12];
    return below[size_t{below[middle * 64 + (code >> 6 & 63)]} * 64 + (code & 63)];
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(rows);
  }
};

class wide_class_tree_builder {
 public:
  constexpr wide_class_tree_builder(view<class_interval> intervals, size_t class_count)
      : at_(intervals.data), last_(intervals.end() - 1), uniform_(2 * class_count) {}

  constexpr wide_class_tree build(arena& memory) {
    if (at_ == last_) return {{}, at_->member_of};
    rows_.reserve(wide_class_tree::top_size + 16 * static_cast<size_t>(last_ - at_) + 512);
    for (size_t i = 0; i != wide_class_tree::top_size; ++i) rows_.data[rows_.size++] = 0;
    for (char32_t top = 0; top != wide_class_tree::top_size; ++top) {
      const std::uint16_t middle = row(top << 12, 1);
      rows_.data[top] = middle;
    }
    return {memory.keep(rows_), 0};
  }

 private:
  // The row for the 64 (level 0) or 4096 (level 1) characters from `first`.
  constexpr std::uint16_t row(char32_t first, unsigned level) {
    while (at_ != last_ && at_[1].first <= first) ++at_;
    const bool uniform = at_ == last_ || at_[1].first >= first + (64U << 6 * level);
    std::uint16_t& shared = uniform_.data[2 * at_->member_of + level];
    if (uniform && shared != 0) return static_cast<std::uint16_t>(shared - 1);
    const size_t start = rows_.size;
    rows_.reserve(start + 64);
    std::uint16_t* const cells = rows_.data + start;
    for (char32_t code = first; code != first + 64;) {
      if (level == 0 && at_ != last_ && at_[1].first <= code) ++at_;
      const char32_t stop =
          level == 0 && at_ != last_ && at_[1].first < first + 64 ? at_[1].first : first + 64;
      const auto value = static_cast<std::uint16_t>(at_->member_of);
      while (code != stop) cells[code++ - first] = value;
    }
    rows_.size += 64;
    for (char32_t i = 0; level == 1 && i != 64; ++i) {
      const std::uint16_t leaf = row(first + 64 * i, 0);
      rows_.data[start + i] = leaf;
    }
    const auto made = static_cast<std::uint16_t>((start - wide_class_tree::top_size) / 64);
    if (uniform) shared = static_cast<std::uint16_t>(made + 1);
    return made;
  }

  const class_interval* at_;
  const class_interval* last_;
  buffer<std::uint16_t> uniform_;  // by class and level: the row that holds only it, plus one
  buffer<std::uint16_t> rows_;
};

}  // namespace razbor::detail
