// An engine that goes on after errors. Valid input takes the ordinary engine's path.
#pragma once

#include <razbor/bottom_up/lr_recogniser.hpp>
#include <razbor/parse/calls.hpp>
#include <razbor/recovery/mended_input.hpp>
#include <razbor/recovery/mender.hpp>
#include <razbor/recovery/token_samples.hpp>
#include <razbor/top_down/top_down_recogniser.hpp>
#include <optional>

namespace razbor {

/// Makes the cheapest few insertions and deletions that let the parse go on, or else panics.
struct repair {
  template <const auto& Grammar, class Recogniser>
  static bool recover(detail::mender& input, Recogniser&) {
    return input.try_repair() || (input.report(), input.skip_to_anchor());
  }
};

/// Skips to a token at which the parse can go on: by FIRST and FOLLOW on a top-down engine.
struct panic {
  template <const auto& Grammar, class Recogniser>
  static bool recover(detail::mender& input, [[maybe_unused]] Recogniser& parser) {
    input.report();
    if constexpr (std::is_same_v<Recogniser, detail::top_down_recogniser>) {
      detail::buffer<detail::token_index> made_up;
      const std::size_t skipped =
          parser.panic(input.before(0), [&](std::size_t n) { return input.ahead(n); }, made_up);
      return input.resume_after(skipped, made_up.items());
    } else {
      return input.skip_to_anchor();
    }
  }
};

/// For LR engines: gives up the innermost `Rule`, and skips to a token that can follow it.
template <const auto& Rule>
  requires(std::remove_cvref_t<decltype(Rule)>::kind == detail::expression_kind::rule)
struct panic_to {
  template <const auto& Grammar, class Recogniser>
  static bool recover(detail::mender& input, Recogniser& parser) {
    static_assert(std::is_same_v<Recogniser, detail::lr_recogniser>,
                  "razbor::panic_to is for LR engines; on a top-down one use razbor::panic or "
                  "razbor::recover");
    constexpr detail::rule_index rule =
        detail::model_of<Grammar>.syntax.find_rule(Rule.declaration().name);
    static_assert(rule != detail::unlimited,
                  "razbor::panic_to names a rule that is not in the grammar");
    const detail::symbol_index symbol = detail::bnf_of<Grammar>.token_count + 1 + rule;
    const detail::token_index first =
        detail::next_bit(detail::bnf_of<Grammar>.first(symbol), detail::bnf_of<Grammar>.words(), 0);
    detail::buffer<detail::token_index> way;
    parser.spell(symbol, way);
    input.report();
    const bool found = first != detail::unlimited && input.go_back([&](detail::configuration from) {
      return parser.can_start(from, symbol, first) ? parser.take(from, first) : 0;
    });
    return (found && input.make_up(way.items()) && input.skip_until_fitting()) ||
           input.skip_to_anchor();
  }
};

/// Recovers only where the grammar has `error_token`, and otherwise stops. On an LR engine it makes
/// the moves of Bison's parsers.
struct error_rules {
  template <const auto& Grammar, class Recogniser>
  static bool recover(detail::mender& input, Recogniser&) {
    return input.report(), false;
  }
};

namespace detail {

template <const auto& Grammar, strategy Method>
top_down_recogniser recogniser_for(const top_down_engine<Method>&) {
  return {top_down_rules<Grammar>, stage_of<Grammar, decisions_stage<Method>>};
}

template <const auto& Grammar, lr_method Method>
lr_recogniser recogniser_for(const lr_engine<Method>&) {
  constexpr view<lr_state> states = automaton_of<Grammar, Method>.states;
  constexpr view<item_index> kernels = automaton_of<Grammar, Method>.kernels;
  return {bottom_up_rules<Grammar>, bnf_of<Grammar>, states, kernels,
          stage_of<Grammar, lr_tables_stage<Method>>};
}

template <class Engine>
concept recoverable_engine =
    requires { Engine::method; } || std::is_same_v<Engine, descent> ||
    std::is_same_v<Engine, ll1> || std::is_same_v<Engine, peg> ||
    std::is_same_v<Engine, automatic> || requires { typename Engine::recovery_refusal; };

// An engine that cannot recover says why itself.
template <class Engine>
struct recovery_faults : std::type_identity<typename Engine::fault_stage> {};
template <class Engine>
  requires requires { typename Engine::recovery_refusal; }
struct recovery_faults<Engine> : std::type_identity<typename Engine::recovery_refusal> {};

// An action that takes `at` or gives nothing is there for what it does, and must not run twice.
template <class Typed, size_t... Node>
constexpr bool has_evident_effects(std::index_sequence<Node...>) {
  return first_true({(Typed::template at<Node>.step == value_step::action_with_context ||
                      Typed::template at<Node>.has(flag::computed) ||
                      (Typed::template at<Node>.step == value_step::action &&
                       Typed::template values<Node>::size == 0))...}) != unlimited;
}

constexpr bool is_syntax_error(const error& found) {
  return found.kind <= error_kind::invalid_encoding || found.kind == error_kind::bad_indentation;
}

// Joins the errors of syntax and of actions in input order. An action's complaint about text with a
// syntax error in it is only an echo, and is left out.
inline buffer<error> merge_errors(std::vector<error> syntax, const buffer<error>& faults,
                                  size_t limit) {
  const auto count = static_cast<std::ptrdiff_t>(syntax.size());
  for (const error& fault : faults) {
    const auto is_within = [&](const error& e) {
      return e.offset >= fault.offset && e.offset <= fault.offset + fault.length;
    };
    if (fault.kind != error_kind::semantic ||
        std::none_of(syntax.begin(), syntax.begin() + count, is_within))
      syntax.push_back(fault);
  }
  std::vector<std::pair<size_t, size_t>> order;
  for (size_t i = 0; i != syntax.size(); ++i) order.emplace_back(syntax[i].offset, i);
  std::sort(order.begin(), order.end());
  buffer<error> all;
  for (size_t i = 0; i != order.size() && i != limit; ++i) all.push(syntax[order[i].second]);
  return all;
}

// Mends `input`, and gives `use` the mended input. Adds all errors to the result of that.
template <const auto& Grammar, class Engine, class Strategy, class Input, class Use>
RAZBOR_COLD auto parse_mended(const Input& input, const options& limits, const error& first,
                              Use use) {
  const size_t max_errors = std::max<size_t>(limits.max_errors, 1);
  options at_least_one = limits;
  at_least_one.max_errors = max_errors;
  // Error rules pass over unreadable text without a report.
  constexpr bool is_like_yacc = std::is_same_v<Strategy, error_rules>;
  reader_supply<typename Input::lenient_reader> supply(input.text, input.for_reader(),
                                                       is_like_yacc ? unlimited : max_errors);
  auto parser = recogniser_for<Grammar>(Engine{});
  mender mending(input.text, model_of<Grammar>.lexical, parser, supply, at_least_one);
  mending.is_like_yacc = is_like_yacc;
  if constexpr (std::is_same_v<decltype(parser), lr_recogniser>) mending.bottom_up = &parser;
  const bool whole =
      mending.run([&](mender& at) { return Strategy::template recover<Grammar>(at, parser); });
  std::optional<token_samples> samples;
  if constexpr (Input::is_text) samples.emplace(token_tables_of<Grammar>);
  const mended_input mended{
      input.text,
      {mending.tokens, supply.skipped, samples ? samples->get() : view<chars>{},
       input.text.data() + input.text.size()}};
  annotate<Grammar>(mending.errors.data(), mending.errors.data() + mending.errors.size(), mended);

  buffer<error> faults;
  auto parsed = use(lenient_input<mended_input>{mended, &faults});
  // The engine has the last word on an error that the recogniser has let through.
  if (!parsed && (whole || parsed.error().kind != error_kind::unreadable_token)) {
    faults.push(parsed.error());
    if (!is_syntax_error(parsed.error()))
      std::erase_if(mending.errors,
                    [&](const error& later) { return later.offset > parsed.error().offset; });
  }
  if (mending.errors.empty() && !whole && (parsed.error().kind == error_kind::unreadable_token))
    faults.push(first);
  result_access::set_errors(parsed, merge_errors(std::move(mending.errors), faults, max_errors));
  return parsed;
}

}  // namespace detail

/// `Engine`, but after an error it goes on: by the grammar's `error_token` rules where one is open,
/// and otherwise by `Strategy`. The result lists every error and may still have a value.
template <detail::recoverable_engine Engine = automatic, class Strategy = repair>
struct recovering {
  using razbor_engine = void;
  using plain_engine = Engine;

