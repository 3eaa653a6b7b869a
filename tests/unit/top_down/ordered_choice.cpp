// Ordered choice and lookahead, on the textbook's parsing expression grammars and others.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::lit;
constexpr auto blanks = rz::skip(" +");
constexpr auto number = rz::token("int", "[0-9]+");

std::string actions;
constexpr auto record = [](std::string_view text) { return actions += text, std::string(text); };
constexpr auto make_if = [](const auto&... parts) {
  actions += 'i';
  return "if(" + show_all(parts...) + ')';
};

constexpr rz::rule<std::string> operand{"Op"}, conditional{"If"};
constexpr rz::rule<> S{"S"}, A{"A"}, B{"B"};

// clang-format off
constexpr auto conditionals = rz::grammar(blanks,
    operand     = conditional || number.map(record),
    conditional = ("if" >> operand >> "then" >> operand >> "endif").map(make_if)
               || ("if" >> operand >> "then" >> operand >> "else" >> operand >> "endif").map(make_if));

constexpr auto longest_first = rz::grammar(blanks,
    S = lit("if") >> "b" >> "then" >> S >> "else" >> S || lit("if") >> "b" >> "then" >> S || "a");
constexpr auto shortest_first = rz::grammar(blanks,
    S = lit("if") >> "b" >> "then" >> S || lit("if") >> "b" >> "then" >> S >> "else" >> S || "a");

// The textbook's form is refused, so a rule keeps the common start from being seen.
constexpr auto plainly_hidden = rz::grammar(S = A >> "c", A = lit("a") || lit("a") >> "b");
constexpr auto no_second_try = rz::grammar(S = A >> "c", A = "a" || B, B = lit("a") >> "b", rz::allow("A", "B"));

// a^n b^n c^n, which no context-free grammar has.
constexpr auto three_counts = rz::grammar(
    S = rz::followed_by(A >> "c") >> +lit("a") >> B,
    A = "a" >> -A >> "b",
    B = "b" >> -B >> "c");

constexpr rz::rule<int> small{"small"};
constexpr auto reject = [](auto& at, int) { return at.fail("rejected"), 0; };
constexpr auto abandoned = rz::grammar(blanks,
    small = number.as<int>().map_with(reject) >> "!"
         || rz::not_followed_by(number.map(record) >> "?") >> rz::followed_by(number.map(record)) >>
            number.map([](std::string_view text) { return static_cast<int>(text.size()); }));
// clang-format on

constexpr auto left_recursive = rz::grammar(S = S >> "a" || "b");
constexpr auto right_recursive = rz::grammar(S = "b" >> A, A = "a" >> A || rz::empty);

}  // namespace

TEST_CASE_TEMPLATE("PG1: each action runs once, and none for an abandoned alternative", Engine,
                   BACKTRACKING_ENGINES) {
  constexpr std::string_view text =
      "if 5 then if if 8 then 9 endif then 11 else if 3 then 4 else 6 endif endif endif";
  actions.clear();
  CHECK(outcome(rz::parse<conditionals, Engine>(text)) == "if(5 if(if(8 9) 11 if(3 4 6)))");
  CHECK(actions == "589i11346iii");
  CHECK(show(rz::parse_tree<conditionals, Engine>(text).value().left_parse()) ==
        "[1 3 2 1 4 1 3 2 2 2 1 4 2 2 2]");
  CHECK(outcome(rz::parse<conditionals, Engine>("if 1 then 2")) ==
        "1:12: expected `endif` or `else`, found end of input");
  CHECK(outcome(rz::parse<conditionals, Engine>("1 2")) ==
        "1:3: expected end of input, found int `2`");
  static_assert(rz::match<conditionals, Engine>(text));
}

TEST_CASE_TEMPLATE("PG2: the order of the alternatives settles else", Engine,
                   BACKTRACKING_ENGINES) {
  const auto parsed = rz::parse_tree<longest_first, Engine>("if b then if b then a else a");
  CHECK(show(parsed.value().left_parse()) == "[2 1 3 3]");
  static_assert(!rz::fits<shortest_first, Engine>);
}

TEST_CASE_TEMPLATE("PG3: a choice that has succeeded is not tried again", Engine,
                   BACKTRACKING_ENGINES) {
  static_assert(!rz::fits<plainly_hidden, Engine>);
  CHECK(outcome(rz::match<no_second_try, Engine>("ac")) == "ok");
  CHECK(outcome(rz::match<no_second_try, Engine>("abc")) == "1:2: expected `c`, found `b`");
}

TEST_CASE_TEMPLATE("PG4: left recursion ends", Engine, BACKTRACKING_ENGINES) {
  CHECK(rz::match<left_recursive, Engine>("baa"));
  CHECK(rz::match<right_recursive, Engine>("baa"));
  static_assert(!rz::fits<left_recursive, rz::ll1>);
}

TEST_CASE_TEMPLATE("lookahead reads nothing", Engine, BACKTRACKING_ENGINES) {
  for (std::size_t counts = 0; counts != 64; ++counts) {
    const std::size_t a = counts % 4;
    const std::size_t b = counts / 4 % 4;
    const std::size_t c = counts / 16;
    const std::string text = repeat("a", a) + repeat("b", b) + repeat("c", c);
    CHECK_MESSAGE(
        static_cast<bool>(rz::match<three_counts, Engine>(text)) == (a != 0 && a == b && b == c),
        text);
  }
}

TEST_CASE_TEMPLATE("an action or conversion fails only on the path that is taken", Engine,
                   BACKTRACKING_ENGINES) {
  actions.clear();
  CHECK(outcome(rz::parse<abandoned, Engine>("99999999999")) == "11");
  CHECK(outcome(rz::parse<abandoned, Engine>("7 !")) == "1:1: rejected");
  CHECK_FALSE(rz::parse<abandoned, Engine>("7 ?"));
  CHECK(actions == "");
}
