// RFC 8259, without actions.
#pragma once

#include <razbor/razbor.hpp>

namespace json {

namespace rz = razbor;

inline constexpr auto blanks = rz::skip(R"([ \t\r\n]+)");
inline constexpr auto string =
    rz::token("string", R"(\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*\")");
inline constexpr auto number =
    rz::token("number", R"(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)");

inline constexpr rz::rule<> value{"value"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    blanks,
    value = "{" >> -((string >> ":" >> value) % ",") >> "}"
          | "[" >> -(value % ",") >> "]"
          | string | number | "true" | "false" | "null");
// clang-format on

}  // namespace json
