#include <razbor/transform.hpp>
#include <doctest/doctest.h>
#include "grammars.hpp"

namespace rz = razbor;
using namespace testing;
using enum rz::transformation;

namespace {

rz::any_grammar after(const rz::any_grammar& grammar, rz::transformation step) {
  const auto made = rz::transform(grammar, step);
  REQUIRE(made);
  return made.value();
}

// The start rule, then the productions in an order that does not depend on the grammar's.
std::string listed(const rz::any_grammar& grammar) {
  const detail::grammar_analyses& g = detail::grammar_access::analyses(grammar);
  std::multiset<std::string> lines;
  for (std::size_t p = 1; p != g.productions().productions.size; ++p) {
    detail::message out;
    out << detail::production_text{g.bottom_up_rules(), g.productions(), p};
    lines.emplace(out.text.data, out.text.size);
  }
  std::string text(to_string_view(g.written().syntax.rules[0].name));
  for (const std::string& line : lines) text += "; " + line;
  return text;
}

void check_case(rz::transformation step, const std::string& source, const std::string& expected) {
  CHECK(listed(after(arrows(source), step)) == listed(arrows(expected)));
}

std::set<sentence> short_sentences(const ebnf_grammar& grammar) {
  const bnf_grammar plain = testing::to_bnf(grammar);
  std::set<sentence> found;
  recogniser(plain).for_each_input(4, [&](const sentence& input, const judgement& verdict) {
    if (verdict.accepted) found.insert(input);
  });
  return found;
}

bool has_the_promised_form(const rz::any_grammar& grammar, rz::transformation step) {
  const detail::grammar_analyses& g = detail::grammar_access::analyses(grammar);
  const detail::analysed_rules& rules = g.rules_as_written();
  const detail::bnf& plain = g.productions();
  detail::arena memory;
  if (step == remove_unreachable) return rules.graph.reachable_count == rules.syntax.rules.size;
  if (step == remove_useless) return find_useless_rule(rules, memory).size == 0;
  if (step == remove_left_recursion) return find_left_recursion(rules, memory).size == 0;
  if (step == remove_unproductive)
    return std::ranges::all_of(rules.syntax.rules, [&](const detail::rule_definition& rule) {
      return (rules.first.traits[rule.root] & detail::trait::productive) != 0;
    });
  std::set<std::pair<std::size_t, std::size_t>> heads;
  for (std::size_t p = 1; p != plain.productions.size; ++p) {
    const std::size_t left = plain.productions[p].left;
    const auto right = plain.right_side(p);
    if (plain.productions[p].number != p ||
        (step == remove_empty_rules && right.size == 0 &&
         (left != 1 || rules.graph.callers[0].size != 0)) ||
        (step == remove_unit_rules && right.size == 1 && right[0] >= plain.token_count) ||
        (step == left_factor && !heads.emplace(left, right.size != 0 ? right[0] : 0).second))
      return false;
  }
  return true;
}

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr rz::rule<int> sum{"sum"}, atom{"atom"}, unused{"unused"};
constexpr auto sums =
    rz::grammar(sum = (sum >> "+" >> atom).map([](int a, int b) { return a + b; }) | atom,
                atom = number | "(" >> sum >> ")", unused = "-" >> number);
constexpr auto& tidy = rz::transformed<sums, remove_useless>;
constexpr auto& predictive = rz::transformed<tidy, remove_left_recursion>;

constexpr rz::rule<> start{"start"}, endless{"endless"};
constexpr auto ordered =
    rz::grammar(start = "a" >> endless || rz::lit("a") >> "b" || "a", endless = "c" >> endless);
constexpr auto table = rz::grammar(
    start = rz::operators(rz::lit("a"), rz::nonassoc(rz::op("<")), rz::left(rz::op("+"))),
    endless = "c" >> endless);

}  // namespace

TEST_CASE("GT1 to GT4: useless symbols") {
  check_case(remove_unproductive, "S -> a S a | b A d | c, A -> c B d | a A d, B -> d A f",
             "S -> a S a | c");
  check_case(remove_unreachable, "S -> a S b | c, A -> b S | a", "S -> a S b | c");
  check_case(remove_useless, "S -> a c, A -> c B C, B -> a S A, C -> b c | d", "S -> a c");
  const std::string in_order = "S -> A B | a, A -> b, B -> B c";
  check_case(remove_useless, in_order, "S -> a");
  CHECK(listed(after(after(arrows(in_order), remove_unreachable), remove_unproductive)) ==
        listed(arrows("S -> a, A -> b")));
}

