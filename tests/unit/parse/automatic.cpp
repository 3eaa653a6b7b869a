// razbor::automatic: which engine it picks, and that every call follows the pick.
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <ostream>
#include <string>
#include <type_traits>
#include <vector>

namespace {

namespace rz = razbor;
namespace detail = rz::detail;
using rz::lit;

template <const auto& Grammar, class Engine>
constexpr bool runs_on =
    std::is_same_v<rz::engine_for<Grammar>, Engine> && rz::fits<Grammar, rz::automatic>;

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr rz::rule<> start{"start"}, one{"one"}, two{"two"};
constexpr rz::rule<std::vector<int>> numbers{"numbers"};

constexpr auto plain = rz::grammar(numbers = "[" >> number % "," >> "]");
constexpr auto trailing = rz::grammar(numbers = "[" >> number % "," >> -lit(",") >> "]");
constexpr auto indirect = rz::grammar(start = one | "x", one = start >> "()");
constexpr auto ranked =
    rz::grammar(start = start >> "+" >> start | "x", rz::precedence(rz::left("+")));
constexpr auto crossed = rz::grammar(
    start = "a" >> one >> "d" | "b" >> two >> "d" | "a" >> two >> "e" | "b" >> one >> "e",
    one = "c", two = "c");
constexpr auto twins = rz::grammar(start = one | two, one = "c", two = "c");
constexpr auto directed =
    rz::grammar(rz::directed, start = lit("a") >> "<" >> "<" | lit("a") >> "b" >> "<<");

TEST_CASE("the first engine that takes the grammar is chosen") {
  CHECK(runs_on<plain, rz::descent>);
  CHECK(runs_on<trailing, rz::lalr1>);
  CHECK(runs_on<indirect, rz::lalr1>);
  CHECK(runs_on<ranked, rz::lalr1>);
  CHECK(runs_on<directed, rz::lalr1>);
  CHECK(runs_on<crossed, rz::lr1>);
  CHECK_FALSE(rz::fits<twins, rz::automatic>);
  CHECK_FALSE(rz::fits<trailing>);
  static_assert(rz::accepts<crossed>("bcd") && !rz::accepts<crossed>("bc"));
}

constexpr auto dangling = rz::grammar(start = "if" >> start >> -("else" >> start) | "x");

TEST_CASE("canonical tables are not built for a conflict that they would have too") {
  CHECK_FALSE(detail::stage_of<dangling, detail::is_worth_trying_lr1>);
  CHECK_FALSE(detail::stage_of<twins, detail::is_worth_trying_lr1>);
}

struct token_counter {
  int tokens = 0;
  void enter(rz::tree_node) {}
  void token(rz::tree_node) { ++tokens; }
  void leave(rz::tree_node) {}
};

TEST_CASE("it is the default of every call") {
  const std::vector<int> wanted{1, 2};
  CHECK(rz::parse<trailing>("[1,2,]").value() == wanted);
  CHECK(rz::parse_with<trailing>(std::string("[1,2]"), rz::nothing{}).value() == wanted);
  CHECK(rz::match<trailing>("[1,,]").error().offset == 3);
  CHECK(rz::accepts<trailing>("[1,]"));
  CHECK(rz::parse_tree<trailing>("[1,]").value().root().name() == "numbers");
  token_counter counter;
  CHECK((rz::parse_events<trailing>("[1,]", counter) && counter.tokens == 4));
  const auto mended = rz::parse<trailing, rz::recovering<>>("[1,2,");
  CHECK((!mended && mended.value() == wanted));
}

constexpr auto tried =
    rz::grammar(start = "x" >> *(rz::followed_by(lit(",") >> "x") >> "," >> "x") >> -lit(","));

TEST_CASE("the advised loop takes a trailing separator after any number of turns") {
  std::string text;
  for (int i = 0; i != 50000; ++i) text += "x,";
  CHECK(runs_on<tried, rz::descent>);
  CHECK(rz::accepts<tried>(text));
}

// Only an LR engine takes the indirect recursion, and its greed leaves nothing for the last `a`.
constexpr auto dead =
    rz::grammar(start = one | "x", one = start >> "(" >> rz::greedy(*lit("a")) >> -lit("a") >> ")");
constexpr auto dead_after_prefix =
    rz::grammar(start = "(" >> rz::greedy(*lit("a")) >> -lit("a") >> ")" | lit("(") >> "b");

TEST_CASE("warnings are those of the chosen engine") {
  CHECK((runs_on<dead, rz::lalr1> && rz::warning_count<dead> == 1));
  CHECK((runs_on<dead_after_prefix, rz::lalr1> && rz::warning_count<dead_after_prefix> == 1));
}

}  // namespace
