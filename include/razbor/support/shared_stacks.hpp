// Parser stacks that never change and share their tails. Equal stacks have equal numbers, so a
// search can keep any number of them and compare two at a glance.
#pragma once

#include <razbor/support/bits.hpp>
#include <cstdint>

namespace razbor::detail {

using stack_index = std::uint32_t;  // 0 is the empty stack

class shared_stacks {
 public:
  word top(stack_index stack) const { return cells_.data[stack].value; }
  stack_index below(stack_index stack) const { return cells_.data[stack].below; }
  size_t depth(stack_index stack) const { return cells_.data[stack].depth; }

  stack_index push(stack_index stack, word value) {
    if (2 * cells_.size >= slots_.size) grow();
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

  void grow() {
    slots_ = buffer<stack_index>(slots_.size != 0 ? 2 * slots_.size : 256);
    for (stack_index c = 1; c != cells_.size; ++c)
      find(cells_.data[c].below, cells_.data[c].value) = c;
  }

  buffer<cell> cells_ = buffer<cell>(1);
  buffer<stack_index> slots_;
};

// All that a recogniser knows after some tokens; 0 if they cannot begin a valid input.
using configuration = stack_index;

// What recovery needs of an engine: to try any token on any earlier configuration.
class recogniser {
 public:
  recogniser() = default;
  recogniser(const recogniser&) = delete;
  recogniser& operator=(const recogniser&) = delete;
  virtual ~recogniser() = default;

  virtual configuration start() = 0;
  // Taking `end_token` succeeds if the input may end.
  virtual configuration take(configuration from, size_t token) = 0;
  virtual stack_index stack_of(configuration known) const = 0;
  // Adds a short run of tokens that ends the input, but stops once there are `limit`.
  virtual void complete(configuration from, buffer<size_t>& tokens, size_t limit) = 0;

  shared_stacks stacks;
  size_t steps = 0;
  bool resumed_reports = false;  // a `take` has passed razbor::resume_reports
  bool overwhelmed = false;      // a `take` has had to drop some readings
};

}  // namespace razbor::detail
