// The calls that check a grammar and run it.
#pragma once

#include <razbor/dsl/compile_message.hpp>
#include <razbor/dsl/type_check.hpp>
#include <razbor/parse/engine_choice.hpp>
#include <razbor/parse/input.hpp>
#include <razbor/parse/refusals.hpp>
#include <razbor/parse/skip_actions.hpp>
#include <razbor/parse/tallies.hpp>
#include <razbor/parse/warnings.hpp>
#include <razbor/support/temporary_text.hpp>

namespace razbor {

namespace detail {

template <class T>
concept engine_type = requires { typename T::razbor_engine; };

// The first thing that stops `Engine` from running `Grammar`; empty if nothing does.
template <const auto& Grammar, class Engine, class State = unknown_state, bool ReadsText = true>
struct mistake {
  using shared_faults = std::conditional_t<ReadsText, lexer_fault_stage, model_stage>;
  static constexpr chars untyped =
      stage_of<Grammar, first_fault<shared_faults, typename running_engine<Grammar, Engine>::fault_stage>>.fault;

  static constexpr chars text() {
    if constexpr (untyped.size != 0)
      return untyped;
    else if constexpr (first_type_fault<Grammar, State> != unlimited)
      return frozen<type_fault_stage<Grammar, State, first_type_fault<Grammar, State>>>.fault;
    else
      return {};
  }

