// Counts what the program allocates. It replaces operator new, so include it in one source only.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>

namespace testing {

struct heap_use {
  std::size_t calls = 0;
  std::size_t peak = 0;  // bytes
  std::size_t held = 0;
};

inline heap_use heap;

template <class Work>
heap_use measure_heap(Work work) {
  const heap_use before = heap;
  heap.peak = heap.held;
  work();
  return {heap.calls - before.calls, heap.peak - before.held, heap.held - before.held};
}

// Each block starts with its size.
inline constexpr std::size_t block_header = alignof(std::max_align_t);

}  // namespace testing

// NOLINTBEGIN(misc-definitions-in-headers): the replacements must not be inline
[[gnu::noinline]] void* operator new(std::size_t size) {
  auto* const block = static_cast<char*>(std::malloc(testing::block_header + size));
  if (block == nullptr) throw std::bad_alloc();
  std::memcpy(block, &size, sizeof size);
  ++testing::heap.calls;
  testing::heap.peak = std::max(testing::heap.peak, testing::heap.held += size);
  return block + testing::block_header;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  if (memory == nullptr) return;
  char* const block = static_cast<char*>(memory) - testing::block_header;
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  testing::heap.held -= size;
  std::free(block);
}

void* operator new[](std::size_t size) { return operator new(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return operator new(size); }
void operator delete[](void* memory) noexcept { operator delete(memory); }
void operator delete(void* memory, std::size_t) noexcept { operator delete(memory); }
void operator delete[](void* memory, std::size_t) noexcept { operator delete(memory); }
// NOLINTEND(misc-definitions-in-headers)
