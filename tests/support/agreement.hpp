// Checks engines on a compile-time grammar against the plain references and against each other.
#pragma once

#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <support/peg_interpreter.hpp>
#include <support/runtime_model.hpp>

namespace testing {

using span_log = std::vector<razbor::span>;

// For `map_with`: logs where it ran, and gives its values as text.
inline constexpr auto note = [](auto& at, const auto&... values) {
  at.state.push_back(at.span);
  return '(' + show_all(values...) + ')';
};

struct engine_under_test {
  razbor::result<std::string> (*parse)(std::string_view, span_log&);
  razbor::result<void> (*match)(std::string_view, const razbor::options&);
};

template <const auto& Grammar, class Engine>
inline constexpr engine_under_test engine_for{[](std::string_view text, span_log& log) {
                                                return razbor::parse_with<Grammar, Engine>(text,
                                                                                           log);
                                              },
                                              razbor::match<Grammar, Engine>};

// The reference for verdicts and errors. The PEG interpreter always gives the order of actions.
enum class meaning { context_free, ordered };

class agreement {
 public:
  agreement(const detail::model& model, std::vector<engine_under_test> engines, meaning reading)
      : grammar_(to_ebnf(model)), engines_(std::move(engines)), reading_(reading) {}

  void check() const {
    const bnf_grammar plain = to_bnf(grammar_);
    recogniser reference(plain);
    std::size_t accepted = 0;
    const auto visit = [&](const sentence& input, const judgement& verdict) {
      accepted += check_input(input, verdict) ? 1U : 0U;
    };
    reference.for_each_input(4, visit);
    random_source random(11);
    for (std::size_t round = rounds(20); round != 0; --round) {
      const sentence input = reference.random_input(random, random.between(5, 14));
      visit(input, reference.judge(input));
    }
    CHECK(accepted != 0);
  }

 private:
  bool check_input(const sentence& input, judgement wanted) const {
    const peg_interpreter interpreted(grammar_, input);
    if (reading_ == meaning::ordered) wanted = interpreted.verdict;
    const std::string text = spell(grammar_, input);
    INFO(describe(grammar_), "on: ", text);
    std::string first_outcome;
    for (std::size_t engine = 0; engine != engines_.size(); ++engine) {
      CAPTURE(engine);
      span_log log;
      const razbor::result<std::string> parsed = engines_[engine].parse(text, log);
      REQUIRE(static_cast<bool>(parsed) == wanted.accepted);
      REQUIRE(outcome(engines_[engine].match(text, {})) == (parsed ? "ok" : outcome(parsed)));
      if (engine == 0) first_outcome = outcome(parsed);
      REQUIRE(outcome(parsed) == first_outcome);
      if (parsed) {
        REQUIRE(show_spans(log) == show_spans(spans_of(interpreted, input)));
      } else if (!errors_depend_on_shortcuts_) {
        const judgement found = to_judgement(grammar_, text, parsed.error());
        REQUIRE(found.position == wanted.position);
        REQUIRE(found.expected == wanted.expected);
      }
    }
    return wanted.accepted;
  }

  span_log spans_of(const peg_interpreter& interpreted, const sentence& input) const {
    std::vector<std::size_t> starts{0};
    for (const std::size_t terminal : input)
      starts.push_back(starts.back() + grammar_.terminals[terminal].size() + 1);
    span_log spans;
    for (const auto& [first, last] : interpreted.actions)
      spans.push_back(first == last ? razbor::span{}
                                    : razbor::span{starts[first], starts[last] - 1});
    return spans;
  }

  // An empty span may lie anywhere between its neighbours.
  static std::string show_spans(const span_log& spans) {
    std::string text;
    for (const razbor::span each : spans)
      text += each.size() == 0 ? "empty " : show(each.begin) + '-' + show(each.end) + ' ';
    return text;
  }

  ebnf_grammar grammar_;
  std::vector<engine_under_test> engines_;
  meaning reading_;
  bool errors_depend_on_shortcuts_ = has_lookahead(grammar_);
};

// The grammar gives a std::string, has only `note` for `map_with`, and suits `to_ebnf`.
template <const auto& Grammar, class... Engines>
void check_agreement(meaning reading = meaning::context_free) {
  agreement(detail::model_of<Grammar>, {engine_for<Grammar, Engines>...}, reading).check();
}

}  // namespace testing
