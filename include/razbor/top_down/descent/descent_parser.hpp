// Recursive descent: each node of the plan is instantiated as code. It only says whether the input
// matches; where and why it does not is worked out afterwards, from its trail or on tables.
//
// This file holds what one parse keeps. step.hpp says what a step promises, and each of the other
// files has the steps for one job. For `item = "x" | "(" list ")"` they come to this:
//
//   switch (predict(at)) {
//     case 1: return read(`x`);
//     case 2: return read(`(`) && (at = match_rule<list>(at)) && read(`)`);
//   }
#pragma once

#include <razbor/lexer/syntax_error.hpp>
#include <razbor/top_down/descent/attempt_state.hpp>
#include <razbor/top_down/descent/control_steps.hpp>
#include <razbor/top_down/descent/leaf_steps.hpp>
#include <razbor/top_down/descent/production_step.hpp>
#include <razbor/top_down/descent/rule_steps.hpp>
#include <razbor/top_down/descent/value_steps.hpp>
#include <razbor/values/value_plan.hpp>
#include <string_view>

namespace razbor::detail {

// `State` is void if the parser only recognises. Without `Explains`, no error will be asked for.
// With `Records`, its frame feeds a builder.
template <const auto& Grammar, strategy Method, class State, class Source, bool Explains,
          bool Records, class Trail>
struct descent_parser : session_for<Grammar, Explains> {
  using session_type = session_for<Grammar, Explains>;
  static constexpr const auto& grammar = Grammar;
  static constexpr strategy method = Method;
  // A count needs its value in any case.
  static constexpr bool builds = !std::is_void_v<State> || model_of<Grammar>.lexical.is_framed;
  static constexpr bool steers = steered_reading<Source>;
  static constexpr bool logs_counts = Explains;
  using state_type = std::conditional_t<std::is_void_v<State>, nothing, State>;
  static constexpr const analysed_rules& rules = top_down_rules<Grammar>;
  static constexpr const rule_set& syntax = rules.syntax;
  static constexpr const decisions& taken = stage_of<Grammar, decisions_stage<Method>>;
  static constexpr const inlining& layout = stage_of<Grammar, inlining_stage<Method>>;
  static constexpr const nesting& depths = stage_of<Grammar, nesting_stage<Method>>;
  using typed = value_plan<Grammar, top_down_plan, state_type>;
  using trail_type = Trail;
  using position = typename Source::position;

  template <class... Arguments>
  constexpr descent_parser(std::string_view text, const options& given, state_type* shared,
                           const Arguments&... arguments)
      : session_type(text, given), source(arguments...), state(shared), stack(given.max_stack) {}

  template <bool IsFront, class Frame>
  RAZBOR_INLINE constexpr bool run(Frame& out) {
    if constexpr (IsFront) this->is_front = true;
    position end = source.start();
    if constexpr (steers) {
      source.enter(place_of<Grammar, place_kind::callee, 0>, false);
      end = detail::direct<place_kind::before, syntax.rules.data[0].root>(*this, end);
    }
    [[maybe_unused]] const position first = end;
    const size_t depth =
        this->limits.max_depth < unlimited / 2 ? this->limits.max_depth : unlimited / 2;
    if constexpr (layout.relayed.size != 0)
      end = detail::relay_rule<0>(*this, end, depth, 0, out);
    else if constexpr (layout.inlined.data[0])
      end = detail::match_in_place<0>(*this, end, depth, out);
    else
      end = detail::match_rule<0>(*this, end, depth, 0, out);
    if constexpr (IsFront)
      if (end) this->sentence_end = end != first ? source.end_before(end) : this->input.data();
    if constexpr (Trail::is_kept)
      if (RAZBOR_UNLIKELY(end && !source.at_end(end))) trail.template miss<end_token>(end);
    return end && (IsFront || source.at_end(end));
  }

  Source source;
  state_type* state;
  stack_guard stack;
  [[no_unique_address]] Trail trail;
  rule_index list_goes_on = unlimited;  // the rule with which a flat list does; see rule_steps.hpp
  [[no_unique_address]] no_values empty_frame;
  [[no_unique_address]] std::conditional_t<
      taken.backtracks,
      attempt_state<Source, builds || Records, taken.memoises, Method == strategy::packrat>,
      no_attempts> attempts;
};

}  // namespace razbor::detail
