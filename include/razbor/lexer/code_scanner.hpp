// Finds one token with the DFA's states instantiated as code.
//
// Templates have no goto, so a group is a chain `if (s == 1) s = ...; if (s == 2) s = ...;` in an
// order where edges lead forwards. The optimiser threads those tests into direct jumps.
#pragma once

#include <razbor/lexer/analysis/first_bytes.hpp>
#include <razbor/lexer/mixed_runs.hpp>
#include <razbor/lexer/stages.hpp>
#include <razbor/lexer/table_scanner.hpp>
#include <utility>

namespace razbor::detail {

struct group_table {
  unsigned char of_byte[256];  // from 1
};

constexpr group_table make_group_table(const scan_plan& plan, size_t condition) {
  group_table table{};
  const size_t first = plan.condition_starts[condition];
  for (size_t g = first; g != plan.condition_starts[condition + 1]; ++g)
    fill_cells(table.of_byte, plan.groups.data[g].first_bytes,
               static_cast<unsigned char>(g - first + 1));
  return table;
}

template <const auto& Grammar>
class code_scanner : public table_scanner {
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  static constexpr const scan_plan& plan = scan_plan_of<Grammar>;

 public:
  constexpr explicit code_scanner(const char* input) : table_scanner(lexer, input) {}

  static constexpr const token_tables& tables() { return lexer; }

  // Needs p != end.
  RAZBOR_INLINE constexpr token_match scan([[maybe_unused]] size_t condition, const char* p,
                                           const char* end) {
    if constexpr (plan.condition_starts.size == 0)
      return table_scanner::scan(condition, p, end);
    else if constexpr (lexer.condition_count == 1)
      return scan_condition<0>(p, end);
    else
      return scan_any(condition, p, end, std::make_index_sequence<lexer.condition_count>{});
  }

  static constexpr skip_summary skipping = summarise_skipping(plan.within(0), lexer);

  // Passes over any bytes that are skipped in whatever run they come. Text with comments is written
  // by people, whose indentation is hard to predict.
  RAZBOR_INLINE static constexpr const char* skip_blanks(const char* p,
                                                         [[maybe_unused]] const char* end) {
    if constexpr (blanks.any())
      if (p != end && is_in<blanks>(byte_at(p)) && ++p != end && is_in<blanks>(byte_at(p)))
        return other_skipped.any() ? skip_run<blanks, true>(p, end) : skip_many_blanks(p, end);
    return p;
  }

  // For a lexer without state: the next token from `at` on that is not skipped.
  template <bool GoesOn>
  RAZBOR_INLINE constexpr raw_token next(const char*& at, const char* end) {
    for (const char* p = at;;) {
      p = skip_blanks(p, end);
      if (RAZBOR_UNLIKELY(p == end)) return {end_token, at = p, p};
      const token_match found =
          GoesOn && RAZBOR_UNLIKELY(is_retracing(p)) ? retrace(0, p, end) : scan(0, p, end);
      if (!other_skipped.any() || !lexer.effects.data[found.kind].skipped) {
        at = lexer.functions.size != 0 && found.kind == unreadable_token ? p : found.end;
        return {found.kind, p, found.end};
      }
      p = found.end;
    }
  }

  // Like `scan`, for a caller that goes on after a mismatch.
  RAZBOR_INLINE constexpr token_match scan_anywhere(size_t condition, const char* p,
                                                    const char* end) {
    if (RAZBOR_UNLIKELY(is_retracing(p))) return retrace(condition, p, end);
    const token_match found = scan(condition, p, end);
    if (found.kind == unreadable_token) note_mismatch(condition, p, end);
    return found;
  }

  template <size_t Condition>
  RAZBOR_INLINE constexpr token_match scan_condition(const char* p, const char* end) {
    constexpr size_t first = plan.condition_starts.data[Condition];
    constexpr size_t count = plan.condition_starts.data[Condition + 1] - first;
    constexpr size_t words = group_with_keywords(plan.within(Condition));
    if constexpr (count > 200) {
      return table_scanner::scan(Condition, p, end);
    } else {
      // A jump through a table is often mispredicted, so the commonest tokens go round it.
      if constexpr (words != unlimited)
        if (is_in<plan.groups.data[words].first_bytes>(byte_at(p)))
          return scan_group_at<words, true>(p, end);
      if constexpr (words != unlimited && lone<Condition>.group_count >= 4)
        if (const token_index kind = lone<Condition>.of_byte[byte_at(p)]) return {kind, p + 1};
      return dispatch<first, words>(groups_by_byte<Condition>.of_byte[byte_at(p)], p, end,
                                    std::make_index_sequence<count>{});
    }
  }

