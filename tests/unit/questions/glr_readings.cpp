// `glr` with run-time tables: against `all_parses` on random grammars, and its work on hard ones.
#include <razbor/glr.hpp>
#include <razbor/questions.hpp>
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <support/runtime_model.hpp>
#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <vector>

using namespace testing;
using razbor::any_grammar;

namespace {

struct runtime_glr {
  explicit runtime_glr(const any_grammar& source)
      : grammar(source),
        analyses(detail::grammar_access::analyses(grammar)),
        fault(to_string_view(
            analyses.get<detail::first_fault<detail::lexer_fault_stage, detail::glr_fault_stage>>()
                .fault)) {
    if (fault.empty()) tables = analyses.get<detail::glr_tables_stage>();
  }

  razbor::result<razbor::tree> parse_tree(std::string_view text,
                                          const razbor::options& limits = {}) const {
    detail::session run(text, limits);
    const detail::run_time_reader reader(analyses, text);
    detail::tree_builder_for<detail::run_time_reader> builder(text, analyses.names(), reader);
    detail::tree_listener<decltype(builder)> listener{&analyses.productions(), builder};
    if (check_with_glr(run, tables, reader, listener)) return {std::in_place, builder.finish()};
    REQUIRE(bool{run.failure});
    return razbor::result<razbor::tree>(*run.failure);
  }

  std::size_t work(std::string_view text) const {
    const razbor::options limits;
    detail::session run(text, limits);
    detail::run_time_reader reader(analyses, text);
    detail::silent_listener listener;
    detail::glr_machine machine(run, tables, detail::given_lr_tables{tables.plain}, listener);
    detail::raw_token last{};
    REQUIRE(machine.run(last, reader) != detail::lr_outcome::rejected);
    REQUIRE(!run.failure);
    return machine.graph_work();
  }

  any_grammar grammar;
  const detail::grammar_analyses& analyses;
  std::string_view fault;
  detail::glr_tables tables{};
};

any_grammar load(const ebnf_grammar& written) {
  return detail::grammar_access::make(runtime_model(written).model);
}

// Straight from the definition, by the transitive closure.
bool has_cycle(const bnf_grammar& grammar) {
  const bnf_sets sets(grammar);
  std::vector<std::uint64_t> derives(grammar.rule_count);
  for (std::size_t round = 0; round != grammar.rule_count; ++round)
    for (const production& each : grammar.productions)
      for (const symbol& part : each.right)
        if (part.is_rule && std::ranges::all_of(each.right, [&](const symbol& other) {
              return &other == &part || (other.is_rule && sets.nullable[other.index] != 0);
            }))
          derives[each.rule] |= only(part.index) | derives[part.index];
  for (std::size_t rule = 0; rule != grammar.rule_count; ++rule)
    if ((derives[rule] & only(rule)) != 0) return true;
  return false;
}

template <class Visitor>
void for_each_text(const ebnf_grammar& written, const bnf_grammar& plain, random_source& random,
                   Visitor visit) {
  recogniser reference(plain);
  const auto spelled = [&](const sentence& input, const judgement&) {
    const std::string text = spell(written, input);
    CAPTURE(text);
    visit(text);
  };
  reference.for_each_input(2, spelled);
  for (int round = 0; round != 12; ++round)
    spelled(reference.random_input(random, random.between(3, 12)), {});
}

// Counts in `seen` the texts with no, one and more readings.
void compare(const runtime_glr& parser, std::string_view text, std::size_t (&seen)[3]) {
  const auto wanted = all_parses(parser.grammar, text);
  const auto found = parser.parse_tree(text);
  if (!wanted) {
    REQUIRE(!found);
    REQUIRE(found.error().message() == wanted.error().message());
    REQUIRE(found.error().offset == wanted.error().offset);
    REQUIRE(found.error().incomplete() == wanted.error().incomplete());
    ++seen[0];
  } else if (wanted.value().count() == 1) {
    REQUIRE(found);
    REQUIRE(found.value().right_parse() == wanted.value().tree_at(0).value().right_parse());
    ++seen[1];
  } else {
    REQUIRE(!found);
    REQUIRE(found.error().kind == razbor::error_kind::ambiguous);
    REQUIRE(found.error().offset + found.error().length <= text.size());
    ++seen[2];
  }
}

TEST_CASE("glr agrees with all_parses, and refuses exactly the grammars with a cycle") {
  random_source random(1);
  std::size_t seen[3] = {};
  for (std::size_t round = rounds(500); round != 0; --round) {
    const bnf_grammar plain = random_reduced_bnf(random);
    const ebnf_grammar written = to_ebnf(plain);
    INFO(describe(written));
    const runtime_glr parser(load(written));
    REQUIRE(parser.fault.empty() == !has_cycle(plain));
    if (parser.fault.empty() && parser.tables.forks.actions.size != 0)
      for_each_text(written, plain, random, [&](auto& text) { compare(parser, text, seen); });
  }
  CHECK(std::ranges::min(seen) > 300);
}

TEST_CASE("glr agrees with all_parses on options and repetitions") {
  random_source random(2);
  std::size_t seen[3] = {};
  for (std::size_t round = rounds(600); round != 0; --round) {
    const ebnf_grammar written =
        random_ebnf(random, {form::sequence, form::sequence, form::choice, form::optional,
                             form::star, form::plus, form::separated, form::action});
    const bnf_grammar plain = to_bnf(written);
    if (!bnf_sets(plain).is_reduced()) continue;
    INFO(describe(written));
    const runtime_glr parser(load(written));
    REQUIRE(parser.fault.empty() == !has_cycle(plain));
    if (parser.fault.empty() && parser.tables.forks.actions.size != 0)
      for_each_text(written, plain, random, [&](auto& text) { compare(parser, text, seen); });
  }
  CHECK(std::ranges::min(seen) > 100);
}

// The production of each rule in a tree, with the tokens that it covers.
struct use_lister {
  using place = std::tuple<std::string_view, std::size_t, std::size_t>;

