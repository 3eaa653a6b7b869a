// The reports on a C++ grammar. The workbench's tests hold the textbook's tables and traces.
#include <razbor/razbor.hpp>
#include <razbor/report.hpp>
#include <razbor/text/read_grammar.hpp>
#include <doctest/doctest.h>
#include <functional>

namespace rz = razbor;
using enum rz::engine_kind;

namespace {

constexpr rz::rule<int> sum{"sum"};
constexpr rz::rule<> start{"start"}, missing{"missing"};
constexpr auto sums = rz::grammar(sum = rz::operators(rz::token("number", "[0-9]+").as<int>(),
                                                      rz::left(rz::op("+", std::plus{}))));
constexpr auto broken = rz::grammar(start = missing);

bool has(const rz::result<std::string>& text, std::string_view part) {
  return text.value().find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("a grammar with actions has every report") {
  const rz::any_grammar grammar = rz::any_grammar::of<sums>();
  CHECK(rz::suggested_engine(grammar) == descent);
  CHECK(rz::conflicts_of(grammar, lalr1).empty());
  CHECK(has(rz::check_text(grammar, lalr1), "5 states, 1 settled\n"));
  CHECK(has(rz::check_text(rz::read_grammar("S -> a b | a c").value(), rz::engine_kind::ll1),
            "\nThis grammar is LALR(1): use razbor::lalr1\n"));
  CHECK(has(rz::sets_text(grammar), "sum   no        number"));
  CHECK(has(rz::table_text(grammar, lalr1), "\n4              r2   r2\n"));
  CHECK(has(rz::trace_text(grammar, "1+2", lalr1), "reduce 2: sum = sum \"+\" sum\n"));
  CHECK(has(rz::trace_text(grammar, "1+2", descent), "expand 2: sum = sum \"+\" sum\n"));
  CHECK(has(rz::dfa_dot(grammar), "[label=\"[0-9]\"]"));
  CHECK(has(rz::lr_automaton_dot(grammar), "sum = sum \\\"+\\\" • sum"));
  CHECK(has(rz::railroad_svg(grammar), ">number</text>"));
  CHECK(has(rz::report_html(grammar, "<sums>"), "<h1>&lt;sums&gt;</h1>"));
}

TEST_CASE("a grammar with a mistake gives that instead") {
  const rz::any_grammar grammar = rz::any_grammar::of<broken>();
  const rz::engine_kind engine = rz::suggested_engine(grammar);
  for (const rz::result<std::string>& text :
       {rz::check_text(grammar, engine), rz::sets_text(grammar), rz::table_text(grammar, engine),
        rz::trace_text(grammar, "", engine), rz::dfa_dot(grammar), rz::lr_automaton_dot(grammar),
        rz::railroad_svg(grammar), rz::report_html(grammar)})
    CHECK(text.error().message().starts_with("rule missing is undefined"));
  CHECK(rz::conflicts_of(grammar, lalr1).size() == 1);
}
