// The names of the library behind the workbench. ../commands has the whole text of its reports.
#include <razbor/questions.hpp>
#include <razbor/report.hpp>
#include <razbor/text.hpp>
#include <razbor/transform.hpp>
#include <doctest/doctest.h>
#include <string>
#include <vector>

namespace rz = razbor;

namespace {

rz::any_grammar read(std::string_view text) { return rz::read_grammar(text).value(); }

bool holds(const rz::result<std::string>& text, std::string_view part) {
  return text.value().find(part) != std::string::npos;
}

}  // namespace

// The manual's own program uses `transformed`.
TEST_CASE("transformations") {
  using enum rz::transformation;
  const auto after = [](rz::transformation step, std::string_view text) {
    return rz::to_text(rz::transform(read(text), step).value());
  };
  CHECK(after(remove_unproductive, "S = 'a' | U; U = 'a' U;") == "S = \"a\";\n");
  CHECK(after(remove_unreachable, "S = 'a'; U = 'a';") == "S = \"a\";\n");
  CHECK(after(remove_useless, "S = 'a' | U V; U = 'a' U; V = 'a';") == "S = \"a\";\n");
  CHECK(after(to_bnf, "S = 'a' {'b'};") == "S = \"a\" S';\nS' = \"b\" S' | %empty;\n");
  CHECK(after(remove_empty_rules, "S = 'a' B; B = 'b' | ;") ==
        "S = \"a\" B | \"a\";\nB = \"b\";\n");
  CHECK(after(remove_unit_rules, "S = B; B = 'b';").starts_with("S = \"b\";\n"));
  CHECK(after(remove_left_recursion, "S = S 'b' | 'a';").ends_with("S' = \"b\" S' | %empty;\n"));
  CHECK(after(left_factor, "S = 'a' 'b' | 'a' 'c';") == "S = \"a\" S';\nS' = \"b\" | \"c\";\n");
  CHECK(rz::transform(read("S = 'a' || 'b';"), to_bnf).error().kind ==
        rz::error_kind::invalid_grammar);
}

TEST_CASE("questions") {
  const rz::any_grammar sums = read("E -> E + E | a");
  const rz::forest forest = rz::all_parses(sums, "a+a+a+a").value();
  CHECK(forest.count() == 5);
  CHECK(!forest.is_infinite());
  CHECK(rz::to_sexpr(forest.tree_at(0).value()) != rz::to_sexpr(forest.tree_at(4).value()));

  const rz::ambiguity shortest =
      rz::shortest_ambiguity(sums, rz::ambiguity_options{.max_length = 6, .max_steps = 100'000})
          .value();
  REQUIRE(shortest.found);
  CHECK(shortest.length == 5);
  CHECK(*shortest.sentence == "a + a + a");
  CHECK(shortest.trees.size() == 2);

  CHECK(rz::random_sentences(sums, rz::sentence_options{.count = 2, .seed = 1, .max_length = 1})
            .value() == std::vector<std::string>{"a", "a"});
  CHECK(rz::chomsky_type(sums).value() == 2);
  CHECK(rz::chomsky_type("S -> a B\na B -> b").value() == 0);
}

TEST_CASE("pushdown automata") {
  const rz::pushdown_automaton made = rz::to_pushdown_automaton(read("S -> a S b | c")).value();
  const rz::pushdown_automaton again = rz::read_pushdown_automaton(rz::to_text(made)).value();
  const rz::pushdown_run run = rz::simulate(again, {"a", "c", "b"});
  REQUIRE(run.outcome == rz::pushdown_run::accepted);
  const rz::pushdown_move& move = again.moves[run.moves[0]];
  CHECK(move.state == move.next_state);
  CHECK(move.input.empty());
  CHECK(move.top == "S");
  CHECK(move.replacement == std::vector<std::string>{"a", "S", "b"});
  CHECK(rz::simulate(again, {"a", "c"}).outcome == rz::pushdown_run::rejected);
  CHECK(rz::simulate(again, {"a", "c", "b"}, 1).outcome == rz::pushdown_run::undecided);
}

TEST_CASE("reports") {
  using enum rz::engine_kind;
  const rz::any_grammar grammar = read("S -> a b | a c");
  CHECK(rz::suggested_engine(grammar) == lalr1);
  CHECK(rz::conflicts_of(grammar, ll1).size() == 1);
  CHECK(rz::conflicts_of(grammar, lalr1).empty());
  CHECK(holds(rz::check_text(grammar, lalr1), "5 states"));
  CHECK(holds(rz::sets_text(grammar), "FOLLOW"));
  CHECK(holds(rz::table_text(grammar, lalr1), "r2"));
  CHECK(holds(rz::trace_text(grammar, "a c", lalr1, rz::options{}), "reduce 2"));
  CHECK(holds(rz::dfa_dot(grammar), "digraph"));
  CHECK(holds(rz::lr_automaton_dot(grammar, lr1), "digraph"));
  CHECK(holds(rz::railroad_svg(grammar), "<svg"));
  CHECK(holds(rz::report_html(grammar, "A & B"), "<title>A &amp; B</title>"));
}