  void enter(razbor::tree_node) { starts.push_back(tokens); }
  void token(razbor::tree_node) { ++tokens; }
  void leave(razbor::tree_node node) {
    uses.emplace_back(place{node.name(), starts.back(), tokens}, node.production());
    starts.pop_back();
  }

  std::size_t tokens = 0;
  std::vector<std::size_t> starts;
  std::vector<std::pair<place, std::size_t>> uses;
};

// The trees in which no rule has a more preferred alternative for the same tokens.
std::vector<razbor::tree> preferred_trees(const razbor::forest& all,
                                          const std::vector<std::uint32_t>& preferences) {
  std::vector<use_lister> listed(all.count());
  std::map<use_lister::place, std::uint32_t> best;
  for (std::size_t i = 0; i != listed.size(); ++i) {
    all.tree_at(i).value().root().walk(listed[i]);
    for (const auto& [place, number] : listed[i].uses)
      best[place] = std::max(best[place], preferences[number]);
  }
  std::vector<razbor::tree> left;
  for (std::size_t i = 0; i != listed.size(); ++i)
    if (std::ranges::all_of(listed[i].uses, [&](const auto& use) {
          return best[use.first] == preferences[use.second];
        }))
      left.push_back(all.tree_at(i).value());
  return left;
}

TEST_CASE("prefer leaves the trees that no other alternative beats") {
  random_source random(3);
  std::size_t decided = 0;
  std::size_t undecided = 0;
  for (std::size_t round = rounds(300); round != 0; --round) {
    const bnf_grammar plain = random_reduced_bnf(random);
    const ebnf_grammar written = to_ebnf(plain);
    INFO(describe(written));
    runtime_glr parser(load(written));
    if (!parser.fault.empty() || parser.tables.forks.actions.size == 0) continue;
    std::vector<detail::glr_production> productions;
    std::vector<std::uint32_t> preferences(plain.productions.size() + 1);
    for (const detail::glr_production& each : parser.tables.forks.productions) {
      preferences[each.number] = static_cast<std::uint32_t>(random.below(3));
      productions.push_back({preferences[each.number], each.number});
    }
    parser.tables.forks.productions.data = productions.data();
    for_each_text(written, plain, random, [&](const std::string& text) {
      const auto all = all_parses(parser.grammar, text);
      if (!all || all.value().count() == 1 || all.value().count() > 20) return;
      const std::vector<razbor::tree> wanted = preferred_trees(all.value(), preferences);
      const auto found = parser.parse_tree(text);
      REQUIRE(found.has_value() == (wanted.size() == 1));
      if (found) REQUIRE(found.value().right_parse() == wanted[0].right_parse());
      ++(found ? decided : undecided);
    });
  }
  CHECK(decided > 50);
  CHECK(undecided > 50);
}

constexpr razbor::rule<> start{"start"}, gap{"gap"}, first{"first"}, second{"second"};
using razbor::empty;

constexpr auto wide =
    razbor::grammar(start = start >> start >> start >> start >> start | start >> gap >> start | "x",
                    gap = empty | empty);  // NOLINT(misc-redundant-expression): two readings
constexpr auto hidden = razbor::grammar(start = gap >> start >> "y" | "x", gap = empty);
constexpr auto late = razbor::grammar(start = +(first >> "x" >> "!" | second >> "x" >> "?" | "y"),
                                      first = "x", second = "x");
constexpr auto twins =
    razbor::grammar(start = first >> "!" | second >> "?", first = "(" >> first >> ")" | gap >> "x",
                    second = gap >> "(" >> second >> ")" | "x", gap = empty);

std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  while (times-- != 0) text += piece;
  return text;
}

TEST_CASE("the work is at most cubic, linear where it can be, and none without a conflict") {
  const runtime_glr worst(any_grammar::of<wide>());
  // Twice the input: about 8 times the work, and a fourth power would give 16.
  CHECK(worst.work(repeated("x", 60)) < 10 * worst.work(repeated("x", 30)));

  const runtime_glr behind(any_grammar::of<hidden>());
  CHECK(behind.work("x" + repeated("y", 500)) < 11 * behind.work("x" + repeated("y", 50)));

  const runtime_glr local(any_grammar::of<late>());
  CHECK(local.work(repeated("y", 100)) == 0);
  CHECK(local.work("xx!" + repeated("y", 100)) == local.work("xx!"));
  CHECK(local.work(repeated("xx?y", 100)) == 100 * local.work("xx?"));
}

TEST_CASE("max_depth holds while there are several stacks") {
  const runtime_glr parser(any_grammar::of<twins>());
  const razbor::options limits{.max_depth = 30};
  for (const char* const last : {"!", "?"}) {
    const auto nested = [&](std::size_t depth) {
      return repeated("(", depth) + "x" + repeated(")", depth) + last;
    };
    CHECK(parser.parse_tree(nested(29), limits));
    CHECK(parser.parse_tree(nested(31), limits).error().kind == razbor::error_kind::too_deep);
  }
  const razbor::error endless = parser.parse_tree(repeated("(", 100000), limits).error();
  CHECK(endless.kind == razbor::error_kind::too_deep);
  CHECK(endless.offset == 30);
}

}  // namespace
