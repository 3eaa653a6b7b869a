// Memory for a tree: taken by moving a pointer, and freed all at once.
//
// A constant expression cannot place objects in raw bytes, so there each is an allocation of its
// own, on the same list as the destructors.
#pragma once

#include <razbor/support/filling.hpp>
#include <razbor/support/slot.hpp>
#include <cstdint>
#include <new>
#include <span>
#include <string_view>
#include <utility>

namespace razbor {

namespace detail {
template <class T>
class scratch_list;
struct arena_access;
}  // namespace detail

/// Owns the nodes of a tree. It frees them at once and without recursion, and runs the destructors
/// that are not trivial, the newest first. Give it to `parse_with`, or derive the state from it.
class arena {
 public:
  constexpr arena() = default;
  constexpr arena(arena&& other) noexcept : held_(std::exchange(other.held_, {})) {}
  constexpr arena& operator=(arena&& other) noexcept {
    const holdings taken = std::exchange(other.held_, {});
    clear();
    held_ = taken;
    return *this;
  }
  constexpr ~arena() { clear(); }

  /// A `T` that is brace-initialised from `values`.
  template <class T, class... Values>
    requires(detail::initialises<T>(detail::type_list<Values...>{}))
  RAZBOR_INLINE constexpr T* make(Values&&... values) {
    if (std::is_constant_evaluated())
      return own(new owned<T>{{}, detail::initialise<T>(static_cast<Values&&>(values)...)});
    if constexpr (std::is_trivially_destructible_v<T>) {
      void* const room = allocate(sizeof(T), alignof(T));
      return ::new (room) T(detail::initialise<T>(static_cast<Values&&>(values)...));
    } else {
      void* const room = allocate(sizeof(owned<T>), alignof(owned<T>));
      return own(::new (room)
                     owned<T>{{}, detail::initialise<T>(static_cast<Values&&>(values)...)});
    }
  }

  /// A copy of `text`.
  constexpr std::string_view copy(std::string_view text) {
    if (text.empty()) return {};
    char* const room = allocate_text(text.size());
    return {room, text.copy(room, text.size())};
  }

  /// A copy of `items`.
  template <class T, std::size_t Extent>
    requires std::is_copy_constructible_v<T>
  constexpr std::span<std::remove_const_t<T>> copy(std::span<T, Extent> items) {
    return place<std::remove_const_t<T>, const T&>(items.data(), items.size());
  }

  /// Destroys and frees all that it holds.
  constexpr void clear() {
    while (owner* const newest = held_.owners) held_.owners = newest->older, newest->end(newest);
    release(held_.blocks), release(held_.spare);
    held_ = {};
  }

  /// The bytes that it has taken for what it holds.
  constexpr std::size_t capacity() const { return held_.capacity; }

 private:
  template <class T>
  friend class detail::scratch_list;
  friend detail::arena_access;

  // Its bytes follow it.
  struct block {
    block* older;
    std::size_t size;
  };

  struct owner {
    owner* older;
    void (*end)(owner*);
  };
  template <class T>
  struct owned : owner {
    T value;
  };

  // Counts only the items that are there, in case a constructor throws.
  template <class T>
  struct owned_items {
    T* items;
    std::size_t room;
    std::size_t count = 0;

    constexpr owned_items(T* first, std::size_t size) : items(first), room(size) {}
    owned_items(const owned_items&) = delete;
    owned_items& operator=(const owned_items&) = delete;
    constexpr ~owned_items() {
      while (count != 0) std::destroy_at(items + --count);
      if (std::is_constant_evaluated()) std::allocator<T>().deallocate(items, room);
    }
  };

  struct holdings {
    char* next = nullptr;
    char* end = nullptr;
    block* blocks = nullptr;
    block* spare = nullptr;  // the scratch stack: blocks that no open list has borrowed
    owner* owners = nullptr;
    std::size_t capacity = 0;
  };

  static constexpr std::size_t largest_block = std::size_t{16} << 20;
  static constexpr std::size_t largest_spare = std::size_t{64} << 10;

  template <class T>
  static constexpr void end_owned(owner* ended) {
    if (std::is_constant_evaluated())
      delete static_cast<owned<T>*>(ended);
    else
      std::destroy_at(static_cast<owned<T>*>(ended));
  }

