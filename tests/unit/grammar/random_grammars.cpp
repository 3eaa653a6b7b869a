// The analyses, run on random grammars against plain references.
#include <doctest/doctest.h>
#include <support/runtime_model.hpp>
#include <map>
#include <string>

using namespace testing;

namespace {

void check_sets(const ebnf_grammar& grammar) {
  INFO(describe(grammar));
  const bnf_sets wanted(to_bnf(grammar));
  runtime_model source(grammar);
  const runtime_analysis found(source, source.model.syntax);
  REQUIRE((find_useless_rule(found.rules, source.memory).size == 0) ==
          std::all_of(grammar.rules.begin(), grammar.rules.end(), [&](const expression& rule) {
            const auto index = static_cast<std::size_t>(&rule - grammar.rules.data());
            return wanted.productive[index] && wanted.reachable[index];
          }));
  for (std::size_t rule = 0; rule != grammar.rules.size(); ++rule) {
    const detail::node_index root = source.model.syntax.rules[rule].root;
    REQUIRE(found.first.nullable(root) == (wanted.nullable[rule] != 0));
    REQUIRE(to_terminals(found.first[root], grammar.terminals.size()) == wanted.first[rule]);
    if (wanted.is_reduced())
      REQUIRE(to_terminals(found.follow[root], grammar.terminals.size()) == wanted.follow[rule]);
  }
}

// The fewest tokens after which a leftmost derivation expands `rule` while both `one` and `other`
// can lead to `terminal`. Relaxes distances over pairs of a rule and what can come after it.
std::size_t shortest_prefix(const bnf_grammar& grammar, const production& one,
                            const production& other, terminal_set terminal) {
  constexpr std::size_t far = 1000;
  const bnf_sets sets(grammar);
  std::vector<std::size_t> length(grammar.rule_count, far);
  std::map<std::pair<std::size_t, terminal_set>, std::size_t> distance{{{0, grammar.end()}, 0}};
  for (std::size_t pass = 0; pass != 4 * grammar.rule_count; ++pass)
    for (const production& each : grammar.productions) {
      std::size_t before = 0;
      for (std::size_t i = 0; i != each.right.size(); ++i) {
        const symbol item = each.right[i];
        for (const auto& [place, known] : distance) {
          if (!item.is_rule || place.first != each.rule) continue;
          std::size_t& best =
              distance.try_emplace({item.index, sets.next(each, i + 1, place.second)}, far)
                  .first->second;
          best = std::min(best, known + before);
        }
        before += item.is_rule ? length[item.index] : 1;
      }
      length[each.rule] = std::min(length[each.rule], before);
    }
  std::size_t best = far;
  for (const auto& [place, known] : distance)
    if (place.first == one.rule &&
        (sets.next(one, 0, place.second) & sets.next(other, 0, place.second) & terminal) != 0)
      best = std::min(best, known);
  return best;
}

sentence example_in(std::string_view message) {
  constexpr std::string_view heading = "Shortest input:";
  message.remove_prefix(message.find(heading) + heading.size());
  sentence input;
  for (; message[1] != '.' && message[1] != '('; message.remove_prefix(2))
    input.push_back(static_cast<std::size_t>(message[1] - 'a'));
  return input;
}

}  // namespace

TEST_CASE("nullable, FIRST, FOLLOW and useless rules follow the definitions") {
  random_source random(1);
  for (std::size_t round = rounds(300); round != 0; --round) {
    check_sets(to_ebnf(random_bnf(random)));
    check_sets(random_ebnf(random, {form::sequence, form::sequence, form::choice, form::optional,
                                    form::star, form::plus, form::separated}));
  }
}

TEST_CASE("the LL(1) verdict follows the definition") {
  random_source random(2);
  std::size_t verdicts[2] = {};
  for (std::size_t round = rounds(600); round != 0; --round) {
    const bnf_grammar grammar = random_reduced_bnf(random);
    INFO(describe(to_ebnf(grammar)));
    runtime_model source(to_ebnf(grammar));
    const runtime_analysis found(source, source.model.syntax);
    const bool verdict =
        find_top_down_fault(found.rules, source.memory).size == 0 &&
        find_conflict(found.rules, detail::strategy::textbook).kind == detail::conflict_kind::none;
    REQUIRE(verdict == is_ll1(grammar));
    ++verdicts[verdict];
  }
  CHECK(verdicts[false] > 100);
  CHECK(verdicts[true] > 100);
}

TEST_CASE("the example of a conflict starts a sentence, and no shorter one reaches it") {
  random_source random(3);
  for (std::size_t left = rounds(200); left != 0;) {
    const bnf_grammar grammar = random_reduced_bnf(random);
    runtime_model source(to_ebnf(grammar));
    const runtime_analysis found(source, source.model.syntax);
    if (find_top_down_fault(found.rules, source.memory).size != 0 || is_ll1(grammar)) continue;
    --left;
    const detail::conflict conflict = find_conflict(found.rules, detail::strategy::textbook);
    const std::string_view message = to_string_view(explain(found.rules, conflict, source.memory));
    INFO(describe(to_ebnf(grammar)), std::string(message));

    const sentence example = example_in(message);
    const judgement verdict = recogniser(grammar).judge(example);
    const bool at_end = conflict.token == detail::end_token;
    REQUIRE((verdict.accepted || (!at_end && verdict.position == example.size())));

    const auto production_at = [&](detail::node_index n) -> const production& {
      return grammar.productions[source.model.syntax.nodes[n].production - 1];
    };
    const terminal_set terminal =
        at_end ? grammar.end() : only(conflict.token - detail::first_user_token);
    CHECK(example.size() - (at_end ? 0 : 1) ==
          shortest_prefix(grammar, production_at(conflict.earlier), production_at(conflict.later),
                          terminal));
  }
}
