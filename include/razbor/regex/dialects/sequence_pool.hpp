// Stores each distinct sequence of numbers once. It is one array, so that the next slice of a long
// construction can take it over with a plain copy.
#pragma once

#include <razbor/support/buffer.hpp>
#include <cstdint>

namespace razbor::detail {

using number32 = std::uint32_t;

// A buffer that starts as `items`, and has room for `more`. Four to a statement, as clang's
// allowance counts statements.
template <class T>
constexpr buffer<T> resumed_buffer(view<T> items, size_t more) {
  buffer<T> made(items.size + more);
  const T* from = items.data;
  T* to = made.data;
  for (size_t fours = items.size / 4; fours != 0; --fours)
    *to++ = *from++, *to++ = *from++, *to++ = *from++, *to++ = *from++;
  for (size_t rest = items.size % 4; rest != 0; --rest) *to++ = *from++;
  made.size = items.size;
  return made;
}

// An entry is the link of its hash chain, a number for its user, its length, and its items.
struct sequence_pool {
  static constexpr size_t bucket_count = 509;
  buffer<number32> cells;

  constexpr sequence_pool(view<number32> saved, size_t room)
      : cells(resumed_buffer(saved, bucket_count + room)) {
    if (cells.size == 0) cells.size = bucket_count;
  }

  // Gives the place of the first item. A new entry's number is 0.
  constexpr number32 intern(const number32* items, size_t count) {
    number32 hash = 0;
    for (const number32 *p = items, *const end = p + count; p != end; ++p) hash = hash * 31 + *p;
    hash %= bucket_count;
    for (number32 at = cells.data[hash]; at != 0; at = cells.data[at - 3]) {
      const number32* const known = cells.data + at;
      size_t same = 0;
      while (known[-1] == count && same != count && known[same] == items[same]) ++same;
      if (same == count && known[-1] == count) return at;
    }
    if (cells.size + count + 3 > cells.capacity) cells.reserve(cells.size + count + 3);
    number32* const entry = cells.data + cells.size + 3;
    entry[-3] = cells.data[hash], entry[-2] = 0, entry[-1] = static_cast<number32>(count);
    for (size_t i = 0; i != count; ++i) entry[i] = items[i];
    cells.size += count + 3;
    return cells.data[hash] = static_cast<number32>(cells.size - count);
  }

  constexpr number32& number_of(number32 place) const { return cells.data[place - 2]; }
  constexpr size_t length_of(number32 place) const { return cells.data[place - 1]; }
};

}  // namespace razbor::detail
