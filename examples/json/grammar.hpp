// The grammar of RFC 8259.
#pragma once

#include <razbor/razbor.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "value.hpp"

namespace json {

namespace rz = razbor;

// A character class matches only well-formed UTF-8, so this checks the encoding too.
inline constexpr auto string =
    rz::token("string", R"(\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*\")")
        .map(decode_string);
inline constexpr auto number =
    rz::token("number", R"(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)").map(decode_number);

inline constexpr auto to_value = [](auto content) { return value{std::move(content)}; };

constexpr auto list(auto open, auto item, auto close) {
  const auto or_empty = []<class T>(std::optional<std::vector<T>> items) {
    return value{std::move(items).value_or(std::vector<T>())};
  };
  return (open >> -(item % ",") >> close).map(or_empty);
}

inline constexpr rz::rule<value> any_value{"value", "value"};
inline constexpr rz::rule<member> any_member{"member"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"([ \t\r\n]+)"),
    any_value  = list(rz::lit("{"), any_member, rz::lit("}"))
               | list(rz::lit("["), any_value, rz::lit("]"))
               | string.map(to_value)
               | number
               | rz::lit("true").map([] { return value{true}; })
               | rz::lit("false").map([] { return value{false}; })
               | rz::lit("null").map([] { return value{nullptr}; }),
    any_member = string >> ":" >> any_value);
// clang-format on

}  // namespace json
