// Names for the parts of a printed grammar.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>

namespace razbor::detail {

constexpr bool is_name_character(char c) {
  return c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

class unique_names {
 public:
  // `wanted`, or that with a number if it is taken.
  std::string claim(const std::string& wanted) {
    std::string name = wanted;
    while (!uses_.emplace(name, 1).second) name = wanted + "_" + std::to_string(++uses_[wanted]);
    return name;
  }

 private:
  std::unordered_map<std::string, std::size_t> uses_;
};

}  // namespace razbor::detail
