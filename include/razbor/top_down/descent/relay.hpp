// Compilers instantiate a rule within its first caller, and limit how deeply that nests. So in a
// grammar with long chains of calls, some rules are called through one function. It is
// instantiated first and names them all, which starts each chain afresh; optimised, it is gone.
#pragma once

#include <razbor/top_down/descent/step.hpp>
#include <utility>

namespace razbor::detail {

struct any_frame {};

template <class Frame>
struct frame_reference : any_frame {
  Frame& frame;
};

// `Shared` is the frame of all rules, or void if they give values.
template <class Parser, class Shared, class Indices>
struct descent_relay;

template <class Parser, class Shared, size_t... I>
struct descent_relay<Parser, Shared, std::index_sequence<I...>> {
  using position = typename Parser::position;

  template <size_t Rule>
  using frame_of =
      std::conditional_t<!std::is_void_v<Shared>, Shared,
                         frame<list_of<typename Parser::typed::template rule_type<Rule>>>>;

  template <size_t Index>
  static constexpr size_t rule_at = Parser::layout.relayed.data[Index];

  RAZBOR_INLINE static constexpr position call(Parser& parser, size_t number, position at,
                                               size_t depth_left, size_t level,
                                               const any_frame& out) {
    (void)((number == I + 1 &&
            (at = match_rule<rule_at<I>>(
                 parser, at, depth_left, level,
                 static_cast<const frame_reference<frame_of<rule_at<I>>>&>(out).frame),
             true)) ||
           ...);
    return at;
  }
};

template <rule_index Rule, class Parser, class Frame, class Position>
RAZBOR_INLINE constexpr Position relay_rule(Parser& parser, Position at, size_t depth_left,
                                            size_t level, Frame& out) {
  constexpr size_t number = Parser::layout.relay_number.data[Rule];
  using relay = descent_relay<Parser, shared_frame<Frame>,
                              std::make_index_sequence<Parser::layout.relayed.size>>;
  return relay::call(parser, number, at, depth_left, level, frame_reference<Frame>{{}, out});
}

}  // namespace razbor::detail
