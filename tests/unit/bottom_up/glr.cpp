// The engine `glr` through the public calls.
#include <razbor/glr.hpp>
#include <doctest/doctest.h>
#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace rz = razbor;
using rz::lit;

namespace {

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr auto blanks = rz::skip(" +");

// Only the last token of a line tells whether its numbers are added or multiplied.
constexpr rz::rule<int> lines{"lines"}, line{"line"}, sum{"sum"}, product{"product"}, term{"term"},
    factor{"factor"};
constexpr auto logged(char name) {
  return [name](auto& at, int value) {
    if constexpr (requires { at.state += name; }) (at.state += name) += at.text;
    if (value == 13) at.fail("unlucky");
    return value;
  };
}
constexpr auto postfix = rz::grammar(
    blanks, lines = ((line >> (";" | rz::at_end)) >> -lines).map([](int first, auto rest) {
      return first + rest.value_or(0);
    }),
    line = sum >> "+" | product >> "*" | "(" >> line >> ")",
    sum = (sum >> term).map(std::plus{}) | term,
    product = (product >> factor).map(std::multiplies{}) | factor,
    term = number.map_with(logged('t')), factor = number.map_with(logged('f')));

static_assert(rz::fits<postfix, rz::glr> && !rz::fits<postfix, rz::lr1>);
static_assert(rz::parse<postfix, rz::glr>("2 3 4 *; (2 3 4 +)").value() == 33);
static_assert(rz::parse<postfix, rz::glr>("2 3 ;").error().offset == 4);

TEST_CASE("actions run once, in order, for the surviving reading alone") {
  std::string log;
  CHECK(rz::parse_with<postfix, rz::glr>("2 3 4 *; (5 6 +); 7 *", log).value() == 42);
  CHECK(log == "f2f3f4t5t6f7");

  log.clear();
  const rz::error failed = rz::parse_with<postfix, rz::glr>("1 13 2 +", log).error();
  CHECK(failed.message() == "unlucky");
  CHECK(failed.offset == 2);
  CHECK(log == "t1t13");
  CHECK(rz::parse_with<postfix, rz::glr>("1 99999999999 *", log).error().kind ==
        rz::error_kind::invalid_number);
}

TEST_CASE("syntax errors list what any reading expects") {
  const rz::error inside = rz::match<postfix, rz::glr>("1 +; 2 3 )").error();
  CHECK(inside.message() == "expected `+`, `*` or number, found `)`");
  CHECK(inside.offset == 9);
  CHECK(!inside.incomplete());
  const rz::error open = rz::match<postfix, rz::glr>("1 +; (2 3 *").error();
  CHECK(open.expected().is({")"}));
  CHECK(open.incomplete());
  CHECK(open.opened_at == 5);
  CHECK(rz::match<postfix, rz::glr>("1 2 ?").error().kind == rz::error_kind::unreadable_token);
}

TEST_CASE("trees, events and the user's tokens") {
  CHECK(
      to_sexpr(rz::parse_tree<postfix, rz::glr>("1 2 *;").value()) ==
      R"((lines (line (product (product (factor (number "1"))) (factor (number "2"))) "*") ";"))");

  struct rule_names {
    void enter(rz::tree_node node) { seen += node.name().front(); }
    void token(rz::tree_node) {}
    void leave(rz::tree_node) {}
    std::string seen;
  } handler;
  CHECK(rz::parse_events<postfix, rz::glr>("1 2 +", handler));
  CHECK(handler.seen == "llsstt");

  struct given {
    std::size_t kind;
    rz::span span;
  };
  const given tokens[] = {{rz::kind_of<postfix>(number), {0, 1}},
                          {rz::kind_of<postfix>(number), {1, 2}},
                          {rz::kind_of<postfix>("*"), {2, 3}}};
  CHECK(rz::parse<postfix, rz::glr>(rz::token_input("67*", tokens)).value() == 42);
}

TEST_CASE("long and deep input takes no call stack, and max_depth holds") {
  std::string text;
  for (int i = 0; i != 50000; ++i) text += "1 ";
  CHECK(rz::parse<postfix, rz::glr>(text + "+").value() == 50000);

  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + "1 +" + std::string(depth, ')');
  };
  CHECK(rz::match<postfix, rz::glr>(nested(20), {.max_depth = 20}));
  CHECK(rz::match<postfix, rz::glr>(nested(21), {.max_depth = 20}).error().kind ==
        rz::error_kind::too_deep);
}

constexpr rz::rule<> block{"block"}, statement{"statement"}, expression{"expression"}, call{"call"},
    pair{"pair"}, one{"one"}, other{"other"};

constexpr auto loose = rz::grammar(
    blanks, block = +statement,
    statement = expression >> ";" | "<" >> *lit("a") >> *lit("a") >> ">" | "!" | pair | one | other,
    expression = expression >> "+" >> expression | "x" | "(" >> expression >> ")",
    pair = lit("!") >> "!", one = "?", other = "?" | lit("=") | "=");

rz::error ambiguity(std::string_view text) {
  CHECK(!rz::accepts<loose, rz::glr>(text));
  const rz::error found = rz::match<loose, rz::glr>(text).error();
  CHECK(found.kind == rz::error_kind::ambiguous);
  return found;
}

