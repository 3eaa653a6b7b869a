// The whole top-down pipeline at run time, on random grammars, against plain references.
#include <doctest/doctest.h>
#include <support/peg_interpreter.hpp>
#include <support/runtime_model.hpp>

using namespace testing;
using detail::strategy;

namespace {

class runtime_parser {
 public:
  runtime_parser(const ebnf_grammar& grammar, strategy method)
      : grammar_(grammar), source_(grammar) {
    detail::arena& memory = source_.memory;
    const detail::plan plan =
        make_plan(source_.model.syntax, detail::left_recursion::as_loop, memory);
    const runtime_analysis found(source_, plan.syntax);
    fits = find_top_down_fault(found.rules, memory).size == 0 &&
           find_conflict(found.rules, method).kind == detail::conflict_kind::none;
    if (!fits) return;
    const detail::decisions taken = make_decisions(found.rules, {}, method, memory);
    backtracks = taken.backtracks;
    memoises = taken.memoises;
    detail::program_purpose purpose{};
    purpose.records_tree = true;
    code_ = make_program(found.rules, taken, find_nesting(found.rules, taken, memory), {}, purpose,
                         memory)
                .runnable;
    tables_ = runtime_lexer(source_.model.lexical, memory).tables;
  }

  bool fits = false;
  bool backtracks = false;
  bool memoises = false;

  // Also checks that the log of an accepted input holds each token once.
  judgement judge(const sentence& input) const {
    using reader = detail::token_reader<detail::table_scanner>;
    const std::string text = spell(grammar_, input);
    const razbor::options limits;
    detail::session run(text, limits);
    const detail::table_scanner scanner(tables_, text.data());
    detail::checking_machine<reader, true> machine(run, code_, nullptr, true, scanner, run.input);
    if (!machine.check(scanner, run.input)) return to_judgement(grammar_, text, *run.failure);
    std::size_t logged = 0;
    for (machine.log.start_reading(); !machine.log.all_read();)
      if (machine.log.read() == detail::logged_token)
        ++logged, machine.log.read(), machine.log.read(), machine.log.read();
    REQUIRE(logged == input.size());
    return acceptance;
  }

 private:
  const ebnf_grammar& grammar_;
  runtime_model source_;
  detail::program code_{};
  detail::token_tables tables_{};
};

void require_same(const ebnf_grammar& grammar, const sentence& input, const judgement& found,
                  const judgement& wanted) {
  if (found == wanted) return;
  INFO(describe(grammar), "on: ", spell(grammar, input));
  REQUIRE(found.accepted == wanted.accepted);
  REQUIRE(found.position == wanted.position);
  REQUIRE(found.expected == wanted.expected);
}

// False if the grammar does not fit.
bool compare_with_recogniser(const ebnf_grammar& grammar, random_source& random) {
  const runtime_parser parser(grammar, strategy::predictive);
  if (!parser.fits) return false;
  const bnf_grammar plain = to_bnf(grammar);
  recogniser reference(plain);
  reference.for_each_input(3, [&](const sentence& input, const judgement& wanted) {
    require_same(grammar, input, parser.judge(input), wanted);
  });
  for (int round = 0; round != 4; ++round) {
    const sentence input = reference.random_input(random, 10);
    require_same(grammar, input, parser.judge(input), reference.judge(input));
  }
  return true;
}

void compare_with_interpreter(const ebnf_grammar& grammar, const runtime_parser& parser,
                              random_source& random) {
  // A lookahead that FIRST sets make needless is not run, so it cannot fail further on.
  const bool errors_agree = !has_lookahead(grammar);
  sentence input;
  for (int round = 0; round != 40; ++round) {
    const judgement wanted = peg_interpreter(grammar, input).verdict;
    const judgement found = parser.judge(input);
    if (errors_agree || found.accepted != wanted.accepted)
      require_same(grammar, input, found, wanted);
    // Going on from what could be read leads deep into the grammar.
    if (!wanted.accepted) input.resize(wanted.position);
    if (input.size() > 8 || random.one_in(10)) input.resize(random.below(input.size() + 1));
    input.push_back(random.below(grammar.terminals.size()));
  }
}

}  // namespace

TEST_CASE("prediction gives the verdict, position and expected tokens of the recogniser") {
  random_source random(4);
  for (std::size_t left = rounds(60); left != 0;)
    left -= compare_with_recogniser(to_ebnf(random_reduced_bnf(random)), random) ? 1U : 0U;
  const std::vector<form> forms{form::sequence,  form::sequence, form::sequence, form::choice,
                                form::choice,    form::optional, form::star,     form::plus,
                                form::separated, form::action};
  for (std::size_t left = rounds(60); left != 0;)
    left -= compare_with_recogniser(random_ebnf(random, forms), random) ? 1U : 0U;
}

TEST_CASE("packrat parsing agrees with a plain PEG interpreter") {
  random_source random(5);
  const std::vector<form> forms{
      form::sequence,  form::sequence,       form::sequence, form::sequence,       form::choice,
      form::choice,    form::ordered_choice, form::optional, form::star,           form::plus,
      form::separated, form::followed_by,    form::action,   form::not_followed_by};
  std::size_t memoising = 0;
  for (std::size_t left = rounds(250); left != 0;) {
    const ebnf_grammar grammar = random_ebnf(random, forms);
    const runtime_parser parser(grammar, strategy::packrat);
    if (!parser.fits) continue;
    --left;
    memoising += parser.memoises ? 1U : 0U;
    compare_with_interpreter(grammar, parser, random);
  }
  CHECK(memoising > 10);
}

TEST_CASE("so does descent, where every choice is ordered") {
  random_source random(6);
  const std::vector<form> forms{form::sequence,       form::sequence,       form::sequence,
                                form::ordered_choice, form::ordered_choice, form::ordered_choice,
                                form::followed_by,    form::not_followed_by};
  for (std::size_t left = rounds(150); left != 0;) {
    const ebnf_grammar grammar = random_ebnf(random, forms);
    const runtime_parser parser(grammar, strategy::backtracking);
    if (!parser.fits || !parser.backtracks) continue;
    --left;
    compare_with_interpreter(grammar, parser, random);
  }
}
