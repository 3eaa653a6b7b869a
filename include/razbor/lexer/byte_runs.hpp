// Tests for sets of bytes, and the loop that passes over a run of them, as code for each set.
#pragma once

#include <razbor/support/bits.hpp>
#include <razbor/support/config.hpp>
#include <razbor/support/utf8.hpp>
#include <cstring>
#include <type_traits>
#include <utility>

namespace razbor::detail {

// A byte_set as a template argument. g++ 12 leaves zeros out of the mangled name of an array, and
// so gives two different sets one symbol.
struct byte_key {
  word first, second, third, fourth;

  // NOLINTBEGIN(google-explicit-constructor): it stands for a byte_set
  constexpr byte_key(const byte_set& set)
      : first(set.words[0]), second(set.words[1]), third(set.words[2]), fourth(set.words[3]) {}
  constexpr operator byte_set() const { return {{first, second, third, fourth}}; }
  // NOLINTEND(google-explicit-constructor)
};

// A set as ranges, if it has few.
struct byte_ranges {
  static constexpr size_t capacity = 6;
  size_t count;  // capacity + 1 if there are more
  unsigned char first[capacity];
  unsigned char last[capacity];
};

constexpr byte_ranges ranges_of(const byte_set& set) {
  const byte_set others = ~set;
  byte_ranges found{};
  for (size_t at = next_bit(set.words, 4, 0); at != unlimited; ++found.count) {
    if (found.count == byte_ranges::capacity) return ++found.count, found;
    const size_t stop = next_bit(others.words, 4, at);
    found.first[found.count] = static_cast<unsigned char>(at);
    found.last[found.count] = static_cast<unsigned char>(stop == unlimited ? 255 : stop - 1);
    at = stop == unlimited ? unlimited : next_bit(set.words, 4, stop);
  }
  return found;
}

struct byte_table {
  bool members[256];
};

constexpr byte_table make_byte_table(const byte_set& set) {
  byte_table table{};
  fill_cells(table.members, set, true);
  return table;
}

template <byte_key Set>
inline constexpr byte_table table_of = make_byte_table(Set);

template <byte_key Set>
RAZBOR_INLINE constexpr bool is_in([[maybe_unused]] unsigned byte) {
  constexpr byte_ranges ranges = ranges_of(Set);
  constexpr unsigned first = ranges.first[0];
  constexpr unsigned last = ranges.last[0];
  if constexpr (ranges.count == 0)
    return false;
  else if constexpr (ranges.count == 1 && first == last)
    return byte == first;
  else if constexpr (ranges.count == 1)
    return byte - first <= last - first;
  else if constexpr (ranges.count == 2 && first == last && ranges.first[1] == ranges.last[1])
    return byte == first || byte == ranges.first[1];
  else
    return table_of<Set>.members[byte];
}

#if defined(RAZBOR_VECTORS)

RAZBOR_INLINE byte_vector load_vector(const char* p) {
  byte_vector bytes;
  RAZBOR_MEMCPY(&bytes, p, vector_size);
  return bytes;
}

RAZBOR_INLINE size_t lowest_lane(word lanes) {
  if constexpr (bits_per_lane == 1)
    return static_cast<unsigned>(RAZBOR_LOWEST_BIT_OF_32(static_cast<unsigned>(lanes)));
  return lowest_bit(lanes) / bits_per_lane;
}

template <unsigned char First, unsigned char Last>
RAZBOR_INLINE signed_vector lanes_in_range(byte_vector bytes) {
  if constexpr (First == Last)
    return reinterpret_cast<signed_vector>(bytes == First);
  else if constexpr (Last - First == 255)
    return ~signed_vector{};
  else if constexpr (First == 128)
    return reinterpret_cast<signed_vector>(reinterpret_cast<signed_vector>(bytes) <
                                           static_cast<signed char>(Last + 1));
  else  // Shifted so that one signed comparison tests both ends.
    return reinterpret_cast<signed_vector>(
        reinterpret_cast<signed_vector>(bytes + static_cast<unsigned char>(127 - Last)) >
        static_cast<signed char>(126 - static_cast<unsigned char>(Last - First)));
}

// The same for a range that wraps round from 255 to 0, which is how "not ASCII or a control" looks.
constexpr byte_ranges wrapped(byte_ranges ranges) {
  if (ranges.count < 2 || ranges.count > byte_ranges::capacity || ranges.first[0] != 0 ||
      ranges.last[ranges.count - 1] != 255)
    return ranges;
  ranges.first[0] = ranges.first[--ranges.count];
  return ranges;
}

template <byte_key Set, size_t... I>
RAZBOR_INLINE word lanes_in(byte_vector bytes, std::index_sequence<I...>) {
  constexpr byte_ranges ranges = wrapped(ranges_of(Set));
  return lane_mask((lanes_in_range<ranges.first[I], ranges.last[I]>(bytes) | ...));
}

// The lanes at `p` that are not in the set.
template <byte_key Set>
RAZBOR_INLINE word lanes_outside(const char* p) {
  constexpr byte_ranges inside = wrapped(ranges_of(Set));
  constexpr byte_ranges outside = wrapped(ranges_of(~byte_set(Set)));
  const byte_vector bytes = load_vector(p);
  if constexpr (outside.count != 0 && outside.count <= inside.count)
    return lanes_in<~byte_set(Set)>(bytes, std::make_index_sequence<outside.count>{});
  else
    return lanes_in<Set>(bytes, std::make_index_sequence<inside.count>{}) ^
           ~word{0} >> (64 - vector_size * bits_per_lane);
}
#endif

// The plain form of `skip_run`, for constant evaluation and the end of the input.
template <byte_key Set>
RAZBOR_INLINE constexpr const char* skip_run_plainly(const char* p, const char* end) {
  while (p != end && is_in<Set>(byte_at(p))) ++p;
  return p;
}

template <byte_key Set>
RAZBOR_NOINLINE const char* skip_long_run(const char* p, const char* end) {
#if defined(RAZBOR_VECTORS)
  if constexpr (ranges_of(Set).count <= byte_ranges::capacity)
    for (; end - p >= std::ptrdiff_t{vector_size}; p += vector_size)
      if (const word outside = lanes_outside<Set>(p)) return p + lowest_lane(outside);
#endif
  return skip_run_plainly<Set>(p, end);
}

constexpr bool is_one_ascii_range(const byte_set& set) {
  return ranges_of(set).count == 1 && ranges_of(set).last[0] < 128 &&
         std::endian::native == std::endian::little;
}

// One range of ASCII can be tested in a machine word, which gives its answer sooner than a vector.
// The lowest bit is in the first of eight bytes that is not in the set.
template <byte_key Set>
RAZBOR_INLINE word bytes_outside(const char* p) {
  constexpr byte_ranges ranges = ranges_of(Set);
  constexpr word ones = 0x0101010101010101;
  word bytes = 0;
  std::memcpy(&bytes, p, 8);
  return ((bytes + (127U - ranges.last[0]) * ones) | (bytes - ranges.first[0] * ones)) &
         0x80 * ones;
}

constexpr bool holds_words(const byte_set& set) { return set.has('e') && set.has('t'); }

// Runs of digits and blanks are often short and regular, and there a predicted branch beats a
// vector's latency. Words come in all lengths, and a vector finds their end with no branch to
// mispredict.
template <byte_key Set, bool LengthsVary = holds_words(Set)>
RAZBOR_INLINE constexpr const char* skip_run(const char* p, const char* end) {
  if (std::is_constant_evaluated()) return skip_run_plainly<Set>(p, end);
  if constexpr (!LengthsVary && is_one_ascii_range(Set)) {
    if (RAZBOR_UNLIKELY(end - p < 3 + 16)) return skip_run_plainly<Set>(p, end);
    if (!is_in<Set>(byte_at(p))) return p;
    if (!is_in<Set>(byte_at(p + 1))) return p + 1;
    if (!is_in<Set>(byte_at(p + 2))) return p + 2;
    if (const word outside = bytes_outside<Set>(p + 3)) return p + 3 + lowest_bit(outside) / 8;
    if (const word outside = bytes_outside<Set>(p + 11); RAZBOR_LIKELY(outside != 0))
      return p + 11 + lowest_bit(outside) / 8;
    return skip_long_run<Set>(p + 3 + 16, end);
  }
#if defined(RAZBOR_VECTORS)
  if constexpr (ranges_of(Set).count <= byte_ranges::capacity) {
    constexpr size_t singly = LengthsVary ? 0 : 3;
    if (RAZBOR_UNLIKELY(end - p < std::ptrdiff_t{singly + vector_size}))
      return skip_run_plainly<Set>(p, end);
    if constexpr (!LengthsVary) {
      if (!is_in<Set>(byte_at(p))) return p;
      if (!is_in<Set>(byte_at(p + 1))) return p + 1;
      if (!is_in<Set>(byte_at(p + 2))) return p + 2;
    }
    if (const word outside = lanes_outside<Set>(p + singly); RAZBOR_LIKELY(outside != 0))
      return p + singly + lowest_lane(outside);
    return skip_long_run<Set>(p + singly + vector_size, end);
  }
#endif
  if (RAZBOR_LIKELY(end - p >= 8)) {
    if (!is_in<Set>(byte_at(p))) return p;
    if (!is_in<Set>(byte_at(p + 1))) return p + 1;
    if (!is_in<Set>(byte_at(p + 2))) return p + 2;
    if (!is_in<Set>(byte_at(p + 3))) return p + 3;
    if (!is_in<Set>(byte_at(p + 4))) return p + 4;
    if (!is_in<Set>(byte_at(p + 5))) return p + 5;
    if (!is_in<Set>(byte_at(p + 6))) return p + 6;
    if (!is_in<Set>(byte_at(p + 7))) return p + 7;
    return skip_long_run<Set>(p + 8, end);
  }
  return skip_run_plainly<Set>(p, end);
}

// The same for a run that ends its token, such as an integer's digits, whose lengths vary as words'
// do.
template <byte_key Set>
RAZBOR_INLINE constexpr const char* skip_final_run(const char* p, const char* end) {
  if constexpr (is_one_ascii_range(Set))
    if (!std::is_constant_evaluated() && RAZBOR_LIKELY(end - p >= 8)) {
      const word outside = bytes_outside<Set>(p);
      return RAZBOR_LIKELY(outside != 0) ? p + lowest_bit(outside) / 8
                                         : skip_long_run<Set>(p + 8, end);
    }
  return is_one_ascii_range(Set) ? skip_run_plainly<Set>(p, end) : skip_run<Set>(p, end);
}

// The same for a run that also goes on over a byte of `Turns` if one of `Returns` follows, as that
// of a comment does over a `*` with no `/` after it. It may stop at any such pair.
template <byte_key Set, byte_key Turns, byte_key Returns>
RAZBOR_INLINE constexpr const char* skip_run_with_detours(const char* p, const char* end) {
#if defined(RAZBOR_VECTORS)
  if constexpr (ranges_of(Set).count <= byte_ranges::capacity && ranges_of(Turns).count <= 2 &&
                ranges_of(Returns).count <= 3)
    if (!std::is_constant_evaluated()) {
      for (; end - p > std::ptrdiff_t{vector_size}; p += vector_size)
        if (const word stops =
                lanes_outside<Set>(p) & (lanes_outside<Turns>(p) | lanes_outside<Returns>(p + 1)))
          return p + lowest_lane(stops);
      return skip_run_plainly<Set>(p, end);
    }
#endif
  return skip_run<Set>(p, end);
}

// The same for blanks, where indentation goes by eight, four and two spaces, still by predicted
// branches.
template <byte_key Set>
RAZBOR_INLINE constexpr const char* skip_blank_run(const char* p, const char* end) {
  if (!byte_set(Set).has(' ') || std::is_constant_evaluated()) return skip_run<Set>(p, end);
  for (; RAZBOR_LIKELY(end - p >= 8); p += 8) {
    if (std::memcmp(p, "        ", 8) == 0) continue;
    if (std::memcmp(p, "    ", 4) == 0) p += 4, keep_branch();
    if (std::memcmp(p, "  ", 2) == 0) p += 2, keep_branch();
    if (RAZBOR_LIKELY(!is_in<Set>(byte_at(p)))) return p;
    if (!is_in<Set>(byte_at(p + 1))) return p + 1;
    break;
  }
  return skip_long_run<Set>(p, end);
}

}  // namespace razbor::detail
