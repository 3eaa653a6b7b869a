// The top-down engines: what each takes, and how it runs.
#pragma once

#include <razbor/lexer/error_notes.hpp>
#include <razbor/lexer/fused_source.hpp>
#include <razbor/lexer/traced_error.hpp>
#include <razbor/top_down/analysis/descent_trail.hpp>
#include <razbor/top_down/descent/descent_parser.hpp>
#include <razbor/top_down/descent/directed_source.hpp>
#include <razbor/top_down/descent/stateful_source.hpp>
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
struct descent_trail_stage
    : stage<trail_plan, top_down_rules_stage, decisions_stage<Method>, scan_plan_stage> {
  static constexpr trail_plan compute(const analysed_rules& rules, const decisions& taken,
                                      const scan_plan& scanning, arena& memory) {
    return descent_trail_planner(rules, taken, scanning).build(memory);
  }
};

struct no_counts {};

template <const auto& Grammar>
using count_log_for = std::conditional_t<model_of<Grammar>.lexical.is_framed, count_log, no_counts>;

RAZBOR_INLINE constexpr void attach(session& run, count_log& counts) { run.counts = &counts; }
template <class Session>
RAZBOR_INLINE constexpr void attach(Session&, no_counts&) {}

template <strategy Method>
struct top_down_engine {
  using razbor_engine = void;
  using razbor_top_down = void;

  using fault_stage = top_down_fault_stage<Method>;
  using plan_stage = top_down_plan;

  // Leaves any syntax error in the session.
  template <const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr void check(session& run, const Input& input) {
    compiled_checker<Grammar, Method, false>::machine(run, input).check(input.for_reader());
  }

 protected:
  // Parses without values, and gives `builder` the tokens and productions of a valid input.
  template <const auto& Grammar, class Engine, class Input, class Builder>
  static constexpr void record_on_tables(session& run, const Input& input, Builder& builder) {
    count_log_for<Grammar> counts;
    if constexpr (model_of<Grammar>.lexical.is_framed) {
      Engine::template find_counts<Grammar>(run, input, counts);
      if (run.counts = &counts; run.failure) return;
    }
    compiled_checker<Grammar, Method, true>::machine(run, input)
        .check_into(builder, input.for_reader());
    run.counts = nullptr;
  }

  template <const auto& Grammar, class Input>
  static constexpr void find_failure(session& run, const Input& input) {
    run.inherited = nullptr;
    if (!run.failure) check<Grammar>(run, input);
    if (!run.failure) fail_inconsistent(run);
  }

  template <class T, const auto& Grammar, class Input>
  RAZBOR_COLD static constexpr result<T> explain_failure(session& run, const Input& input) {
    return find_failure<Grammar>(run, input), failed<T, Grammar>(run, input);
  }
};