  static constexpr std::string_view hint() {
    if constexpr (untyped.size == 0 || stage_of<Grammar, shared_faults>.fault.size != 0)
      return "";
    else if constexpr (choosing_engine<Engine>)
      return to_string_view(stage_of<Grammar, other_family_note>.fault);
    else
      return stage_of<Grammar, other_engine_stage<Engine>>;
  }
};

// What is wrong with the state of a call that has values.
template <const auto& Grammar, class State>
struct state_check {
  static constexpr verdict compute(arena& memory) {
    const rule_set& syntax = model_of<Grammar>.syntax;
    for (node_index n = 1; n != syntax.nodes.size && !std::is_convertible_v<State*, razbor::arena*>;
         ++n)
      if (syntax.nodes.data[n].is_action(action_trait::in_arena))
        return {compose(memory, "rule ", printable{syntax.rules[syntax.rule_of(n)].name},
                        " uses in_arena, but the call has no arena; give razbor::parse_with a "
                        "razbor::arena, or a state that has one as a public base")};
    if constexpr (has_skip_actions<Grammar>)
      return {detail::find_skip_fault<State>(Grammar, model_of<Grammar>.lexical)};
    return {};
  }
};

template <const auto& Grammar>
inline constexpr bool needs_state_check =
    has_skip_actions<Grammar> || (contents_of(Grammar) & holds::arena) != 0;

// The same for a call, whose `State` is void if it only recognises.
template <const auto& Grammar, class Engine, class State, bool ReadsText = true,
          class General =
              mistake<Grammar, Engine,
                      std::conditional_t<std::is_void_v<State>, unknown_state, State>, ReadsText>>
struct call_mistake : General {
  static constexpr chars text() {
    chars found = General::text();
    if constexpr (General::text().size == 0) {
      using engine = running_engine<Grammar, Engine>;
      constexpr bool has_values = !std::is_void_v<State>;
      if constexpr (model_of<Grammar>.lexical.is_steered())
        found = steering_refusal<Grammar, engine, ReadsText, has_values>();
      if constexpr (has_tallies<Grammar>)
        if (found.size == 0) found = frozen<tally_check<Grammar, engine, has_values>>.fault;
      if constexpr (has_values && !std::is_same_v<State, unknown_state> &&
                    needs_state_check<Grammar>)
        if (found.size == 0) found = frozen<state_check<Grammar, State>>.fault;
    }
    return found;
  }
};

template <class... Parts>
constexpr auto first_rule_type(const grammar_value<Parts...>&) {
  constexpr size_t position = first_true({(is_definition<Parts> || start_part<Parts>)...});
  using first =
      decltype(boost::hana::at_c<position>(std::declval<boost::hana::basic_tuple<Parts...>>()));
  return std::type_identity<typename std::remove_cvref_t<first>::signature::value>{};
}

template <const auto& Grammar>
using grammar_value_type = typename decltype(detail::first_rule_type(Grammar))::type;

template <const auto& Grammar>
using grammar_result = result<grammar_value_type<Grammar>>;

template <class Result>
RAZBOR_COLD constexpr Result out_of_scratch() {
  return {written_in_place{}, [](optional_error& into) {
            locator places;
            error_access::fill(into.emplace(), error_kind::too_deep, "", {},
                               to_chars("the parse needs more memory than RAZBOR_SCRATCH_SIZE"),
                               places);
          }};
}

template <const auto& Grammar, class Engine, class Result, class State, class Given>
RAZBOR_INLINE constexpr Result run_engine(const Given& given, State* state, const options& limits) {
  using input = engine_input<Grammar, Given>;
  // Recovery runs them itself, on the mended text.
  if constexpr (!std::is_void_v<State> && has_skip_actions<Grammar> &&
                !requires { typename Engine::plain_engine; }) {
    const input whole(given);
    session skipping(whole.text, limits);
    detail::run_skip_actions<Grammar, Engine>(skipping, whole, *state);
    if (skipping.failure) return Result(*skipping.failure);
  }
  if constexpr (std::is_void_v<State> && has_tallies<Grammar>)
    return detail::match_with_tallies<Grammar, Engine>(given, limits);
  else
    return Engine::template run<Grammar>(input(given), state, limits);
}

// `State` is void to only recognise.
template <const auto& Grammar, class Engine, class State, class Given>
constexpr std::conditional_t<std::is_void_v<State>, result<void>, grammar_result<Grammar>> run(
    const Given& given, State* state, const options& limits) {
  using input = engine_input<Grammar, Given>;
  using found = call_mistake<Grammar, Engine, State, input::is_text>;
  if constexpr (found::text().size != 0) {
    return refusal(&report<found>::stop);
  } else {
    using engine = running_engine<Grammar, Engine>;
    static_assert(warned<engine_warnings<Grammar, engine, State>>);
    using outcome =
        std::conditional_t<std::is_void_v<State>, result<void>, grammar_result<Grammar>>;
    return RAZBOR_WITH_MEMORY((detail::run_engine<Grammar, engine, outcome>(given, state, limits)),
                              detail::out_of_scratch<outcome>());
  }
}

template <const auto& Grammar, class Engine, class Given>
constexpr bool recognise(const Given& given, const options& limits) {
  using input = engine_input<Grammar, Given>;
  using found = call_mistake<Grammar, Engine, void, input::is_text>;
  if constexpr (found::text().size != 0) {
    return (void)&report<found>::stop, false;
  } else {
    using engine = running_engine<Grammar, Engine>;
    static_assert(warned<engine_warnings<Grammar, engine>>);
    if constexpr (has_tallies<Grammar>)
      return RAZBOR_WITH_MEMORY(
          static_cast<bool>(detail::match_with_tallies<Grammar, engine>(given, limits)), false);
    else
      return RAZBOR_WITH_MEMORY(engine::template accepts<Grammar>(input(given), limits), false);
  }
}

}  // namespace detail

/// Whether `Engine` takes `Grammar`. Never a compile error.
template <const auto& Grammar, detail::engine_type Engine = descent>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr bool fits =
    detail::call_mistake<Grammar, Engine, detail::unknown_state>::text().size == 0;

/// Parses all of `input` and gives the value of the start rule.
template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::grammar_result<Grammar> parse(std::string_view input,
                                                const options& limits = {}) {
  nothing state;
  return detail::run<Grammar, Engine>(input, &state, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Range>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::grammar_result<Grammar> parse(const token_input<Range>& input,
                                                const options& limits = {}) {
  nothing state;
  return detail::run<Grammar, Engine>(input, &state, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::grammar_result<Grammar> parse(front input, const options& limits = {}) {
  nothing state;
  return detail::run<Grammar, Engine>(input, &state, limits);
}

/// For a temporary string, which the result keeps if its value may refer to it.
template <const auto& Grammar, detail::engine_type Engine = automatic,
          detail::temporary_string Text>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::result_of_temporary<detail::grammar_value_type<Grammar>> parse(
    Text&& input, const options& limits = {}) {
  return detail::parse_temporary<detail::grammar_value_type<Grammar>>(
      static_cast<Text&&>(input),
      [&](std::string_view text) { return razbor::parse<Grammar, Engine>(text, limits); });
}

/// The same, with `state` as the `at.state` of actions.
template <const auto& Grammar, detail::engine_type Engine = automatic, class State>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::grammar_result<Grammar> parse_with(std::string_view input, State&& state,
                                                     const options& limits = {}) {
  return detail::run<Grammar, Engine>(input, RAZBOR_ADDRESS_OF(state), limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class State, class Range>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::grammar_result<Grammar> parse_with(const token_input<Range>& input, State&& state,
                                                     const options& limits = {}) {
  return detail::run<Grammar, Engine>(input, RAZBOR_ADDRESS_OF(state), limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class State,
          detail::temporary_string Text>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::result_of_temporary<detail::grammar_value_type<Grammar>> parse_with(
    Text&& input, State&& state, const options& limits = {}) {
  return detail::parse_temporary<detail::grammar_value_type<Grammar>, true>(
      static_cast<Text&&>(input), [&](std::string_view text) {
        return razbor::parse_with<Grammar, Engine>(text, state, limits);
      });
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class State>
  requires detail::grammar_type<decltype(Grammar)>
constexpr detail::grammar_result<Grammar> parse_with(front input, State&& state,
                                                     const options& limits = {}) {
  return detail::run<Grammar, Engine>(input, RAZBOR_ADDRESS_OF(state), limits);
}

/// Checks the syntax of all of `input`. Runs no action or conversion, except those of counts.
template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<void> match(std::string_view input, const options& limits = {}) {
  return detail::run<Grammar, Engine, void>(input, nullptr, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Range>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<void> match(const token_input<Range>& input, const options& limits = {}) {
  return detail::run<Grammar, Engine, void>(input, nullptr, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<void> match(front input, const options& limits = {}) {
  return detail::run<Grammar, Engine, void>(input, nullptr, limits);
}

/// Whether `match` would succeed. It builds no error, and holds no code for one.
template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr bool accepts(std::string_view input, const options& limits = {}) {
  return detail::recognise<Grammar, Engine>(input, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Range>
  requires detail::grammar_type<decltype(Grammar)>
constexpr bool accepts(const token_input<Range>& input, const options& limits = {}) {
  return detail::recognise<Grammar, Engine>(input, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr bool accepts(front input, const options& limits = {}) {
  return detail::recognise<Grammar, Engine>(input, limits);
}

}  // namespace razbor
