// A reply that keeps its strings and elements in an arena, for either parser to build.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string_view>
#include "../json_tree/digest.hpp"

namespace arena_tree {

enum class kind : std::uint8_t { null, integer, simple_string, simple_error, bulk_string, array };

struct node {
  kind type;
  std::size_t size;
  union {
    std::int64_t integer;
    const char* text;
    node* elements;
  };
};

class arena {
 public:
  node make_text(kind type, std::string_view text) {
    char* const copy = static_cast<char*>(memory_.allocate(text.size(), 1));
    text.copy(copy, text.size());
    return {.type = type, .size = text.size(), .text = copy};
  }

  // The caller fills in the elements.
  node make_array(std::size_t count) {
    void* const elements = memory_.allocate(count * sizeof(node), alignof(node));
    return {.type = kind::array, .size = count, .elements = static_cast<node*>(elements)};
  }

  void clear() { memory_.release(); }

 private:
  std::byte first_block_[1 << 14];
  std::pmr::monotonic_buffer_resource memory_{first_block_, sizeof first_block_};
};

inline node make_integer(std::int64_t value) {
  return {.type = kind::integer, .size = 0, .integer = value};
}

inline void add_to(json_tree::digest& sum, const node& value) {
  if (value.type == kind::array) {
    sum.add(value.size);
    for (const node& element : std::span(value.elements, value.size)) add_to(sum, element);
  } else if (value.type == kind::integer || value.type == kind::null) {
    sum.add(static_cast<std::uint64_t>(value.integer));
  } else {
    sum.add_text({value.text, value.size});
  }
}

}  // namespace arena_tree
