// Textbook grammars: their sets, LL(1) tables, conflicts and left parses.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::empty;
constexpr std::string_view end = rz::end_of_input;
constexpr rz::rule<> A{"A"}, B{"B"}, C{"C"}, E{"E"}, F{"F"}, S{"S"}, T{"T"}, X{"X"}, Y{"Y"};
constexpr rz::rule<> E1{"E'"}, T1{"T'"}, S1{"S'"};
constexpr auto blanks = rz::skip(" +");

// clang-format off
constexpr auto ell = rz::grammar(blanks,
    E  = T >> E1,
    E1 = "+" >> T >> E1 | empty,
    T  = F >> T1,
    T1 = "*" >> F >> T1 | empty,
    F  = "(" >> E >> ")" | "a");

constexpr auto txy = rz::grammar(blanks,
    E = T >> X,
    T = "(" >> E >> ")" | "int" >> Y,
    X = "+" >> E | empty,
    Y = "*" >> T | empty);

constexpr auto lists = rz::grammar(blanks,
    A = "x" | "(" >> B >> ")",
    B = A >> C,
    C = "+" >> A >> C | empty);

constexpr auto expr = rz::grammar(
    E = E >> "+" >> T | T,
    T = T >> "*" >> F | F,
    F = "(" >> E >> ")" | "a");

constexpr auto if_else = rz::grammar(
    S = "if" >> E >> "then" >> S | "if" >> E >> "then" >> S >> "else" >> S | "a",
    E = "b");

constexpr auto factored_if_else = rz::grammar(
    S  = "if" >> E >> "then" >> S >> S1 | "a",
    E  = "b",
    S1 = empty | "else" >> S);
// clang-format on

constexpr auto sa = rz::grammar(S = S >> "a" | "b");
constexpr auto optional_a = rz::grammar(S = A >> "a", A = "a" | empty);
constexpr auto eps =
    rz::grammar(S = A >> "a" >> A >> "b" | B >> "b" >> B >> "a", A = empty, B = empty);

// A row of the table: the productions in each cell, or a dot.
template <const auto& Grammar>
std::string row(const rz::rule<>& rule, std::initializer_list<std::string_view> columns) {
  std::string text;
  for (const std::string_view column : columns) {
    const rz::production_set cell = rz::ll1_cell<Grammar>(rule, column);
    text += text.empty() ? "" : " ";
    text += cell.empty() ? "." : "";
    for (std::size_t production = 1; production != 10; ++production)
      if (cell.contains(production)) text += show(production);
  }
  return text;
}

template <const auto& Grammar, class Engine = rz::ll1>
std::string left_parse(std::string_view text) {
  const auto parsed = rz::parse_tree<Grammar, Engine>(text);
  return parsed ? show(parsed.value().left_parse()) : parsed.error().message();
}

using names = std::initializer_list<std::string_view>;

template <const auto& Grammar>
constexpr bool has_sets(const rz::rule<>& rule, bool nullable, names first, names follow) {
  return rz::nullable<Grammar>(rule) == nullable && rz::first<Grammar>(rule).is(first) &&
         rz::follow<Grammar>(rule).is(follow);
}

}  // namespace

TEST_CASE("LL1: expressions without left recursion") {
  static_assert(rz::is_ll1<ell>);
  static_assert(has_sets<ell>(E, false, {"(", "a"}, {")", end}));
  static_assert(has_sets<ell>(E1, true, {"+"}, {")", end}));
  static_assert(has_sets<ell>(T, false, {"(", "a"}, {"+", ")", end}));
  static_assert(has_sets<ell>(T1, true, {"*"}, {"+", ")", end}));
  static_assert(has_sets<ell>(F, false, {"(", "a"}, {"+", "*", ")", end}));
  static_assert(rz::ll1_cell<ell>(T1, "+").is({6}));
  const names columns{"+", "*", "(", ")", "a", end};
  CHECK(row<ell>(E, columns) == ". . 1 . 1 .");
  CHECK(row<ell>(E1, columns) == "2 . . 3 . 3");
  CHECK(row<ell>(T, columns) == ". . 4 . 4 .");
  CHECK(row<ell>(T1, columns) == "6 5 . 6 . 6");
  CHECK(row<ell>(F, columns) == ". . 7 . 8 .");
  CHECK(left_parse<ell>("a + a * a") == "[1 4 8 6 2 4 8 5 8 6 3]");
}

