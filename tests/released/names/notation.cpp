// The names of the page on the notation: grammars as text, and attribute grammars.
#include <razbor/attributes.hpp>
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <functional>
#include <string>

namespace rz = razbor;

namespace {

constexpr std::string_view source = R"(
  %token number = /[0-9]+/;
  %token mark = /!/;
  sum = sum "+" atom | atom;
  atom = number | mark place;
  place = "x" | "y";)";
constexpr auto bound = rz::grammar_from<source>(
    rz::on<"sum", int>(std::plus{}, nullptr), rz::on<"atom", int>(), rz::on<"number", int>(),
    rz::on<"mark">(),
    rz::on_with<"place", int>([](auto& at) { return static_cast<int>(at.span.begin); }));

}  // namespace

TEST_CASE("at compile time") {
  CHECK(rz::parse<bound>("10+!x+!y").value() == 21);
  CHECK(rz::any_grammar::of<bound>().match("1+!y"));
}

TEST_CASE("at run time") {
  using enum rz::engine_kind;
  const rz::any_grammar grammar = rz::read_grammar("E -> E + E | a").value();
  CHECK(!grammar.fits(lalr1));
  CHECK(grammar.check(lalr1).find("shift/reduce conflict") != std::string::npos);
  CHECK(grammar.match("a", lalr1).error().kind == rz::error_kind::invalid_grammar);
  CHECK(rz::read_grammar("a = \"x\";\nb = c;").error().line == 2);

  const rz::any_grammar list = rz::read_yacc("%token A\n%%\nlist: A | list ',' A;").value();
  CHECK(list.check(lr1).empty());
  CHECK(rz::to_sexpr(list.parse_tree("A, A", slr1, rz::options{}).value()) ==
        R"((list (list (A "A")) "," (A "A")))");
  CHECK(rz::to_text(list).ends_with("list = A | list \",\" A;\n"));
  CHECK(rz::to_cpp(list).find("namespace language") != std::string::npos);
  CHECK(rz::to_cpp(list, "mine").find("namespace mine") != std::string::npos);

  std::string names;
  for (const rz::engine_kind each : {descent, ll1, peg, slr1, lalr1, lr1, simple_precedence,
                                     weak_precedence, operator_precedence})
    names.append(rz::engine_name(each)).append(" ");
  CHECK(names ==
        "descent ll1 peg slr1 lalr1 lr1 simple_precedence weak_precedence operator_precedence ");
  for (const rz::engine_kind each : rz::engine_kinds)
    CHECK(rz::engine_named(rz::engine_name(each)) == each);
  CHECK(!rz::engine_named("steam"));
}

TEST_CASE("attribute grammars") {
  const rz::any_grammar grammar =
      rz::read_grammar("S -> A A {: v = A[1].v + A[2].v :}\nA -> a {: v = 2^3 :}").value();
  const rz::tree tree = grammar.parse_tree("aa").value();
  rz::attribute_grammar<double> equations = rz::attributes_of(grammar);
  CHECK(equations.classify() == rz::attribute_class::s_attributed);
  equations.define(1, rz::attribute{2, "left"}, {{1, "v"}}, [](double v) { return v + 1; });
  CHECK(equations.classify() == rz::attribute_class::l_attributed);
  equations.define(1, {1, "right"}, {{2, "left"}}, [](rz::tree_node, double v) { return v + 1; });
  CHECK(equations.classify() == rz::attribute_class::general);

  const rz::attribute_values<double> values = equations.evaluate(tree).value();
  CHECK(values.at(tree.root(), "v") == 16);
  CHECK(*values.find(tree[1], "right") == 10);
  CHECK(values.find(tree[1], "left") == nullptr);
  CHECK(values.names(tree[1]).size() == 2);
}
