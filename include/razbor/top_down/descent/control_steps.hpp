// Sequences, choices and loops in recursive descent. Each decision asks `predict` once, and comes
// back to the same place only through an attempt.
//
// So `x % ","` is: match `x`; while the next token is `,`, read it and match `x`.
#pragma once

#include <razbor/top_down/descent/attempt_steps.hpp>

namespace razbor::detail {

template <class Parser, node_index Sequence, size_t Item, class Frame>
constexpr size_t values_before() {
  if constexpr (Item == 0 || recognises<Frame> || node_of<Parser, Sequence>.has(flag::recursion))
    return 0;
  else
    return detail::values_before<Parser, Sequence, Item - 1, Frame>() +
           Parser::typed::template values<Parser::syntax.nth_child(Sequence, Item - 1)>::size;
}

template <node_index Node, size_t Offset, class Parser, class Call, class Frame, size_t... Item,
          class... Left>
RAZBOR_INLINE constexpr bool match_node(
    descent_step<step_shape::sequence, Node, Offset, 0, std::index_sequence<Item...>>,
    Parser& parser, Call& call, Frame& out, Left&... left) {
  return (match_node(step_for<Parser, Parser::syntax.nth_child(Node, Item),
                              Offset + detail::values_before<Parser, Node, Item, Frame>(), Frame>{},
                     parser, call, out, left...) &&
          ...);
}

// False if the choice goes on, with a later `pick`.
template <node_index Choice, size_t Number, size_t Offset, class Parser, class Call, class Frame,
          class... Left>
RAZBOR_INLINE constexpr bool ends_ordered_choice(Parser& parser, Call& call, Frame& out,
                                                 [[maybe_unused]] size_t& pick, bool& matched,
                                                 Left&... left) {
  constexpr node_index alternative = Parser::syntax.nth_child(Choice, Number);
  if constexpr (!Parser::taken.has(alternative, decision::tentative)) {
    matched =
        match_node(step_for<Parser, alternative, Offset, Frame>{}, parser, call, out, left...);
    return true;
  } else {
    const attempt_outcome tried =
        detail::attempt_turn<0, alternative, Offset>(parser, call, out, left...);
    matched = tried == attempt_outcome::matched;
    if constexpr (!is_relexed(Parser::rules, Choice))
      if (tried == attempt_outcome::abandoned) {
        if constexpr (Parser::steers)
          call.at = detail::direct<place_kind::onwards, node_of<Parser, alternative>.next>(parser,
                                                                                           call.at);
        pick = detail::predict<Choice, Number + 1>(parser, call.at);
      }
    return tried != attempt_outcome::abandoned;
  }
}

template <node_index Node, size_t Offset, size_t First, class Parser, class Call, class Frame,
          size_t... Item, class... Left>
RAZBOR_INLINE constexpr bool match_node(
    descent_step<step_shape::choice, Node, Offset, First, std::index_sequence<Item...>>,
    Parser& parser, Call& call, Frame& out, Left&... left) {
  size_t pick = detail::predict<Node, First>(parser, call.at);
  bool matched = false;
  if constexpr (Parser::taken.has(Node, decision::ordered))
    (void)((pick == First + Item + 1 && detail::ends_ordered_choice<Node, First + Item, Offset>(
                                            parser, call, out, pick, matched, left...)) ||
           ...);
  else
    (void)((pick == First + Item + 1 &&
            (matched = match_node(
                 step_for<Parser, Parser::syntax.nth_child(Node, First + Item), Offset, Frame>{},
                 parser, call, out, left...),
             true)) ||
           ...);
  if constexpr (constexpr size_t next = First + sizeof...(Item);
                next < Parser::syntax.child_count(Node))
    if (pick > next)
      return match_node(step_at<Parser, Node, Offset, next>{}, parser, call, out, left...);
  return matched;
}

// Each alternative looks for its own first token, from where the choice began.
template <node_index Node, size_t Offset, size_t First, class Parser, class Call, class Frame,
          size_t... Item, class... Left>
RAZBOR_INLINE constexpr bool match_node(
    descent_step<step_shape::relexed_choice, Node, Offset, First, std::index_sequence<Item...>>,
    Parser& parser, Call& call, Frame& out, Left&... left) {
  const auto place = parser.source.save(call.at);
  size_t pick = 0;
  bool matched = false;
  if (((call.at = detail::direct<place_kind::before, Parser::syntax.nth_child(Node, First + Item)>(
            parser, Item != 0 ? parser.source.restore(place) : call.at),
        detail::predict<Node, First + Item>(parser, call.at) != 0 &&
            detail::ends_ordered_choice<Node, First + Item, Offset>(parser, call, out, pick,
                                                                    matched, left...)) ||
       ...))
    return matched;
  call.at = parser.source.restore(place);
  if constexpr (constexpr size_t next = First + sizeof...(Item);
                next < Parser::syntax.child_count(Node))
    return match_node(step_at<Parser, Node, Offset, next>{}, parser, call, out, left...);
  return false;
}

template <node_index Loop, class Parser, class Call>
RAZBOR_INLINE constexpr bool turns_again(Parser& parser, const Call& call) {
  if constexpr (node_of<Parser, Loop>.has(flag::ranked))
    return detail::predict<Loop, 0>(parser, call.at) > call.level;
  else
    return detail::predict<Loop, 0>(parser, call.at) != 0;
}

template <node_index Node, size_t Offset, class Parser, class Call, class Frame, class... Left>
RAZBOR_INLINE constexpr bool match_node(descent_step<step_shape::loop, Node, Offset>,
                                        Parser& parser, Call& call, Frame& out, Left&... left) {
  constexpr node_index body = node_of<Parser, Node>.child;
  constexpr node_index separator = node_of<Parser, body>.next;
  constexpr bool at_least_once = node_of<Parser, Node>.has(flag::at_least_once);
  constexpr bool memoised = rehearses<Frame> && Parser::taken.has(Node, decision::memoised_loop);
  if constexpr (node_of<Parser, Node>.has(flag::trailing)) {
    // The body reads nothing only if it ends the list.
    for (;;) {
      const auto before = call.at;
      if (!match_node(step_for<Parser, body, Offset, Frame>{}, parser, call, out, left...))
        return false;
      if (call.at == before || !detail::turns_again<Node>(parser, call)) break;
      if constexpr (Parser::taken.has(Node, decision::tentative_turns)) {
        const attempt_outcome tried =
            detail::attempt_turn<0, separator, Offset>(parser, call, out, left...);
        if (tried == attempt_outcome::stopped) return false;
        if (tried == attempt_outcome::abandoned) break;
      } else if (!match_node(step_for<Parser, separator, Offset, Frame>{}, parser, call, out,
                             left...)) {
        return false;
      }
    }
    if constexpr (Parser::steers && Parser::taken.has(Node, decision::tentative_turns))
      call.at = detail::direct<place_kind::after, Node>(parser, call.at);
    return true;
  } else if constexpr (!Parser::taken.has(Node, decision::tentative_turns) && !memoised) {
    if (!at_least_once && !detail::turns_again<Node>(parser, call)) return true;
    for (;;) {
      if (!match_node(step_for<Parser, body, Offset, Frame>{}, parser, call, out, left...))
        return false;
      if (!detail::turns_again<Node>(parser, call)) return true;
      if constexpr (separator != 0)
        if (!match_node(step_for<Parser, separator, Offset, Frame>{}, parser, call, out, left...))
          return false;
    }
  } else {
    using enum attempt_outcome;
    if constexpr (at_least_once)
      if (!detail::match_turn<0, body, Offset>(parser, call, out, left...)) return false;
    [[maybe_unused]] const size_t open = parser.attempts.memo.open_count();
    for (attempt_outcome tried = matched; tried == matched;) {
      if constexpr (memoised)
        if (parser.attempts.recall(parser.source, 2 * Node + 1, call.level, call.at)) {
          if (!call.at) return false;
          break;
        }
      if (!detail::turns_again<Node>(parser, call)) break;
      if constexpr (Parser::taken.has(Node, decision::tentative_turns))
        tried = detail::attempt_turn<separator, body, Offset>(parser, call, out, left...);
      else if (!detail::match_turn<separator, body, Offset>(parser, call, out, left...))
        tried = stopped;
      if (tried == stopped) return false;
    }
    if constexpr (Parser::steers && Parser::taken.has(Node, decision::tentative_turns))
      call.at = detail::direct<place_kind::after, Node>(parser, call.at);
    if constexpr (memoised) parser.attempts.remember(parser.source, open, call.at);
    return true;
  }
}

}  // namespace razbor::detail
