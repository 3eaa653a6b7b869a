// Runs a pattern's DFA with its states as code, in a chain as lexer/code_scanner.hpp does. A state
// that cannot go on by its code hands over to the table.
#pragma once

#include <razbor/lexer/matching/short_runs.hpp>
#include <razbor/lexer/matching/stages.hpp>
#include <razbor/lexer/mixed_runs.hpp>
#include <utility>

namespace razbor::detail {

template <const auto& Pattern, pattern_goal Goal, bool Searches>
class matcher_code {
 public:
  static constexpr const matcher_tables& tables = stage_of<Pattern, matcher_tables_stage<Goal>>;

  // Whether all from `p` to `end` matches. Leaves the groups in the first registers.
  RAZBOR_NOINLINE static constexpr bool match(const char* p, const char* end, size_t before,
                                              size_t after, const char** registers) {
    place at{p, end, p, registers};
    const state_index last = run(start(before), at);
    return last != 0 && tables.finish(last, after, registers, end);
  }

  // The end of the longest match from `p`, or `p` itself. Leaves `p` where the run has stopped.
  RAZBOR_INLINE static constexpr const char* longest(state_index s, const char*& p,
                                                     const char* end) {
    place at{p, end, p, nullptr};
    run(s, at);
    p = at.p;
    return at.best;
  }

  static constexpr bool has_one_start = tables.automaton.starts[0] == tables.automaton.starts[1] &&
                                        tables.automaton.starts[0] == tables.automaton.starts[2] &&
                                        tables.automaton.starts[0] == tables.automaton.starts[3];

  RAZBOR_INLINE static constexpr state_index start(size_t before) {
    return before == neighbour::edge             ? start_after<neighbour::edge>
           : before == neighbour::word_character ? start_after<neighbour::word_character>
           : before == neighbour::line_feed      ? start_after<neighbour::line_feed>
                                                 : start_after<neighbour::other>;
  }

 private:
  static constexpr const matcher_plan& plan = stage_of<Pattern, matcher_plan_stage<Goal, Searches>>;
  static constexpr state_index handed_over = 0x10000;  // added to the state that does so
  static constexpr bool is_all_code = plan.states.size + 1 == plan.has_code.size;

  template <size_t Kind>
  static constexpr state_index start_after = tables.automaton.starts[Kind];

  struct place {
    const char* p;
    const char* end;
    const char* best;  // stays at the start unless it `Searches`
    const char** registers;
  };

  // Gives 0, or unless it `Searches` the state at the end.
  RAZBOR_INLINE static constexpr state_index run(state_index s, place& at) {
    for (;;) {
      run_chain(s, at, std::make_index_sequence<plan.states.size>{});
      if (s == 0) return 0;
      if (s < handed_over && (is_all_code || plan.has_code.data[s])) continue;
      s %= handed_over;
      do {
        if (Searches && tables.accepts(s, neighbour_after(at.p, at.end))) at.best = at.p;
        if (at.p == at.end) return s;
        s = tables.step(s, at.p, at.end, at.registers);
      } while (!is_all_code && s != 0 && !plan.has_code.data[s]);
    }
  }

  template <size_t State>
  static constexpr state_index id_of = plan.states.data[State].id;

  template <size_t... I>
  RAZBOR_INLINE static constexpr void run_chain([[maybe_unused]] state_index& s,
                                                [[maybe_unused]] place& at,
                                                std::index_sequence<I...>) {
    ((s == id_of<I> ? void(s = run_state<I>(at)) : void()), ...);
  }

  template <size_t State>
  RAZBOR_INLINE static constexpr state_index run_state(place& at) {
    constexpr matcher_state state = plan.states.data[State];
    if constexpr (state.loop.any())
      at.p = Searches ? skip_run<state.loop>(at.p, at.end)
                      : skip_short_run<state.loop>(at.best, at.p, at.end);
    if constexpr (state.loops_on_wide)
      if (RAZBOR_UNLIKELY(at.p != at.end && byte_at(at.p) >= 0x80))
        at.p = skip_mixed_run<state.loop>(at.p, at.end);
    if constexpr (Searches && state.accepts != 0)
      if (state.accepts == neighbour::any ||
          (state.accepts >> neighbour_after(at.p, at.end) & 1) != 0)
        at.best = at.p;
    if (RAZBOR_UNLIKELY(at.p == at.end)) return Searches ? 0 : handed_over + state.id;
    const unsigned byte = byte_at(at.p);
    constexpr bool needs_table = state.has_wide_edges && !state.loops_on_wide;
    return take_edge<state.first_edge, state.first_edge + state.edge_count,
                     needs_table ? handed_over + state.id : 0>(byte, at);
  }

  template <size_t Edge, size_t End, state_index IfWide>
  RAZBOR_INLINE static constexpr state_index take_edge([[maybe_unused]] unsigned byte,
                                                       [[maybe_unused]] place& at) {
    if constexpr (Edge == End) {
      return IfWide != 0 && RAZBOR_UNLIKELY(byte >= 0x80) ? IfWide : 0;
    } else {
      constexpr matcher_edge edge = plan.edges.data[Edge];
      if (!is_in<edge.bytes>(byte)) return take_edge<Edge + 1, End, IfWide>(byte, at);
      if constexpr (edge.moves != 0)
        make_moves<edge.moves>(at, std::make_index_sequence<count_moves(edge.moves)>{});
      return ++at.p, edge.target;
    }
  }

  static constexpr size_t count_moves(size_t list) {
    size_t count = 0;
    while (tables.moves[list + 2 * count] != 0) ++count;
    return count;
  }

  template <size_t Place>
  static constexpr size_t register_at = tables.moves.data[Place];

  template <size_t List, size_t... I>
  RAZBOR_INLINE static constexpr void make_moves(place& at, std::index_sequence<I...>) {
    [[maybe_unused]] const char* const in_order[] = {
        at.registers[register_at<List + 2 * I>] = register_at<List + 2 * I + 1> != 0
                                                      ? at.registers[register_at<List + 2 * I + 1>]
                                                      : at.p...};
  }
};

}  // namespace razbor::detail
