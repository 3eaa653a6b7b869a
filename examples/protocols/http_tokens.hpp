// The tokens of HTTP, by RFC 9110 and RFC 9112. Most of them overlap, so they need `directed`.
#pragma once

#include <razbor/razbor.hpp>
#include <string_view>

namespace http {

namespace rz = razbor;

inline constexpr auto ignore = [](std::string_view) {};

inline constexpr auto crlf = rz::lit("\r\n");
inline constexpr auto optional_blanks = -rz::token("blanks", R"([ \t]+)").map(ignore);

// Each takes the blanks round it, so that one token of lookahead tells which comes next.
inline constexpr auto comma = rz::token("comma", R"([ \t]*,[ \t]*)").map(ignore);
inline constexpr auto semicolon = rz::token("semicolon", R"([ \t]*;[ \t]*)").map(ignore);
inline constexpr auto equals_sign = rz::token("equals sign", R"([ \t]*=[ \t]*)").map(ignore);

// RFC 9110, sections 5.5 and 5.6.
inline constexpr auto token = rz::token("token", R"([!#$%&'*+\-.^_`|~0-9A-Za-z]+)");
inline constexpr auto quoted_string =
    rz::token("quoted string", R"(\"([\t !#-\[\]-~\x80-\xFF]|\\[\t -~\x80-\xFF])*\")");
inline constexpr auto field_content =
    rz::token("field value", R"([!-~\x80-\xFF]([\t -~\x80-\xFF]*[!-~\x80-\xFF])?)");

// RFC 9112, sections 2.3, 3.2 and 7.1. The grammar defines the names in braces.
inline constexpr auto http_version = rz::token("HTTP version", R"(HTTP\/[0-9]\.[0-9])");
inline constexpr auto request_target =
    rz::token("request target", R"({origin_form}|{absolute_form}|{authority_form}|\*)");
inline constexpr auto chunk_size = rz::token("chunk size", "0*[1-9A-Fa-f][0-9A-Fa-f]*");
inline constexpr auto zeros = rz::token("last chunk", "0+").map(ignore);

}  // namespace http
