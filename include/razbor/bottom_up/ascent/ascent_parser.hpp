// Recursive ascent: each LR state is code, and the call stack is the parser's stack.
//
// A shift or a goto calls the next state. A reduction returns its nonterminal through as many calls
// as its production has symbols. For `item = "(" item ")" | "x"`, the state after `(` comes to
// this:
//
//   switch (predict(at)) {
//     case 1: read(`(`), result = after_bracket(at) - one_pop; break;
//     case 2: read(`x`), result = item; break;
//   }
//   if (result == item) read(`)`), result = item + one_pop;
//
// Like descent it only says whether the input matches, and its trail or the table machine
// then finds the error.
#pragma once

#include <razbor/bottom_up/ascent/ascent_trail.hpp>
#include <razbor/bottom_up/ascent/deep_input.hpp>
#include <razbor/bottom_up/ascent/scanned_source.hpp>
#include <razbor/bottom_up/stages.hpp>
#include <razbor/bottom_up/tree_listener.hpp>
#include <razbor/lexer/fused_source.hpp>
#include <razbor/lexer/traced_error.hpp>
#include <utility>

namespace razbor::detail {

template <lr_method Method>
struct ascent_plan_stage : stage<ascent_plan, model_stage, bottom_up_plan, productions_stage,
                                 automaton_stage<Method>, lr_tables_stage<Method>> {
  static constexpr ascent_plan compute(const model& written, const plan& planned,
                                       const bnf& grammar, const lr_automaton& automaton,
                                       const lr_tables& tables, arena& memory) {
    return ascent_planner(written.lexical, planned.syntax, grammar, automaton, tables)
        .build(memory);
  }
};

template <lr_method Method, bool IsFused>
struct ascent_trail_stage
    : stage<trail_plan, lr_tables_stage<Method>, ascent_plan_stage<Method>, scan_plan_stage> {
  static constexpr trail_plan compute(const lr_tables& tables, const ascent_plan& plan,
                                      const scan_plan& scanning, arena& memory) {
    return plan_ascent_trail(tables, plan, IsFused ? &scanning : nullptr, memory);
  }
};

template <const auto& Grammar, lr_method Method, class Session, bool IsFused>
constexpr auto choose_ascent_trail() {
  if constexpr (std::is_same_v<Session, session> && token_tables_of<Grammar>.is_stateless())
    return std::type_identity<
        failure_trail<stage_of<Grammar, ascent_trail_stage<Method, IsFused>>, false>>{};
  else
    return std::type_identity<no_trail>{};
}

template <const auto& Grammar, lr_method Method, size_t Row>
inline constexpr auto ascent_prediction_of =
    make_ascent_prediction<model_of<Grammar>.syntax.token_count>(
        stage_of<Grammar, lr_tables_stage<Method>>, stage_of<Grammar, ascent_plan_stage<Method>>,
        Row);

struct unpatched {
  template <class Fused>
  using source = Fused;
};

// `Reader` is void to fuse the lexer into the states. Recovery then gives `Patches`.
template <const auto& Grammar, lr_method Method, class Listener, class Session, class Reader,
          class Patches = unpatched>
class ascent_parser {
  static constexpr const detail::plan& planned = stage_of<Grammar, bottom_up_plan>;

 public:
  using listener_type = Listener;
  using trail_type =
      typename decltype(choose_ascent_trail<
                        Grammar, Method,
                        std::conditional_t<std::is_same_v<Patches, unpatched>, Session, void>,
                        std::is_void_v<Reader>>())::type;
  static constexpr bool records = is_tree_listener<Listener>;
  static constexpr bool builds = !std::is_same_v<Listener, silent_listener> && !records;
  static constexpr const lr_tables& tables = stage_of<Grammar, lr_tables_stage<Method>>;
  static constexpr const ascent_plan& plan = stage_of<Grammar, ascent_plan_stage<Method>>;

  template <class Given>
  ascent_parser(Session& parse, Listener& values, const Given& input)
      : run(parse),
        listener(values),
        source(input),
        depth_limit(depth_limit_in_halves(parse.limits)),
        stack_(parse.limits.max_stack) {}

  RAZBOR_INLINE bool accepts() {
    name_functions(std::make_index_sequence<plan.functions.size>{});
    if (RAZBOR_LIKELY(call<0>(source.start(), 0, nullptr).at != nullptr)) return true;
    if constexpr (trail_type::is_kept)
      if (!run.failure)
        run.is_annotated =
            explain_by_trail<Grammar>(run.failure, run.input, trail_, source.scanner());
    return false;
  }

