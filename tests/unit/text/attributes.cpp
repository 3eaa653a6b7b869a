// Attribute grammars, from files and from C++.
#include <razbor/attributes.hpp>
#include <razbor/text/attributes_of.hpp>
#include <razbor/text/read_grammar.hpp>
#include <razbor/text/to_text.hpp>
#include <doctest/doctest.h>
#include <memory>
#include "reading.hpp"

namespace {

namespace rz = razbor;
using rz::attribute_class;

rz::any_grammar read(std::string_view text) { return testing::loaded(rz::read_grammar(text)); }
rz::any_grammar from_file(const char* name) { return read(testing::grammar_file(name)); }

rz::tree tree_of(const rz::any_grammar& grammar, std::string_view text) {
  return grammar.parse_tree(text, rz::engine_kind::lalr1, {.max_depth = 1000000}).value();
}

// Compares the attribute of each node of one rule, top down.
void expect(const rz::any_grammar& grammar, std::string_view text, std::string_view rule,
            std::string_view name, const std::vector<double>& expected) {
  CAPTURE(to_text(grammar));
  const rz::tree parsed = tree_of(grammar, text);
  const auto values = attributes_of(grammar).evaluate(parsed);
  REQUIRE(testing::placed(values) == "accepted");
  std::size_t count = 0;
  for (std::size_t n = 0; n != parsed.size(); ++n)
    if (parsed[n].name() == rule)
      CHECK(values.value().at(parsed[n], name) == doctest::Approx(expected.at(count++)));
  CHECK(count == expected.size());
}

std::string fault(const rz::any_grammar& grammar, std::string_view text) {
  return testing::placed(attributes_of(grammar).evaluate(tree_of(grammar, text)));
}

}  // namespace

TEST_CASE("AT1 to AT3: three definitions of a decimal fraction") {
  const auto by_position = from_file("fraction_by_position.ebnf");
  const auto synthesized = from_file("fraction_synthesized.ebnf");
  const auto by_weight = from_file("fraction_by_weight.ebnf");
  for (const char* text : {"12.34", "0.05", "007.50"}) {
    expect(by_position, text, "Num", "v", {std::stod(text)});
    expect(read(to_text(by_position)), text, "Num", "v", {std::stod(text)});
    expect(synthesized, text, "C", "x", {std::stod(text)});
    expect(by_weight, text, "C", "x", {std::stod(text)});
  }
  expect(by_position, "12.34", "Int", "v", {12, 2, 0});
  expect(by_position, "12.34", "Int", "p", {2, 1, 0});
  expect(by_position, "12.34", "Frac", "p", {1, 2, 3});
  expect(by_position, "12.34", "Frac", "v", {0.34, 0.04, 0});
  expect(synthesized, "12.34", "A", "x", {12, 1});
  expect(synthesized, "12.34", "F", "w", {0.01, 0.1});
  expect(synthesized, "12.34", "F", "x", {0.34, 0.3});
  expect(by_weight, "12.34", "F", "w", {0.1, 0.01});
  expect(by_weight, "12.34", "F", "x", {0.34, 0.04});
  CHECK(attributes_of(by_position).classify() == attribute_class::l_attributed);
  CHECK(attributes_of(synthesized).classify() == attribute_class::s_attributed);
  CHECK(attributes_of(by_weight).classify() == attribute_class::l_attributed);
}

TEST_CASE("AT4: a cycle, and a dependency from right to left") {
  CHECK(fault(from_file("circular.ebnf"), " a") ==
        "1:2: the attributes are circular, each needing the next: A.i -> A.s -> A.i");
  const auto right_to_left = from_file("right_to_left.ebnf");
  expect(right_to_left, "a b", "A", "s", {2});
  for (const auto& grammar :
       {right_to_left, from_file("circular.ebnf"), read("%token n; s = a n {: a.i = n :} a = 'a'"),
        read("s = a {: v = 1; a.i = v :} a = 'a'")})
    CHECK(attributes_of(grammar).classify() == attribute_class::general);
}

TEST_CASE("arithmetic binds as usual, and is written back so") {
  const std::string text =
      "s = \"x\" {: v = 20 - (4 - 1) - -2^2 / (2 * 2^-1) + (2^2)^3 + 2^2^3 :};\n";
  expect(read(text), "x", "s", "v", {20 - 3 + 4 + 64 + 256});
  CHECK(to_text(read(text)) == text);
}

TEST_CASE("an incomplete definition is an error at its node") {
  CHECK(fault(read("s = 'x' a {: v = a.w :} a = 'y'"), "xy") ==
        "1:2: a.w has no equation here, but s.v needs it in production 1");
  CHECK(
      fault(read("s = a {: a.w = 1 :} a = 'y' {: w = 2 :}"), "y").starts_with("1:1: a.w has two"));
  CHECK(fault(read("%token n = /.+/; s = n {: v = n :}"), "one")
            .starts_with("1:1: an equation needs a number"));
}

TEST_CASE("a deep tree needs no call stack") {
  const auto grammar = read(
      "s = l {: l.depth = 0; v = l.v :} l = 'x' l {: l[1].depth = depth + 1; v = l[1].v :}"
      " | {: v = depth :}");
  expect(grammar, testing::repeated("x", 50000), "s", "v", {50000});
}

TEST_CASE("C++ functions compute values of any type") {
  using text = std::unique_ptr<std::string>;
  const auto made = [](std::string value) {
    return std::make_unique<std::string>(std::move(value));
  };
  const auto grammar =
      read("%skip ' '; %token w = /[a-z]+/; s = name ':' type; name = w; type = w");
  const rz::tree parsed = tree_of(grammar, "x : int");

  rz::attribute_grammar<text> equations;
  equations.define(1, {0, "code"}, {{1, "code"}},
                   [=](const text& code) { return made(*code + ";"); });
  equations.define(1, {1, "type"}, {{3, "name"}}, [=](const text& name) { return made(*name); });
  equations.define(2, {0, "code"}, {{0, "type"}}, [=](rz::tree_node node, const text& type) {
    return made(*type + " " + std::string(node.text()));
  });
  equations.define(3, {0, "name"},
                   [=](rz::tree_node node) { return made(std::string(node.text())); });
  const auto values = equations.evaluate(parsed).value();
  CHECK(*values.at(parsed.root(), "code") == "int x;");
  CHECK(values.find(parsed.root(), "type") == nullptr);
  CHECK(values.names(parsed[1]) == std::vector<std::string_view>{"code", "type"});

  equations.define(3, {2, "beyond"}, [=] { return made(""); });
  CHECK(testing::placed(equations.evaluate(parsed)) ==
        "1:5: an equation of production 3 names position 2, but this type ends at position 1");
}
