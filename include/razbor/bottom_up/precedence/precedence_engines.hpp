// The precedence engines: what each takes, and how it runs.
#pragma once

#include <razbor/bottom_up/lr_engines.hpp>
#include <razbor/bottom_up/precedence/precedence_machine.hpp>
#include <razbor/bottom_up/precedence/stages.hpp>

namespace razbor {

namespace detail {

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

  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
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
          // An action's error stands unless the syntax went wrong before the action's tokens ended.
          if (!is_valid() &&
              (!parse.failure || (*check.failure).offset < parse.offset_of(last.begin)))
            parse.failure = check.failure;
          if (!parse.failure) fail_inconsistent(parse);
        });
  }
};

}  // namespace detail

/// Shift-reduce parsing by a precedence matrix.
struct simple_precedence : detail::precedence_engine<detail::precedence_method::simple> {};
struct weak_precedence : detail::precedence_engine<detail::precedence_method::weak> {};
struct operator_precedence : detail::precedence_engine<detail::precedence_method::operators> {};

}  // namespace razbor
