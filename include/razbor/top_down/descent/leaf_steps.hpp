// The nodes of recursive descent that have no steps below them: tokens, guards, and the head of a
// left recursion.
//
// In `sum = sum "+" number | number` the loop's turn starts with that head. It reads nothing, and
// moves the value so far from `call.result` into the frame of the turn's action.
#pragma once

#include <razbor/top_down/descent/attempt_steps.hpp>
#include <razbor/top_down/descent/hand_written_step.hpp>
#include <utility>

namespace razbor::detail {

// Tells the trail whether the token that was wanted at `begin` has come.
template <token_index Token, class Parser>
RAZBOR_INLINE constexpr bool noted([[maybe_unused]] Parser& parser,
                                   [[maybe_unused]] const char* begin, bool is_read) {
  if constexpr (Parser::trail_type::is_kept) {
    if (RAZBOR_UNLIKELY(!is_read)) return parser.trail.template miss<Token>(begin), false;
    parser.trail.template take<bracket_number(Parser::rules.lexical.labels.data[Token])>(begin);
  }
  return is_read;
}

template <token_index Token, class Parser, class Position>
RAZBOR_NOINLINE constexpr Position pass_token(Parser& parser, Position at) {
  const char* end = nullptr;
  const char* const begin = parser.source.begin_of(at);
  return detail::noted<Token>(parser, begin, parser.source.template read<Token>(at, end))
             ? at
             : detail::failed_at(parser, at);
}

template <node_index Node, size_t Offset, class Parser, class Call, class Frame, class... Left>
RAZBOR_INLINE constexpr bool match_node(descent_step<step_shape::leaf, Node, Offset>,
                                        [[maybe_unused]] Parser& parser,
                                        [[maybe_unused]] Call& call, [[maybe_unused]] Frame& out,
                                        Left&...) {
  constexpr node_kind kind = node_of<Parser, Node>.kind;
  constexpr bool gives_text = !recognises<Frame> && node_of<Parser, Node>.has(flag::gives_text);
  [[maybe_unused]] constexpr size_t symbol = node_of<Parser, Node>.symbol;
  if constexpr (kind == node_kind::token && Parser::layout.shares_tokens && !gives_text &&
                !records<Frame>) {
    call.at = detail::pass_token<symbol>(parser, call.at);
    return RAZBOR_LIKELY(call.at);
  } else if constexpr (kind == node_kind::token) {
    [[maybe_unused]] const char* const begin = parser.source.begin_of(call.at);
    const char* end = nullptr;
    if (!detail::noted<symbol>(parser, begin, parser.source.template read<symbol>(call.at, end)))
      return false;
    if constexpr (gives_text)
      slot_at<Offset>(out).fill(
          parser.source.value_of(symbol, {begin, static_cast<size_t>(end - begin)}));
    if constexpr (records<Frame>)
      return out.builder.token({symbol, begin, end}), out.builder.goes_on();
    return true;
  } else if constexpr (kind == node_kind::lookahead) {
    if constexpr (!Parser::rules.lexical.is_directed &&
                  Parser::syntax.is_one_token(node_of<Parser, Node>.child))
      return (detail::predict<Node, 0>(parser, call.at) == 0) ==
             node_of<Parser, Node>.has(flag::negated);
    else
      return detail::match_lookahead<Node, Frame>(parser, call);
  } else if constexpr (kind == node_kind::forbid) {
    if (detail::predict<ranked_loop_of(Parser::syntax, Node), 0, Node>(parser, call.at) !=
        node_of<Parser, Node>.level)
      return true;
    if constexpr (requires { parser.source.hide(call.at); })
      if (parser.is_front) return parser.source.hide(call.at), true;
    return false;
  } else if constexpr (kind == node_kind::hand_written) {
    return detail::match_hand_written<Node, Offset>(parser, call, out);
  } else {
    if constexpr (kind == node_kind::recursion_head && !recognises<Frame>)
      if constexpr (Parser::typed::template values<Node>::size != 0) {
        auto head = std::move(call.result.value);
        call.result.clear();
        slot_at<Offset>(out).fill(std::move(head));
      }
    return true;
  }
}

}  // namespace razbor::detail
