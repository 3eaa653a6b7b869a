// The names of the pages on errors and on engines: reports, recovery, limits and input in pieces.
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <cstdio>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace rz = razbor;

namespace {

using kind = rz::error_kind;

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr rz::rule<int> total{"total"}, item{"item"};

// clang-format off
constexpr auto lists = rz::grammar(
    rz::skip("[ \t\n]+"),
    total = (item % ",").fold(0, std::plus{}),
    item = number | "[" >> total >> "]");

constexpr auto statements = rz::grammar(
    total = (*item).fold(0, std::plus{}),
    item = "=" >> rz::recover(number >> ";", ";", 100)
         | "!" >> (number >> ";" | (rz::error_token >> ";" >> rz::resume_reports).map([] { return 1000; })));

constexpr auto counted = rz::grammar(total = number.map_with([](auto& at, int n) { return at.state += n; }));
// clang-format on

rz::error error_of(std::string_view text, const rz::options& limits = {}) {
  return rz::parse<lists>(text, limits).error();
}

std::string nested(std::size_t depth) {
  return std::string(depth, '[') + "1" + std::string(depth, ']');
}

}  // namespace

TEST_CASE("errors") {
  const rz::error error = error_of("1,\n[2 34");
  CHECK(error.kind == kind::unexpected_token);
  CHECK(error.offset == 6);
  CHECK(error.length == 2);
  CHECK(error.line == 2);
  CHECK(error.column == 4);
  CHECK(error.found() == "34");
  CHECK(error.expected().is({",", "]"}));
  CHECK(error.message() == "expected `,` or `]`, found number `34`");
  CHECK(error_of("1, [2").kind == kind::unexpected_end);
  CHECK(error_of("1, [2").opened_at == 3U);
  CHECK(error_of("?").kind == kind::unreadable_token);
  CHECK(error_of("\xFF").kind == kind::invalid_encoding);
  CHECK(error_of("99999999999").kind == kind::invalid_number);
}

TEST_CASE("reports") {
  const std::string_view text = "\tab";
  const rz::error error = rz::make_error(text, {1, 3}, "unknown");
  CHECK(
      rz::render(error, text, "f", rz::report_style{.colour = false, .width = 80, .tab_size = 2}) ==
      "f:1:2: error: unknown\n 1 |   ab\n   |   ^~\n");
  CHECK(rz::render(error, text, "f", {.colour = true}).find("\x1B[") != std::string::npos);

  const auto failed = rz::parse<lists>("]");
  std::FILE* const file = std::tmpfile();
  rz::print_errors(file, failed.errors(), "]", "f");
  std::rewind(file);
  std::string printed(200, '\0');
  printed.resize(std::fread(printed.data(), 1, printed.size(), file));
  std::fclose(file);
  CHECK(printed == rz::render(failed.error(), "]", "f"));
}

TEST_CASE("recovery") {
  using repairing = rz::recovering<rz::descent, rz::repair>;
  const auto repaired = rz::parse<lists, repairing>("1 2, 3, 4, 5,, 6, 7, 8");
  CHECK(!repaired);
  CHECK(repaired.value() == 36);
  REQUIRE(repaired.errors().size() == 2);
  CHECK(repaired.errors()[0].kind == kind::missing_token);
  CHECK(repaired.errors()[1].kind == kind::extra_token);
  CHECK(!rz::parse<lists, repairing>("1 2, 3, 4, 5,, 6, 7, 8", {.max_errors = 1}).has_value());

  const auto skipped = rz::parse<lists, rz::recovering<rz::descent, rz::panic>>("1, 2 ] ], 3");
  CHECK(skipped.errors().size() == 1);
  CHECK(skipped.has_value());
  const auto given_up = rz::parse<lists, rz::recovering<rz::lalr1, rz::panic_to<item>>>("1, ], 3");
  CHECK(given_up.error().offset == 3);
  CHECK(given_up.has_value());

  const auto ruled =
      rz::parse<statements, rz::recovering<rz::descent, rz::error_rules>>("!=;=!;=1;");
  CHECK(ruled.errors().size() == 2);
  CHECK(ruled.value() == 1101);
}

TEST_CASE("limits") {
  const rz::options defaults;
  CHECK(defaults.max_depth == 1024);
  CHECK(defaults.max_errors == 100);
  CHECK(defaults.max_token_size == 64U << 20);
  CHECK(rz::parse<lists>(nested(18), {.max_depth = 20}).value() == 1);
  CHECK(error_of(nested(23), {.max_depth = 20}).kind == kind::too_deep);
  CHECK(error_of(nested(500), {.max_stack = 1000}).kind == kind::too_deep);
}

TEST_CASE("input in pieces") {
  rz::push_parser<lists> parser;
  CHECK(parser.feed("[1, 2") == rz::push_status::needs_more);
  CHECK(parser.pending() == "2");
  CHECK(parser.expected().is({"number", "["}));
  parser.feed("0]");
  CHECK(parser.finish().value() == 21);

  rz::push_matcher<lists, rz::ll1> matcher(rz::options{.max_token_size = 4});
  CHECK(matcher.feed("123") == rz::push_status::needs_more);
  CHECK(matcher.feed("456789") == rz::push_status::failed);
  CHECK(matcher.error().kind == kind::too_long);

  int state = 40;
  rz::push_parser<counted, rz::ll1, int> with_state(state, rz::options{});
  with_state.feed("2");
  CHECK(with_state.finish().value() == 42);
  CHECK(state == 42);

  static_assert(rz::owns_its_text<std::vector<std::optional<std::string>>>);
  static_assert(!rz::owns_its_text<std::string_view>);
}
