// The generalised LR engine: what it takes, and how it runs.
#pragma once

#include <razbor/bottom_up/glr/glr_machine.hpp>
#include <razbor/bottom_up/glr/stages.hpp>
#include <razbor/bottom_up/lr_engines.hpp>

namespace razbor {

namespace detail {

template <const auto& Grammar>
struct compiled_stopping_tables {
  static constexpr const lr_tables& get() { return stage_of<Grammar, stopping_tables_stage>; }
};

// For a grammar that has conflicts.
struct forking_engine : lr_calls<forking_engine, lr_method::lalr1> {
  template <const auto& Grammar>
  static constexpr const glr_tables& tables = stage_of<Grammar, glr_tables_stage>;

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    tree_listener<Builder> listener{&bnf_of<Grammar>, builder};
    check_with_glr<Input::is_front>(run, tables<Grammar>,
                                    typename Input::plain_reader(input.for_reader()), listener);
  }

  template <const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr void check(session& run, const Input& input) {
    explain_with_glr<Input::is_front>(run, tables<Grammar>,
                                      typename Input::plain_reader(input.for_reader()));
  }

 private:
  friend lr_calls;

  template <const auto& Grammar, class Session, class Input, class Listener>
  static constexpr bool finishes(Session& run, const Input& input, Listener& listener) {
    typename Input::fast_reader reader(input.for_reader());
    glr_machine<compiled_stopping_tables<Grammar>, Listener, Session> machine(run, tables<Grammar>,
                                                                              {}, listener);
    raw_token last{};
    return machine.template run<Input::is_front>(last, reader) == lr_outcome::accepted;
  }
};

template <const auto& Grammar>
using glr_runner =
    std::conditional_t<stage_of<Grammar, never_forks>, lr_engine<lr_method::lalr1>, forking_engine>;

struct glr_push_refusal : light_stage<verdict> {
  static constexpr verdict compute() {
    return {
        to_chars("razbor::glr cannot take pushed input; gather the text, or parse each "
                 "sentence from razbor::front and wait while its error is incomplete()")};
  }
};

struct glr_recovery_refusal : light_stage<verdict> {
  static constexpr verdict compute() {
    return {
        to_chars("razbor::recovering cannot mend the input of razbor::glr, which has many "
                 "stacks at once; use the plain engine, which gives the first error")};
  }
};

}  // namespace detail

/// Generalised LR parsing, for any grammar without a cycle. It follows every reading, runs the
/// actions of the one that survives, and gives an error of kind `ambiguous` if two do.
struct glr {
  using razbor_engine = void;

  using fault_stage = detail::glr_fault_stage;
  using plan_stage = detail::bottom_up_plan;
  using push_refusal = detail::glr_push_refusal;
  using recovery_refusal = detail::glr_recovery_refusal;

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(detail::session& run, const Input& input, Builder& builder) {
    detail::glr_runner<Grammar>::template parse_into<Grammar>(run, input, builder);
  }

  template <const auto& Grammar, class Input>
  static constexpr void check(detail::session& run, const Input& input) {
    detail::glr_runner<Grammar>::template check<Grammar>(run, input);
  }

  template <const auto& Grammar, class State, class Input>
  static constexpr result<detail::start_type<Grammar, State>> run(const Input& input, State* state,
                                                                  const options& limits) {
    return detail::glr_runner<Grammar>::template run<Grammar>(input, state, limits);
  }

  template <const auto& Grammar, class Input>
  static constexpr bool accepts(const Input& input, const options& limits) {
    return detail::glr_runner<Grammar>::template accepts<Grammar>(input, limits);
  }
};

}  // namespace razbor
