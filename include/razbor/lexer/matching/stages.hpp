// From a pattern that stands alone to its tables, its code and its search plan.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/lexer/analysis/search_plan.hpp>
#include <razbor/lexer/matching/matcher_plan.hpp>

namespace razbor::detail {

// Its goal is not set.
struct pattern_job_stage : supplied_stage<pattern_job> {};

template <pattern_goal Goal>
struct pattern_slices_stage : sliced_stage<pattern_slice, pattern_job_stage> {
  static constexpr pattern_slice compute(pattern_job job, const pattern_slice& previous,
                                         arena& memory) {
    job.goal = Goal;
    return advance_pattern(job, previous, memory);
  }
  static constexpr bool is_last(const pattern_job&, const pattern_slice& slice, size_t) {
    return slice.is_done;
  }
};

// The stages after this need it to have no fault.
template <pattern_goal Goal>
struct pattern_dfa_stage : light_stage<pattern_slice, pattern_slices_stage<Goal>> {
  static constexpr pattern_slice compute(view<pattern_slice> slices) {
    return slices[slices.size - 1];
  }
};

template <pattern_goal Goal>
struct matcher_tables_stage : stage<matcher_tables, pattern_job_stage, pattern_dfa_stage<Goal>> {
  static constexpr matcher_tables compute(const pattern_job& job, const pattern_slice& slice,
                                          arena& memory) {
    return make_matcher_tables(slice, job.raw_bytes, memory);
  }
};

template <pattern_goal Goal, bool Searches>
struct matcher_plan_stage
    : stage<matcher_plan, matcher_tables_stage<Goal>, pattern_dfa_stage<Goal>> {
  static constexpr matcher_plan compute(const matcher_tables& tables, const pattern_slice& slice,
                                        arena& memory) {
    return matcher_planner(tables, slice.source.class_bytes, Searches).build(memory);
  }
};

template <pattern_goal Goal>
struct pattern_search_stage : light_stage<search_plan, pattern_dfa_stage<Goal>> {
  static constexpr search_plan compute(const pattern_slice& slice) {
    byte_set preceding[neighbour::kinds] = {};
    preceding[neighbour::line_feed].add('\n');
    preceding[neighbour::word_character] = {{0x03FF000000000000, 0x07FFFFFE87FFFFFE, 0, 0}};
    preceding[neighbour::other] =
        ~(preceding[neighbour::line_feed] | preceding[neighbour::word_character]);
    buffer<search_start> starts;
    for (size_t kind = 0; kind != neighbour::kinds; ++kind) {
      const state_index s = slice.made.automaton.starts[kind];
      size_t known = 0;
      while (known != starts.size && starts[known].state != s) ++known;
      if (known == starts.size) starts.push({s, {}});
      starts[known].preceding = starts[known].preceding | preceding[kind];
    }
    return make_search_plan(slice.made.automaton, slice.source.class_bytes, slice.source.intervals,
                            starts.items());
  }
};

template <const auto& Pattern>
struct compiled_stage<Pattern, pattern_job_stage, supplied_stage<pattern_job>> {
  static constexpr pattern_job value{Pattern.written,
                                     {Pattern.groups, Pattern.group_count},
                                     Pattern.raw_bytes,
                                     {},
                                     pattern_role::alone};
};

}  // namespace razbor::detail