TEST_CASE("GT5 to GT8: empty and unit rules") {
  check_case(remove_empty_rules, "S -> a S b S | ε",
             "S' -> S | ε, S -> a S b S | a S b | a b S | a b");
  check_case(remove_empty_rules, "S -> A B c, A -> a | ε, B -> A A | b",
             "S -> A B c | A c | B c | c, A -> a, B -> A A | A | b");
  check_case(remove_unit_rules, expr,
             "E -> E + T | T * F | ( E ) | a, T -> T * F | ( E ) | a, F -> ( E ) | a");
  check_case(remove_unit_rules, "S -> A | a, A -> S | b", "S -> a | b, A -> a | b");
}

TEST_CASE("GT9 to GT12: left recursion") {
  check_case(remove_left_recursion, expr,
             "E -> T E', E' -> + T E' | ε, T -> F T', T' -> * F T' | ε, F -> ( E ) | a");
  check_case(remove_left_recursion, "S -> S a | b", "S -> b S', S' -> a S' | ε");
  check_case(remove_left_recursion, "S -> A a | b, A -> A c | S d | ε",
             "S -> A a | b, A -> b d A' | A', A' -> c A' | a d A' | ε");
  check_case(remove_left_recursion, "S -> A a | d, A -> S b",
             "S -> A a | d, A -> d b A', A' -> a b A' | ε");
}

TEST_CASE("GT13 and GT14: left factoring") {
  check_case(left_factor, dangling_else, "S -> if E then S S' | a, E -> b, S' -> ε | else S");
  check_case(left_factor, "A -> a b c | a b d | a e | f",
             "A -> a A' | f, A' -> b A'' | e, A'' -> c | d");
}

TEST_CASE("a new rule takes no name that is in use") {
  check_case(remove_left_recursion, "S -> S a | S', S' -> b",
             "S -> S' S'', S'' -> a S'' | ε, S' -> b");
}

TEST_CASE("every transformation keeps the language of random grammars") {
  random_source random(7);
  for (std::size_t round = 0; round != rounds(150); ++round) {
    const ebnf_grammar source = random_grammar(random);
    INFO(describe(source));
    const rz::any_grammar grammar = loaded(source);
    const std::set<sentence> language = short_sentences(source);
    const bool is_empty = !bnf_sets(testing::to_bnf(source)).productive[0];
    for (const auto step :
         {remove_unproductive, remove_unreachable, remove_useless, remove_empty_rules,
          remove_unit_rules, remove_left_recursion, left_factor, rz::transformation::to_bnf}) {
      INFO(static_cast<int>(step));
      const auto made = rz::transform(grammar, step);
      if (!made) {
        CHECK(made.error().message().find(is_empty ? "is empty" : "limit") != std::string::npos);
      } else if (model_in(made.value()).syntax.nodes.size < 200) {  // the recogniser is slow
        CHECK(has_the_promised_form(made.value(), step));
        CHECK(short_sentences(to_ebnf(model_in(made.value()))) == language);
      }
    }
  }
}

TEST_CASE("growth stops at a limit") {
  std::string text = "S ->";
  std::string optionals;
  for (char c = 'a'; c <= 'z'; ++c) {
    const std::string name{'N', c};
    text += " " + name;
    optionals += ", " + name + " -> ε | " + c;
  }
  const auto made = rz::transform(arrows(text + optionals), remove_empty_rules);
  REQUIRE(!made);
  CHECK(made.error().message().find("limit of 1000000") != std::string::npos);
}

TEST_CASE("order and levels survive pruning, and stop the other transformations") {
  const rz::any_grammar choices = rz::any_grammar::of<ordered>();
  CHECK(after(choices, remove_useless).match("a"));
  CHECK(after(choices, remove_useless).match("ab"));
  CHECK(
      rz::transform(choices, left_factor).error().message().starts_with("rule start uses ordered"));
  const rz::any_grammar levels = after(rz::any_grammar::of<table>(), remove_useless);
  for (const auto engine : {rz::engine_kind::descent, rz::engine_kind::lalr1}) {
    CHECK(levels.match("a+a<a+a", engine));
    CHECK(!levels.match("a<a<a", engine));
  }
  CHECK(rz::transform(levels, left_factor).error().message().find("operator table") !=
        std::string::npos);
}

TEST_CASE("at compile time") {
  static_assert(!rz::fits<sums> && !rz::is_ll1<tidy> && rz::is_ll1<predictive>);
  static_assert(rz::first<predictive>(rz::rule<>{"sum'"}).is({"+"}));
  static_assert(rz::match<predictive>("1+(2+3)") && !rz::match<predictive>("1+"));
  static_assert(!rz::fits<rz::transformed<ordered, left_factor>>);
  CHECK(rz::to_sexpr(rz::parse_tree<predictive>("1+2").value()) ==
        R"((sum (atom (number "1")) (sum' "+" (atom (number "2")) (sum'))))");
}
