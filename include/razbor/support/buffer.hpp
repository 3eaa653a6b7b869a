// Storage for algorithms that run in constant evaluation as well as at run time.
//
// Every call costs the evaluator many steps, so the fields are public and hot loops index `data`.
// Element types have no default member initialisers: compilers zero such arrays in one step.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/scratch.hpp>
#include <cstddef>
#include <string_view>
#include <type_traits>

namespace razbor::detail {

using std::size_t;

inline constexpr size_t unlimited = static_cast<size_t>(-1);

// Borrowed elements: in an arena at run time, in a static array once frozen.
template <class T>
struct view {
  using element = T;
  const T* data;
  size_t size;

  constexpr const T& operator[](size_t i) const { return data[i]; }
  constexpr const T* begin() const { return data; }
  constexpr const T* end() const { return data + size; }
};

using chars = view<char>;

constexpr chars to_chars(std::string_view text) { return {text.data(), text.size()}; }
constexpr std::string_view to_string_view(chars text) { return {text.data, text.size}; }

// `substr` for a `from` within the text. The standard's can throw, and so links the heap.
constexpr std::string_view part_of(std::string_view text, size_t from, size_t length) {
  return {text.data() + from, length < text.size() - from ? length : text.size() - from};
}

constexpr bool same_text(chars a, chars b) {
  if (a.size != b.size) return false;
  for (size_t i = 0; i != a.size; ++i)
    if (a.data[i] != b.data[i]) return false;
  return true;
}

constexpr size_t hash_text(chars text) {
  size_t hash = text.size;
  for (size_t i = 0; i != text.size; ++i)
    hash = hash * 131 + static_cast<unsigned char>(text.data[i]);
  return hash;
}

// A growable array of plain values.
template <class T>
struct buffer {
  T* data = nullptr;
  size_t size = 0;
  size_t capacity = 0;

  constexpr buffer() = default;
  // `count` zeroed elements.
  constexpr explicit buffer(size_t count)
      : data(count != 0 ? RAZBOR_NEW_ZEROED_ARRAY(T, count) : nullptr),
        size(count),
        capacity(count) {}
  constexpr buffer(size_t copies, const T& original) : buffer(copies) {
    for (size_t i = 0; i != copies; ++i) data[i] = original;
  }
  constexpr buffer(const buffer& other) { append(other.data, other.size); }
  constexpr buffer(buffer&& other) noexcept { swap(other); }
  constexpr buffer& operator=(const buffer& other) {
    if (this != &other) size = 0, append(other.data, other.size);
    return *this;
  }
  constexpr buffer& operator=(buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  constexpr ~buffer() {
    if (capacity != 0) RAZBOR_DELETE_ARRAY(data, capacity);
  }

  constexpr void swap(buffer& other) noexcept {
    T* const my_data = data;
    const size_t my_size = size;
    const size_t my_capacity = capacity;
    data = other.data;
    size = other.size;
    capacity = other.capacity;
    other.data = my_data;
    other.size = my_size;
    other.capacity = my_capacity;
  }

  RAZBOR_NOINLINE constexpr void reserve(size_t wanted) {
    if (wanted <= capacity) return;
    const size_t grown = wanted > 2 * capacity + 8 ? wanted : 2 * capacity + 8;
    T* const larger = RAZBOR_NEW_ARRAY(T, grown);
    for (size_t i = 0; i != size; ++i) larger[i] = data[i];
    if (capacity != 0) RAZBOR_DELETE_ARRAY(data, capacity);
    data = larger;
    capacity = grown;
  }

  constexpr void push(T value) {
    if (size == capacity) reserve(size + 1);
    data[size++] = value;
  }

  // `values` must not point into this buffer.
  RAZBOR_NOINLINE constexpr void append(const T* values, size_t count) {
    reserve(size + count);
    for (size_t i = 0; i != count; ++i) data[size + i] = values[i];
    size += count;
  }

  constexpr T pop() { return data[--size]; }
  constexpr T& back() const { return data[size - 1]; }
  constexpr T& operator[](size_t i) const { return data[i]; }
  constexpr T* begin() const { return data; }
  constexpr T* end() const { return data + size; }
  constexpr view<T> items() const { return {data, size}; }
};

// Owns the tables of finished results, which then hold only views and can be frozen as they are.
class arena {
 public:
  constexpr arena() = default;
  arena(const arena&) = delete;
  arena& operator=(const arena&) = delete;
  constexpr ~arena() {
    for (; count_ != 0; --count_) {
      block* const older = newest_->older;
      newest_->release(newest_);
      newest_ = older;
    }
  }

  // Takes the elements away from `items`.
  template <class T>
  constexpr view<T> keep(buffer<T>& items) {
    auto* const kept = new typed_block<T>{{newest_, &release<T>}, {}};
    kept->items.swap(items);
    newest_ = kept;
    ++count_;
    return kept->items.items();
  }

 private:
  struct block {
    block* older;
    void (*release)(block*);
  };
  template <class T>
  struct typed_block : block {
    buffer<T> items;
  };
  template <class T>
  static constexpr void release(block* kept) {
    delete static_cast<typed_block<T>*>(kept);
  }

  block* newest_ = nullptr;
  size_t count_ = 0;
};

// A stack that allocates only when it outgrows `InPlace` elements.
template <class T, size_t InPlace>
class small_stack {
 public:
  // Not defaulted, so that value-initialisation leaves the elements untouched.
  constexpr small_stack() : data(in_place_) {}
  constexpr small_stack(const small_stack& other) : data(in_place_) { *this = other; }
  constexpr small_stack& operator=(const small_stack& other) {
    if (this == &other) return *this;
    for (size = 0; size != other.size;) push(other.data[size]);
    return *this;
  }
  constexpr ~small_stack() {
    if (capacity != InPlace) RAZBOR_DELETE_ARRAY(data, capacity);
  }

  RAZBOR_NOINLINE constexpr void grow() {
    T* const larger = RAZBOR_NEW_ARRAY(T, 2 * capacity);
    for (size_t i = 0; i != size; ++i) larger[i] = data[i];
    if (capacity != InPlace) RAZBOR_DELETE_ARRAY(data, capacity);
    data = larger;
    capacity *= 2;
  }
  RAZBOR_INLINE constexpr void push(T value) {
    if (RAZBOR_UNLIKELY(size == capacity)) grow();
    data[size++] = value;
  }
  constexpr T pop() { return data[--size]; }
  constexpr T& back() const { return data[size - 1]; }

  T* data;
  size_t size = 0;
  size_t capacity = InPlace;

 private:
  T in_place_[InPlace];
};

}  // namespace razbor::detail
