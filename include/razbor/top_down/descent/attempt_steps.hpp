// Backtracking in recursive descent. No action runs for an alternative that is then abandoned.
//
// Such an alternative is first only recognised, and the trail notes how each attempt within it came
// out. If it matches, it runs again with its actions, and reads the trail instead of trying. For
// `name "=" name || name` on `a = b`: recognise `a = b`, go back, and build its values.
#pragma once

#include <razbor/top_down/descent/attempt_state.hpp>
#include <razbor/top_down/descent/steered_steps.hpp>
#include <razbor/top_down/descent/step.hpp>

namespace razbor::detail {

enum class attempt_outcome : unsigned char {
  matched,
  abandoned,
  stopped,  // the whole parse fails
};

// `Separator` may be 0.
template <node_index Separator, node_index Body, size_t Offset, class Parser, class Call,
          class Frame, class... Left>
RAZBOR_INLINE constexpr bool match_turn(Parser& parser, Call& call, Frame& out, Left&... left) {
  if constexpr (Separator != 0)
    if (!match_node(step_for<Parser, Separator, Offset, Frame>{}, parser, call, out, left...))
      return false;
  return match_node(step_for<Parser, Body, Offset, Frame>{}, parser, call, out, left...);
}

template <node_index Separator, node_index Body, size_t Offset, class Parser, class Call,
          class Frame, class... Left>
RAZBOR_INLINE constexpr attempt_outcome attempt_turn(Parser& parser, Call& call,
                                                     [[maybe_unused]] Frame& out, Left&... left) {
  using enum attempt_outcome;
  constexpr bool always = !Parser::taken.has(Body, decision::tried_within_only);
  auto& attempts = parser.attempts;
  if constexpr (rehearses<Frame>) {
    const typename Parser::position start = call.at;
    const auto place = parser.source.save(start);
    const bool tries = always || attempts.depth != 0;
    typename decltype(Parser::attempts)::mark mark{};
    if (tries) mark = attempts.begin(parser.source, start);
    const bool fits = detail::match_turn<Separator, Body, 0>(parser, call, out);
    if (!tries) return fits ? matched : stopped;
    attempts.end(parser.source, mark, fits);
    attempts.note_reach(parser.source, call.at);
    if (fits) return matched;
    attempts.note_return(parser.source, start);
    call.at = parser.source.restore(place);
    return parser.failure ? stopped : abandoned;
  } else {
    const bool outermost = !attempts.replaying;
    if constexpr (always)
      if (outermost) {
        if (rehearse_turn<Separator, Body, false>(parser, call) == stopped) return stopped;
        attempts.log.start_reading();
      }
    const bool tries = always || !outermost;
    if (tries && attempts.log.read() == 0) return abandoned;
    attempts.replaying = tries;
    const bool fits = detail::match_turn<Separator, Body, Offset>(parser, call, out, left...);
    attempts.replaying = !outermost;
    return fits ? matched : stopped;
  }
}

// An attempt that only recognises, and leaves the position where it was.
template <node_index Separator, node_index Body, bool Ahead = false, class Parser, class Call>
RAZBOR_INLINE constexpr attempt_outcome rehearse_turn(Parser& parser, const Call& call) {
  recognising none;
  activation_in<Parser, recognising> copy{call.at, call.depth_left, call.level, call.start, none};
  const auto place = parser.source.save(call.at);
  if constexpr (Parser::steers && Ahead)
    copy.at = detail::direct<place_kind::before, Body>(parser, call.at);
  const attempt_outcome tried = detail::attempt_turn<Separator, Body, 0>(parser, copy, none);
  parser.source.restore(place);
  return tried;
}

template <node_index Node, class Frame, class Parser, class Call>
RAZBOR_INLINE constexpr bool match_lookahead(Parser& parser, const Call& call) {
  if (!rehearses<Frame> && parser.attempts.replaying) return true;
  const size_t trail_size = parser.attempts.depth != 0 ? parser.attempts.log.size() : 0;
  const attempt_outcome tried =
      detail::rehearse_turn<0, node_of<Parser, Node>.child, true>(parser, call);
  parser.attempts.log.truncate(trail_size);
  if (tried == attempt_outcome::matched) parser.attempts.note_return(parser.source, call.at);
  return tried == (node_of<Parser, Node>.has(flag::negated) ? attempt_outcome::abandoned
                                                            : attempt_outcome::matched);
}

}  // namespace razbor::detail