  template <class T>
  constexpr T* own(owned<T>* made) {
    made->older = std::exchange(held_.owners, made);
    made->end = &end_owned<T>;
    return RAZBOR_ADDRESS_OF(made->value);
  }

  static block* new_block(block* older, std::size_t size) {
    return ::new (::operator new(sizeof(block) + size)) block{older, size};
  }
  static constexpr void release(block* newest) {
    while (newest != nullptr) ::operator delete(std::exchange(newest, newest->older));
  }
  static char* bytes_of(block* holder) { return reinterpret_cast<char*>(holder + 1); }
  RAZBOR_INLINE static std::size_t padding(const char* at, std::size_t alignment) {
    return (0 - reinterpret_cast<std::uintptr_t>(at)) & (alignment - 1);
  }

  RAZBOR_INLINE void* allocate(std::size_t size, std::size_t alignment) {
    const std::size_t lead = padding(held_.next, alignment);
    if (RAZBOR_UNLIKELY(lead + size > static_cast<std::size_t>(held_.end - held_.next)))
      return allocate_block(size, alignment);
    char* const room = held_.next + lead;
    held_.next = room + size;
    return room;
  }

  RAZBOR_NOINLINE void* allocate_block(std::size_t size, std::size_t alignment) {
    // Each block is larger than all before it together. Then malloc keeps the memory for the next
    // tree; with small blocks it gives it back, and a fifth of a parse goes to page faults.
    const std::size_t grown = held_.capacity + held_.capacity / 2 + 1024;
    const std::size_t usual = grown < largest_block ? grown : largest_block;
    // What is large gets a block to itself, and the one at hand stays in use.
    const bool is_alone = size + alignment > usual / 4;
    held_.blocks = new_block(held_.blocks, is_alone ? size + alignment : usual);
    held_.capacity += held_.blocks->size;
    char* const start = bytes_of(held_.blocks);
    char* const room = start + padding(start, alignment);
    if (!is_alone) held_.next = room + size, held_.end = start + usual;
    return room;
  }

  template <class T>
  RAZBOR_INLINE constexpr T* allocate_items(std::size_t count) {
    if (std::is_constant_evaluated()) return std::allocator<T>().allocate(count);
    return static_cast<T*>(allocate(count * sizeof(T), alignof(T)));
  }

  RAZBOR_INLINE constexpr char* allocate_text(std::size_t size) {
    char* const room = allocate_items<char>(size);
    if (std::is_constant_evaluated()) {
      make<owned_items<char>>(room, size);
      for (std::size_t i = 0; i != size; ++i) std::construct_at(room + i);
    }
    return room;
  }

  // `Taken` is the kind of reference through which the items are copied or moved.
  template <class T, class Taken, class Source>
  RAZBOR_INLINE constexpr std::span<T> place(Source* from, std::size_t count) {
    if (count == 0) return {};
    T* const items = allocate_items<T>(count);
    if (std::is_trivially_destructible_v<T> && !std::is_constant_evaluated()) {
      for (std::size_t i = 0; i != count; ++i)
        std::construct_at(items + i, static_cast<Taken>(from[i]));
    } else {
      for (std::size_t& i = make<owned_items<T>>(items, count)->count; i != count; ++i)
        std::construct_at(items + i, static_cast<Taken>(from[i]));
    }
    return {items, count};
  }

  holdings held_;
};

namespace detail {

struct arena_access {
  // Room for at most `size` characters.
  RAZBOR_INLINE static constexpr char* text(razbor::arena& memory, size_t size) {
    return memory.allocate_text(size);
  }
};

// The items of a list that is still being read. Each such list borrows a block from the top of the
// arena's scratch stack. In one shared block lists would have to end in order, and those of an LR
// parser, or of two push parsers, do not.
template <class T>
class scratch_list {
 public:
  constexpr scratch_list() = default;
  RAZBOR_INLINE constexpr scratch_list(scratch_list&& other) noexcept
      : home_(other.home_), room_(other.room_) {
    other.home_ = nullptr;
  }
  scratch_list& operator=(scratch_list&&) = delete;
  RAZBOR_INLINE constexpr ~scratch_list() {
    if (home_ != nullptr) give_back(*home_, room_);
  }

