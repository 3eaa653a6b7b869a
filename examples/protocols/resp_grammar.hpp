// One value of RESP2, by the "Redis serialization protocol specification".
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include "resp_value.hpp"

namespace resp {

namespace rz = razbor;

// These overlap. Under `directed`, the byte that gives the type decides which one is read.
inline constexpr auto line = rz::text(-rz::token("text", R"([^\r\n]+)"));
inline constexpr auto integer = rz::token("integer", "[+-]?[0-9]+").as<std::int64_t>();
inline constexpr auto length = rz::token("length", "[0-9]+").as<std::int64_t>();
inline constexpr auto crlf = rz::lit("\r\n");

inline constexpr rz::rule<value> any_value{"value"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, rz::directed,
    any_value = "+" >> line.map(rz::make<simple_string>) >> crlf
              | "-" >> line.map(rz::make<simple_error>) >> crlf
              | ":" >> integer >> crlf
              | "$" >> ( rz::sized(length >> crlf).map(rz::make<bulk_string>)
                       | rz::lit("-1").map(rz::make<null_bulk_string>)) >> crlf
              | "*" >> ( rz::counted(length >> crlf, any_value)
                       | rz::lit("-1").map(rz::make<null_array>) >> crlf));
// clang-format on

}  // namespace resp
