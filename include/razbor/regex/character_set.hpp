// Sets of characters: a bit mask for ASCII, and sorted ranges for the rest.
#pragma once

#include <razbor/regex/unicode_tables.hpp>
#include <razbor/support/bits.hpp>
#include <razbor/support/buffer.hpp>
#include <razbor/support/utf8.hpp>
#include <initializer_list>

namespace razbor::detail {

struct code_range {
  char32_t first;
  char32_t last;
};

// The other case of an ASCII letter; else `code` itself.
constexpr char32_t other_case(char32_t code) {
  return (code | 0x20) >= 'a' && (code | 0x20) <= 'z' ? code ^ 0x20 : code;
}

struct character_set {
  word low = 0;   // characters 0 to 63
  word high = 0;  // characters 64 to 127
  buffer<code_range> wide;

  constexpr bool empty() const { return low == 0 && high == 0 && wide.size == 0; }

  constexpr void add(char32_t first, char32_t last) {
    if (first < 64) low |= ~word{0} << first & (last < 63 ? (word{2} << last) - 1 : ~word{0});
    if (first < 128 && last >= 64)
      high |= ~word{0} << (first > 64 ? first - 64 : 0) &
              (last < 127 ? (word{2} << (last - 64)) - 1 : ~word{0});
    if (last < 128) return;
    const code_range range{first > 128 ? first : 128, last};
    if (wide.size == 0 || wide.data[wide.size - 1].last + 1 < range.first)
      wide.push(range);
    else
      add_wide({&range, 1});
  }

  // `bounds` holds the first and last character of each range, in ascending order.
  template <class Character>
  constexpr void add_ranges(std::basic_string_view<Character> bounds) {
    const Character* p = bounds.data();
    const Character* const end = p + bounds.size();
    for (; p != end && static_cast<char32_t>(p[0]) < 128; p += 2)
      add(static_cast<char32_t>(p[0]), static_cast<char32_t>(p[1]));
    wide.reserve(wide.size + static_cast<size_t>(end - p) / 2);
    for (; p != end; p += 2)
      wide.data[wide.size++] = {static_cast<char32_t>(p[0]), static_cast<char32_t>(p[1])};
  }

  constexpr void add(const character_set& other) {
    low |= other.low;
    high |= other.high;
    if (other.wide.size != 0) add_wide(other.wide.items());
  }

  constexpr void invert(char32_t last_character) {
    low = ~low;
    high = ~high;
    buffer<code_range> gaps;
    char32_t next = 128;
    for (const code_range range : wide) {
      if (range.first > next) gaps.push({next, range.first - 1});
      next = range.last + 1;
    }
    if (next <= last_character) gaps.push({next, last_character});
    wide.swap(gaps);
  }

  constexpr void add_other_case(bool ascii_only) {
    constexpr word capitals = 0x07FFFFFE;
    high |= (high & capitals) << 32 | (high >> 32 & capitals);
    if (ascii_only) return;
    // Each link leads to the next form of a letter, and the longest ring has four.
    for (size_t round = 0; round != 3 && wide.size != 0; ++round) {
      character_set others;
      const code_range* range = wide.data;
      for (const char32_t *run = case_links.data(), *const end = run + case_links.size();
           run != end; run += 4) {
        while (range != wide.end() && range->last < run[0]) ++range;
        if (range == wide.end()) break;
        for (const code_range* part = range; part != wide.end() && part->first <= run[1]; ++part)
          others.add_links(run, *part);
      }
      const size_t before = count_wide();
      add(others);
      if (count_wide() == before) return;
    }
  }

 private:
  constexpr size_t count_wide() const {
    size_t count = 0;
    for (const code_range range : wide) count += range.last - range.first + 1;
    return count;
  }

  // Adds where the letters of `part` lead within one run of `case_links`.
  constexpr void add_links(const char32_t* run, code_range part) {
    const char32_t first = part.first > run[0] ? part.first : run[0];
    const char32_t last = part.last < run[1] ? part.last : run[1];
    if (run[3] == 0)
      add(first - run[0] + run[2], last - run[0] + run[2]);
    else
      add(run[0] + ((first - run[0]) & ~1U), run[0] + ((last - run[0]) | 1));
  }

  constexpr void add_wide(view<code_range> others) {
    buffer<code_range> merged;
    merged.reserve(wide.size + others.size);
    code_range* const out = merged.data;
    size_t count = 0;
    for (size_t i = 0, j = 0; i != wide.size || j != others.size;) {
      const bool mine =
          j == others.size || (i != wide.size && wide.data[i].first < others.data[j].first);
      const code_range range = mine ? wide.data[i++] : others.data[j++];
      if (count == 0 || out[count - 1].last + 1 < range.first)
        out[count++] = range;
      else if (range.last > out[count - 1].last)
        out[count - 1].last = range.last;
    }
    merged.size = count;
    wide.swap(merged);
  }
};

}  // namespace razbor::detail
