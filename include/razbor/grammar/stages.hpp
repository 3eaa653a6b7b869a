// The stages that every engine shares. See support/stage.hpp for their terms.
#pragma once

#include <razbor/grammar/first_follow.hpp>
#include <razbor/grammar/places.hpp>
#include <razbor/grammar/plan.hpp>
#include <razbor/grammar/rule_labels.hpp>
#include <razbor/support/stage.hpp>

namespace razbor::detail {

// No other stage may be asked of a model that has a fault.
struct model_stage : supplied_stage<model> {};

template <left_recursion Treatment>
struct plan_stage : stage<plan, model_stage> {
  static constexpr plan compute(const model& grammar, arena& memory) {
    return make_plan(grammar.syntax, Treatment, memory);
  }
};

// In the next four, `Rules` is the model's stage or a plan's.
template <class Rules>
struct call_graph_stage : stage<call_graph, Rules> {
  static constexpr call_graph compute(const typename Rules::result& rules, arena& memory) {
    return make_call_graph(rules.syntax, memory);
  }
};

template <class Rules, peeking Peeks>
struct first_stage : stage<first_sets, Rules, call_graph_stage<Rules>> {
  static constexpr first_sets compute(const typename Rules::result& rules, const call_graph& graph,
                                      arena& memory) {
    return make_first_sets(rules.syntax, graph, memory, Peeks);
  }
};

template <class Rules, peeking Peeks>
struct follow_stage : stage<node_sets, Rules, call_graph_stage<Rules>, first_stage<Rules, Peeks>> {
  static constexpr node_sets compute(const typename Rules::result& rules, const call_graph& graph,
                                     const first_sets& first, arena& memory) {
    return make_follow_sets(rules.syntax, graph, first, memory, Peeks);
  }
};

template <class Rules, peeking Peeks = peeking::ignored>
struct analysed_stage : light_stage<analysed_rules, model_stage, Rules, call_graph_stage<Rules>,
                                    first_stage<Rules, Peeks>, follow_stage<Rules, Peeks>> {
  static constexpr analysed_rules compute(const model& grammar, const typename Rules::result& rules,
                                          const call_graph& graph, const first_sets& first,
                                          const node_sets& follow) {
    return {grammar.lexical, rules.syntax, graph, first, follow};
  }
};

template <class Rules>
struct places_stage : stage<places, Rules, first_stage<Rules, peeking::ignored>> {
  static constexpr places compute(const typename Rules::result& rules, const first_sets& first,
                                  arena& memory) {
    return place_finder(rules.syntax, first).build(memory);
  }
};

template <bool lexicon::* Setting>
struct has_setting : light_stage<bool, model_stage> {
  static constexpr bool compute(const model& grammar) { return grammar.lexical.*Setting; }
};
using is_directed = has_setting<&lexicon::is_directed>;
struct is_steered : light_stage<bool, model_stage> {
  static constexpr bool compute(const model& grammar) { return grammar.lexical.is_steered(); }
};

using written_rules_stage = analysed_stage<model_stage>;

struct rule_labels_stage
    : stage<rule_labels, model_stage, first_stage<model_stage, peeking::ignored>> {
  static constexpr rule_labels compute(const model& grammar, const first_sets& first,
                                       arena& memory) {
    return make_rule_labels(grammar.syntax, first, memory);
  }
};

}  // namespace razbor::detail
