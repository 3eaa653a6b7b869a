// A JSON tree that owns its strings and keeps each node's children side by side, as RapidJSON's
// does.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string_view>
#include <vector>
#include "digest.hpp"

namespace json_tree::by_hand {

enum class kind : std::uint32_t { null, boolean, integer, real, string, array, object };

struct node {
  kind type;
  std::uint32_t size;  // of the text, or the number of children; keys count as children
  union {
    std::int64_t integer;
    double real;
    const char* text;
    const node* children;
  };
};

class arena {
 public:
  template <class T>
  T* allocate(std::size_t count) {
    const std::size_t bytes = (count * sizeof(T) + alignof(node) - 1) & ~(alignof(node) - 1);
    if (bytes >= left_) add_block(bytes);
    left_ -= bytes;
    return reinterpret_cast<T*>(block_ + left_);
  }

 private:
  void add_block(std::size_t bytes) {
    left_ = std::max<std::size_t>(bytes, 1 << 16);
    block_ = blocks_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(left_)).get();
  }

  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  std::byte* block_ = nullptr;
  std::size_t left_ = 0;
};

// Decodes the well-formed escape at `from`, and advances both pointers.
inline void decode_escape(const char*& from, char*& to) {
  const auto unit = [](const char* escape) {
    unsigned value = 0;
    if (escape[0] == '\\' && escape[1] == 'u') std::from_chars(escape + 2, escape + 6, value, 16);
    return value;
  };
  if (from[1] != 'u') {
    *to++ = "\"\\/\b\f\n\r\t"[std::string_view("\"\\/bfnrt").find(from[1])];
    from += 2;
    return;
  }
  unsigned code = unit(from);
  from += 6;
  if (code >> 10 == 0xD800 >> 10 && unit(from) >> 10 == 0xDC00 >> 10) {
    code = 0x10000 + ((code & 0x3FF) << 10 | (unit(from) & 0x3FF));
    from += 6;
  }
  int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *to++ = static_cast<char>((trailing == 0 ? 0 : 0xFF80U >> trailing) | code >> 6 * trailing);
  while (trailing-- != 0) *to++ = static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
}

// Finished nodes wait on a stack until their parent closes.
class builder {
 public:
  const node& root() const { return waiting_.back(); }

  void add_integer(kind type, std::int64_t value) { add(type, 0).integer = value; }
  void add_real(double value) { add(kind::real, 0).real = value; }

  // False if it is too large even for a double.
  bool add_whole(std::string_view token) {
    const char* const end = token.data() + token.size();
    node& added = add(kind::integer, 0);
    if (std::from_chars(token.data(), end, added.integer).ec == std::errc{}) return true;
    added.type = kind::real;
    added.real = 0;
    return std::from_chars(token.data(), end, added.real).ec == std::errc{};
  }

  void add_string(std::string_view token) {
    const char* from = token.data() + 1;
    const char* const end = &token.back();
    char* const text = memory_.allocate<char>(token.size() - 2);
    char* to = text;
    while (const void* escape = std::memchr(from, '\\', static_cast<std::size_t>(end - from))) {
      to = std::copy(from, static_cast<const char*>(escape), to);
      from = static_cast<const char*>(escape);
      decode_escape(from, to);
    }
    to = std::copy(from, end, to);
    add(kind::string, static_cast<std::size_t>(to - text)).text = text;
  }

  void close(kind type, std::size_t count) {
    node* const children = memory_.allocate<node>(count);
    std::uninitialized_copy_n(waiting_.data() + (waiting_.size() - count), count, children);
    waiting_.resize(waiting_.size() - count);
    add(type, count).children = children;
  }

 private:
  node& add(kind type, std::size_t size) {
    node& added = waiting_.emplace_back();
    added.type = type;
    added.size = static_cast<std::uint32_t>(size);
    return added;
  }

  arena memory_;
  std::vector<node> waiting_;
};

inline void add_to(digest& sum, const node& value) {
  if (value.type == kind::array || value.type == kind::object) {
    sum.add(value.size);
    for (const node& child : std::span(value.children, value.size)) add_to(sum, child);
  } else if (value.type == kind::string) {
    sum.add_text({value.text, value.size});
  } else if (value.type == kind::real) {
    sum.add_real(value.real);
  } else {
    sum.add(static_cast<std::uint64_t>(value.integer));
  }
}

}  // namespace json_tree::by_hand
