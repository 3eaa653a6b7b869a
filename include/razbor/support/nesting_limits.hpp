// Keeps recursion within `options`, and within the stack of its thread.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/session.hpp>
#include <razbor/support/thread_stack.hpp>
#include <cstdint>

namespace razbor::detail {

// Assumes a stack that grows downwards; on any other it never objects. It starts with an allowance
// that any stack has, so shallow input never makes it ask the system.
class stack_guard {
 public:
  RAZBOR_INLINE constexpr explicit stack_guard(size_t allowance) {
    if (std::is_constant_evaluated()) return;
    top_ = stack_position();
    floor_ = top_ - (allowance < first_allowance ? allowance : first_allowance);
  }

  RAZBOR_INLINE constexpr bool is_low() const {
    return !std::is_constant_evaluated() && stack_position() < floor_;
  }

  // Call it when the stack is low. False if there is no more, which it then reports at `at`.
  RAZBOR_COLD bool extend(session& run, const char* at) {
    const size_t allowed = run.limits.max_stack;
    bool is_known = false;
    const size_t granted = grant(allowed, is_known);
    if (!is_low()) return true;
    message note;
    note << "nesting is too deep: it needs more than " << granted << " bytes of call stack"
         << (granted == allowed ? " (options::max_stack)"
             : is_known         ? ", and this thread has no more"
                                : ", on a stack of unknown size (set options::max_stack)");
    run.stop(error_kind::too_deep, {run.offset_of(at), run.offset_of(at)},
             to_string_view(note.text.items()));
    return false;
  }

  RAZBOR_COLD bool extend(bare_session& run, const char*) {
    bool is_known = false;
    grant(run.limits.max_stack, is_known);
    return !(run.failure = is_low());
  }

 private:
  size_t grant(size_t allowed, bool& is_known) {
    const stack_bounds bounds = thread_stack();
    is_known = top_ > bounds.low && top_ <= bounds.high;
    // What is held back is for the last rule's actions, and for destroying deep values.
    const size_t left = is_known                         ? top_ - bounds.low
                        : allowed == options{}.max_stack ? smallest_stack
                                                         : unlimited;
    const size_t reserve =
        (size_t{32} << 10) + (left < (size_t{1} << 20) ? left / 4 : size_t{1} << 18);
    const size_t room = RAZBOR_MAY_LACK_HEAP && left == smallest_stack ? bare_metal_allowance
                        : left > reserve                               ? left - reserve
                                                                       : 0;
    const size_t granted = room < allowed ? room : allowed;
    floor_ = top_ > granted ? top_ - granted : 0;
    return granted;
  }

  static constexpr size_t bare_metal_allowance = size_t{8} << 10;
  static constexpr size_t first_allowance =
      RAZBOR_MAY_LACK_HEAP ? bare_metal_allowance : size_t{16} << 10;
  static constexpr size_t smallest_stack = size_t{128} << 10;

  std::uintptr_t top_ = 0;
  std::uintptr_t floor_ = 0;
};

constexpr void fail_too_deep(bare_session& run, const char*) { run.failure = true; }

RAZBOR_COLD constexpr void fail_too_deep(session& run, const char* at) {
  message note;
  note << "nesting is too deep: the limit is " << run.limits.max_depth
       << " levels (options::max_depth)";
  run.stop(error_kind::too_deep, {run.offset_of(at), run.offset_of(at)},
           to_string_view(note.text.items()));
}

}  // namespace razbor::detail
