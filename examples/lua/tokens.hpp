// Lua's tokens. They refuse all that Lua's own lexer does, so no action has to check a literal.
#pragma once

#include <razbor/razbor.hpp>
#include <cstddef>
#include <string_view>

namespace lua::tokens {

namespace rz = razbor;

// `text` starts with `[`, some `=` and `[`, and the same number of `=` must close it. No regular
// expression can count them.
constexpr std::size_t long_bracket_length(std::string_view text) {
  const std::size_t level = text.find('[', 1) - 1;
  for (std::size_t close = text.find(']', level + 2); close != std::string_view::npos;) {
    const std::size_t after = text.find_first_not_of('=', close + 1);
    if (after == std::string_view::npos) break;
    if (text[after] == ']' && after - close - 1 == level) return after + 1;
    close = text.find(']', after);
  }
  return rz::malformed_token;
}

constexpr std::size_t long_comment_length(std::string_view text) {
  const std::size_t length = long_bracket_length(text.substr(2));
  return length == rz::malformed_token ? length : length + 2;
}

inline constexpr auto blanks = rz::skip(R"([ \t\n\v\f\r]+)");
inline constexpr auto long_comment =
    rz::skip(rz::token("long comment", R"(--\[=*\[)", long_comment_length));
// Stops short of a long bracket, or it would be the longer match in `--[[ a ]] b`.
inline constexpr auto line_comment =
    rz::skip(R"(--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?)");

inline constexpr auto name = rz::token("name", "[A-Za-z_][A-Za-z0-9_]*");

inline constexpr auto hex_digit = rz::define("hex", "[0-9A-Fa-f]");
inline constexpr auto numeral_pattern =
    rz::define("numeral", R"(([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?)"
                          R"(|0[xX]({hex}+(\.{hex}*)?|\.{hex}+)([pP][+-]?[0-9]+)?)");
inline constexpr auto numeral = rz::token("number", "{numeral}");
// Keeps `3x` and `1..2` from being read as two tokens. On a tie, `numeral` wins.
inline constexpr auto malformed_numeral = rz::token("malformed number", "{numeral}[A-Za-z0-9_.]+");

inline constexpr auto escape =
    rz::define("escape", R"(\\([abfnrtv\\"']|\n\r?|\r\n?|z[ \t\n\v\f\r]*|x{hex}{hex})"
                         R"(|[01][0-9][0-9]|2[0-4][0-9]|25[0-5]|u\{0*[0-7]?{hex}{1,7}\}))");
// No digit may follow one of these, or `\256` would pass as `\25` and `6`.
inline constexpr auto short_escape = rz::define("short_escape", R"(\\[0-9][0-9]?)");
inline constexpr auto quoted_string =
    rz::token("string", R"(\"([0-9]|{short_escape}*([^"\\\r\n0-9]|{escape}))*{short_escape}*\")"
                        R"(|'([0-9]|{short_escape}*([^'\\\r\n0-9]|{escape}))*{short_escape}*')");
inline constexpr auto long_string = rz::token("long string", R"(\[=*\[)", long_bracket_length);

}  // namespace lua::tokens