  template <class... Values>
  RAZBOR_INLINE constexpr void add(razbor::arena& memory, Values&&... values) {
    make_room(memory);
    std::construct_at(room_.end, static_cast<Values&&>(values)...);
    ++room_.end;
  }

  // For an item that is trivial to copy: where the parser may build it, before `add_built`. To copy
  // it straight after its members were written would stall the processor.
  RAZBOR_INLINE constexpr slot<T>& next_slot(razbor::arena& memory, slot<T>& spare) {
    if (std::is_constant_evaluated()) return spare;
    make_room(memory);
    return *::new (static_cast<void*>(room_.end)) slot<T>;
  }
  RAZBOR_INLINE constexpr void add_built(razbor::arena& memory, slot<T>& built) {
    if (std::is_constant_evaluated()) return add(memory, static_cast<T&&>(built.value));
    ++room_.end;
  }

  RAZBOR_INLINE constexpr std::span<T> move_to(razbor::arena& memory) {
    if (home_ == nullptr) return {};
    return memory.place<T, T&&>(room_.begin, static_cast<size_t>(room_.end - room_.begin));
  }

 private:
  using block = razbor::arena::block;

  struct room {
    block* borrowed;
    T* begin;
    T* end;
    T* limit;
  };

  RAZBOR_INLINE constexpr void make_room(razbor::arena& memory) {
    if (home_ == nullptr)
      room_ = borrow(memory), home_ = &memory;
    else if (RAZBOR_UNLIKELY(room_.end == room_.limit))
      room_ = grown(memory, room_);
  }

  RAZBOR_INLINE static room room_in(block* borrowed) {
    char* const start = razbor::arena::bytes_of(borrowed);
    const size_t lead = alignof(T) > alignof(block) ? razbor::arena::padding(start, alignof(T)) : 0;
    T* const first = static_cast<T*>(static_cast<void*>(start + lead));
    return {borrowed, first, first, first + (borrowed->size - lead) / sizeof(T)};
  }

  static constexpr room new_room(size_t count) {
    if (!std::is_constant_evaluated())
      return room_in(razbor::arena::new_block(nullptr, count * sizeof(T) + alignof(T)));
    T* const first = std::allocator<T>().allocate(count);
    return {nullptr, first, first, first + count};
  }

  RAZBOR_INLINE static constexpr room borrow(razbor::arena& memory) {
    block*& spare = memory.held_.spare;
    if (RAZBOR_UNLIKELY(spare == nullptr || spare->size < sizeof(T) + alignof(T)))
      return new_room(256 / sizeof(T) + 1);
    return room_in(std::exchange(spare, spare->older));
  }

  RAZBOR_INLINE static constexpr void destroy(const room& old) {
    if constexpr (!std::is_trivially_destructible_v<T>)
      for (T* item = old.end; item != old.begin;) std::destroy_at(--item);
  }

  RAZBOR_NOINLINE static constexpr void discard(block* borrowed, T* begin, T* limit) {
    if (std::is_constant_evaluated())
      std::allocator<T>().deallocate(begin, static_cast<size_t>(limit - begin));
    else
      ::operator delete(borrowed);
  }

  RAZBOR_INLINE static constexpr void give_back(razbor::arena& memory, const room& old) {
    destroy(old);
    if (std::is_constant_evaluated() ||
        RAZBOR_UNLIKELY(old.borrowed->size > razbor::arena::largest_spare))
      discard(old.borrowed, old.begin, old.limit);
    else
      old.borrowed->older = std::exchange(memory.held_.spare, old.borrowed);
  }

  RAZBOR_NOINLINE static constexpr room grown(razbor::arena& memory, room old) {
    scratch_list larger;  // frees the new room if a move throws
    larger.room_ = new_room(2 * static_cast<size_t>(old.end - old.begin));
    larger.home_ = &memory;
    for (T* item = old.begin; item != old.end; ++item, ++larger.room_.end)
      std::construct_at(larger.room_.end, static_cast<T&&>(*item));
    destroy(old), discard(old.borrowed, old.begin, old.limit);
    larger.home_ = nullptr;
    return larger.room_;
  }

  razbor::arena* home_ = nullptr;  // null until there is an item
  room room_{};
};

}  // namespace detail
}  // namespace razbor
