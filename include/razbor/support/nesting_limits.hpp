// Keeps recursion within `options`.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/session.hpp>
#include <cstdint>

namespace razbor::detail {

// Assumes a stack that grows downwards; on any other it never objects.
class stack_guard {
 public:
  RAZBOR_INLINE constexpr explicit stack_guard(size_t allowance) {
    std::uintptr_t top = 0;
    if (!std::is_constant_evaluated()) top = depth_marker();

    floor_ = top > allowance ? top - allowance : 0;
  }

  RAZBOR_INLINE constexpr bool exhausted() const {
    return !std::is_constant_evaluated() && depth_marker() < floor_;
  }

 private:
  // Not the address of a local, which AddressSanitizer may put on the heap.
  RAZBOR_INLINE static std::uintptr_t depth_marker() {
#if defined(__GNUC__) && defined(__x86_64__)
    std::uintptr_t pointer;
    __asm__ volatile("movq %%rsp, %0" : "=r"(pointer));
    return pointer;
#elif defined(__GNUC__)
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#else
    const char local = 0;
    return reinterpret_cast<std::uintptr_t>(&local);
#endif
  }

  std::uintptr_t floor_ = 0;
};

RAZBOR_COLD constexpr void fail_too_deep(session& run, const char* at, bool out_of_stack) {
  message note;
  if (out_of_stack)
    note << "nesting is too deep: it needs more than " << run.limits.max_stack
         << " bytes of call stack (options::max_stack)";
  else
    note << "nesting is too deep: the limit is " << run.limits.max_depth
         << " levels (options::max_depth)";
  run.stop(error_kind::too_deep, {run.offset_of(at), run.offset_of(at)},
           to_string_view(note.text.items()));
}

}  // namespace razbor::detail