  // Settled conflicts or right recursion could shift razbor::at_end for ever.
  bool is_endless() { return ++ends_ / tables.states.size > run.input.size() + tables.states.size; }

  Session& run;
  Listener& listener;
  std::conditional_t<std::is_void_v<Reader>,
                     typename Patches::template source<fused_source<
                         Grammar, false,
                         builds && planned.has_context_actions ? exactness::all : exactness::none>>,
                     scanned_source<Reader>>
      source;
  std::uint32_t depth_limit;
  span reduced;  // of the last nonterminal, if the grammar uses spans

 private:
  static constexpr bool uses_spans = builds && planned.uses_spans;

  // What one function of the parser works on.
  struct cursor {
    const char* at;
    std::uint32_t reduced;
  };

  // Clang instantiates a function within the first one that names it, and limits how deep that
  // goes.
  template <size_t... I>
  RAZBOR_INLINE static void name_functions(std::index_sequence<I...>) {
    [[maybe_unused]] ascent_exit (ascent_parser::* const all[])(
        const char*, std::uint32_t,
        const ascent_mark*) = {&ascent_parser::call<plan.functions.data[I]>...};
  }

  template <size_t Vertex>
  RAZBOR_NOINLINE ascent_exit call(const char* at, std::uint32_t depth, const ascent_mark* top) {
    if constexpr (Vertex < plan.states.size)
      if (RAZBOR_UNLIKELY(stack_.is_low()))
        return lose_trail(), ascend_on_tables(*this, Vertex, at, depth, top);
    cursor here{at, 0};
    if (RAZBOR_UNLIKELY(!run_vertex<Vertex>(here, depth, top))) return {};
    return {here.at, here.reduced};
  }

  template <size_t Vertex>
  RAZBOR_INLINE bool visit(cursor& here, std::uint32_t depth, const ascent_mark* top) {
    if constexpr (plan.inlined.data[Vertex]) {
      return run_vertex<Vertex>(here, depth, top);
    } else {
      const ascent_exit exit = call<Vertex>(here.at, depth, top);
      here = {exit.at, exit.reduced};
      return RAZBOR_LIKELY(exit.at != nullptr);
    }
  }

  template <size_t Vertex>
  RAZBOR_INLINE bool run_vertex(cursor& here, std::uint32_t depth, const ascent_mark* top) {
    if constexpr (Vertex >= plan.states.size) {
      constexpr size_t row = Vertex - plan.states.size;
      return choose<row>(here, depth, top,
                         std::make_index_sequence<plan.rows.data[row].choice_count>{});
    } else {
      constexpr ascent_state state = plan.states.data[Vertex];
      if (!visit<plan.states.size + state.row>(here, depth, top)) return false;
      if constexpr (state.goto_count != 0) {
        do
          if (!go_each<state.first_goto>(here, depth, top,
                                         std::make_index_sequence<state.goto_count>{}))
            return false;
        while (state.goes_back && here.reduced < one_pop);
      }
      return true;
    }
  }

  // Pushes `State`, whose symbol stands from `begin` to `end`, and pops it again.
  template <lr_state_index State>
  RAZBOR_INLINE bool enter(cursor& here, std::uint32_t depth,
                           [[maybe_unused]] const ascent_mark* top,
                           [[maybe_unused]] const char* begin, [[maybe_unused]] const char* end) {
    constexpr packed_state packed = tables.states.data[State];
    constexpr ascent_state state = plan.states.data[State];
    constexpr size_t marks = uses_spans ? state.longest_item : builds ? state.oldest_text : 0;
    depth = packed.depth.after(depth);
    if constexpr (packed.is_pushed() && (packed.depth.adds != 0 || packed.depth.rounds_up != 0))
      if (RAZBOR_UNLIKELY(depth > depth_limit)) return lose_trail(), false;
    if constexpr (marks == 0) {
      if (!visit<State>(here, depth, nullptr)) return false;
    } else {
      const ascent_mark own{begin, end, marks > 1 ? top : nullptr};
      if (!visit<State>(here, depth, &own)) return false;
    }
    here.reduced = (state.only_result != 0 ? state.only_result : here.reduced) - one_pop;
    return true;
  }

  template <size_t Choice>
  static constexpr ascent_choice choice = plan.choices.data[Choice];

