// Calls of rules in recursive descent. `match_rule` is the only function that is not inlined, and
// every cycle of calls goes through one that checks the depth and the stack.
//
// analysis/inlining.hpp picks the way of each call. With `value = number | "[" values "]"`, a call
// of `values` is written out. One of `value` is peeled: it reads a number in place, and only `[`
// costs a call. In `list = item list | empty` the last call returns instead, and `match_rule` goes
// round.
#pragma once

#include <razbor/support/nesting_limits.hpp>
#include <razbor/top_down/backtracking.hpp>
#include <razbor/top_down/descent/relay.hpp>
#include <razbor/top_down/descent/steered_steps.hpp>
#include <razbor/top_down/descent/step.hpp>
#include <utility>

namespace razbor::detail {

template <class Parser, rule_index Rule, class Frame>
inline constexpr bool is_memoised =
    rehearses<Frame> &&
    Parser::taken.has(Parser::syntax.rules.data[Rule].root, decision::memoised_rule);

// The body of a rule, with no call and no guard.
template <rule_index Rule, class Parser, class Frame, class Position>
RAZBOR_INLINE constexpr Position match_in_place(Parser& parser, Position at, size_t depth_left,
                                                Frame& out) {
  activation<Position, Frame> call{at, depth_left, 0,
                                   Parser::builds ? parser.source.begin_of(at) : nullptr, out};
  return match_node(step_for<Parser, Parser::syntax.rules.data[Rule].root, 0, Frame>{}, parser,
                    call, out)
             ? call.at
             : detail::failed_at(parser, call.at);
}

// One turn of a flat list. If the list goes on, that is left in `parser.list_goes_on`.
template <rule_index Rule, class Parser, class Frame, class Position>
RAZBOR_NOINLINE constexpr Position match_list_turn(Parser& parser, Position at, size_t depth_left,
                                                   Frame& out) {
  constexpr node_index root = Parser::syntax.rules.data[Rule].root;
  if constexpr (is_memoised<Parser, Rule, Frame>)
    if (parser.attempts.recall(parser.source, 2 * root, 0, at)) return at;
  return detail::match_in_place<Rule>(parser, at, depth_left, out);
}

// The rules of the flat list `List` from `From` on, of which `rule` is one.
template <size_t List, rule_index From, class Parser, class Frame, class Position>
RAZBOR_INLINE constexpr Position match_turn_of(rule_index rule, Parser& parser, Position at,
                                               size_t depth_left, Frame& out) {
  constexpr rule_index member = Parser::depths.next_of_list(List, From);
  if constexpr (Parser::depths.next_of_list(List, member + 1) != unlimited)
    if (rule != member)
      return detail::match_turn_of<List, member + 1>(rule, parser, at, depth_left, out);
  return detail::match_list_turn<member>(parser, at, depth_left, out);
}

template <rule_index Rule, class Parser, class Frame, class Position>
RAZBOR_COLD constexpr Position match_rule_at_limit(Parser& parser, Position at, size_t depth_left,
                                                   size_t level, Frame& out) {
  if (depth_left == 0) return fail_too_deep(parser, parser.source.begin_of(at)), Position{};
  if (!parser.stack.extend(parser, parser.source.begin_of(at))) return Position{};
  return match_rule<Rule>(parser, at, depth_left, level, out);
}

template <rule_index Rule, class Parser, class Frame, class Position>
RAZBOR_NOINLINE constexpr Position match_rule(Parser& parser, Position at, size_t depth_left,
                                              size_t level, Frame& out) {
  if constexpr (Parser::depths.guarded.data[Rule]) {
    if (RAZBOR_UNLIKELY(depth_left == 0 || parser.stack.is_low()))
      return detail::match_rule_at_limit<Rule>(parser, at, depth_left, level, out);
    --depth_left;
  }
  constexpr node_index root = Parser::syntax.rules.data[Rule].root;
  constexpr size_t list = Parser::depths.list_of_rule.data[Rule];
  constexpr bool remembers =
      list != 0 ? rehearses<Frame> && Parser::taken.memoises : is_memoised<Parser, Rule, Frame>;
  [[maybe_unused]] size_t open = 0;
  if constexpr (remembers) open = parser.attempts.memo.open_count();
  if constexpr (list != 0) {
    [[maybe_unused]] size_t outer_rules = 0;
    if constexpr (records<Frame>) outer_rules = out.list.size;
    for (rule_index rule = Rule; rule != unlimited;
         rule = std::exchange(parser.list_goes_on, unlimited))
      if (at = detail::match_turn_of<list, 0>(rule, parser, at, depth_left, out); !at) return at;
    if constexpr (records<Frame>)
      if (!out.close_list(outer_rules)) return Position{};
  } else {
    if constexpr (remembers)
      if (parser.attempts.recall(parser.source, 2 * root, level, at)) return at;
    activation<Position, Frame> call{at, depth_left, level,
                                     Parser::builds ? parser.source.begin_of(at) : nullptr, out};
    if (!match_node(step_for<Parser, root, 0, Frame>{}, parser, call, out))
      return detail::failed_at(parser, call.at);
    at = call.at;
  }
  if constexpr (remembers) parser.attempts.remember(parser.source, open, at);
  return at;
}

// The depth to give the callee of `Node`. A guarded rule takes a level, so a call that is not
// counted lends it one.
template <class Parser, node_index Node>
RAZBOR_INLINE constexpr size_t depth_for_callee(size_t depth_left) {
  constexpr bool lends = Parser::depths.guarded.data[node_of<Parser, Node>.symbol] &&
                         Parser::depths.roles.data[Node] != call_role::counted;
  return depth_left + (lends ? 1 : 0);
}

template <class Parser, node_index Call, class Frame>
constexpr bool can_peel() {
  constexpr node_index root = Parser::syntax.rules.data[node_of<Parser, Call>.symbol].root;
  if constexpr (!Parser::layout.peeled.data[Call] || recognises<Frame> ||
                node_of<Parser, root>.kind == node_kind::choice)
    return Parser::layout.peeled.data[Call];
  else
    return Parser::typed::template passes_through<root>();
}

// False if the alternative is more than one token.
template <node_index Alternative, class Parser, class Call, class Frame>
RAZBOR_INLINE constexpr bool match_if_single_token([[maybe_unused]] Parser& parser,
                                                   [[maybe_unused]] Call& call,
                                                   [[maybe_unused]] Frame& out,
                                                   [[maybe_unused]] bool& matched) {
  constexpr bool is_single = is_single_token(Parser::syntax, Alternative);
  if constexpr (is_single)
    matched = match_node(step_for<Parser, Alternative, 0, Frame>{}, parser, call, out);
  return is_single;
}

template <rule_index Rule, class Parser, class Frame, class Position, size_t... Alternative>
RAZBOR_INLINE constexpr Position match_peeled_rule(Parser& parser, Position at, size_t depth_left,
                                                   Frame& out,
                                                   std::index_sequence<Alternative...>) {
  constexpr node_index choice = Parser::syntax.syntax_of(Parser::syntax.rules.data[Rule].root);
  activation<Position, Frame> call{at, depth_left, 0,
                                   Parser::builds ? parser.source.begin_of(at) : nullptr, out};
  const size_t pick = RAZBOR_LIKELY(depth_left != 0) ? detail::predict<choice, 0>(parser, at) : 0;
  bool matched = false;
  if (((pick == Alternative + 1 &&
        detail::match_if_single_token<Parser::syntax.nth_child(choice, Alternative)>(
            parser, call, out, matched)) ||
       ...))
    return matched ? call.at : Position{};
  return detail::match_rule<Rule>(parser, at, depth_left, 0, out);
}

template <node_index Node, size_t Offset, class Parser, class Frame>
RAZBOR_INLINE constexpr auto& frame_of_callee([[maybe_unused]] Parser& parser, Frame& out) {
  if constexpr (recognises<Frame>)
    return out;
  else if constexpr (Parser::typed::template values<Node>::size == 0)
    return parser.empty_frame;
  else
    return slot_at<Offset>(out);
}

template <node_index Node, size_t Offset, class Parser, class Call, class Frame, class... Left>
RAZBOR_INLINE constexpr bool match_node(descent_step<step_shape::call, Node, Offset>,
                                        Parser& parser, Call& call, Frame& out, Left&...) {
  constexpr rule_index callee = node_of<Parser, Node>.symbol;
  constexpr node_index root = Parser::syntax.rules.data[callee].root;
  constexpr size_t level =
      node_of<Parser, Node>.has(flag::operand) ? node_of<Parser, Node>.level : 0;
  auto& result = detail::frame_of_callee<Node, Offset>(parser, out);
  using inner = std::remove_reference_t<decltype(result)>;
  [[maybe_unused]] const size_t depth = detail::depth_for_callee<Parser, Node>(call.depth_left);
  [[maybe_unused]] const std::conditional_t<Parser::steers, callee_scope<Parser, Node>, no_scope>
      scope(&parser);
  if constexpr (Parser::depths.roles.data[Node] == call_role::continues) {
    parser.list_goes_on = callee;
  } else if constexpr (Parser::layout.relay_number.data[callee] != 0) {
    call.at = detail::relay_rule<callee>(parser, call.at, depth, level, result);
  } else if constexpr (Parser::layout.inlined.data[callee]) {
    activation_in<Parser, inner> inlined{call.at, call.depth_left, level,
                                         Parser::builds ? parser.source.begin_of(call.at) : nullptr,
                                         result};
    if (RAZBOR_UNLIKELY(!match_node(step_for<Parser, root, 0, inner>{}, parser, inlined, result)))
      return detail::failed_at(parser, inlined.at), false;
    return call.at = inlined.at, true;
  } else if constexpr (detail::can_peel<Parser, Node, inner>()) {
    call.at = detail::match_peeled_rule<callee>(
        parser, call.at, depth, result,
        std::make_index_sequence<Parser::syntax.child_count(Parser::syntax.syntax_of(root))>{});
  } else {
    call.at = detail::match_rule<callee>(parser, call.at, depth, level, result);
  }
  return RAZBOR_LIKELY(call.at);
}

}  // namespace razbor::detail
