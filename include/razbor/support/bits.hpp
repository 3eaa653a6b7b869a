// Bit sets: rows of machine words for tokens and rules, and a fixed set for bytes.
#pragma once

#include <razbor/support/buffer.hpp>
#include <bit>
#include <cstdint>

namespace razbor::detail {

using word = std::uint64_t;

constexpr size_t words_for(size_t bits) { return (bits + 63) / 64; }
constexpr bool has_bit(const word* row, size_t bit) { return (row[bit / 64] >> bit % 64 & 1) != 0; }
constexpr void set_bit(word* row, size_t bit) { row[bit / 64] |= word{1} << bit % 64; }

constexpr size_t lowest_bit(word bits) { return static_cast<unsigned>(RAZBOR_LOWEST_BIT(bits)); }

// Stops the optimiser from merging a branch into arithmetic.
RAZBOR_INLINE constexpr void keep_branch() {
  if (!std::is_constant_evaluated()) RAZBOR_BARRIER();
}

// Adds `from` to `into`, and tells whether that changed it.
constexpr bool merge_bits(word* into, const word* from, size_t words) {
  word added = 0;
  for (size_t i = 0; i != words; ++i) added |= from[i] & ~into[i], into[i] |= from[i];
  return added != 0;
}

// The lowest bit in both rows, or `unlimited`.
constexpr size_t common_bit(const word* a, const word* b, size_t words) {
  for (size_t i = 0; i != words; ++i)
    if ((a[i] & b[i]) != 0) return i * 64 + lowest_bit(a[i] & b[i]);
  return unlimited;
}

// The lowest bit at or above `from`, or `unlimited`.
constexpr size_t next_bit(const word* row, size_t words, size_t from) {
  for (size_t i = from / 64; i < words; ++i, from = 0)
    if (const word rest = row[i] >> from % 64 << from % 64) return i * 64 + lowest_bit(rest);
  return unlimited;
}

struct byte_set {
  word words[4];

  constexpr bool has(size_t byte) const { return (words[byte / 64] >> byte % 64 & 1) != 0; }
  constexpr void add(size_t byte) { words[byte / 64] |= word{1} << byte % 64; }
  constexpr bool any() const { return (words[0] | words[1] | words[2] | words[3]) != 0; }

  constexpr byte_set operator|(const byte_set& other) const {
    return {{words[0] | other.words[0], words[1] | other.words[1], words[2] | other.words[2],
             words[3] | other.words[3]}};
  }
  constexpr byte_set operator&(const byte_set& other) const {
    return {{words[0] & other.words[0], words[1] & other.words[1], words[2] & other.words[2],
             words[3] & other.words[3]}};
  }
  constexpr byte_set operator~() const { return {{~words[0], ~words[1], ~words[2], ~words[3]}}; }
};

// Sets the cells of a table of 256 that `where` picks.
template <class T>
constexpr void fill_cells(T* table, const byte_set& where, T value) {
  for (size_t i = 0; i != 4; ++i)
    for (word bits = where.words[i]; bits != 0; bits &= bits - 1)
      table[64 * i + lowest_bit(bits)] = value;
}

}  // namespace razbor::detail
