// The nodes of a tree as they lie in memory, sixteen bytes each.
#pragma once

#include <razbor/support/buffer.hpp>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace razbor::detail {

enum class tree_node_kind : unsigned char { token, skipped, rule };

struct tree_entry {
  static constexpr unsigned place_shift = 20;
  // A leaf of this length or more ends where the next entry begins.
  static constexpr std::uint32_t longest = 0xFFFFFFFF;

  std::uint64_t head;    // from the top: the offset, the production or token, and the kind
  std::uint32_t extent;  // a leaf's length; how many nodes lie under a rule
  std::uint32_t parent;  // the root is its own

  RAZBOR_INLINE static constexpr tree_entry make(tree_node_kind kind, size_t symbol, size_t begin,
                                                 std::uint64_t extent) {
    return {std::uint64_t{begin} << place_shift | symbol << 2 | static_cast<unsigned>(kind),
            static_cast<std::uint32_t>(extent < longest ? extent : longest), 0};
  }

  constexpr tree_node_kind kind() const { return static_cast<tree_node_kind>(head & 3); }
  constexpr bool is_rule() const { return (head & 2) != 0; }
  constexpr bool is_skipped() const { return (head & 1) != 0; }
  constexpr size_t symbol() const { return static_cast<size_t>(label() >> 2); }
  constexpr std::uint64_t label() const { return head & ((1U << place_shift) - 1); }
  constexpr size_t begin() const { return static_cast<size_t>(head >> place_shift); }
  constexpr size_t subtree_size() const { return is_rule() ? size_t{extent} + 1 : 1; }
};

// Grows by `realloc`, which moves the pages of a large array instead of copying them.
class tree_entries {
 public:
  constexpr tree_entries() = default;
  tree_entries(const tree_entries&) = delete;
  tree_entries& operator=(const tree_entries&) = delete;
  constexpr ~tree_entries() {
    if (std::is_constant_evaluated())
      delete[] first;
    else
      std::free(first);
  }

  tree_entry* first = nullptr;
  tree_entry* next = nullptr;
  tree_entry* limit = nullptr;

  constexpr size_t size() const { return static_cast<size_t>(next - first); }
  constexpr size_t capacity() const { return static_cast<size_t>(limit - first); }

  constexpr void take(tree_entries& other) {
    first = other.first, next = other.next, limit = other.limit;
    other.first = other.next = other.limit = nullptr;
  }

  constexpr void set_capacity(size_t wanted) {
    const size_t count = size();
    if (wanted > most) wanted = most;
    if (wanted <= count) run_out();
    if (std::is_constant_evaluated()) {
      auto* const moved = new tree_entry[wanted]();
      for (size_t i = 0; i != count; ++i) moved[i] = first[i];
      delete[] first;
      first = moved;
    } else if (void* const moved = std::realloc(first, wanted * sizeof(tree_entry))) {
      first = static_cast<tree_entry*>(moved);
    } else {
      run_out();
    }
    next = first + count;
    limit = first + wanted;
  }

  [[noreturn]] RAZBOR_COLD static void run_out() {
#if defined(__cpp_exceptions)
    throw std::bad_alloc();
#else
    std::abort();
#endif
  }

 private:
  static constexpr size_t most = sizeof(size_t) > 4 ? 0xFFFFFFFE : 0x07FFFFFF;
};

}  // namespace razbor::detail
