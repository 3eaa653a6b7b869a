// Parser stacks that never change and share their tails. Equal stacks have equal numbers, so a
// search can keep any number of them and compare two at a glance.
#pragma once

#include <razbor/support/bits.hpp>
#include <cstdint>

namespace razbor::detail {

using stack_index = std::uint32_t;  // 0 is the empty stack

class shared_stacks {
 public:
  // Added to a value that is itself a stack.
  static constexpr word reference = word{1} << 63;

  size_t size() const { return cells_.size; }
  word top(stack_index stack) const { return cells_.data[stack].value; }
  stack_index below(stack_index stack) const { return cells_.data[stack].below; }
  size_t depth(stack_index stack) const { return cells_.data[stack].depth; }

  stack_index push(stack_index stack, word value) {
    if (2 * cells_.size >= slots_.size) rehash(slots_.size != 0 ? 2 * slots_.size : 256);
    stack_index& slot = find(stack, value);
    if (slot == 0) {
      slot = static_cast<stack_index>(cells_.size);
      cells_.push({value, stack, cells_.data[stack].depth + 1});
    }
    return slot;
  }

  stack_index common_tail(stack_index a, stack_index b) const {
    while (a != b) {
      stack_index& deeper = depth(a) > depth(b) ? a : b;
      deeper = below(deeper);
    }
    return a;
  }

  // Frees every stack that `roots` do not need, and gives those their new numbers.
  void keep_only(view<stack_index*> roots) {
    buffer<stack_index> moved(cells_.size);
    for (const stack_index* root : roots) moved[*root] = 1;
    // A cell refers only to older ones.
    for (size_t c = cells_.size - 1; c != 0; --c) {
      if (moved[c] == 0) continue;
      moved[cells_[c].below] = 1;
      if (cells_[c].value >= reference) moved[static_cast<stack_index>(cells_[c].value)] = 1;
    }
    moved[0] = 0;
    stack_index kept = 1;
    for (size_t c = 1; c != cells_.size; ++c) {
      if (moved[c] == 0) continue;
      cell old = cells_[c];
      if (old.value >= reference)
        old.value = reference | moved[static_cast<stack_index>(old.value)];
      old.below = moved[old.below];
      cells_[moved[c] = kept++] = old;
    }
    cells_.size = kept;
    for (stack_index* root : roots) *root = moved[*root];
    rehash(slots_.size);
  }

 private:
  struct cell {
    word value;
    stack_index below;
    std::uint32_t depth;
  };

  stack_index& find(stack_index stack, word value) {
    for (auto at =
             static_cast<size_t>((value * 0x9E3779B97F4A7C15 + stack) * 0xD6E8FEB86659FD93 >> 32);
         ; ++at) {
      stack_index& slot = slots_.data[at & (slots_.size - 1)];
      if (slot == 0 || (cells_.data[slot].value == value && cells_.data[slot].below == stack))
        return slot;
    }
  }

  void rehash(size_t slot_count) {
    slots_ = buffer<stack_index>(slot_count);
    for (stack_index c = 1; c != cells_.size; ++c)
      find(cells_.data[c].below, cells_.data[c].value) = c;
  }

  buffer<cell> cells_ = buffer<cell>(1);
  buffer<stack_index> slots_;
};

}  // namespace razbor::detail
