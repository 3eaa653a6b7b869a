// One value of RESP2, by the "Redis serialization protocol specification".
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include "resp_value.hpp"

namespace resp {

namespace rz = razbor;

// These overlap. Under `directed`, the byte that gives the type decides which one is read.
inline constexpr auto line = rz::text(-rz::token("text", R"([^\r\n]+)"));
inline constexpr auto integer = rz::token("integer", "[+-]?[0-9]+").as<std::int64_t>();
inline constexpr auto length = rz::token("length", "[0-9]+").as<std::int64_t>();
inline constexpr auto crlf = rz::lit("\r\n");

template <class Type>
inline constexpr auto copied = [](std::string_view text) { return value{Type{std::string(text)}}; };
template <class Type>
inline constexpr auto null = [] { return value{Type{}}; };
inline constexpr auto to_value = [](auto content) { return value{std::move(content)}; };

inline constexpr rz::rule<value> any_value{"value"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, rz::directed,
    any_value = "+" >> line.map(copied<simple_string>) >> crlf
              | "-" >> line.map(copied<simple_error>) >> crlf
              | ":" >> integer.map(to_value) >> crlf
              | "$" >> ( rz::sized(length >> crlf).map(copied<bulk_string>)
                       | rz::lit("-1").map(null<null_bulk_string>)) >> crlf
              | "*" >> ( rz::counted(length >> crlf, any_value).map(to_value)
                       | rz::lit("-1").map(null<null_array>) >> crlf));
// clang-format on

}  // namespace resp
