#include <razbor/questions.hpp>
#include <doctest/doctest.h>
#include "grammars.hpp"

namespace rz = razbor;
using namespace testing;

namespace {

std::uint64_t tree_count(const std::string& grammar, std::string_view input) {
  const auto parses = rz::all_parses(arrows(grammar), input);
  return parses ? parses.value().count() : 0;
}

std::vector<std::size_t> left_parse(const rz::forest& parses, std::uint64_t number) {
  return parses.tree_at(number).value().left_parse();
}

// Counts leftmost derivations one by one. Needs a grammar with no empty or unit production.
std::uint64_t derivations(const bnf_grammar& grammar, std::vector<symbol> stack,
                          const sentence& input, std::size_t read = 0) {
  if (stack.empty() || stack.size() > input.size() - read)
    return stack.empty() && read == input.size();
  const symbol top = stack.back();
  stack.pop_back();
  if (!top.is_rule)
    return top.index == input[read] ? derivations(grammar, stack, input, read + 1) : 0;
  std::uint64_t count = 0;
  for (const production& each : grammar.productions) {
    std::vector<symbol> longer = stack;
    longer.insert(longer.end(), each.right.rbegin(), each.right.rend());
    if (each.rule == top.index) count += derivations(grammar, longer, input, read);
  }
  return count;
}

std::vector<std::string> letters_of(std::string_view text) {
  std::vector<std::string> made;
  for (const char c : text) made.emplace_back(1, c);
  return made;
}

const std::string amb = "E -> E + E | E * E | a";
const std::string matched =
    "S -> M | U, M -> if b then M else M | a, U -> if b then S | if b then M else U";

constexpr rz::rule<> start{"start"}, item{"item"};
constexpr auto name = rz::token("name", "[a-c]{1,2}");
constexpr auto keywords = rz::grammar(
    rz::skip("\n"), start = +item,
    item = "a" >> name >> name | rz::nocase("ab") >> rz::token("text", R"(\"[^"]*\"|\u{44F}+)") |
           "(" >> rz::operators(name, rz::nonassoc(rz::op("<"))) >> ")");
constexpr auto glued = rz::grammar(start = rz::token("digits", "[0-9]+") >> "0");
constexpr auto guarded = rz::grammar(start = rz::not_followed_by("a") >> (rz::lit("a") | "b"));

}  // namespace

TEST_CASE("AM: the number of trees") {
  const std::string nested = "if b then if b then a else a";
  CHECK(tree_count(amb, "a + a * a") == 2);
  CHECK(tree_count(amb, "a + a + a + a") == 5);
  CHECK(tree_count(expr, "a + a * a") == 1);
  CHECK(tree_count(dangling_else, nested) == 2);
  CHECK(tree_count("S -> if E then S S' | a, E -> b, S' -> ε | else S", nested) == 2);
  CHECK(tree_count(matched, nested) == 1);
  CHECK(tree_count("A -> A A | a", "a a a") == 2);
  CHECK(tree_count("A -> a A | A b | c", "a c b") == 2);
  CHECK(tree_count("S -> a A | a B, A -> b, B -> b", "a b") == 2);
}

TEST_CASE("counts are exact up to 64 bits, and trees come on demand") {
  CHECK(tree_count("A -> A A | a", std::string(37, 'a')) == 11959798385860453492U);  // Catalan(36)
  const std::string input(60, 'a');
  const rz::forest parses = rz::all_parses(arrows("A -> A A | a"), input).value();
  CHECK(parses.count() == UINT64_MAX);
  CHECK(!parses.is_infinite());
  CHECK(left_parse(parses, UINT64_MAX - 1).size() == 119);
  CHECK(!rz::all_parses(arrows(expr), "a").value().tree_at(1));
}

TEST_CASE("a cycle gives endlessly many trees, all different") {
  for (const char* const cyclic : {"S -> S | a", "S -> S S | a | ε", "S -> A a, A -> A A | ε"}) {
    const rz::forest parses = rz::all_parses(arrows(cyclic), "a").value();
    CHECK(parses.is_infinite());
    std::set<std::vector<std::size_t>> trees;
    for (std::uint64_t number = 0; number != 40; ++number) trees.insert(left_parse(parses, number));
    CHECK(trees.size() == 40);
  }
  CHECK(tree_count("S -> a | B b, B -> B | a", "a") == 1);
}

