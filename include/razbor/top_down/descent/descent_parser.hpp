// Recursive descent: each node of the plan is instantiated as code. It only says whether the input
// matches; where and why it does not is worked out afterwards by the checking machine.
//
// This file holds what one parse keeps. step.hpp says what a step promises, and each of the other
// files has the steps for one job. For `item = "x" | "(" list ")"` they come to this:
//
//   switch (predict(at)) {
//     case 1: return read(`x`);
//     case 2: return read(`(`) && (at = match_rule<list>(at)) && read(`)`);
//   }
#pragma once

#include <razbor/top_down/descent/attempt_state.hpp>
#include <razbor/top_down/descent/control_steps.hpp>
#include <razbor/top_down/descent/leaf_steps.hpp>
#include <razbor/top_down/descent/rule_steps.hpp>
#include <razbor/top_down/descent/value_steps.hpp>
#include <razbor/values/value_plan.hpp>
#include <string_view>

namespace razbor::detail {

// `State` is void if the parser only recognises.
template <const auto& Grammar, strategy Method, class State, class Source>
struct descent_parser : session {
  static constexpr const auto& grammar = Grammar;
  static constexpr strategy method = Method;
  static constexpr bool builds = !std::is_void_v<State>;
  static constexpr const analysed_rules& rules = top_down_rules<Grammar>;
  static constexpr const rule_set& syntax = rules.syntax;
  static constexpr const decisions& taken = stage_of<Grammar, decisions_stage<Method>>;
  static constexpr const inlining& layout = stage_of<Grammar, inlining_stage<Method>>;
  static constexpr const nesting& depths = stage_of<Grammar, nesting_stage<Method>>;
  using typed = value_plan<Grammar, top_down_plan, std::conditional_t<builds, State, nothing>>;
  using position = typename Source::position;

  template <class... Arguments>
  constexpr descent_parser(std::string_view text, const options& given, State* shared,
                           const Arguments&... arguments)
      : session(text, given), source(arguments...), state(shared), stack(given.max_stack) {}

  template <class Frame>
  RAZBOR_INLINE constexpr bool run(Frame& out) {
    position end = source.start();
    const size_t depth = limits.max_depth < unlimited / 2 ? limits.max_depth : unlimited / 2;
    if constexpr (layout.relayed.size != 0)
      end = detail::relay_rule<0>(*this, end, depth, 0, out);
    else
      end = detail::match_rule<0>(*this, end, depth, 0, out);
    return end && source.at_end(end);
  }

  Source source;
  State* state;
  stack_guard stack;
  rule_index list_goes_on = unlimited;  // the rule with which a flat list does; see rule_steps.hpp
  [[no_unique_address]] no_values empty_frame;
  [[no_unique_address]] std::conditional_t<
      taken.backtracks, attempt_state<builds, taken.memoises, Method == strategy::packrat>,
      no_attempts> attempts;
};

}  // namespace razbor::detail
