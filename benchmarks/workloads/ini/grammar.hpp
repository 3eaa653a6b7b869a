// A value is the rest of its line, so it overlaps every other token.
#pragma once

#include <razbor/razbor.hpp>
#include <string_view>
#include "tally.hpp"
#include "workload.hpp"

namespace ini {

namespace rz = razbor;

template <std::uint64_t tally::* Total>
inline constexpr auto add_to =
    [](const auto& at, std::string_view text) { at.state.*Total += text.size(); };

inline constexpr rz::rule<> file{"file"}, line{"line"};

// `mark` adapts each token, and `settings` are further parts of the grammar.
constexpr auto make_grammar(auto mark, auto... settings) {
  const auto name = mark(rz::token("name", "[A-Za-z0-9_.-]+"));
  const auto value = mark(rz::token("value", R"([^ \t\r\n][^\r\n]*)"));
  const auto comment = mark(rz::token("comment", R"([;#][^\r\n]*)"));
  const auto symbol = [&](const auto& text) { return mark(rz::lit(text)); };
  // clang-format off
  return rz::grammar(
      rz::bytes, settings..., rz::skip(R"([ \t]+)"),
      file = line % (rz::lit("\n") | "\r\n"),
      line = symbol("[") >> name.map_with(add_to<&tally::sections>) >> symbol("]")
           | name.map_with(add_to<&tally::keys>) >> symbol("=")
                 >> -value.map_with(add_to<&tally::values>)
           | comment.map([](std::string_view) {})
           | rz::empty);
  // clang-format on
}

template <const auto& Grammar>
bench::outcome read(std::string_view text) {
  tally total;
  if (!rz::parse_with<Grammar, rz::descent>(text, total)) return {};
  return {true, total.digest()};
}

}  // namespace ini