TEST_CASE("the forest has as many trees as there are derivations") {
  random_source random(3);
  for (std::size_t round = 0; round != rounds(60); ++round) {
    bnf_grammar plain = random_bnf(random);
    for (production& each : plain.productions)
      if (each.right.empty() || (each.right.size() == 1 && each.right[0].is_rule))
        each.right.push_back({false, 0});
    const ebnf_grammar source = to_ebnf(plain);
    INFO(describe(source));
    const rz::any_grammar grammar = loaded(source);
    std::size_t shortest = 6;
    recogniser(plain).for_each_input(5, [&](const sentence& input, const judgement& verdict) {
      if (!verdict.accepted) return;
      const std::string text = spell(source, input);
      const rz::forest parses = rz::all_parses(grammar, text).value();
      CHECK(parses.count() == derivations(plain, {{true, 0}}, input));
      if (parses.count() > 1) shortest = std::min(shortest, input.size());
    });
    const rz::ambiguity answer = rz::shortest_ambiguity(grammar, {.max_length = 5}).value();
    CHECK(answer.length == shortest);
    CHECK(answer.found == (shortest != 6));
  }
}

TEST_CASE("the forest is the reference for every engine") {
  random_source random(11);
  std::map<rz::engine_kind, std::size_t> compared;
  for (std::size_t round = 0; round != rounds(250); ++round) {
    const ebnf_grammar source = random_grammar(random);
    const bnf_grammar plain = to_bnf(source);
    INFO(describe(source));
    const rz::any_grammar grammar = loaded(source);
    recogniser(plain).for_each_input(3, [&](const sentence& input, const judgement& verdict) {
      const std::string text = spell(source, input);
      INFO(text);
      const auto parses = rz::all_parses(grammar, text);
      REQUIRE(static_cast<bool>(parses) == verdict.accepted);
      for (const rz::engine_kind engine : rz::engine_kinds) {
        // Ordered choice has another language.
        if (engine == rz::engine_kind::peg || !grammar.fits(engine)) continue;
        ++compared[engine];
        const auto parsed = grammar.parse_tree(text, engine);
        REQUIRE(static_cast<bool>(parsed) == verdict.accepted);
        if (parsed) {
          CHECK(parses.value().count() == 1);
          CHECK(left_parse(parses.value(), 0) == parsed.value().left_parse());
        } else {
          CHECK(parses.error().offset == parsed.error().offset);
          CHECK(parses.error().message() == parsed.error().message());
        }
      }
    });
  }
  CHECK(compared.size() == std::size(rz::engine_kinds) - 1);
}

TEST_CASE("the shortest ambiguous sentence") {
  const rz::any_grammar grammar = arrows(dangling_else);
  const rz::ambiguity answer = rz::shortest_ambiguity(grammar).value();
  REQUIRE(answer.found);
  CHECK(*answer.sentence == "if b then if b then a else a");
  CHECK(std::set{answer.trees[0].left_parse(), answer.trees[1].left_parse()} ==
        std::set<std::vector<std::size_t>>{{1, 4, 2, 4, 3, 3}, {2, 4, 1, 4, 3, 3}});
  CHECK(rz::shortest_ambiguity(arrows(matched)).value().length == 13);
  const rz::ambiguity cut_short = rz::shortest_ambiguity(grammar, {.max_steps = 200}).value();
  CHECK((!cut_short.found && cut_short.length < 9));
}

TEST_CASE("random sentences are valid, varied and repeatable") {
  const rz::any_grammar grammar = rz::any_grammar::of<keywords>();
  const auto texts = rz::random_sentences(grammar, {.count = 100, .seed = 5}).value();
  for (const std::string& text : texts) CHECK_MESSAGE(grammar.match(text), text);
  CHECK(std::set(texts.begin(), texts.end()).size() > 80);
  CHECK(rz::random_sentences(grammar, {.count = 100, .seed = 5}).value() == texts);
  CHECK(rz::random_sentences(grammar, {.count = 100, .seed = 6}).value() != texts);

  random_source random(5);
  for (std::size_t round = 0; round != rounds(100); ++round) {
    const ebnf_grammar source = random_grammar(random);
    INFO(describe(source));
    const rz::any_grammar any = loaded(source);
    const auto made = rz::random_sentences(any, {.count = 4, .seed = round, .max_length = 12});
    if (!made) {
      CHECK(made.error().message().starts_with("the grammar has no sentence"));
      continue;
    }
    for (const std::string& text : made.value()) {
      CHECK(rz::all_parses(any, text));
      CHECK(std::ranges::count(text, ' ') < 12);
    }
  }
}

