// The precedence engines: what each takes, and how it runs.
#pragma once

#include <razbor/bottom_up/lr_engines.hpp>
#include <razbor/bottom_up/precedence/precedence_machine.hpp>
#include <razbor/bottom_up/precedence/stages.hpp>

namespace razbor {

namespace detail {

// Runs no action, but converts a number wherever `lr_value_listener` does that early.
template <class Stage>
struct number_listener : silent_listener {
  session& run;

  constexpr bool shift(const raw_token& token, size_t state, mark&) const {
    const size_t check = frozen<Stage>.checks.data[state];
    if (check != 0)
      convert(check - 1, token.text(), std::make_index_sequence<frozen<Stage>.effects.size>{});
    return !run.failure;
  }

  template <size_t... Effect>
  constexpr void convert([[maybe_unused]] size_t wanted, [[maybe_unused]] std::string_view text,
                         std::index_sequence<Effect...>) const {
    [[maybe_unused]] const bool each[] = {(wanted == Effect && convert<Effect>(text))..., false};
  }
  template <size_t Effect>
  constexpr bool convert([[maybe_unused]] std::string_view text) const {
    constexpr lr_effect effect = frozen<Stage>.effects.data[Effect];
    if constexpr (effect.phase == effect_phase::check_number)
      (void)Stage::typed::template convert<effect.node>(run, text);
    return true;
  }
};

inline constexpr lr_automaton no_automaton{};

// A precedence parser can read past an error before it notices. So errors, depth and trees come
// from the LR tables, which such a grammar also has.
template <precedence_method Method>
struct precedence_engine {
  using razbor_engine = void;
  static constexpr precedence_method relations = Method;

  using fault_stage = precedence_fault_stage<Method>;

  template <const auto& Grammar>
  using checker = lr_engine<stage_of<Grammar, checking_method_stage>>;

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    checker<Grammar>::template parse_into<Grammar>(run, input, builder);
  }

  template <const auto& Grammar, class Input>
  static constexpr bool accepts(const Input& input, const options& limits) {
    return checker<Grammar>::template accepts<Grammar>(input, limits);
  }

  // Only LR tables can tell where a sentence ends.
  template <const auto& Grammar, class State, class Input>
    requires Input::is_front
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    return checker<Grammar>::template run<Grammar>(input, state, limits);
  }

  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    // Where a value can be at fault too, only the LR machine knows which error comes first.
    if constexpr (has_fallible_steps<Grammar, State>())
      if (!is_free_of_early_errors<Grammar, State>(input, limits))
        return checker<Grammar>::template run<Grammar>(input, state, limits);
    session parse(input.text, limits);
    session check(input.text, limits);
    input.prepare(parse);
    bool checked = false;
    const auto is_valid = [&] {
      if (!checked) checker<Grammar>::template check<Grammar>(check, input);
      return checked = true, !check.failure;
    };
    raw_token last{};
    return parse_bottom_up<Grammar, no_automaton>(
        parse, state, input,
        [&]<class Listener>(Listener& listener) {
          typename Input::fast_reader reader(input.for_reader());
          return precedence_machine<Listener>(
                     parse, stage_of<Grammar, precedence_tables_stage<Method>>, listener)
                     .run(last, reader, is_valid) == lr_outcome::accepted;
        },
        [&] {
          if (!is_valid()) parse.failure = check.failure;
          if (!parse.failure) fail_inconsistent(parse);
        });
  }

 private:
  template <const auto& Grammar, class State>
  static constexpr bool has_fallible_steps() {
    for (const node& at : model_of<Grammar>.syntax.nodes)
      if (at.may_fail() || at.has(flag::tallied) || at.step == value_step::number)
        return !std::is_void_v<State>;
    return false;
  }

  // Checks the syntax, and the numbers that the LR machine checks as it shifts them.
  template <const auto& Grammar, class State, class Input>
  static constexpr bool is_free_of_early_errors(const Input& input, const options& limits) {
    constexpr lr_method method = checker<Grammar>::method;
    session parse(input.text, limits);
    number_listener<lr_value_stage<Grammar, State, automaton_of<Grammar, method>>> listener{{},
                                                                                            parse};
    return check_with_lr(parse, compiled_lr_tables<Grammar, method>::get(),
                         typename Input::plain_reader(input.for_reader()), listener);
  }
};

}  // namespace detail

/// Shift-reduce parsing by a precedence matrix.
struct simple_precedence : detail::precedence_engine<detail::precedence_method::simple> {};
struct weak_precedence : detail::precedence_engine<detail::precedence_method::weak> {};
struct operator_precedence : detail::precedence_engine<detail::precedence_method::operators> {};

}  // namespace razbor
