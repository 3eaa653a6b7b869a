// What a call cannot do with a grammar that its engine takes.
#pragma once

#include <razbor/top_down/stages.hpp>
#include <razbor/values/value_plan.hpp>

namespace razbor::detail {

template <const auto& Grammar, node_index Node>
constexpr bool is_beyond_match() {
  constexpr const counting& counts = stage_of<Grammar, counting_stage>;
  constexpr node at = top_down_rules<Grammar>.syntax.nodes.data[Node];
  if constexpr (counts.needs_values.data[Node])
    return true;
  else if constexpr (counts.within_count.data[Node] &&
                     (takes_context(at) || at.step == value_step::count ||
                      at.step == value_step::to_rule))
    return faulty<site_values<Grammar, nothing, at.site>>;
  else
    return false;
}

// The counts of a call that has no state and no inherited attributes.
template <const auto& Grammar>
struct stateless_count_check {
  template <size_t... Node>
  static constexpr node_index first_beyond(std::index_sequence<Node...>) {
    return first_true({is_beyond_match<Grammar, Node>()...});
  }

  static constexpr verdict compute(arena& memory) {
    const rule_set& syntax = top_down_rules<Grammar>.syntax;
    const node_index n =
        first_beyond(std::make_index_sequence<top_down_rules<Grammar>.syntax.nodes.size>{});
    if (n == unlimited) return {};
    return {compose(memory, "a count in rule ", printable{syntax.rules[syntax.rule_of(n)].name},
                    " may read at.state or at.inherited, and match, accepts, parse_tree and "
                    "push_matcher have no such values; use parse_with or push_parser")};
  }
};

// `Engine` takes `Grammar`, which is steered. Without `HasValues` the call only recognises.
template <const auto& Grammar, class Engine, bool ReadsText, bool HasValues>
constexpr chars steering_refusal() {
  if constexpr (!ReadsText)
    return to_chars(
        "razbor::directed, razbor::counted and razbor::sized tell the lexer what to read, so they "
        "cannot take a razbor::token_input; parse the text");
  else if constexpr (model_of<Grammar>.lexical.is_framed &&
                     requires { typename Engine::plain_engine; })
    return to_chars(
        "razbor::recovering cannot mend a grammar with razbor::counted or razbor::sized, as a "
        "wrong "
        "count hides where the next token starts; use the plain engine, which gives the first "
        "error");
  else if constexpr (!HasValues && model_of<Grammar>.lexical.is_framed)
    return frozen<stateless_count_check<Grammar>>.fault;
  else
    return {};
}

}  // namespace razbor::detail
