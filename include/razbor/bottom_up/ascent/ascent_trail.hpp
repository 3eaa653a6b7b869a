// What each row of recursive ascent tells of an error; see lexer/failure_trail.hpp.
//
// Default reductions lead from the last shift to the row that fails. If those rows do nothing else
// but shift, the same rows are passed whatever comes next, so their tokens are all that could have.
#pragma once

#include <razbor/bottom_up/ascent/ascent_plan.hpp>
#include <razbor/lexer/analysis/trail_plan.hpp>

namespace razbor::detail {

// `scanning` is null unless the rows go by single bytes.
constexpr trail_plan plan_ascent_trail(const lr_tables& tables, const ascent_plan& plan,
                                       const scan_plan* scanning, arena& memory) {
  const size_t words = words_for(tables.labels.size);
  buffer<size_t> set_of(plan.rows.size, unlimited);
  buffer<word> sets(plan.rows.size * words);
  buffer<trail_doubt> doubts;
  size_t count = 0;
  size_t slots_used = 0;
  for (const bool has_slot : {true, false}) {
    slots_used = count;
    for (size_t r = 0; r != plan.rows.size; ++r) {
      const ascent_row& row = plan.rows.data[r];
      const lr_action fallback = tables.states.data[row.state].fallback;
      word* const set = sets.data + count * words;
      bool only_shifts = true;
      for (size_t i = 0; i != row.choice_count; ++i) {
        const lr_action action = plan.choices.data[row.first_choice + i].action;
        only_shifts = only_shifts && action != 0 && (action % 2 == 0 || action == reduce_action(0));
      }
      if ((row.choice_count == 0 && fallback != 0) || has_slot != (fallback != 0 || !only_shifts))
        continue;
      for (size_t i = 0; i != row.choice_count; ++i)
        set_bit(set, plan.choices.data[row.first_choice + i].token);
      if (has_slot)
        if (const byte_set bytes = !same_address(scanning, nullptr)
                                       ? misleading_bytes(*scanning, set, words)
                                       : byte_set{};
            bytes.any() || !only_shifts)
          doubts.push({count, unlimited, bytes, !only_shifts});
      set_of.data[r] = count++;
    }
  }
  sets.size = count * words;
  return {memory.keep(set_of),
          memory.keep(sets),
          memory.keep(doubts),
          slots_used,
          count,
          tables.labels.size,
          false};
}

}  // namespace razbor::detail