  using fault_stage = typename detail::recovery_faults<Engine>::type;

  template <const auto& Grammar, class State, class Input>
  static result<detail::start_type<Grammar, State>> run(const Input& input, State* state,
                                                        const options& limits) {
    refuse_front<Input>();
    using outcome = result<detail::start_type<Grammar, State>>;
    const auto mended = [&](const error& first) {
      if (!detail::is_syntax_error(first)) return outcome(first);
      return detail::parse_mended<Grammar, Engine, Strategy>(
          input, limits, first, [&](const auto& tokens) {
            if constexpr (std::is_void_v<State>)
              return check<Grammar>(tokens, limits);
            else
              return Engine::template run<Grammar>(tokens, state, limits);
          });
    };
    if constexpr (checks_first<Grammar, State>()) {
      const result<void> checked =
          Engine::template run<Grammar>(input, static_cast<void*>(nullptr), limits);
      if (!checked) return mended(checked.error());
    }
    if constexpr (std::is_void_v<State>) {
      return outcome(std::in_place);
    } else {
      detail::buffer<error> faults;
      outcome parsed = Engine::template run<Grammar>(detail::lenient_input<Input>{input, &faults},
                                                     state, limits);
      if (!parsed && detail::is_syntax_error(parsed.error())) return mended(parsed.error());
      if (!parsed) faults.push(parsed.error());
      if (faults.size != 0)
        detail::result_access::set_errors(parsed,
                                          detail::merge_errors({}, faults, detail::unlimited));
      return parsed;
    }
  }