TEST_CASE("an ambiguity has its span, and shows both readings") {
  const rz::error operands = ambiguity("x; (x + x + x); x;");
  CHECK(operands.offset == 4);
  CHECK(operands.found() == "x + x + x");
  CHECK(operands.message() ==
        "ambiguous: rule expression can read this as "
        "[expression: [expression: x + x] + [expression: x]] or as "
        "[expression: [expression: x] + [expression: x + x]]");
  CHECK(
      ambiguity("x; ?").message().ends_with("[statement: [one: ?]] or as [statement: [other: ?]]"));
  CHECK(
      ambiguity("=").message().ends_with("[other: =] or as [other: =], by productions 14 and 15"));
  CHECK(ambiguity("<a>").message().ends_with("[statement: < [a] [] >] or as [statement: < [a] >]"));

  // A repetition is not blamed for the turns on which the readings agree.
  const rz::error turns = ambiguity("x; x + x; x; ! ! x;");
  CHECK(turns.found() == "! !");
  CHECK(turns.message().ends_with(
      "[block: ... [statement: [pair: ! !]]] or as [block: ... [statement: !] [statement: !]]"));

  std::string text = "x";
  for (int i = 0; i != 40; ++i) text += " + x";
  CHECK(ambiguity(text + ";").length == text.size());
  CHECK(ambiguity(text + ";").message().size() < 250);

  CHECK(rz::accepts<loose, rz::glr>("x + (x + x); <> !"));
  CHECK(rz::match<loose, rz::glr>("x + x + x; x").error().kind == rz::error_kind::unexpected_end);
}

// Each `if` reads as one digit: 1 without its `else`, and 2 with it.
constexpr rz::rule<int> branch{"branch"};
constexpr auto dangling = rz::grammar(
    blanks, rz::expect(1, 2),
    branch =
        rz::prefer(("if" >> branch).map([](int inner) { return 10 * inner + 1; })) |
        rz::prefer(rz::prefer(lit("if") >> "x" >> "!")).map([] { return 7; }) |
        ("if" >> branch >> "else" >> branch).map([](int inner, int) { return 10 * inner + 2; }) |
        (lit("x") >> rz::greedy(-lit("!"))).map([] { return 0; }));

constexpr rz::rule<int> formula{"formula"}, value{"value"};
constexpr auto settled =
    rz::grammar(blanks, rz::precedence(rz::nonassoc("<"), rz::left("&")),
                formula = (formula >> "<" >> formula).map([](int a, int b) { return int{a < b}; }) |
                          (formula >> "&" >> formula).map(std::bit_and{}) |
                          (formula >> "?" >> formula).map(std::bit_or{}) | value,
                value = rz::operators(number, rz::left(rz::op("-", std::minus{})),
                                      rz::left(rz::op("*", std::multiplies{}))));

TEST_CASE("prefer, precedence, operator tables and greedy choose among readings") {
  CHECK(rz::parse<dangling, rz::glr>("if if x else x").value() == 21);
  CHECK(rz::parse<dangling, rz::glr>("if if if x else x else x").value() == 221);
  CHECK(rz::parse<dangling, rz::glr>("if x !").value() == 7);

  CHECK(rz::parse<settled, rz::glr>("9 - 2 - 1 * 3 ? 1").value() == 5);
  CHECK(rz::parse<settled, rz::glr>("2 < 7 & 3").value() == 1);
  CHECK(rz::parse<settled, rz::glr>("1 < 2 < 3").error().offset == 6);
  CHECK(rz::parse<settled, rz::glr>("1 ? 2 ? 4").error().kind == rz::error_kind::ambiguous);
}

// `in` is a name wherever no reading can take the keyword.
constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto worded = rz::grammar(
    blanks, rz::directed,
    statement = one >> name >> "in" >> name >> "." | other >> name >> name >> "!" | call,
    one = name, other = name, call = lit("(") >> ")" | "(" >> -name >> ")");

TEST_CASE("the lexer is directed by all readings at once") {
  CHECK(rz::match<worded, rz::glr>("in in in in."));
  CHECK(rz::match<worded, rz::glr>("in in on!"));
  CHECK(rz::match<worded, rz::glr>("in in in!").error().message() == "expected name, found `!`");
}

TEST_CASE("a sentence at the front ends where no reading goes on") {
  std::string_view rest = "a b c! (a) () a b";
  CHECK(rz::match<worded, rz::glr>(rz::front(rest)));
  CHECK(rest == " (a) () a b");
  CHECK(rz::match<worded, rz::glr>(rz::front(rest)));
  CHECK(rz::match<worded, rz::glr>(rz::front(rest)).error().kind == rz::error_kind::ambiguous);
  CHECK(rest == " () a b");
  rest.remove_prefix(3);
  CHECK(rz::match<worded, rz::glr>(rz::front(rest)).error().incomplete());

  rest = "if if x else x x";
  CHECK(rz::parse<dangling, rz::glr>(rz::front(rest)).value() == 21);
  CHECK(rest == " x");
}

constexpr auto plain = rz::grammar(sum = (sum >> "+" >> number).map(std::plus{}) | number);
static_assert(rz::parse<plain, rz::glr>("1+2").value() == 3);

}  // namespace
