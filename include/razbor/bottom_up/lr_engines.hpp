// The LR engines: what each takes, and how it runs.
#pragma once

#include <razbor/bottom_up/ascent/ascent_parser.hpp>
#include <razbor/bottom_up/lr_machine.hpp>
#include <razbor/bottom_up/tree_listener.hpp>
#include <razbor/bottom_up/value_listener.hpp>
#include <razbor/lexer/error_notes.hpp>

namespace razbor {

namespace detail {

template <const auto& Grammar, lr_method Method>
struct compiled_lr_tables {
  static constexpr const lr_tables& get() { return stage_of<Grammar, lr_tables_stage<Method>>; }
};

// Runs `parse(listener)` with the listener for `State`, and gives its value or else `on_failure()`.
template <const auto& Grammar, const lr_automaton& Automaton, class State, class Input, class Parse,
          class OnFailure>
RAZBOR_INLINE constexpr result<start_type<Grammar, State>> parse_bottom_up(
    [[maybe_unused]] session& run, [[maybe_unused]] State* state,
    [[maybe_unused]] const Input& input, Parse parse, OnFailure on_failure) {
  using value = start_type<Grammar, State>;
  if constexpr (std::is_void_v<State>) {
    silent_listener listener;
    if (parse(listener)) return input.finish(run), result<void>(std::in_place);
  } else {
    lr_value_listener<lr_value_stage<Grammar, State, Automaton>, typename Input::token_texts>
        listener(run, *state, input.texts());
    if (parse(listener)) return input.finish(run), listener.values.template finish<value>();
  }
  on_failure();
  return failed<value, Grammar>(run, input);
}

enum class lr_form : unsigned char { tables, code, fused_code };

// Unoptimised, code is slower than tables, and takes longer to compile.
#if RAZBOR_OPTIMISED
inline constexpr lr_form usual_lr_form = lr_form::fused_code;
#else
inline constexpr lr_form usual_lr_form = lr_form::tables;
#endif

// Past these, code would take too long to compile.
inline constexpr size_t ascent_state_limit = 800;
inline constexpr size_t ascent_weight_limit = 7000;
inline constexpr size_t fused_weight_limit = 1000;

// The fastest form, up to `Best`, that the parser can take.
template <const auto& Grammar, lr_method Method, class Input, lr_form Best>
constexpr lr_form choose_lr_form() {
  // Only tables make the moves that an error rule forces.
  constexpr bool is_patched =
      requires { typename Input::patches; } && model_of<Grammar>.lexical.error_symbol == 0;
  if constexpr (Best == lr_form::tables || !(Input::is_text || is_patched) || Input::is_front ||
                model_of<Grammar>.lexical.is_steered()) {
    return lr_form::tables;
  } else if constexpr (stage_of<Grammar, lr_tables_stage<Method>>.states.size >
                       ascent_state_limit) {
    return lr_form::tables;
  } else {
    constexpr size_t weight = stage_of<Grammar, ascent_plan_stage<Method>>.weight;
    if (weight > ascent_weight_limit) return lr_form::tables;
    return weight <= fused_weight_limit && token_tables_of<Grammar>.is_stateless() ? Best
           : is_patched                                                            ? lr_form::tables
                                                                                   : lr_form::code;
  }
}

// `run` and `accepts`, for an engine whose `finishes` gives the verdict and `check` the error.
template <class Engine, lr_method Method>
struct lr_calls {
  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    session parse(input.text, limits);
    input.prepare(parse);
    return parse_bottom_up<Grammar, automaton_of<Grammar, Method>>(
        parse, state, input,
        [&](auto& listener) RAZBOR_INLINE_LAMBDA {
          return Engine::template finishes<Grammar>(parse, input, listener);
        },
        [&] {
          if (!parse.failure) Engine::template check<Grammar>(parse, input);
          if (!parse.failure) fail_inconsistent(parse);
        });
  }

  template <const auto& Grammar, class Input>
  static constexpr bool accepts(const Input& input, const options& limits) {
    bare_session parse(input.text, limits);
    parse.is_front = Input::is_front;
    silent_listener listener;
    return Engine::template finishes<Grammar>(parse, input, listener) &&
           (input.finish(parse), true);
  }
};

template <lr_method Method, lr_form Best = usual_lr_form>
struct lr_engine : lr_calls<lr_engine<Method, Best>, Method> {
  using razbor_engine = void;
  static constexpr lr_method method = Method;

  using fault_stage = lr_fault_stage<Method>;
  using plan_stage = bottom_up_plan;

  template <const auto& Grammar>
  static constexpr const lr_tables& tables = stage_of<Grammar, lr_tables_stage<Method>>;

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    tree_listener<Builder> listener{&bnf_of<Grammar>, builder};
    check_with_lr<Input::is_front>(run, tables<Grammar>,
                                   typename Input::plain_reader(input.for_reader()), listener);
  }

  // The same from the generated parser.
  using razbor_records = void;
  template <const auto& Grammar, class Input, class Builder>
  static constexpr void record(session& run, const Input& input, Builder& builder) {
    tree_listener<Builder> listener{&bnf_of<Grammar>, builder};
    if (finishes<Grammar>(run, input, listener)) return;
    if (!run.failure) check<Grammar>(run, input);
    if (!run.failure) fail_inconsistent(run);
  }

  // Leaves any syntax error in the session.
  template <const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr void check(session& run, const Input& input) {
    silent_listener listener;
    check_with_lr(run, tables<Grammar>, typename Input::plain_reader(input.for_reader()), listener);
  }

 private:
  friend lr_calls<lr_engine, Method>;

  template <const auto& Grammar, class Session, class Input, class Listener>
  static constexpr bool finishes(Session& run, const Input& input, Listener& listener) {
    using reader_type = typename Input::fast_reader;
    constexpr lr_form form = choose_lr_form<Grammar, Method, Input, Best>();
    if (!std::is_constant_evaluated()) {
      if constexpr (form != lr_form::tables && !Input::is_text)
        return ascent_parser<Grammar, Method, Listener, Session, void, typename Input::patches>(
                   run, listener, input.for_reader())
            .accepts();
      else if constexpr (form == lr_form::fused_code)
        return ascent_parser<Grammar, Method, Listener, Session, void>(run, listener, run.input)
            .accepts();
      else if constexpr (form == lr_form::code)
        return ascent_parser<Grammar, Method, Listener, Session, reader_type>(run, listener,
                                                                              input.for_reader())
            .accepts();
    }
    reader_type reader(input.for_reader());
    raw_token last{};
    return lr_machine < compiled_lr_tables<Grammar, Method>, Listener,
           Input::is_front || steered_reading<reader_type>,
           Session > (run, {}, listener).template run<Input::is_front>(last, reader) ==
               lr_outcome::accepted;
  }
};

}  // namespace detail

/// Shift-reduce parsing with SLR(1), LALR(1) or canonical LR(1) tables.
struct slr1 : detail::lr_engine<detail::lr_method::slr1> {};
struct lalr1 : detail::lr_engine<detail::lr_method::lalr1> {};
struct lr1 : detail::lr_engine<detail::lr_method::lr1> {};

}  // namespace razbor