TEST_CASE("LL2: factored expressions") {
  static_assert(rz::is_ll1<txy>);
  static_assert(has_sets<txy>(E, false, {"(", "int"}, {")", end}));
  static_assert(has_sets<txy>(T, false, {"(", "int"}, {")", "+", end}));
  static_assert(has_sets<txy>(X, true, {"+"}, {")", end}));
  static_assert(has_sets<txy>(Y, true, {"*"}, {")", "+", end}));
  const names columns{"(", ")", "int", "+", "*", end};
  CHECK(row<txy>(E, columns) == "1 . 1 . . .");
  CHECK(row<txy>(T, columns) == "2 . 3 . . .");
  CHECK(row<txy>(X, columns) == ". 5 . 4 . 5");
  CHECK(row<txy>(Y, columns) == ". 7 . 7 6 7");
  CHECK(left_parse<txy>("int * int") == "[1 3 6 3 7 5]");
  CHECK(left_parse<txy>("( int ) + int") == "[1 2 1 3 7 5 4 1 3 7 5]");
}

TEST_CASE("LL3: lists in brackets") {
  static_assert(rz::is_ll1<lists>);
  static_assert(has_sets<lists>(A, false, {"x", "("}, {")", "+", end}));
  static_assert(has_sets<lists>(B, false, {"x", "("}, {")"}));
  static_assert(has_sets<lists>(C, true, {"+"}, {")"}));
  const names columns{"x", "(", ")", "+", end};
  CHECK(row<lists>(A, columns) == "1 2 . . .");
  CHECK(row<lists>(B, columns) == "3 3 . . .");
  CHECK(row<lists>(C, columns) == ". . 5 4 .");
  CHECK(left_parse<lists>("x") == "[1]");
  CHECK(left_parse<lists>("( ( x ) )") == "[2 3 2 3 1 5 5]");
  CHECK(left_parse<lists>("( x + x )") == "[2 3 1 4 1 5]");
  CHECK(left_parse<lists>("x + x") == "expected end of input, found `+`");
  CHECK(left_parse<lists>("( )") == "expected `x` or `(`, found `)`");
  CHECK(left_parse<lists>("( x + )") == "expected `x` or `(`, found `)`");
}

TEST_CASE("LL4: all conflicting cells") {
  CHECK(row<sa>(S, {"a", "b", end}) == ". 12 .");
  CHECK(row<expr>(E, {"+", "*", "(", ")", "a", end}) == ". . 12 . 12 .");
  CHECK(row<expr>(T, {"+", "*", "(", ")", "a", end}) == ". . 34 . 34 .");
  CHECK(row<expr>(F, {"+", "*", "(", ")", "a", end}) == ". . 5 . 6 .");
  CHECK(row<if_else>(S, {"if", "then", "else", "a", "b", end}) == "12 . . 3 . .");
  CHECK(row<factored_if_else>(S1, {"if", "then", "else", "a", "b", end}) == ". . 45 . . 4");
  CHECK(row<optional_a>(A, {"a", end}) == "23 .");
  static_assert(!rz::is_ll1<sa> && !rz::is_ll1<expr> && !rz::is_ll1<if_else> &&
                !rz::is_ll1<factored_if_else> && !rz::is_ll1<optional_a> && rz::is_ll1<eps>);
  // Direct left recursion runs as a loop; the other conflicts remain.
  static_assert(rz::fits<sa, rz::ll1> && rz::fits<expr, rz::ll1> && !rz::fits<if_else, rz::ll1> &&
                !rz::fits<factored_if_else, rz::ll1> && !rz::fits<optional_a, rz::ll1>);
}

TEST_CASE_TEMPLATE("LR2: the left and the right parse", Engine, ALL_ENGINES) {
  const auto parsed = rz::parse_tree<expr, Engine>("a*(a+a)");
  CHECK(show(parsed.value().left_parse()) == "[2 3 4 6 5 1 2 4 6 4 6]");
  CHECK(show(parsed.value().right_parse()) == "[6 4 6 4 2 6 4 1 5 3 2]");
}
