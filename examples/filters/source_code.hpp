// Filters that take the comments out of a program and collect its string literals. One filter does
// both, because either can hide the other.
#pragma once

#include <razbor/filter.hpp>
#include <string>
#include "text.hpp"

namespace filters {

struct findings {
  std::string strings;  // as written, one to a line
  rz::span comment_opening;
};

using source_context = rz::filter_context<findings>;

inline constexpr auto copy = [](source_context& at) { at.echo(); };

inline constexpr auto collect_string = [](source_context& at) {
  at.state.strings.append(at.text) += '\n';
  at.echo();
};

// A blank stands in for the comment, as in a compiler, so that its neighbours stay apart.
inline constexpr auto open_comment = [](source_context& at) {
  at.state.comment_opening = at.span;
  at.write(" ");
};

inline constexpr auto check_closed = [](source_context& at) {
  if (!at.in(rz::initial_mode)) at.fail(at.state.comment_opening, "this comment is never closed");
};

inline constexpr auto starred = rz::exclusive_mode("starred comment");
inline constexpr auto braced = rz::exclusive_mode("braced comment");

// clang-format off
inline constexpr auto c_source = rz::filter(
    line_end,
    rz::define("escape", R"(\\({line_end}|.))"),
    rz::on(R"(\"([^"\\\r\n]|{escape})*\")", collect_string),
    rz::on(R"('([^'\\\r\n]|{escape})+')", copy),
    // Whole names and numbers: the apostrophe starts a constant in u8'"', and not in 1'000.
    rz::on(R"([A-Za-z_]\w*|[0-9]('?\w)*)", copy),
    rz::skip(R"("//"([^\r\n]|\\{line_end})*)"),
    rz::on(rz::lit("/*"), open_comment).begin(starred),
    rz::skip(rz::lit("*/")).in(starred).begin(rz::initial_mode),
    rz::skip(R"([^*]+|\*)").in(starred),
    rz::on_end(check_closed));

inline constexpr auto pascal_source = rz::filter(
    rz::on(R"('([^'\r\n]|'')*')", collect_string),
    // Compiler directives only look like comments.
    rz::on(R"("{$"[^}]*"}"|"(*$"([^*]|\*+[^*)])*\*+\))", copy),
    rz::skip(R"("//"[^\r\n]*)"),
    rz::on(rz::lit("{"), open_comment).begin(braced),
    rz::skip(rz::lit("}")).in(braced).begin(rz::initial_mode),
    rz::skip("[^}]+").in(braced),
    rz::on(rz::lit("(*"), open_comment).begin(starred),
    rz::skip(rz::lit("*)")).in(starred).begin(rz::initial_mode),
    rz::skip(R"([^*]+|\*)").in(starred),
    rz::on_end(check_closed));
// clang-format on

}  // namespace filters
