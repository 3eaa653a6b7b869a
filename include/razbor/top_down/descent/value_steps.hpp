// Actions and other value steps in recursive descent. A step's child fills a frame of the step's
// own, on the call stack, and the step moves those values into one slot of its parent's.
//
// For `(number >> "+" >> number).map(f)`: make a frame of two slots, match the sequence into it,
// and fill the parent's slot with `f(first, second)`.
#pragma once

#include <razbor/top_down/descent/step.hpp>
#include <razbor/values/value_plan.hpp>
#include <utility>

namespace razbor::detail {

template <node_index Node, class Parser, class Call>
RAZBOR_INLINE constexpr span span_from([[maybe_unused]] const Parser& parser,
                                       [[maybe_unused]] const char* begin,
                                       [[maybe_unused]] const Call& call) {
  if constexpr (Parser::typed::template needs_span<Node>)
    return span_between(parser, begin, parser.source.end_before(call.at));
  else
    return {};
}

template <size_t Offset, class Frame, class... Values, size_t... Slot>
RAZBOR_INLINE constexpr void fill_slots(Frame& out, std::tuple<Values...> values,
                                        std::index_sequence<Slot...>) {
  (slot_at<Offset + Slot>(out).fill(std::move(std::get<Slot>(values))), ...);
}

template <node_index Node, size_t Offset, class Parser, class Frame, class Given, size_t... Slot>
RAZBOR_INLINE constexpr bool run_value_step(Parser& parser, [[maybe_unused]] Frame& out,
                                            [[maybe_unused]] Given& in, [[maybe_unused]] span where,
                                            std::index_sequence<Slot...>) {
  using typed = typename Parser::typed;
  if constexpr (node_of<Parser, Node>.step == value_step::accumulate)
    typed::template accumulate<Node>(*parser.state, out, std::move(slot_at<Slot>(in).value)...);
  else if constexpr (node_of<Parser, Node>.step == value_step::locate)
    (slot_at<Offset>(out).fill(span(where)), ...,
     slot_at<Offset + 1 + Slot>(out).fill(std::move(slot_at<Slot>(in).value)));
  else if constexpr (typed::template values<Node>::size == 0)
    typed::template apply<Node>(parser, *parser.state, where,
                                std::move(slot_at<Slot>(in).value)...);
  else if constexpr (typed::template values<Node>::size > 1)
    detail::fill_slots<Offset>(out,
                               typed::template apply<Node>(parser, *parser.state, where,
                                                           std::move(slot_at<Slot>(in).value)...),
                               std::make_index_sequence<typed::template values<Node>::size>{});
  else
    slot_at<Offset>(out).fill(typed::template apply<Node>(parser, *parser.state, where,
                                                          std::move(slot_at<Slot>(in).value)...));
  return !typed::template can_fail<Node> || RAZBOR_LIKELY(!parser.failure);
}

// `Taken` counts the last of `left`, from which the attribute is computed.
template <node_index Node, size_t Offset, class Parser, class Call, class Frame, size_t... Taken,
          class... Left>
RAZBOR_INLINE constexpr bool match_inheriting(Parser& parser, Call& call, Frame& out,
                                              std::index_sequence<Taken...>,
                                              [[maybe_unused]] Left&... left) {
  auto attribute = Parser::typed::template inherit<Node>(
      parser, *parser.state, detail::span_from<Node>(parser, call.start, call),
      detail::nth_argument<sizeof...(Left) - sizeof...(Taken) + Taken>(left...)...);
  if (Parser::typed::template can_fail<Node> && RAZBOR_UNLIKELY(parser.failure)) return false;
  parser.inherited = &attribute;
  const bool matched =
      match_node(step_for<Parser, node_of<Parser, Node>.child, Offset, Frame>{}, parser, call, out);
  parser.inherited = attribute.outer;
  return matched;
}

// `Earlier` are the slots of `out` whose values lie to the left of the node.
template <node_index Node, size_t Offset, class Parser, class Call, class Frame, size_t... Earlier,
          class... Left>
RAZBOR_INLINE constexpr bool match_node(
    descent_step<step_shape::value, Node, Offset, 0, std::index_sequence<Earlier...>>,
    Parser& parser, Call& call, Frame& out, Left&... left) {
  using typed = typename Parser::typed;

  if constexpr (node_of<Parser, Node>.kind == node_kind::collect) {
    slot<typename typed::template accumulator<Node>> total;
    total.fill(typed::template first_accumulator<Node>());
    if (!match_node(step_for<Parser, node_of<Parser, Node>.child, 0, Frame>{}, parser, call, total,
                    left..., slot_at<Earlier>(out).value...))
      return false;
    slot_at<Offset>(out).fill(std::move(total.value));
    return true;
  } else if constexpr (node_of<Parser, Node>.step == value_step::inherit) {
    return detail::match_inheriting<Node, Offset>(
        parser, call, out,
        std::make_index_sequence<decltype(typed::template left_values<Node>())::size>{}, left...,
        slot_at<Earlier>(out).value...);
  } else if constexpr (typed::template gathers_in_place<Node>()) {
    frame<typename typed::template values<node_of<Parser, Node>.child>> spare;
    auto& item = out.value.next_slot(*parser.state, spare);
    return match_node(step_for<Parser, node_of<Parser, Node>.child, 0, Frame>{}, parser, call, item,
                      left...) &&
           (out.value.add_built(*parser.state, item), true);
  } else {
    using given = typename typed::template values<node_of<Parser, Node>.child>;
    const char* const begin =
        node_of<Parser, Node>.has(flag::holds_head) ? call.start : parser.source.begin_of(call.at);
    frame<given> in;
    return match_node(step_for<Parser, node_of<Parser, Node>.child, 0, Frame>{}, parser, call, in,
                      left..., slot_at<Earlier>(out).value...) &&
           detail::run_value_step<Node, Offset>(parser, out, in,
                                                detail::span_from<Node>(parser, begin, call),
                                                std::make_index_sequence<given::size>{});
  }
}

}  // namespace razbor::detail
