// TOML 1.0, under the names and in the order of its ABNF. `1`, `true` and `2024-01-01` are keys in
// one place and values in another, and `]]` may close one thing or two: `directed` tells which.
#pragma once

#include <razbor/razbor.hpp>
#include <string_view>
#include <utility>
#include "builder.hpp"
#include "dates.hpp"
#include "numbers.hpp"
#include "strings.hpp"

namespace toml {
namespace syntax {

namespace rz = razbor;

// clang-format off
inline constexpr auto newline = rz::token("line end", R"(\r?\n)").map([](std::string_view) {});

inline constexpr auto unquoted_key = rz::token("unquoted key", "[A-Za-z0-9_-]+");

inline constexpr auto basic_string =
    rz::token("string", R"(\"{basic-char}*\")").map_with(decode_basic);
inline constexpr auto ml_basic_string =
    rz::token("multi-line string", R"(\"{3}(\"{0,2}{mlb-content})*\"{3,5})")
        .map_with(decode_multiline_basic);
inline constexpr auto literal_string =
    rz::token("literal string", "'{literal-char}*'").map(within_quotes);
inline constexpr auto ml_literal_string =
    rz::token("multi-line literal string", "'{3}('{0,2}{mll-content})*'{3,5}")
        .map_with(decode_multiline_literal);

inline constexpr auto integer =
      rz::token("integer",             "{dec-int}")                 .map_with(decode_integer<10>)
    | rz::token("hexadecimal integer", "0x{HEXDIG}(_?{HEXDIG})*")   .map_with(decode_integer<16>)
    | rz::token("octal integer",       "0o[0-7](_?[0-7])*")         .map_with(decode_integer<8>)
    | rz::token("binary integer",      "0b[01](_?[01])*")           .map_with(decode_integer<2>);

inline constexpr auto floating =
    rz::token("float", "{dec-int}({exp}|{frac}{exp}?)|[+-]?(inf|nan)").map(decode_float);

inline constexpr auto boolean = rz::lit("true").to(true) | rz::lit("false").to(false);

inline constexpr auto date_time =
      rz::token("offset date-time", "{full-date}[Tt ]{partial-time}{time-offset}")
          .map_with(decode_offset_date_time)
    | rz::token("local date-time", "{full-date}[Tt ]{partial-time}")
          .map_with(decode_local_date_time)
    | rz::token("local date", "{full-date}").map_with(decode_local_date)
    | rz::token("local time", "{partial-time}").map_with(decode_local_time);

inline constexpr auto string = ml_basic_string | basic_string | ml_literal_string | literal_string;

inline constexpr rz::rule<> toml{"toml"}, expression{"expression"}, keyval{"keyval"},
    key{"key", "key"}, std_table{"std-table"},
    array_table{"array-table"};
inline constexpr rz::rule<std::string_view> simple_key{"simple-key", "key"};
inline constexpr rz::rule<value> val{"val", "value"}, array{"array"}, inline_table{"inline-table"};

inline constexpr auto array_values =
    rz::list(val.map_with(add_item) >> *newline, "," >> *newline, rz::trailing);

inline constexpr auto grammar = rz::grammar(
    rz::directed,

    toml         = expression >> *(newline >> expression),
    expression   = -(keyval | std_table | array_table),

    keyval       = (key.map_with(start_pair) >> "=" >> val).map(finish_pair),
    key          = simple_key.map_with(add_key_part) % ".",
    simple_key   = basic_string | literal_string | unquoted_key,
    val          = string | boolean | array | inline_table | date_time | floating | integer,

    array        = (rz::lit("[").map_with(open_array) >> *newline >> array_values >> "]")
                       .map_with(close_array),

    std_table    = ("[" >> key >> "]").map_with(start_table),
    inline_table = (rz::lit("{").map_with(open_inline_table) >> rz::list(keyval, ",") >> "}")
                       .map_with(close_inline_table),
    array_table  = ("[[" >> key >> "]]").map_with(start_table_in_array),

    // A comment runs to the end of its line, so it fits only where a line may end.
    rz::skip(R"([ \t]+)"),
    rz::skip("#{non-eol}*"),

    // A character class matches only well-formed UTF-8, so these check the encoding too.
    rz::define("non-eol",      R"([^\x00-\x08\x0A-\x1F\x7F])"),
    rz::define("basic-char",   R"([^\x00-\x08\x0A-\x1F\x7F"\\]|{escaped})"),
    rz::define("escaped",      R"(\\(["\\bfnrt]|u{HEXDIG}{4}|U{HEXDIG}{8}))"),
    rz::define("mlb-content",  R"({basic-char}|\r?\n|\\[ \t]*\r?\n)"),
    rz::define("literal-char", R"([^\x00-\x08\x0A-\x1F\x7F'])"),
    rz::define("mll-content",  R"({literal-char}|\r?\n)"),
    rz::define("dec-int",      R"([+-]?(0|[1-9](_?\d)*))"),
    rz::define("frac",         R"(\.\d(_?\d)*)"),
    rz::define("exp",          R"([Ee][+-]?\d(_?\d)*)"),
    rz::define("full-date",    R"(\d{4}-\d\d-\d\d)"),
    rz::define("partial-time", R"(\d\d:\d\d:\d\d(\.\d+)?)"),
    rz::define("time-offset",  R"([Zz]|[+-]\d\d:\d\d)"),
    rz::define("HEXDIG",       "[0-9A-Fa-f]"));
// clang-format on

}  // namespace syntax

// `text` must outlive the document.
inline razbor::result<document> parse(std::string_view text) {
  builder state;
  const auto verdict = razbor::parse_with<syntax::grammar>(text, state);
  if (!verdict) return razbor::result<document>(verdict.error());
  return {std::in_place, std::move(state.built)};
}

}  // namespace toml
