// A hash of a tree's contents, to show that the contenders build the same one.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <string_view>

namespace json_tree {

struct digest {
  std::uint64_t value = 0;

  void add(std::uint64_t word) { value = (std::rotl(value, 5) + word + 1) * 0x9E3779B97F4A7C15; }
  void add_real(double real) { add(std::bit_cast<std::uint64_t>(real)); }
  void add_text(std::string_view text) { add(std::hash<std::string_view>()(text)); }
};

}  // namespace json_tree