  template <const auto& Grammar, class Input>
  static bool accepts(const Input& input, const options& limits) {
    return Engine::template accepts<Grammar>(input, limits);
  }

  // For engines that build something else than the grammar's values, such as a tree.
  template <const auto& Grammar, class Input, class Build>
  static auto build(const Input& input, const options& limits, Build make) {
    refuse_front<Input>();
    auto made = make(Engine{}, input);
    if (made || !detail::is_syntax_error(made.error())) return made;
    return detail::parse_mended<Grammar, Engine, Strategy>(
        input, limits, made.error(), [&](const auto& tokens) { return make(Engine{}, tokens); });
  }

 private:
  template <class Input>
  static void refuse_front() {
    static_assert(
        !Input::is_front,
        "razbor::recovering cannot take razbor::front, as a broken sentence has no known end; cut "
        "the message off first, or use the plain engine");
  }

  template <const auto& Grammar, class State>
  static constexpr bool checks_first() {
    if constexpr (std::is_void_v<State>) {
      return true;
    } else {
      using typed = detail::value_plan<Grammar, typename Engine::plan_stage, State>;
      return detail::has_evident_effects<typed>(typename typed::template valued_nodes<>{});
    }
  }

  template <const auto& Grammar, class Input>
  static result<void> check(const Input& input, const options& limits) {
    detail::session parse(input.text, limits);
    Engine::template check<Grammar>(parse, input);
    return parse.failure ? detail::failed<void, Grammar>(parse, input)
                         : result<void>(std::in_place);
  }
};

template <class Strategy>
struct recovering<automatic, Strategy> {
  using razbor_engine = void;
  using razbor_chooses = void;

  template <const auto& Grammar>
  using for_grammar = recovering<engine_for<Grammar>, Strategy>;
};

}  // namespace razbor