TEST_CASE("what has no answer is refused by name") {
  CHECK(rz::random_sentences(rz::any_grammar::of<glued>()).error().message() ==
        "found no text that reads back as `0` in its place");
  const rz::any_grammar looks = rz::any_grammar::of<guarded>();
  CHECK(rz::random_sentences(looks, {.count = 9}).value() == std::vector<std::string>(9, "b"));
  CHECK(rz::all_parses(looks, "b").error().message() ==
        "rule start uses lookahead, which is not context-free");
}

TEST_CASE("CH: Chomsky types") {
  const auto type = [](std::string_view rules) { return rz::chomsky_type(rules).value(); };
  CHECK(type("S -> a S | b") == 3);
  CHECK(type("S -> S a | b") == 3);
  CHECK(type("S -> a A | c\nA -> S b") == 2);
  CHECK(type("S -> a S b | a b") == 2);
  CHECK(type("S -> a S B c | a b c\nc B -> B c\nb B -> b b") == 1);
  CHECK(type("S -> a c S b c S\nc S -> ε") == 0);
  CHECK(type("S -> ε | a B\na B -> a b") == 1);
  CHECK(type("S -> ε | a B\na B -> a S") == 0);
  CHECK(rz::chomsky_type(arrows("S -> S a | b")).value() == 3);
  CHECK(rz::chomsky_type(arrows("S -> a A | c, A -> S b")).value() == 2);
  CHECK(rz::chomsky_type("S -> a\na b -> c").error().line == 2);
}

TEST_CASE("PD: a deterministic pushdown automaton") {
  const std::string moves =
      "0 c Z -> 0 C Z\n0 c C -> 0 C C\n0 b C -> 1\n1 b C -> 1 ε\n1 ε Z -> 2\nstart 0 Z\n";
  for (const char* const last_line : {"final 2", "# by empty stack"}) {
    const rz::pushdown_automaton automaton = rz::read_pushdown_automaton(moves + last_line).value();
    CHECK(rz::simulate(automaton, letters_of("cb")).moves == std::vector<std::size_t>{0, 2, 4});
    CHECK(rz::simulate(automaton, letters_of("cccbbb")).outcome == rz::pushdown_run::accepted);
    for (const char* const input : {"ccb", "cbb", "cbcb", ""})
      CHECK(rz::simulate(automaton, letters_of(input)).outcome == rz::pushdown_run::rejected);
  }
  CHECK(rz::simulate(rz::read_pushdown_automaton("start 0 Z\nfinal 1\n0 ε Z -> 0 Z Z").value(), {},
                     99)
            .outcome == rz::pushdown_run::undecided);
  CHECK(rz::read_pushdown_automaton("start 0 Z\n0 a ε -> 1").error().column == 5);
  const rz::pushdown_automaton odd{
      "start", "#", {"a b"}, {{"\"", "ε", "\\", "\x1B\xFF", {"\n\u202C", "->"}}}};
  CHECK(rz::read_pushdown_automaton(rz::to_text(odd)).value() == odd);
}

TEST_CASE("a grammar's pushdown automaton accepts its language") {
  CHECK(rz::simulate(rz::to_pushdown_automaton(arrows(expr)).value(), letters_of("a+*a")).outcome ==
        rz::pushdown_run::rejected);
  random_source random(13);
  std::size_t accepted = 0;
  for (std::size_t round = 0; round != rounds(40); ++round) {
    const ebnf_grammar source = random_grammar(random);
    const bnf_grammar plain = to_bnf(source);
    INFO(describe(source));
    const rz::pushdown_automaton automaton = rz::to_pushdown_automaton(loaded(source)).value();
    recogniser(plain).for_each_input(2, [&](const sentence& input, const judgement& verdict) {
      std::vector<std::string> words;
      for (const std::size_t terminal : input) words.push_back(source.terminals[terminal]);
      const auto outcome = rz::simulate(automaton, words, 500).outcome;
      CHECK(outcome !=
            (verdict.accepted ? rz::pushdown_run::rejected : rz::pushdown_run::accepted));
      accepted += outcome == rz::pushdown_run::accepted ? 1 : 0;
    });
  }
  CHECK(accepted > 40);
}
