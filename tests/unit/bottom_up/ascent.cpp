// LR parsers as code give what their tables give. agreement.cpp also compares them with descent.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <string>
#include <string_view>

namespace rz = razbor;
using namespace testing;

namespace {

using on_tables = rz::detail::lr_engine<rz::detail::lr_method::lalr1, rz::detail::lr_form::tables>;

constexpr auto number = rz::token("number", "[0-9]+").as<signed char>();
constexpr rz::rule<long> lines{"lines"}, value{"value"};

// Folds its place and its values into one number, so that a wrong one shows.
constexpr auto mixed = [](auto& at, auto... values) {
  auto made = static_cast<long>(at.span.begin * 7 + at.span.end);
  ((made = made * 31 % 1000003 + values), ...);
  if (at.text == "7<7") at.fail("sevens");
  return made;
};
constexpr auto placed = [](rz::span where, long inner) {
  return inner + static_cast<long>(where.begin * 5 + where.end);
};

constexpr auto formulas = rz::grammar(
    rz::skip(" +"), rz::precedence(rz::nonassoc("<"), rz::right("^")),
    lines = (value >> (";" | rz::at_end)).map_with(mixed) |
            (lines >> "," >> value >> ";").map_with(mixed),
    value = (value >> "<" >> value).map_with(mixed) | (value >> "^" >> value).map_with(mixed) |
            ("(" >> rz::located(value) >> ")").map(placed) | number.map_with(mixed));

TEST_CASE_TEMPLATE("values, places and errors", Engine, lalr1_as_code, lalr1_fused) {
  constexpr std::string_view pieces[] = {"7", "7", "12 ", "<",   "^",  " ^7", "(7)",
                                         "(", ")", ";",   ";,7", "<7", "999", "?"};
  random_source random(3);
  std::size_t valid = 0;
  for (std::size_t round = rounds(4000); round != 0; --round) {
    std::string text = "7";
    for (std::size_t n = random.below(5); n != 0; --n)
      text += pieces[random.below(std::size(pieces))];
    const auto wanted = rz::parse<formulas, on_tables>(text);
    REQUIRE_MESSAGE(outcome(rz::parse<formulas, Engine>(text)) == outcome(wanted), text);
    REQUIRE(rz::accepts<formulas, Engine>(text) == rz::accepts<formulas, on_tables>(text));
    valid += wanted && text.size() > 3 ? 1U : 0U;
  }
  CHECK(valid > 100);
}

TEST_CASE_TEMPLATE("deep input goes on with a stack on the heap", Engine, lalr1_as_code,
                   lalr1_fused) {
  const rz::options deep{.max_depth = 200000};
  for (const std::string& text : {repeat("( ", 50000) + "1" + repeat(")^2", 50000) + ";,3;",
                                  repeat("1^", 50000) + "2<3", repeat("(", 50000) + "1<2<3"})
    CHECK(outcome(rz::parse<formulas, Engine>(text, deep)) ==
          outcome(rz::parse<formulas, on_tables>(text, deep)));
  for (std::size_t depth = 17; depth != 24; ++depth) {
    const std::string text = repeat("(", depth) + "1" + repeat(")", depth);
    CHECK(outcome(rz::parse<formulas, Engine>(text, {.max_depth = 20})) ==
          outcome(rz::parse<formulas, on_tables>(text, {.max_depth = 20})));
  }
  CHECK(rz::parse<formulas, Engine>(repeat("(", 50000)).error().kind == rz::error_kind::too_deep);
}

constexpr auto blocks =
    rz::grammar(rz::skip(" +"), rz::indentation(), lines = value | (lines >> value).map_with(mixed),
                value = (number >> rz::newline).map_with(mixed) |
                        (":" >> rz::newline >> rz::indent >> lines >> rz::dedent).map_with(mixed));

TEST_CASE("a lexer with state feeds the code too") {
  CHECK(rz::parse<blocks, lalr1_fused>("1\n:\n  2\n  :\n   3\n4"));
  for (const char* text : {"1\n:\n  2\n  :\n   3\n4", ":\n 1\n 2\n", ":\n  1\n 2\n", ":\n1\n", ""})
    CHECK(outcome(rz::parse<blocks, lalr1_fused>(text)) ==
          outcome(rz::parse<blocks, on_tables>(text)));
}

}  // namespace
