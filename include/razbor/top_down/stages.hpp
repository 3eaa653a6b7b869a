// From the model to what the top-down engines run, or to the reason why they cannot.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/grammar/well_formed.hpp>
#include <razbor/top_down/analysis/conflict_text.hpp>
#include <razbor/top_down/analysis/inlining.hpp>
#include <razbor/top_down/analysis/memoisation.hpp>
#include <razbor/top_down/analysis/program_builder.hpp>

namespace razbor::detail {

using top_down_plan = plan_stage<left_recursion::as_loop>;
using top_down_rules_stage = analysed_stage<top_down_plan>;

struct declared_precedence_check : light_stage<verdict, model_stage> {
  static constexpr verdict compute(const model& grammar) {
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

template <strategy Method>
using takes_top_down =
    all_hold<is_sound<top_down_form_stage>, has_no_conflict<conflict_stage<Method>>>;

template <strategy Method>
struct top_down_fault_stage
    : either<takes_top_down<Method>, no_fault,
             first_fault<top_down_form_stage, conflict_text_stage<Method>>> {};

using is_textbook_ll1 =
    all_hold<is_sound<model_stage>, is_sound<top_down_form_check<written_rules_stage>>,
             has_no_conflict<conflict_stage<strategy::textbook, written_rules_stage>>>;

// The rest need a grammar that the engine takes.

template <strategy Method>
struct decisions_stage : stage<decisions, top_down_rules_stage> {
  static constexpr decisions compute(const analysed_rules& rules, arena& memory) {
    return make_decisions(rules, Method, memory);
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
                             nesting_stage<Method>> {
  static constexpr compiled_program compute(const analysed_rules& rules, const decisions& taken,
                                            const nesting& depths, arena& memory) {
    return make_program(rules, taken, depths, {{}, RecordsTree, false}, memory);
  }
};

// The same stages in the compiler.

template <const auto& Grammar>
inline constexpr const analysed_rules& top_down_rules = stage_of<Grammar, top_down_rules_stage>;

// The part of a program that is read at run time, so that only this reaches the executable.
template <class Holder>
struct runnable_part {
  static constexpr program compute(arena&) { return Holder::compiled.runnable; }
};

}  // namespace razbor::detail
