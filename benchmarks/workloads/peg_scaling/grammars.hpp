// Nested lists of names, where a list or name may be marked with `!` or `?`. The value of each rule
// is the number of names in it.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include <functional>
#include <string_view>

namespace lists {

namespace rz = razbor;

inline constexpr rz::rule<std::uint64_t> items{"items"}, item{"item"}, unmarked{"unmarked"};

template <class Item>
constexpr auto grammar_with(const Item& definition) {
  const auto name = rz::token("name", "[a-z]+");
  return rz::grammar(
      rz::skip("[ \n]+"), items = (*item).fold(std::uint64_t{0}, std::plus{}), item = definition,
      unmarked = "(" >> items >> ")" | name.map([](std::string_view) { return std::uint64_t{1}; }));
}

// Reads each item three times, so without a memo a list at depth d is read 3^d times.
inline constexpr auto backtracking = grammar_with(unmarked >> "!" || unmarked >> "?" || unmarked);
inline constexpr auto factored = grammar_with(unmarked >> -(rz::lit("!") | "?"));

inline constexpr rz::options limits{.max_depth = 100'000};

}  // namespace lists
