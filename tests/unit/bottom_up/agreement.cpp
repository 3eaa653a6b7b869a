// Typed grammars give the same values, spans, trees and errors bottom-up as they do top-down.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/agreement.hpp>
#include <support/engines.hpp>
#include <string>
#include <string_view>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::empty;
using rz::lit;
constexpr auto x = rz::token("x", "x"), y = rz::token("y", "y"), z = rz::token("z", "z");
constexpr auto blanks = rz::skip(" +");
constexpr rz::rule<std::string> A{"A"}, B{"B"}, C{"C"};
constexpr auto join = [](const auto&... values) { return '{' + show_all(values...) + '}'; };

// clang-format off
constexpr auto arithmetic = rz::grammar(
    A = (A >> "+" >> B).map_with(note) | B,
    B = (B >> "*" >> C).map_with(note) | C,
    C = x.map_with(note) | ("(" >> A >> ")").map_with(note),
    blanks);

constexpr auto layered = rz::grammar(
    A = (B >> ";").map_with(note),
    B = (B >> "+" >> C).map_with(note) | C,
    C = x.map_with(note) | ("(" >> A >> ")").map_with(note),
    blanks);

// Lists of one type, nested and side by side.
constexpr auto lists = rz::grammar(
    A = ("[" >> *x >> *y >> -(B % ",") >> "]" >> *(";" >> x >> -y)).map_with(note),
    B = A | (+(z >> *x) % (lit(":") | "::")).map_with(note),
    blanks);

constexpr auto actions_in_mid_rule = rz::grammar(
    A = (x.map_with(note) >> empty.map_with(note) >> B >> (-y).map_with(note) >> C).map_with(note),
    B = (*z.map(join)).fold([] { return std::string(); }, join),
    C = ("(" >> rz::text(A >> -z) >> ")").map_with(note) | empty.map_with(note) >> "!",
    blanks);

constexpr auto dangling_else = rz::grammar(
    A = ("if" >> A >> rz::greedy(-("else" >> A))).map_with(note)
      | ("do" >> A >> rz::greedy(*x)).map_with(note)
      | (rz::greedy(y % ",") >> rz::greedy(-lit("!"))).map_with(note),
    blanks);

constexpr auto table = rz::grammar(
    A = rz::operators(x.map_with(note) | "(" >> A >> ")",
                      rz::nonassoc(rz::op_with("<", note)),
                      rz::left(rz::op_with("+", note), rz::op_with("-", note)),
                      rz::prefix(rz::op_with("~", note)),
                      rz::right(rz::op_with("^", note)),
                      rz::postfix(rz::op_with("!", note))),
    blanks);
// clang-format on

struct contestant {
  engine_under_test engine;
  rz::result<rz::tree> (*parse_tree)(std::string_view, const rz::options&);

  // Actions that run before a syntax error may differ, and so may the place of an empty span.
  std::string report(std::string_view text) const {
    span_log log;
    const rz::result<std::string> parsed = engine.parse(text, log);
    const rz::result<rz::tree> tree = parse_tree(text, {});
    std::string all = outcome(parsed) + " | " + outcome(engine.match(text, {})) + " | " +
                      (tree ? rz::to_sexpr(tree.value().root()) : tree.error().message());
    for (const rz::span each : parsed ? log : span_log{})
      all += each.size() == 0 ? " empty" : ' ' + show(each.begin) + '-' + show(each.end);
    return all;
  }
};

template <const auto& Grammar, class Engine>
constexpr contestant entered{engine_for<Grammar, Engine>, rz::parse_tree<Grammar, Engine>};

void compare(const detail::model& model, const contestant& top_down,
             std::initializer_list<contestant> others) {
  const ebnf_grammar written = to_ebnf(model);
  const bnf_grammar plain = to_bnf(written);
  recogniser inputs(plain);
  std::size_t sentences = 0;
  const auto visit = [&](const sentence& input, const judgement& verdict) {
    const std::string text = spell(written, input);
    const std::string wanted = top_down.report(text);
    for (const contestant& other : others)
      REQUIRE_MESSAGE(other.report(text) == wanted, "engine ", &other - others.begin(), " on ",
                      text);
    sentences += verdict.accepted ? 1 : 0;
  };
  inputs.for_each_input(4, visit);
  random_source random(7);
  for (std::size_t round = rounds(60); round != 0; --round) {
    const sentence input = inputs.random_input(random, random.between(5, 20));
    visit(input, inputs.judge(input));
  }
  CHECK(sentences > 5);
}

template <const auto& Grammar, class... Engines>
void compare_with_descent() {
  compare(detail::model_of<Grammar>, entered<Grammar, rz::descent>, {entered<Grammar, Engines>...});
}

TEST_CASE("left recursion") {
  compare_with_descent<arithmetic, rz::slr1, rz::lalr1, rz::lr1, rz::weak_precedence,
                       rz::operator_precedence>();
}

TEST_CASE("simple precedence") { compare_with_descent<layered, rz::simple_precedence>(); }

TEST_CASE("lists") { compare_with_descent<lists, rz::lalr1, lalr1_fused>(); }

TEST_CASE("actions in mid-rule") {
  compare_with_descent<actions_in_mid_rule, lalr1_as_code, lalr1_fused, rz::lr1>();
}

TEST_CASE("greedy means shift") { compare_with_descent<dangling_else, rz::slr1, lalr1_fused>(); }

TEST_CASE("operator tables") {
  compare_with_descent<table, lalr1_as_code, lalr1_fused, rz::operator_precedence>();
}

constexpr auto quoted = rz::exclusive_mode("quoted");
constexpr auto interpolation =
    rz::grammar(A = (A >> "+" >> B).map_with(note) | B,
                B = x.map_with(note) |
                    (lit("'").push(quoted) >> *C >> lit("'").in(quoted).pop()).map_with(note),
                C = rz::token("text", "[^'{]+").in(quoted).map_with(note) |
                    lit("{").in(quoted).push(rz::initial_mode) >> A >> lit("}").pop(),
                blanks);

TEST_CASE("modes") {
  span_log log;
  CHECK(outcome(rz::parse_with<interpolation, lalr1_as_code>("'a+{ x + 'b{x}' }x'", log)) ==
        "([(a+) ((x) ([(b) (x)])) (x)])");
  for (const char* text : {"''", "x + ' x ' + x", "'{'{x}'} }'", "'{}'", "'a{x} ", "x }", "'{x'"})
    CHECK(entered<interpolation, lalr1_as_code>.report(text) ==
          entered<interpolation, rz::descent>.report(text));
}

constexpr rz::rule<int> total{"total"}, part{"part"};
constexpr auto small_sums =
    rz::grammar(total = (total >> "+" >> part).map_with([](auto& at, int a, int b) {
      return a + b > 9 ? (at.fail("too much"), 0) : a + b;
    }) | part,
                part = rz::token("n", "[0-9]+").as<signed char>() >> "!" | "(" >> total >> ")");

TEST_CASE("precedence engines give the same first error, of syntax or of a value") {
  for (const char* text : {"1!+2!", "999(", "999!(", "5!+5!(", "5!+5!)", "5!+5!+999", "(999!",
                           "1!+(", "(5!+5!)+999!"}) {
    CAPTURE(std::string(text));
    const std::string wanted = outcome(rz::parse<small_sums, rz::lalr1>(text));
    CHECK(outcome(rz::parse<small_sums, rz::operator_precedence>(text)) == wanted);
    CHECK(outcome(rz::parse<small_sums, rz::weak_precedence>(text)) == wanted);
  }
}

}  // namespace
