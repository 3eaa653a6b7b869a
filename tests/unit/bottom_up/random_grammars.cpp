// The bottom-up constructions on random grammars, against the brute-force recogniser.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/runtime_bottom_up.hpp>
#include <support/written_grammar.hpp>
#include <algorithm>
#include <limits>
#include <set>
#include <string>
#include <utility>
#include <vector>

using namespace testing;
using detail::lr_method;
using detail::precedence_method;

namespace {

constexpr lr_method lr_methods[] = {lr_method::slr1, lr_method::lalr1, lr_method::lr1};
constexpr precedence_method precedence_methods[] = {
    precedence_method::simple, precedence_method::weak, precedence_method::operators};

struct lowered : runtime_model, runtime_bnf {
  explicit lowered(const ebnf_grammar& source) : runtime_model(source), runtime_bnf(model) {}
};

// All short inputs that go wrong at their end if at all, and some longer ones.
template <class Visitor>
void for_each_input(const bnf_grammar& grammar, random_source& random, Visitor visit) {
  recogniser reference(grammar);
  reference.for_each_input(3, visit);
  for (int round = 0; round != 8; ++round) {
    const sentence input = reference.random_input(random, random.between(4, 10));
    visit(input, reference.judge(input));
  }
}

// Every parser that fits must give the reference's verdict and error, and all the same derivation.
void check_lr_parsers(const ebnf_grammar& written, const bnf_grammar& plain, runtime_bnf& grammar,
                      random_source& random, std::size_t (&fitted)[3]) {
  std::vector<runtime_lr> parsers;
  for (std::size_t m = 0; m != 3; ++m) {
    const runtime_lr parser(grammar, lr_methods[m]);
    REQUIRE((parser.fits() || parsers.empty()));
    if (parser.fits()) parsers.push_back(parser), ++fitted[m];
  }
  if (parsers.empty()) return;
  for_each_input(plain, random, [&](const sentence& input, const judgement& wanted) {
    const std::string text = spell(written, input);
    CAPTURE(text);
    std::set<std::string> derivations;
    for (const runtime_lr& parser : parsers) {
      tracer trace;
      const razbor::result<void> parsed = parser.parse(text, trace);
      REQUIRE((parsed ? acceptance : to_judgement(written, text, parsed.error())) == wanted);
      derivations.insert(parsed ? trace.reductions() : "");
    }
    REQUIRE(derivations.size() == 1);
  });
}

TEST_CASE("LR parsers agree with the recogniser") {
  random_source random(1);
  std::size_t fitted[3] = {};
  for (std::size_t round = rounds(400); round != 0; --round) {
    const bnf_grammar plain = random_reduced_bnf(random);
    const ebnf_grammar written = to_ebnf(plain);
    INFO(describe(written));
    lowered grammar(written);
    REQUIRE(grammar.fault == "");
    check_lr_parsers(written, plain, grammar, random, fitted);
  }
  CHECK(fitted[0] > 100);
  CHECK(fitted[1] > fitted[0]);
}

// No production is empty, and rules are seldom adjacent, so that precedence classes often hold.
bnf_grammar random_operator_grammar(random_source& random) {
  for (;;) {
    bnf_grammar made{random.between(3, 6), random.between(1, 3), {}};
    for (std::size_t rule = 0; rule != made.rule_count; ++rule)
      for (std::size_t count = random.between(2, 3); count != 0; --count) {
        std::vector<symbol> right(random.between(1, 3));
        bool is_rule = false;
        for (symbol& each : right) {
          is_rule = random.one_in(is_rule ? 12 : 2);
          each = {is_rule, random.below(is_rule ? made.rule_count : made.terminal_count)};
        }
        // The classes are defined for grammars in which no rule derives itself.
        if (right.size() == 1 && right[0].is_rule && right[0].index <= rule) continue;
        made.productions.push_back({rule, right});
      }
    if (bnf_sets(made).is_reduced()) return made;
  }
}

// A precedence engine takes its errors from the LR tables, so the two must have one language.
void check_against_lr(const runtime_precedence& parser, const runtime_lr& lr,
                      const std::string& text) {
  CAPTURE(text);
  tracer trace, lr_trace;
  const bool accepted = parser.accepts(text, trace);
  REQUIRE(trace.moves.size() != tracer::move_limit);
  REQUIRE(accepted == static_cast<bool>(lr.parse(text, lr_trace)));
  if (accepted) REQUIRE(trace.moves == lr_trace.moves);
}

TEST_CASE("precedence parsers accept exactly the language") {
  random_source random(2);
  std::size_t fitted[3] = {};
  for (std::size_t round = rounds(400); round != 0; --round) {
    const bnf_grammar plain = random_operator_grammar(random);
    const ebnf_grammar written = to_ebnf(plain);
    INFO(describe(written));
    lowered grammar(written);
    const runtime_lr lr(grammar, lr_method::lr1);
    for (std::size_t m = 0; m != 3; ++m) {
      CAPTURE(m);
      const runtime_precedence parser(grammar, precedence_methods[m]);
      if (!parser.fault().empty()) continue;
      ++fitted[m];
      REQUIRE(lr.fits());
      for_each_input(plain, random, [&](sentence input, const judgement& wanted) {
        tracer trace;
        REQUIRE(parser.accepts(spell(written, input), trace) == wanted.accepted);
        check_against_lr(parser, lr, spell(written, input));
        // It may read past an error, and must not be led to accept by what follows.
        input.push_back(random.below(plain.terminal_count));
        check_against_lr(parser, lr, spell(written, input));
      });
    }
  }
  CHECK(std::ranges::min(fitted) > 15);
  CHECK(fitted[1] > fitted[0]);
}

// In textbook notation, with a random level for most tokens that it uses.
std::string with_declarations(const bnf_grammar& grammar, random_source& random) {
  const std::vector<std::string> names = letters(grammar.terminal_count);
  std::set<std::size_t> used;
  std::string text;
  for (std::size_t p = 0; p != grammar.productions.size(); ++p) {
    const production& each = grammar.productions[p];
    const bool continues = p != 0 && grammar.productions[p - 1].rule == each.rule;
    text += continues ? " |" : ", " + rule_name(each.rule) + " ->";
    for (const symbol item : each.right) {
      text += ' ' + (item.is_rule ? rule_name(item.index) : names[item.index]);
      if (!item.is_rule) used.insert(item.index);
    }
  }
  constexpr const char* kinds[] = {", %left ", ", %right ", ", %nonassoc "};
  for (const std::size_t terminal : used)
    if (!random.one_in(5)) (text += random.pick(kinds)) += names[terminal];
  return text.substr(2);
}

TEST_CASE("declarations mean the same to precedence parsers as to LR parsers") {
  random_source random(3);
  std::size_t settled = 0;
  for (std::size_t round = rounds(300); round != 0; --round) {
    const bnf_grammar plain = random_operator_grammar(random);
    const std::string text = with_declarations(plain, random);
    INFO(text);
    const written_grammar written(text);
    runtime_bnf grammar(written.model);
    const runtime_lr lr(grammar, lr_method::lalr1);
    for (const precedence_method method : precedence_methods) {
      CAPTURE(method);
      const runtime_precedence parser(grammar, method);
      if (!lr.fits() || !parser.fault().empty() || parser.tables.settlements.size == 0) continue;
      ++settled;
      for_each_input(plain, random, [&](const sentence& input, const judgement&) {
        std::string spelled;
        for (const std::size_t terminal : input) spelled += static_cast<char>('a' + terminal);
        check_against_lr(parser, lr, spelled);
      });
    }
  }
  CHECK(settled > 20);
}

// Nonterminal 0, which the lowering adds, is the start.
bnf_grammar to_plain(const detail::bnf& grammar, std::size_t terminal_count) {
  bnf_grammar made{terminal_count, grammar.nonterminals.size, {}};
  for (std::size_t p = 0; p != grammar.productions.size; ++p) {
    made.productions.push_back({grammar.productions[p].left, {}});
    for (const std::size_t s : grammar.right_side(p))
      made.productions.back().right.push_back(s < grammar.token_count
                                                  ? symbol{false, s - detail::first_user_token}
                                                  : symbol{true, s - grammar.token_count});
  }
  return made;
}

ebnf_grammar random_extended_grammar(random_source& random) {
  return random_ebnf(random,
                     {form::sequence, form::sequence, form::sequence, form::choice, form::optional,
                      form::star, form::plus, form::separated, form::action});
}

TEST_CASE("lowering keeps the language") {
  random_source random(4);
  std::size_t fitted[3] = {};
  for (std::size_t round = rounds(300); round != 0; --round) {
    const ebnf_grammar written = random_extended_grammar(random);
    INFO(describe(written));
    lowered grammar(written);
    if (!grammar.fault.empty()) continue;
    const bnf_grammar plain = to_bnf(written);
    const bnf_grammar productions = to_plain(grammar.grammar, plain.terminal_count);
    recogniser of_productions(productions);
    for_each_input(plain, random, [&](const sentence& input, const judgement& wanted) {
      REQUIRE_MESSAGE(of_productions.judge(input) == wanted, spell(written, input));
    });
    check_lr_parsers(written, plain, grammar, random, fitted);
  }
  CHECK(fitted[0] > 30);
}

TEST_CASE("lowering gives an LL(1) grammar no conflict") {
  random_source random(5);
  std::size_t checked = 0;
  for (std::size_t round = rounds(1000); round != 0; --round) {
    const ebnf_grammar written = random_extended_grammar(random);
    INFO(describe(written));
    lowered grammar(written);
    if (!grammar.fault.empty() ||
        find_top_down_fault(grammar.rules, grammar.runtime_bnf::memory).size != 0 ||
        find_conflict(grammar.rules, detail::strategy::textbook).kind !=
            detail::conflict_kind::none)
      continue;
    ++checked;
    REQUIRE(runtime_lr(grammar, lr_method::lr1).fits());
  }
  CHECK(checked > 100);
}

constexpr std::size_t unreached = std::numeric_limits<std::size_t>::max() / 8;

// By state, the fewest tokens that lead to it.
std::vector<std::size_t> distances(const detail::bnf& grammar,
                                   const detail::lr_automaton& automaton) {
  std::vector<std::size_t> lengths(grammar.token_count, 1);
  lengths.resize(grammar.symbol_count(), unreached);
  std::vector<std::size_t> found(automaton.states.size, unreached);
  found[0] = 0;
  for (bool again = true; std::exchange(again, false);) {
    const auto lower = [&](std::size_t& known, std::size_t other) {
      if (other < known) known = other, again = true;
    };
    for (std::size_t p = 0; p != grammar.productions.size; ++p) {
      std::size_t sum = 0;
      for (const std::size_t s : grammar.right_side(p)) sum += lengths[s];
      lower(lengths[grammar.token_count + grammar.productions[p].left], sum);
    }
    for (std::size_t s = 0; s != found.size(); ++s)
      for (const detail::lr_transition& t : automaton.transitions_of(s))
        lower(found[t.target], found[s] + lengths[t.symbol]);
  }
  return found;
}

// Canonical states have exact lookaheads, so they tell where the reduction is really possible.
std::size_t shortest_prefix(const runtime_lr& parser, const runtime_lr& canonical,
                            const detail::lr_conflict& conflict) {
  const std::vector<std::size_t> distance = distances(parser.source.grammar, canonical.automaton);
  if (&parser == &canonical) return distance[conflict.state];
  std::size_t shortest = unreached;
  for (std::size_t s = 0; s != distance.size(); ++s) {
    if (!std::ranges::is_permutation(canonical.automaton.kernel(s),
                                     parser.automaton.kernel(conflict.state)))
      continue;
    const detail::lr_state& state = canonical.automaton.states[s];
    for (std::size_t r = state.first_reduction; r != state.first_reduction + state.reduction_count;
         ++r)
      if (canonical.automaton.reductions[r] == conflict.reduction &&
          detail::has_bit(canonical.lookaheads[r], conflict.token))
        shortest = std::min(shortest, distance[s]);
  }
  return shortest;
}

// A reduction is proved on a stack exactly if the canonical tables make it there.
void check_readings(const detail::bnf& grammar, const detail::lr_automaton& used,
                    const detail::lr_automaton& canonical, detail::view<std::size_t> stack) {
  std::size_t s = 0;
  for (const std::size_t symbol : stack)
    s = canonical.transitions[canonical.transition_on(s, symbol)].target;
  const detail::lr_reading_finder finder(grammar, used, stack);
  for (std::size_t i = 0; i != canonical.states[s].reduction_count; ++i) {
    const std::size_t r = canonical.states[s].first_reduction + i;
    for (std::size_t token = 0; canonical.reductions[r] != 0 && token != grammar.token_count;
         ++token)
      REQUIRE(finder.of_reduction(canonical.reductions[r], token).is_proved ==
              detail::has_bit(canonical.reduction_lookaheads.data + r * grammar.words(), token));
  }
}

TEST_CASE("the example of a conflict starts a sentence, and is a shortest one") {
  random_source random(6);
  std::size_t checked = 0;
  for (std::size_t round = rounds(200); round != 0; --round) {
    const ebnf_grammar written =
        round % 2 == 0 ? to_ebnf(random_reduced_bnf(random)) : random_extended_grammar(random);
    INFO(describe(written));
    lowered grammar(written);
    if (!grammar.fault.empty() || grammar.grammar.productions.size > 30) continue;
    const bnf_grammar plain = to_bnf(written);
    const runtime_lr merged(grammar, lr_method::lalr1), canonical(grammar, lr_method::lr1);
    for (const runtime_lr* parser : {&merged, &canonical}) {
      if (parser->fits()) continue;
      const detail::lr_conflict conflict =
          parser->actions.conflicts[random.below(parser->actions.conflicts.size)];
      const detail::lr_example_search search(grammar.rules, grammar.grammar, parser->automaton);
      INFO(to_string_view(explain(grammar.rules, grammar.grammar, parser->automaton, conflict,
                                  search, grammar.runtime_bnf::memory)));
      check_readings(grammar.grammar, parser->automaton, canonical.automaton,
                     search.path(conflict).items());
      sentence input;
      for (const std::size_t token : search.prefix(conflict))
        input.push_back(token - detail::first_user_token);
      if (input.size() > detail::prefix_search::shown_limit) continue;
      REQUIRE(input.size() == shortest_prefix(*parser, canonical, conflict));
      if (conflict.token != detail::end_token)
        input.push_back(conflict.token - detail::first_user_token);
      const judgement verdict = recogniser(plain).judge(input);
      REQUIRE((verdict.accepted ||
               (conflict.token != detail::end_token && verdict.position == input.size())));
      ++checked;
    }
  }
  CHECK(checked > 100);
}

}  // namespace
