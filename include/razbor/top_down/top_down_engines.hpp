// The top-down engines: what each takes, and how it runs.
#pragma once

#include <razbor/lexer/error_notes.hpp>
#include <razbor/top_down/descent/descent_parser.hpp>
#include <razbor/top_down/descent/fused_source.hpp>
#include <razbor/top_down/descent/window_source.hpp>
#include <razbor/top_down/machine/checking_machine.hpp>
#include <razbor/top_down/machine/ll1_machine.hpp>

namespace razbor {

namespace detail {

// The checking machine of a grammar that the compiler knows, with only the parts that it needs.
template <const auto& Grammar, strategy Method, bool RecordsTree>
struct compiled_checker {
  static constexpr const compiled_program& compiled =
      stage_of<Grammar, program_stage<Method, RecordsTree>>;

  template <class Machine, size_t I>
  static constexpr bool run_function(typename Machine::cursor_adapter& reader) {
    const size_t start = reader.registers.at;
    return hand_written_node<Grammar, compiled.hand_written.data[I]>::run(
        reader, reader.host.run, [&] { return reader.registers.at != start; }, [](const auto&) {});
  }

  template <class Machine, class = std::make_index_sequence<compiled.hand_written.size>>
  struct function_table;
  template <class Machine, size_t... I>
  struct function_table<Machine, std::index_sequence<I...>> {
    static constexpr typename Machine::hand_written_function functions[sizeof...(I) + 1] = {
        &run_function<Machine, I>..., nullptr};
  };

  template <class Input>
  static constexpr auto machine(session& run, const Input& input) {
    using made =
        checking_machine<typename Input::plain_reader,
                         RecordsTree || stage_of<Grammar, decisions_stage<Method>>.backtracks ||
                             compiled.hand_written.size != 0 || compiled.forbids>;
    return made(run, frozen<runnable_part<compiled_checker>>, function_table<made>::functions,
                RecordsTree, input.for_reader());
  }
};

template <strategy Method>
struct top_down_engine {
  using razbor_engine = void;

  using fault_stage = top_down_fault_stage<Method>;
  using plan_stage = top_down_plan;

  // Parses without values, and gives `builder` the tokens and productions of a valid input.
  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    auto machine = compiled_checker<Grammar, Method, true>::machine(run, input);
    if (machine.check(input.for_reader())) replay_log(machine.log, builder);
  }

  // Leaves any syntax error in the session.
  template <const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr void check(session& run, const Input& input) {
    compiled_checker<Grammar, Method, false>::machine(run, input).check(input.for_reader());
  }

 protected:
  template <class T, const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr result<T> explain_failure(session& run, const Input& input) {
    run.inherited = nullptr;
    if (!run.failure) check<Grammar>(run, input);
    if (!run.failure) fail_inconsistent(run);
    return failed<T, Grammar>(run, input);
  }
};

template <strategy Method>
struct recursive_engine : top_down_engine<Method> {
  template <const auto& Grammar, class State, class Input>
  static constexpr auto source_type() {
    constexpr const plan& planned = stage_of<Grammar, top_down_plan>;
    constexpr bool builds = !std::is_void_v<State>;
    if constexpr (!Input::is_text || (Method == strategy::packrat &&
                                      stage_of<Grammar, decisions_stage<Method>>.memoises))
      return std::type_identity<window_source<typename Input::fast_reader>>{};
    else if constexpr (!token_tables_of<Grammar>.is_stateless())
      return std::type_identity<window_source<typename Input::fast_reader>>{};
    else
      return std::type_identity<fused_source<Grammar, builds && planned.uses_spans,
                                             builds && planned.has_context_actions>>{};
  }

  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    using value = start_type<Grammar, State>;
    using source = typename decltype(source_type<Grammar, State, Input>())::type;
    descent_parser<Grammar, Method, State, source> parser(input.text, limits, state,
                                                          input.for_reader());
    input.prepare(parser);
    std::conditional_t<std::is_void_v<State>, recognising, frame<list_of<value>>> out;
    if (RAZBOR_UNLIKELY(!parser.run(out)))
      return top_down_engine<Method>::template explain_failure<value, Grammar>(parser, input);
    if constexpr (std::is_void_v<value>)
      return result<void>(std::in_place);
    else
      return {std::in_place, std::move(out.value)};
  }
};

struct ll1_engine : top_down_engine<strategy::predictive> {
  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    using value = start_type<Grammar, State>;
    session parse(input.text, limits);
    input.prepare(parse);
    nothing none;
    ll1_machine<Grammar, State, typename Input::fast_reader> machine(parse, state_or(state, none),
                                                                     input.for_reader());
    if (run_machine(machine, machine.initial_state()) == 0)
      return explain_failure<value, Grammar>(parse, input);
    if constexpr (std::is_void_v<State>)
      return result<void>(std::in_place);
    else
      return machine.values.template finish<value>();
  }
};

}  // namespace detail

/// Predictive recursive descent, fused with the lexer. Backtracks only at `||` and lookahead.
struct descent : detail::recursive_engine<detail::strategy::backtracking> {};

/// An LL(1) table and an explicit stack.
struct ll1 : detail::ll1_engine {};

/// Every choice is ordered and every repetition greedy. Runs in linear time.
struct peg : detail::recursive_engine<detail::strategy::packrat> {};

}  // namespace razbor