  // The token at `p`, if its first byte is one of the group's. Needs p != end. With `Chosen`, the
  // caller has seen that it is.
  template <size_t Group, bool Chosen = false>
  RAZBOR_INLINE constexpr token_match scan_group_at(const char* const p, const char* end) {
    constexpr scan_group group = plan.groups.data[Group];
    if constexpr (group.state_count == 0) {
      return table_scanner::scan(group.condition, p, end);
    } else {
      if (group.backs_up_far && RAZBOR_UNLIKELY(overshoots.covers(p)))
        return table_scanner::scan(group.condition, p, end);
      const char* at = p;
      token_match best = run_group<Group, Chosen, find_rare_states(plan, group)>(at, end);
      if constexpr (group.has_trailing_context && lexer.has_end_anchors())
        if (RAZBOR_UNLIKELY(at == end)) return table_scanner::scan(group.condition, p, end);
      if constexpr (group.has_keywords)
        if (group.host != 0 ? best.kind == group.host
                            : lexer.effects.data[best.kind].hosts_keywords)
          best.kind = find_keyword(keywords, p, best, end);
      if constexpr (group.has_functions)
        if (may_open_any(p, end, std::make_index_sequence<lexer.functions.size>{}))
          best = try_functions(lexer, group.condition, p, end, best);
      if constexpr (group.has_trailing_context)
        if (best.kind != unreadable_token) best = without_trailing_context(lexer, p, best);
      if (group.backs_up_far && RAZBOR_UNLIKELY(at - best.end >= overshoot_memory::tolerance))
        return table_scanner::scan(group.condition, p, end);
      return best;
    }
  }

  // The longest match in a group that has code. Leaves `at` where the run has stopped, unless it
  // comes to one of the `Rare` states, which all callers share.
  template <size_t Group, bool Chosen, word Rare = 0>
  RAZBOR_INLINE static constexpr token_match run_group(const char*& at, const char* end) {
    constexpr scan_group group = plan.groups.data[Group];
    constexpr scan_state entry = plan.states.data[group.first_state];
    token_match best{unreadable_token, at};
    state_index s = 0;
    if constexpr (Chosen && entry.edge_count == 1 &&
                  !(group.first_bytes & ~plan.edges.data[entry.first_edge].bytes).any())
      s = target_of<entry.first_edge>, ++at;
    else
      s = leave<group.first_state>(at, end);
    if constexpr (Rare == 0) {
      return run_states<Group>(s, at, end, best);
    } else {
      run_chain<group.first_state + 1, (Rare >> 1)>(
          s, at, end, best, std::make_index_sequence<group.state_count - 1>{});
      return RAZBOR_LIKELY(s == 0) ? best : run_rare_states<Group>(s, at, end, best);
    }
  }

 private:
  static constexpr keyword_table keywords = lexer.keywords;
  static constexpr byte_set blanks = skipping.blanks;
  static constexpr byte_set other_skipped = skipping.starts & ~blanks;

  RAZBOR_NOINLINE static constexpr const char* skip_many_blanks(const char* p, const char* end) {
    return skip_blank_run<blanks>(p, end);
  }

  template <size_t Function>
  static constexpr opening_bytes opening = bytes_that_open(
      lexer, stage_of<Grammar, class_bytes_stage>, lexer.functions.data[Function].token);

  template <size_t Function, size_t... I>
  RAZBOR_INLINE static constexpr bool may_open(const char* p, const char* end,
                                               std::index_sequence<I...>) {
    return end - p >= std::ptrdiff_t{sizeof...(I)} &&
           (is_in<byte_set(opening<Function>.at[I])>(byte_at(p + I)) && ...);
  }

  template <size_t... Function>
  RAZBOR_INLINE static constexpr bool may_open_any(const char* p, const char* end,
                                                   std::index_sequence<Function...>) {
    return (may_open<Function>(p, end, std::make_index_sequence<opening<Function>.count>{}) || ...);
  }

  template <size_t Condition>
  static constexpr group_table groups_by_byte = make_group_table(plan, Condition);

  template <size_t Condition>
  static constexpr lone_tokens lone = find_lone_tokens(plan.within(Condition));

