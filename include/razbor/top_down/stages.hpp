// From the model to what the top-down engines run, or to the reason why they cannot.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/grammar/well_formed.hpp>
#include <razbor/lexer/stages.hpp>
#include <razbor/support/session.hpp>
#include <razbor/top_down/analysis/conflict_text.hpp>
#include <razbor/top_down/analysis/directed_decisions.hpp>
#include <razbor/top_down/analysis/inlining.hpp>
#include <razbor/top_down/analysis/memoisation.hpp>
#include <razbor/top_down/analysis/program_builder.hpp>

namespace razbor::detail {

using top_down_plan = plan_stage<left_recursion::as_loop>;
using top_down_rules_stage = analysed_stage<top_down_plan>;

struct declared_precedence_check : light_stage<verdict, model_stage> {
  static constexpr verdict compute(const model& grammar) {
    if (grammar.lexical.expected.has_some())
      return {
          to_chars("razbor::expect settles the conflicts of an LR engine, which a top-down engine "
                   "does not have")};
    if (grammar.lexical.precedence.levels.size == 0) return {};
    return {to_chars(
        "razbor::precedence settles shift/reduce conflicts, which a top-down engine does not have; "
        "write razbor::operators instead")};
  }
};

template <class Rules>
struct top_down_form_check : stage<verdict, Rules> {
  static constexpr verdict compute(const analysed_rules& rules, arena& memory) {
    return {find_top_down_fault(rules, memory)};
  }
};

// What stops every top-down engine. The stages after this need it to be empty.
using top_down_form_stage = first_fault<declared_precedence_check, top_down_plan,
                                        top_down_form_check<top_down_rules_stage>>;

template <strategy Method, class Rules = top_down_rules_stage>
struct conflict_stage : light_stage<conflict, Rules> {
  static constexpr conflict compute(const analysed_rules& rules) {
    return find_conflict(rules, Method);
  }
};

template <class Conflict>
struct has_no_conflict : light_stage<bool, Conflict> {
  static constexpr bool compute(const conflict& found) { return found.kind == conflict_kind::none; }
};

template <strategy Method>
struct conflict_text_stage : stage<verdict, top_down_rules_stage, conflict_stage<Method>> {
  static constexpr verdict compute(const analysed_rules& rules, const conflict& found,
                                   arena& memory) {
    return {explain(rules, found, memory)};
  }
};

// This needs a grammar that has no conflict, and the stages after `top_down_fault_stage` one that
// the engine takes.
template <strategy Method>
struct decisions_stage : stage<decisions, top_down_rules_stage, rivals_stage> {
  static constexpr decisions compute(const analysed_rules& rules, const token_rivals& rivals,
                                     arena& memory) {
    return make_decisions(rules, rivals, Method, memory);
  }
};

template <strategy Method>
struct steering_check : stage<verdict, top_down_rules_stage, decisions_stage<Method>> {
  static constexpr verdict compute(const analysed_rules& rules, const decisions& taken,
                                   arena& memory) {
    return {find_steering_fault(rules, taken, Method, memory)};
  }
};

template <strategy Method>
using is_free_of_conflicts =
    all_hold<is_sound<top_down_form_stage>, has_no_conflict<conflict_stage<Method>>>;

template <strategy Method>
struct top_down_fault_stage
    : either<is_free_of_conflicts<Method>, either<is_steered, steering_check<Method>, no_fault>,
             first_fault<top_down_form_stage, conflict_text_stage<Method>>> {};

template <strategy Method>
using takes_top_down =
    all_hold<is_free_of_conflicts<Method>, is_sound<top_down_fault_stage<Method>>>;

using is_textbook_ll1 =
    all_hold<is_sound<model_stage>, is_sound<top_down_form_check<written_rules_stage>>,
             has_no_conflict<conflict_stage<strategy::textbook, written_rules_stage>>>;

struct no_places : light_stage<places> {
  static constexpr places compute() { return {}; }
};
struct top_down_places_stage : either<is_steered, places_stage<top_down_plan>, no_places> {};

struct counting_stage : stage<counting, top_down_rules_stage> {
  static constexpr counting compute(const analysed_rules& rules, arena& memory) {
    return find_counting(rules, memory);
  }
};

// Needs a directed grammar.
struct direction_stage
    : stage<direction, top_down_rules_stage, top_down_places_stage, rivals_stage> {
  static constexpr direction compute(const analysed_rules& rules, const places& known,
                                     const token_rivals& rivals, arena& memory) {
    return direction_finder(rules, known, rivals).build(memory);
  }
};

template <strategy Method>
struct nesting_stage : stage<nesting, top_down_rules_stage, decisions_stage<Method>> {
  static constexpr nesting compute(const analysed_rules& rules, const decisions& taken,
                                   arena& memory) {
    return find_nesting(rules, taken, memory);
  }
};

template <strategy Method>
struct inlining_stage
    : stage<inlining, top_down_rules_stage, decisions_stage<Method>, nesting_stage<Method>> {
  static constexpr inlining compute(const analysed_rules& rules, const decisions& taken,
                                    const nesting& depths, arena& memory) {
    return choose_inlining(rules, taken, depths, memory);
  }
};

// A program with no value steps. Those depend on types, so only the compiler can add them.
template <strategy Method, bool RecordsTree>
struct program_stage : stage<compiled_program, top_down_rules_stage, decisions_stage<Method>,
                             nesting_stage<Method>, top_down_places_stage> {
  static constexpr compiled_program compute(const analysed_rules& rules, const decisions& taken,
                                            const nesting& depths, const places& known,
                                            arena& memory) {
    return make_program(rules, taken, depths, known, {{}, RecordsTree, false}, memory);
  }
};

// The same stages in the compiler.

template <const auto& Grammar>
inline constexpr const analysed_rules& top_down_rules = stage_of<Grammar, top_down_rules_stage>;

// Counts and hand-written rules run the user's code, which can word errors.
template <const auto& Grammar, bool Explains>
using session_for = std::conditional_t<Explains || model_of<Grammar>.lexical.is_framed ||
                                           model_of<Grammar>.syntax.has(node_kind::hand_written),
                                       session, bare_session>;

// The part of a program that is read at run time, so that only this reaches the executable.
template <class Holder>
struct runnable_part {
  static constexpr program compute(arena&) { return Holder::compiled.runnable; }
};

}  // namespace razbor::detail
