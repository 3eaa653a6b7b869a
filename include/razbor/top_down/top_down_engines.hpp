// The top-down engines: what each takes, and how it runs.
#pragma once

#include <razbor/lexer/error_notes.hpp>
#include <razbor/parse/input.hpp>
#include <razbor/top_down/descent/descent_parser.hpp>
#include <razbor/top_down/machine/checking_machine.hpp>
#include <razbor/top_down/machine/ll1_machine.hpp>

namespace razbor {

namespace detail {

template <const auto& Grammar, strategy Method, bool RecordsTree>
struct checking_stages {
  struct compiled {
    static constexpr compiled_program compute(arena& memory) {
      return make_program(top_down_rules<Grammar>, frozen<decision_stage<Grammar, Method>>,
                          {{}, RecordsTree, false}, memory);
    }
  };
  struct code {
    static constexpr program compute(arena&) { return frozen<compiled>.runnable; }
  };

  template <class Machine, size_t I>
  static constexpr bool run_function(typename Machine::cursor_adapter& reader) {
    const size_t start = reader.s.at;
    return hand_written_node<Grammar, top_down_plan<Grammar>,
                             frozen<compiled>.hand_written.data[I]>::
        run(reader, reader.host.run, [&] { return reader.s.at != start; }, [](const auto&) {});
  }

  template <class Machine, class = std::make_index_sequence<frozen<compiled>.hand_written.size>>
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
                         RecordsTree || frozen<decision_stage<Grammar, Method>>.backtracks ||
                             frozen<compiled>.hand_written.size != 0 || frozen<compiled>.forbids>;
    return made(run, frozen<code>, function_table<made>::functions, RecordsTree,
                input.for_reader());
  }
};

template <strategy Method>
struct top_down_engine {
  using razbor_engine = void;

  template <const auto& Grammar>
  static constexpr chars form_fault() {
    if constexpr (model_of<Grammar>.lexical.precedence.levels.size != 0)
      return to_chars(precedence_is_bottom_up);
    else if constexpr (frozen<top_down_plan<Grammar>>.fault.size != 0)
      return frozen<top_down_plan<Grammar>>.fault;
    else
      return frozen<top_down_form_stage<Grammar>>.fault;
  }

  template <const auto& Grammar>
  static constexpr bool takes() {
    if constexpr (form_fault<Grammar>().size != 0)
      return false;
    else
      return top_down_conflict<Grammar, Method>.kind == conflict_kind::none;
  }

  template <const auto& Grammar>
  static constexpr chars fault() {
    if constexpr (takes<Grammar>() || form_fault<Grammar>().size != 0)
      return form_fault<Grammar>();
    else
      return frozen<conflict_text_stage<Grammar, Method>>.fault;
  }

  // Parses without values, and gives `builder` the tokens and productions of a valid input.
  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    const auto make = [&] { return checking_stages<Grammar, Method, true>::machine(run, input); };
    auto machine = make();
    if (machine.check(make)) replay_log(machine.log, builder);
  }

  // Leaves any syntax error in the session.
  template <const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr void check(session& run, const Input& input) {
    const auto make = [&] { return checking_stages<Grammar, Method, false>::machine(run, input); };
    make().check(make);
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
    constexpr const plan& planned = frozen<top_down_plan<Grammar>>;
    constexpr bool builds = !std::is_void_v<State>;
    if constexpr (!Input::is_text || frozen<decision_stage<Grammar, Method>>.memoises)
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