template <strategy Method>
struct recursive_engine : top_down_engine<Method> {
  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    using value = start_type<Grammar, State>;
    nothing none;
    count_log_for<Grammar> counts;
    parser_for<Grammar, State, Input, true> parser(
        input.text, limits, RAZBOR_ADDRESS_OF(state_or(state, none)), input.for_reader());
    input.prepare(parser), detail::attach(parser, counts);
    std::conditional_t<std::is_void_v<State>, recognising, frame<list_of<value>>> out;
    if (RAZBOR_UNLIKELY(!parser.template run<Input::is_front>(out)))
      return explained<value, Grammar>(parser, input);
    input.finish(parser);
    if constexpr (std::is_void_v<value>)
      return result<void>(std::in_place);
    else
      return {std::in_place, std::move(out.value)};
  }

  template <const auto& Grammar, class Input>
  static constexpr bool accepts(const Input& input, const options& limits) {
    nothing none;
    recognising out;
    count_log_for<Grammar> counts;
    parser_for<Grammar, void, Input, false> parser(input.text, limits, &none, input.for_reader());
    detail::attach(parser, counts);
    return parser.template run<Input::is_front>(out) && (input.finish(parser), true);
  }

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    top_down_engine<Method>::template record_on_tables<Grammar, recursive_engine>(run, input,
                                                                                  builder);
  }

  // The same from the generated parser, for a grammar without counts.
  using razbor_records = void;
  template <const auto& Grammar, class Input, class Builder>
  static constexpr void record(session& run, const Input& input, Builder& builder) {
    nothing none;
    parser_for<Grammar, void, Input, true, true> parser(input.text, run.limits, &none,
                                                        input.for_reader());
    recording<Builder> out(builder);
    const bool matched = parser.template run<Input::is_front>(out);
    run.sentence_end = parser.sentence_end;
    if (matched || run.failure) return;
    explain<Grammar>(run.failure, parser, input);
    run.is_annotated = true;
  }

  template <const auto& Grammar, class Input>
  static constexpr void find_counts(session& run, const Input& input, count_log& counts) {
    nothing none;
    recognising out;
    parser_for<Grammar, void, Input, true> parser(input.text, run.limits, &none,
                                                  input.for_reader());
    parser.counts = &counts;
    if (!parser.template run<Input::is_front>(out)) run.failure = parser.failure;
  }

 private:
  template <const auto& Grammar, class Parser, class Input>
  static constexpr void explain(optional_error& into, Parser& parser, const Input& input) {
    using notes = typename Parser::trail_type;
    if constexpr (notes::is_kept) {
      if (!parser.failure &&
          explain_by_trail<Grammar>(into, input.text, parser.trail, parser.source.scanner()))
        return;
      if constexpr (notes::plan.tells_all)
        return into.set(*parser.failure), add_labels<Grammar>(into.get());
    }
    if constexpr (!tells_all<notes>()) {
      top_down_engine<Method>::template find_failure<Grammar>(parser, input);
      detail::copy_failure<Grammar>(into, parser, input);
    }
  }

  template <class T, const auto& Grammar, class Parser, class Input>
  RAZBOR_NOINLINE static constexpr result<T> explained(Parser& parser, const Input& input) {
    return {written_in_place{},
            [&](optional_error& into) { explain<Grammar>(into, parser, input); }};
  }

  template <class Trail>
  static constexpr bool tells_all() {
    if constexpr (Trail::is_kept) return Trail::plan.tells_all;
    return false;
  }

  // A trail needs a lexer whose tokens can be read again from anywhere.
  template <const auto& Grammar, class Input, bool Explains>
  static constexpr auto trail_type() {
    constexpr const decisions& taken = stage_of<Grammar, decisions_stage<Method>>;
    if constexpr (!Explains || !Input::is_text || Input::is_front ||
                  model_of<Grammar>.lexical.is_steered() ||
                  (taken.memoises && Method == strategy::packrat))
      return std::type_identity<no_trail>{};
    else if constexpr (!token_tables_of<Grammar>.is_stateless() ||
                       !can_leave_trail(top_down_rules<Grammar>.syntax))
      return std::type_identity<no_trail>{};
    else
      return std::type_identity<failure_trail<stage_of<Grammar, descent_trail_stage<Method>>,
                                              taken.backtracks || model_of<Grammar>.syntax.has(
                                                                      node_kind::hand_written)>>{};
  }

  template <const auto& Grammar, class State, class Input>
  static constexpr auto source_type() {
    using reader = typename Input::fast_reader;
    constexpr const lexicon& lexical = model_of<Grammar>.lexical;
    constexpr const plan& planned = stage_of<Grammar, top_down_plan>;
    constexpr bool memoises = stage_of<Grammar, decisions_stage<Method>>.memoises;
    constexpr bool builds = !std::is_void_v<State>;
    constexpr bool tracks_ends =
        (builds && planned.uses_spans) || Input::is_front || lexical.is_framed;
    constexpr exactness exact =
        !(builds && planned.has_context_actions) && !Input::is_front ? exactness::none
        : acts_early(planned.syntax, top_down_rules<Grammar>.first)  ? exactness::all
                                                                     : exactness::with_default;
    constexpr bool hides_tokens = Input::is_front && planned.syntax.has(node_kind::forbid);
    if constexpr (lexical.is_directed) {
      if constexpr (Input::is_text && token_tables_of<Grammar>.is_stateless() &&
                    stage_of<Grammar, direction_stage>.can_fuse && !hides_tokens)
        return std::type_identity<directed_source<Grammar, tracks_ends>>{};
      else
        return std::type_identity<steered_source<reader>>{};
    } else if constexpr (lexical.is_framed) {
      return std::type_identity<steered_source<reader>>{};
    } else if constexpr (hides_tokens || (Input::is_front && memoises)) {
      return std::type_identity<front_window_source<reader>>{};
    } else if constexpr (requires { typename Input::patches; } && !memoises &&
                         !planned.syntax.has(node_kind::hand_written)) {
      return std::type_identity<
          typename Input::patches::template source<fused_source<Grammar, tracks_ends, exact>>>{};
    } else if constexpr (!Input::is_text || (memoises && Method == strategy::packrat)) {
      return std::type_identity<window_source<reader>>{};
    } else if constexpr (token_tables_of<Grammar>.is_stateless()) {
      return std::type_identity<fused_source<Grammar, tracks_ends, exact>>{};
    } else if constexpr (scan_plan_of<Grammar>.condition_starts.size != 0 &&
                         !planned.syntax.has(node_kind::hand_written)) {
      return std::type_identity<stateful_source<Grammar, tracks_ends, exact>>{};
    } else {
      return std::type_identity<window_source<reader>>{};
    }
  }

  template <const auto& Grammar, class State, class Input, bool Explains, bool Records = false>
  using parser_for =
      descent_parser<Grammar, Method, State,
                     typename decltype(source_type<Grammar, State, Input>())::type, Explains,
                     Records, typename decltype(trail_type<Grammar, Input, Explains>())::type>;
};

