// From the LALR(1) automaton to the tables of `glr`, or to the reason why there are none.
#pragma once

#include <razbor/bottom_up/glr/glr_tables.hpp>
#include <razbor/bottom_up/glr/rule_cycles.hpp>
#include <razbor/bottom_up/stages.hpp>

namespace razbor::detail {

using glr_automaton_stage = automaton_stage<lr_method::lalr1>;
using glr_lookaheads_stage = lookaheads_stage<lr_method::lalr1>;

// If so, `glr` is `lalr1`.
using never_forks = has_no_lr_conflict<lr_method::lalr1>;

struct rule_cycle_check : stage<verdict, bottom_up_rules_stage, productions_stage> {
  static constexpr verdict compute(const analysed_rules& rules, const bnf& grammar, arena& memory) {
    return {find_rule_cycle(rules, grammar, memory)};
  }
};

// As in Bison, razbor::expect counts the conflicts, and settles none.
using glr_expectation_check = either<declares_expectation,
                                     either<has_expected_conflicts<lr_method::lalr1>, no_fault,
                                            lr_conflict_text_stage<lr_method::lalr1>>,
                                     no_fault>;

// The stages after this need it to be empty.
struct glr_fault_stage
    : first_fault<bottom_up_form_stage, rule_cycle_check, lr_size_stage<lr_method::lalr1>,
                  either<never_forks, lr_fault_stage<lr_method::lalr1>, glr_expectation_check>> {};

// Unlike `lr_actions_stage`, it never stops at the first conflict.
struct all_actions_stage : whole_actions<lr_method::lalr1, true> {};

struct fork_tables_stage
    : stage<fork_tables, model_stage, productions_stage, glr_automaton_stage, all_actions_stage> {
  static constexpr fork_tables compute(const model& written, const bnf& grammar,
                                       const lr_automaton& automaton, const lr_actions& actions,
                                       arena& memory) {
    return make_fork_tables(written.syntax, grammar, automaton, actions, memory);
  }
};

struct stopping_actions_stage : stage<lr_actions, productions_stage, glr_automaton_stage,
                                      glr_lookaheads_stage, all_actions_stage, fork_tables_stage> {
  static constexpr lr_actions compute(const bnf& grammar, const lr_automaton& automaton,
                                      const node_sets& lookaheads, const lr_actions& actions,
                                      const fork_tables& forks, arena& memory) {
    return stop_at_forks(grammar, automaton, lookaheads, actions, forks, memory);
  }
};

// A shift that is in a conflict is still made, so these come from all the actions.
struct glr_depths_stage : stage<state_depths, bottom_up_plan, productions_stage,
                                glr_automaton_stage, all_actions_stage> {
  static constexpr state_depths compute(const plan& planned, const bnf& grammar,
                                        const lr_automaton& automaton, const lr_actions& actions,
                                        arena& memory) {
    return find_state_depths(planned.syntax, grammar, automaton, actions, memory);
  }
};

struct stopping_tables_stage : stage<lr_tables, model_stage, productions_stage, glr_automaton_stage,
                                     stopping_actions_stage, glr_depths_stage> {
  static constexpr lr_tables compute(const model& written, const bnf& grammar,
                                     const lr_automaton& automaton, const lr_actions& actions,
                                     const state_depths& depths, arena& memory) {
    return make_lr_tables(written.lexical, grammar, automaton, actions, depths, memory);
  }
};

struct glr_tables_stage : light_stage<glr_tables, stopping_tables_stage, fork_tables_stage> {
  static constexpr glr_tables compute(const lr_tables& plain, const fork_tables& forks) {
    return {plain, forks};
  }
};

}  // namespace razbor::detail
