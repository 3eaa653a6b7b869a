// Gives each distinct list of words a number.
#pragma once

#include <razbor/support/bits.hpp>
#include <razbor/support/buffer.hpp>

namespace razbor::detail {

class word_table {
 public:
  // The next list is put together here.
  constexpr void add(word item) { items_.push(item); }

  // The number of the list that has been added since the last call, from 0 in order of arrival.
  constexpr size_t finish() {
    if (2 * ends_.size >= slots_.size) grow();
    const size_t begin = begin_of(ends_.size);
    size_t& slot = find(begin, items_.size);
    if (slot == 0)
      ends_.push(items_.size), slot = ends_.size;
    else
      items_.size = begin;
    return slot - 1;
  }

  constexpr size_t size() const { return ends_.size; }
  constexpr const word* operator[](size_t number) const { return items_.data + begin_of(number); }

 private:
  constexpr size_t begin_of(size_t number) const {
    return number != 0 ? ends_.data[number - 1] : 0;
  }

  constexpr size_t& find(size_t begin, size_t end) {
    word hash = 0;
    for (size_t i = begin; i != end; ++i)
      hash = (hash ^ hash >> 29 ^ items_.data[i]) * 0x9E3779B97F4A7C15 + 1;
    for (auto at = static_cast<size_t>(hash >> 32);; ++at) {
      size_t& slot = slots_.data[at & (slots_.size - 1)];
      if (slot == 0) return slot;
      const size_t other = begin_of(slot - 1);
      bool same = ends_.data[slot - 1] - other == end - begin;
      for (size_t i = 0; same && i != end - begin; ++i)
        same = items_.data[other + i] == items_.data[begin + i];
      if (same) return slot;
    }
  }

  constexpr void grow() {
    slots_ = buffer<size_t>(slots_.size != 0 ? 2 * slots_.size : 16);
    for (size_t i = 0; i != ends_.size; ++i) find(begin_of(i), ends_.data[i]) = i + 1;
  }

  buffer<word> items_;
  buffer<size_t> ends_;
  buffer<size_t> slots_;  // a list's number plus one
};

}  // namespace razbor::detail