struct ll1_engine : top_down_engine<strategy::predictive> {
  template <const auto& Grammar, class State, class Input>
  static constexpr result<start_type<Grammar, State>> run(const Input& input, State* state,
                                                          const options& limits) {
    using value = start_type<Grammar, State>;
    session parse(input.text, limits);
    count_log_for<Grammar> counts;
    input.prepare(parse), detail::attach(parse, counts);
    nothing none;
    ll1_machine<Grammar, State, typename Input::fast_reader> machine(parse, state_or(state, none),
                                                                     input.for_reader());
    if (!finishes(machine)) return explain_failure<value, Grammar>(parse, input);
    input.finish(parse);
    if constexpr (std::is_void_v<State>)
      return result<void>(std::in_place);
    else
      return machine.values.template finish<value>();
  }

  template <const auto& Grammar, class Input>
  static constexpr bool accepts(const Input& input, const options& limits) {
    session_for<Grammar, false> parse(input.text, limits);
    parse.is_front = Input::is_front;
    return recognises<Grammar>(parse, input) && (input.finish(parse), true);
  }

  template <const auto& Grammar, class Input, class Builder>
  static constexpr void parse_into(session& run, const Input& input, Builder& builder) {
    record_on_tables<Grammar, ll1_engine>(run, input, builder);
  }

  template <const auto& Grammar, class Input>
  static constexpr void find_counts(session& run, const Input& input, count_log& counts) {
    run.counts = &counts;
    recognises<Grammar>(run, input);
  }

 private:
  template <class Machine>
  RAZBOR_INLINE static constexpr bool finishes(Machine& machine) {
    const size_t end = run_machine(machine, machine.initial_state());
    return end != 0 && (machine.note_sentence(end), true);
  }

  template <const auto& Grammar, class Session, class Input>
  static constexpr bool recognises(Session& run, const Input& input) {
    nothing none;
    ll1_machine<Grammar, void, typename Input::fast_reader, Session> machine(run, none,
                                                                             input.for_reader());
    return finishes(machine);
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