  template <size_t... Condition>
  RAZBOR_INLINE constexpr token_match scan_any(size_t condition, const char* p, const char* end,
                                               std::index_sequence<Condition...>) {
    token_match found{};
    (void)((condition == Condition && (found = scan_condition<Condition>(p, end), true)) || ...);
    return found;
  }

  template <size_t First, size_t Passed, size_t... I>
  RAZBOR_INLINE constexpr token_match dispatch([[maybe_unused]] unsigned group, const char* p,
                                               [[maybe_unused]] const char* end,
                                               std::index_sequence<I...>) {
    token_match found{unreadable_token, p};
    (void)((First + I != Passed && group == I + 1 &&
            (found = scan_group_at<First + I, true>(p, end), true)) ||
           ...);
    return found;
  }

  template <size_t State>
  static constexpr state_index id_of = plan.states.data[State].id;

  template <size_t Group>
  RAZBOR_INLINE static constexpr token_match run_states(state_index s, const char*& at,
                                                        const char* end, token_match best) {
    constexpr scan_group group = plan.groups.data[Group];
    do
      run_chain<group.first_state + 1, 0>(s, at, end, best,
                                          std::make_index_sequence<group.state_count - 1>{});
    while (group.has_back_edges && s != 0);
    return best;
  }

  template <size_t Group>
  RAZBOR_NOINLINE static constexpr token_match run_rare_states(state_index s, const char* at,
                                                               const char* end, token_match best) {
    return run_states<Group>(s, at, end, best);
  }

  template <size_t First, word Omitted, size_t... I>
  RAZBOR_INLINE static constexpr void run_chain([[maybe_unused]] state_index& s,
                                                [[maybe_unused]] const char*& p,
                                                [[maybe_unused]] const char* end,
                                                [[maybe_unused]] token_match& best,
                                                std::index_sequence<I...>) {
    (((I >= 64 || (Omitted >> I % 64 & 1) == 0) && s == id_of<First + I>
          ? void(s = run_state<First + I>(p, end, best))
          : void()),
     ...);
  }

  // Gives the next state.
  template <size_t State>
  RAZBOR_INLINE static constexpr state_index run_state(const char*& p,
                                                       [[maybe_unused]] const char* end,
                                                       [[maybe_unused]] token_match& best) {
    constexpr scan_state state = plan.states.data[State];
    constexpr bool loops_on_wide = state.wide_target == state.id;
    if constexpr (constexpr detour aside = find_detour(plan, state); aside.turns.any())
      p = skip_run_with_detours<state.loop, aside.turns, aside.returns>(p, end);
    else if constexpr (state.loop.any())
      p = state.edge_count == 0 ? skip_final_run<state.loop>(p, end) : skip_run<state.loop>(p, end);
    if constexpr (loops_on_wide)
      if (RAZBOR_UNLIKELY(p != end && byte_at(p) >= 0x80)) p = skip_mixed_run<state.loop>(p, end);
    if constexpr (state.label != 0) best = {state.label, p};
    if constexpr (state.edge_count == 0 && (state.wide_target == 0 || loops_on_wide))
      return 0;
    else
      return RAZBOR_LIKELY(p != end) ? leave<State, !loops_on_wide>(p, end) : 0;
  }

  template <size_t State, bool Wide = true>
  RAZBOR_INLINE static constexpr state_index leave(const char*& p,
                                                   [[maybe_unused]] const char* end) {
    constexpr scan_state state = plan.states.data[State];
    const unsigned byte = byte_at(p);
    const state_index target =
        take_edge<state.first_edge>(byte, p, std::make_index_sequence<state.edge_count>{});
    if constexpr (Wide && state.wide_target != 0) {
      if (target == 0 && byte >= 0x80) {
        const char* after = p;
        const state_index wide = next_state(lexer, state.id, read_class<true>(lexer, after, end));
        if (wide != 0) p = after;
        return wide;
      }
    }
    return target;
  }

  template <size_t Edge>
  static constexpr state_index target_of = plan.edges.data[Edge].target;

  template <size_t First, size_t... I>
  RAZBOR_INLINE static constexpr state_index take_edge([[maybe_unused]] unsigned byte,
                                                       [[maybe_unused]] const char*& p,
                                                       std::index_sequence<I...>) {
    state_index target = 0;
    (void)((is_in<byte_set(plan.edges.data[First + I].bytes)>(byte) &&
            (++p, target = target_of<First + I>, true)) ||
           ...);
    return target;
  }
};

}  // namespace razbor::detail
