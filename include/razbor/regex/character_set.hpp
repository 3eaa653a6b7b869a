// Sets of characters: a bit mask for ASCII, and sorted ranges for the rest.
#pragma once

#include <razbor/support/bits.hpp>
#include <razbor/support/buffer.hpp>
#include <razbor/support/utf8.hpp>
#include <initializer_list>

namespace razbor::detail {

struct code_range {
  char32_t first;
  char32_t last;
};

// The other case of a letter of Latin-1, Latin Extended-A, Greek or Cyrillic; else `code` itself.
constexpr char32_t other_case(char32_t code) {
  if (code < 0x80) return (code | 0x20) >= 'a' && (code | 0x20) <= 'z' ? code ^ 0x20 : code;
  if (code >= 0xC0 && code <= 0xFE)
    return (code & 0x1F) == 0x17 || code == 0xDF ? code : code ^ 0x20;
  if (code == 0xFF || code == 0x178) return code ^ 0xFF ^ 0x178;
  if (code == 0x386 || code == 0x3AC) return code ^ 0x386 ^ 0x3AC;
  if (code == 0x38C || code == 0x3CC) return code ^ 0x38C ^ 0x3CC;
  struct shifted {
    char32_t first, last, distance;
  };
  for (const shifted run :
       {shifted{0x388, 0x38A, 37}, shifted{0x38E, 0x38F, 63}, shifted{0x391, 0x3A1, 32},
        shifted{0x3A3, 0x3AB, 32}, shifted{0x400, 0x40F, 80}, shifted{0x410, 0x42F, 32}}) {
    if (code >= run.first && code <= run.last) return code + run.distance;
    if (code >= run.first + run.distance && code <= run.last + run.distance)
      return code - run.distance;
  }
  // In these runs each capital is followed by its small letter.
  for (const code_range run :
       {code_range{0x100, 0x12F}, code_range{0x132, 0x137}, code_range{0x139, 0x148},
        code_range{0x14A, 0x177}, code_range{0x179, 0x17E}, code_range{0x460, 0x481},
        code_range{0x48A, 0x4BF}, code_range{0x4C1, 0x4CE}, code_range{0x4D0, 0x52F}})
    if (code >= run.first && code <= run.last) return run.first + ((code - run.first) ^ 1);
  return code;
}
inline constexpr char32_t last_cased_letter = 0x52F;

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
    character_set others;
    for (const code_range range : wide)
      for (char32_t code = range.first; code <= range.last && code <= last_cased_letter; ++code) {
        if (const char32_t other = other_case(code); other < range.first || other > range.last)
          others.add(other, other);
        // Sigma has two small forms.
        if (code == 0x3A3 || code == 0x3C2 || code == 0x3C3)
          others.add(0x3A3, 0x3A3), others.add(0x3C2, 0x3C3);
      }
    add(others);
  }

 private:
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