  template <size_t Row, size_t... I>
  RAZBOR_INLINE bool choose(cursor& here, std::uint32_t depth, const ascent_mark* top,
                            std::index_sequence<I...>) {
    constexpr size_t first = plan.rows.data[Row].first_choice;
    constexpr lr_action fallback = tables.states.data[plan.rows.data[Row].state].fallback;
    note<Row, true>(here.at);
    if constexpr (sizeof...(I) == 0) {
      return act<Row, fallback, 0>(here, depth, top);
    } else if constexpr (sizeof...(I) == 1 && fallback == 0 && choice<first>.action % 2 == 0) {
      return act<Row, choice<first>.action, choice<first>.token>(here, depth, top);
    } else {
      constexpr bool by_token = !std::is_void_v<Reader> && plan.rows.data[Row].has_token_per_choice;
      size_t outcome = 0;
      if constexpr (by_token)
        outcome = source.token.kind;
      else
        outcome = source.template predict<ascent_prediction_of<Grammar, Method, Row>>(here.at);
      bool goes_on = false;
      if (((outcome == (by_token ? choice<first + I>.token : I + 1) &&
            (goes_on =
                 act<Row, choice<first + I>.action, choice<first + I>.token>(here, depth, top),
             true)) ||
           ...))
        return goes_on;
      return act<Row, fallback, 0>(here, depth, top);
    }
  }

  // A row with a slot is noted on entry, and any other only if it fails.
  template <size_t Row, bool OnEntry>
  RAZBOR_INLINE void note([[maybe_unused]] const char* at) {
    if constexpr (trail_type::is_kept)
      if constexpr (constexpr size_t set = trail_type::plan.set_of.data[Row];
                    OnEntry == (set < trail_type::plan.slot_count))
        trail_.template note<set>(at);
  }
  RAZBOR_INLINE void lose_trail() {
    if constexpr (trail_type::is_kept) trail_.is_lost = true;
  }

  template <size_t Row, lr_action Action, token_index Token>
  RAZBOR_INLINE bool act([[maybe_unused]] cursor& here, [[maybe_unused]] std::uint32_t depth,
                         [[maybe_unused]] const ascent_mark* top) {
    if constexpr (Action == 0) {
      return note<Row, false>(here.at), false;
    } else if constexpr (Action % 2 == 0) {
      const char* const begin = here.at;
      const char* end = begin;
      if (RAZBOR_UNLIKELY(!source.template read<Token>(here.at, end)))
        return note<Row, false>(begin), false;
      if constexpr (Token == end_token)
        if (is_endless()) return lose_trail(), false;
      if constexpr (trail_type::is_kept)
        trail_.template take<bracket_number(tables.labels.data[Token])>(begin);
      if constexpr (records)
        if (!listener.shift({Token, begin, end})) return false;
      if constexpr (builds)
        if constexpr (constexpr size_t check = Listener::program.checks.data[Action / 2];
                      check != 0)
          if (!listener.template run_effect<check - 1>({run.offset_of(begin), run.offset_of(end)}))
            return false;
      return enter<Action / 2>(here, depth, top, begin, end);
    } else {
      constexpr packed_production shape = tables.productions.data[Action / 2];
      constexpr std::uint32_t result =
          ascent_result(shape.left, Action == reduce_action(0) ? 2 : shape.length);
      here.reduced = result;
      if constexpr (records && Action != reduce_action(0)) {
        constexpr size_t number = bnf_of<Grammar>.productions.data[Action / 2].number;
        return listener.reduce(number, shape.length);
      }
      if constexpr (builds && Action != reduce_action(0))
        return coded_reduction<Listener, Action / 2, shape.length>::run(listener, run, top, here.at,
                                                                        reduced);
      return true;
    }
  }

  template <size_t Goto>
  static constexpr ascent_goto transition = plan.gotos.data[Goto];

  template <size_t First, size_t... I>
  RAZBOR_INLINE bool go_each(cursor& here, std::uint32_t depth, const ascent_mark* top,
                             std::index_sequence<I...>) {
    return (go<transition<First + I>.symbol, transition<First + I>.target,
               transition<First + I>.repeats>(here, depth, top) &&
            ...);
  }

  template <symbol_index Nonterminal, lr_state_index Target, bool Repeats>
  RAZBOR_INLINE bool go(cursor& here, std::uint32_t depth, const ascent_mark* top) {
    if (here.reduced != Nonterminal) return true;
    do {
      const char* const input = uses_spans ? run.input.data() : nullptr;
      if (!enter<Target>(here, depth, top, uses_spans ? input + reduced.begin : nullptr,
                         uses_spans ? input + reduced.end : nullptr))
        return false;
    } while (Repeats && here.reduced == Nonterminal);
    return true;
  }

  stack_guard stack_;
  size_t ends_ = 0;
  [[no_unique_address]] trail_type trail_;
};

}  // namespace razbor::detail
