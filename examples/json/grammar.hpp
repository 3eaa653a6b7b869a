// The grammar of RFC 8259.
#pragma once

#include <razbor/unquote.hpp>
#include "value.hpp"

namespace json {

namespace rz = razbor;

inline constexpr rz::escapes escapes = [] {
  rz::escapes table = rz::json_escapes;
  table.lone_surrogates = true;
  return table;
}();

// A character class matches only well-formed UTF-8, so this checks the encoding too.
inline constexpr auto string =
    rz::token("string", R"(\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*\")")
        .map(rz::unquote<escapes>);
inline constexpr auto number =
    rz::token("number", R"(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)").map(decode_number);

inline constexpr rz::rule<value> any_value{"value", "value"};
inline constexpr rz::rule<member> any_member{"member"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"([ \t\r\n]+)"),
    any_value  = "{" >> rz::list(any_member, ",") >> "}"
               | "[" >> rz::list(any_value, ",") >> "]"
               | string
               | number
               | rz::lit("true").to(true)
               | rz::lit("false").to(false)
               | rz::lit("null").to(nullptr),
    any_member = string >> ":" >> any_value);
// clang-format on

}  // namespace json
