// Working memory for a program without a heap. A parsing call sets some bytes of its own stack
// aside, and every buffer that grows during the call takes from them.
//
// Buffers cannot be told of the call, and bare metal has no thread_local. So each running call is
// listed with its place on the stack, and a buffer belongs to the nearest call above it.
#pragma once

#include <razbor/support/config.hpp>
#include <cstddef>
#include <type_traits>

#if !RAZBOR_MAY_LACK_HEAP

// Macros, as a call costs constant evaluation many steps.
#define RAZBOR_NEW_ARRAY(T, count) new T[count]
#define RAZBOR_NEW_ZEROED_ARRAY(T, count) new T[count]()
#define RAZBOR_DELETE_ARRAY(items, count) delete[] items
#define RAZBOR_WITH_MEMORY(work, instead) work

namespace razbor::detail {
constexpr bool has_heap() { return true; }
constexpr void require_heap() {}
}  // namespace razbor::detail

#else

#include <csetjmp>
#include <cstdint>
#include <new>

#if !defined(RAZBOR_SCRATCH_SIZE)
#define RAZBOR_SCRATCH_SIZE 2048
#endif

#define RAZBOR_NEW_ARRAY(T, count) \
  (RAZBOR_IS_CONSTANT() ? new T[count] : ::razbor::detail::obtain_array<T>(count))
#define RAZBOR_NEW_ZEROED_ARRAY(T, count) \
  (RAZBOR_IS_CONSTANT() ? new T[count]() : ::razbor::detail::obtain_array<T>(count))
#define RAZBOR_DELETE_ARRAY(items, count) \
  (RAZBOR_IS_CONSTANT() ? delete[] items : ::razbor::detail::release_array(items, count))
#define RAZBOR_WITH_MEMORY(work, instead) \
  ::razbor::detail::with_memory([&] { return work; }, [&] { return instead; })

namespace razbor::detail {

constexpr bool has_heap() { return RAZBOR_IS_CONSTANT() || is_heap_linked(); }

// For what holds buffers beyond one call: makes the program link the heap.
constexpr void require_heap() {
  if (!has_heap()) {
    void* volatile kept = ::operator new(1);
    ::operator delete(kept);
  }
}

class scratch {
 public:
  scratch() {
    blocks_[0] = {unit_count, false};
    for (listed_call& each : running)
      if (claim_if_zero(each.stack_place, stack_position())) {
        (listed_ = &each)->memory = this;
        break;
      }
  }
  scratch(const scratch&) = delete;
  scratch& operator=(const scratch&) = delete;
  ~scratch() {
    if (listed_ != nullptr) RAZBOR_ATOMIC_STORE(listed_->stack_place, 0);
  }

  // Gives `work()`. If the memory runs out, that is abandoned where it stands, for `instead()`.
  template <class Work, class Instead>
  RAZBOR_NOINLINE static auto run(Work& work, Instead instead) {
    scratch memory;
    if (memory.listed_ == nullptr) return instead();
    if (setjmp(memory.way_out_) != 0) return instead();
    return call(work);
  }

  // Out of line, as the optimiser distrusts every variable of a function that calls setjmp.
  template <class Work>
  RAZBOR_NOINLINE static constexpr auto call(Work& work) {
    return work();
  }

  RAZBOR_NOINLINE static void* obtain(std::size_t size) {
    const std::uintptr_t here = stack_position();
    const listed_call* nearest = nullptr;
    std::uintptr_t nearest_place = ~std::uintptr_t{0};
    for (listed_call& each : running)
      if (const std::uintptr_t place = RAZBOR_ATOMIC_LOAD(each.stack_place);
          place >= here && place < nearest_place)
        nearest = &each, nearest_place = place;
    if (nearest == nullptr) RAZBOR_TRAP();
    return nearest->memory->take(1 + (size + sizeof(block) - 1) / sizeof(block));
  }

  static void release(void* taken) { static_cast<block*>(taken)[-1].is_taken = false; }

 private:
  struct alignas(std::max_align_t) block {
    std::size_t units;  // with this one
    bool is_taken;
  };
  struct listed_call {
    std::uintptr_t stack_place;  // 0 if there is no call
    scratch* memory;
  };
  static constexpr std::size_t unit_count = RAZBOR_SCRATCH_SIZE / sizeof(block) + 1;
  static inline listed_call running[16];

  // The first that fits, after joining it with the free blocks that follow.
  void* take(std::size_t units) {
    for (block *at = blocks_, *const end = at + unit_count; at != end; at += at->units) {
      if (at->is_taken) continue;
      while (at + at->units != end && !at[at->units].is_taken) at->units += at[at->units].units;
      if (at->units < units) continue;
      if (at->units != units) ::new (at + units) block{at->units - units, false};
      return ::new (at) block{units, true} + 1;
    }
    std::longjmp(way_out_, 1);
  }

  listed_call* listed_ = nullptr;
  std::jmp_buf way_out_;
  block blocks_[unit_count];
};

template <class Work, class Instead>
constexpr auto with_memory(Work work, Instead instead) {
  return has_heap() ? scratch::call(work) : scratch::run(work, instead);
}

template <class T>
T* obtain_array(std::size_t count) {
  // No memory is so large, and the size stays far from wrapping round.
  constexpr std::size_t most = ~std::size_t{0} / 2 / sizeof(T);
  const std::size_t size = (count < most ? count : most) * sizeof(T);
  T* const items = static_cast<T*>(is_heap_linked() ? linked_new(size) : scratch::obtain(size));
  for (std::size_t i = 0; i != count; ++i) ::new (items + i) T();
  return items;
}

template <class T>
void release_array(T* items, std::size_t count) {
  for (std::size_t i = 0; i != count; ++i) items[i].~T();
  is_heap_linked() ? linked_delete(items) : scratch::release(items);
}

}  // namespace razbor::detail

#endif
