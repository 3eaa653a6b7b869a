// The bottom-up engines: what each takes, and how it runs.
#pragma once

#include <razbor/bottom_up/lr_machine.hpp>
#include <razbor/bottom_up/precedence/precedence_machine.hpp>
#include <razbor/bottom_up/value_listener.hpp>
#include <razbor/lexer/error_notes.hpp>
#include <razbor/parse/input.hpp>

namespace razbor {

namespace detail {

// Runs `parse(listener)` with the listener for `State`, and gives its value or else `on_failure()`.
template <const auto& Grammar, const lr_automaton& Automaton, class State, class Input, class Parse,
          class OnFailure>
RAZBOR_INLINE constexpr result<start_type<Grammar, State>> parse_bottom_up(
    [[maybe_unused]] session& run, [[maybe_unused]] State* state,
    [[maybe_unused]] const Input& input, Parse parse, OnFailure on_failure) {
  using value = start_type<Grammar, State>;
  if constexpr (std::is_void_v<State>) {
    silent_listener listener;
    if (parse(listener)) return result<void>(std::in_place);
  } else {
    lr_value_listener<lr_value_stage<Grammar, State, Automaton>, typename Input::token_texts>
        listener(run, *state, input.texts());
    if (parse(listener)) return listener.values.template finish<value>();
  }
  on_failure();
  return failed<value, Grammar>(run, input);
}

template <lr_method Method>
struct lr_engine {
  using razbor_engine = void;
  static constexpr lr_method method = Method;

  template <const auto& Grammar>
  using tables_stage = typename lr_stages<Grammar, Method>::tables;

  template <const auto& Grammar>
  static constexpr bool takes() {
    if constexpr (bnf_stages<Grammar>::fault().size != 0)
      return false;
    else
      return lr_stages<Grammar, Method>::has_tables();
  }

  template <const auto& Grammar>
  static constexpr chars fault() {
    if constexpr (bnf_stages<Grammar>::fault().size != 0)
      return bnf_stages<Grammar>::fault();
    else if constexpr (!takes<Grammar>())
      return frozen<typename lr_stages<Grammar, Method>::explanation>.fault;
    else
      return {};
  }

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    tree_listener<Builder> listener{bnf_of<Grammar>, builder};
    check_with_lr(run, frozen<tables_stage<Grammar>>,
                  typename Input::plain_reader(input.for_reader()), listener);
  }

  // Leaves any syntax error in the session.
  template <const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr void check(session& run, const Input& input) {
    silent_listener listener;
    check_with_lr(run, frozen<tables_stage<Grammar>>,
                  typename Input::plain_reader(input.for_reader()), listener);
  }

  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    session parse(input.text, limits);
    input.prepare(parse);
    return parse_bottom_up<Grammar, automaton_of<Grammar, Method>>(
        parse, state, input,
        [&]<class Listener>(Listener& listener) {
          typename Input::fast_reader reader(input.for_reader());
          raw_token last{};
          return lr_machine<frozen_tables<tables_stage<Grammar>>, Listener, false>(parse, {},
                                                                                   listener)
                     .run(last, reader) == lr_outcome::accepted;
        },
        [&] {
          if (!parse.failure) check<Grammar>(parse, input);
          if (!parse.failure) fail_inconsistent(parse);
        });
  }
};

// Whether the class of `Method` holds the grammar as written, with no conflict settled.
template <const auto& Grammar, lr_method Method>
constexpr bool is_in_lr_class() {
  if constexpr (model_of<Grammar>.fault.size != 0)
    return false;
  else if constexpr (!lr_engine<Method>::template takes<Grammar>())
    return false;
  else
    return frozen<typename lr_stages<Grammar, Method>::actions>.settled_count == 0;
}

inline constexpr lr_automaton no_automaton{};

// A precedence parser can read past an error before it notices. So errors, depth and trees come
// from the LR tables, which such a grammar also has.
template <precedence_method Method>
struct precedence_engine {
  using razbor_engine = void;
  static constexpr precedence_method relations = Method;

  template <const auto& Grammar>
  using checker =
      lr_engine<lr_engine<lr_method::lalr1>::takes<Grammar>() ? lr_method::lalr1 : lr_method::lr1>;

  template <const auto& Grammar>
  static constexpr chars fault() {
    if constexpr (bnf_stages<Grammar>::fault().size != 0)
      return bnf_stages<Grammar>::fault();
    else if constexpr (frozen<typename precedence_stages<Grammar, Method>::tables>.fault.size != 0)
      return frozen<typename precedence_stages<Grammar, Method>::tables>.fault;
    else
      return checker<Grammar>::template fault<Grammar>();
  }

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
                     parse, frozen<typename precedence_stages<Grammar, Method>::tables>, listener)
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

/// Shift-reduce parsing with SLR(1), LALR(1) or canonical LR(1) tables.
struct slr1 : detail::lr_engine<detail::lr_method::slr1> {};
struct lalr1 : detail::lr_engine<detail::lr_method::lalr1> {};
struct lr1 : detail::lr_engine<detail::lr_method::lr1> {};

/// Shift-reduce parsing by a precedence matrix.
struct simple_precedence : detail::precedence_engine<detail::precedence_method::simple> {};
struct weak_precedence : detail::precedence_engine<detail::precedence_method::weak> {};
struct operator_precedence : detail::precedence_engine<detail::precedence_method::operators> {};

}  // namespace razbor
