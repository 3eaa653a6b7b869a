// Names an engine that takes a grammar which another has refused.
#pragma once

#include <razbor/bottom_up/precedence/precedence_engines.hpp>
#include <razbor/lexer/stages.hpp>
#include <razbor/top_down/top_down_engines.hpp>
#include <string_view>
#include <type_traits>

namespace razbor::detail {

namespace hint {
inline constexpr std::string_view none;
inline constexpr std::string_view use_weak_precedence =
    ". This grammar is weak precedence: use razbor::weak_precedence";
inline constexpr std::string_view use_lalr1 = ". This grammar is LALR(1): use razbor::lalr1";
inline constexpr std::string_view use_settled_lalr1 =
    ". With its conflicts settled this grammar is LALR(1): use razbor::lalr1";
inline constexpr std::string_view use_lr1 = ". This grammar is LR(1): use razbor::lr1";
inline constexpr std::string_view use_descent = ". This grammar is LL(1): use razbor::descent";
}  // namespace hint

template <const std::string_view& Text>
struct hint_stage : light_stage<std::string_view> {
  static constexpr std::string_view compute() { return Text; }
};

// Looks for one input on which both reductions of the first conflict are right.
struct may_come_of_merging
    : light_stage<bool, bottom_up_rules_stage, productions_stage, automaton_stage<lr_method::lalr1>,
                  lr_actions_stage<lr_method::lalr1>> {
  static constexpr stage_limit transition_limit{12000, unlimited};

  static constexpr bool compute(const analysed_rules& rules, const bnf& grammar,
                                const lr_automaton& automaton, const lr_actions& actions) {
    if (rules.lexical.expected.is_declared || automaton.transitions.size > transition_limit.get())
      return true;
    const lr_example_search search(rules, grammar, automaton, example_work);
    return !survives_splitting(grammar, automaton, actions.conflicts[0],
                               search.path(actions.conflicts[0]).items());
  }
};

// For a grammar that `lalr1` refuses. Canonical tables are far slower to build.
using is_worth_trying_lr1 =
    all_hold<has_lr_actions<lr_method::lalr1>, lr1_may_help, may_come_of_merging>;

using lalr1_hint = either<has_nothing_settled<lr_method::lalr1>, hint_stage<hint::use_lalr1>,
                          hint_stage<hint::use_settled_lalr1>>;
using descent_hint =
    either<all_hold<is_sound<bottom_up_form_stage>, takes_top_down<strategy::backtracking>>,
           hint_stage<hint::use_descent>, hint_stage<hint::none>>;
using lr1_hint = either<all_hold<is_worth_trying_lr1, takes_lr<lr_method::lr1>>,
                        hint_stage<hint::use_lr1>, descent_hint>;
using general_hint = either<takes_lr<lr_method::lalr1>, lalr1_hint, lr1_hint>;
using weak_precedence_hint = either<is_sound<weak_precedence::fault_stage>,
                                    hint_stage<hint::use_weak_precedence>, general_hint>;

template <class Refuser>
using other_engine_stage = std::conditional_t<std::is_same_v<Refuser, simple_precedence>,
                                              weak_precedence_hint, general_hint>;

}  // namespace razbor::detail
