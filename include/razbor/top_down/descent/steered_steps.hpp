// What recursive descent does when it steers its source: it says after each token where in the
// grammar it stands, gives each call its scope, and reads what a count asks for.
//
// For `sized(size >> ":")`: read `size` and convert it, even if only recognising; read `:`; then
// take that many bytes from its end.
#pragma once

#include <razbor/lexer/token_match.hpp>
#include <razbor/top_down/descent/value_steps.hpp>
#include <razbor/values/counts.hpp>

namespace razbor::detail {

// Gives the position of the next token, now that it must be one of those at this place.
template <place_kind Kind, node_index Node, class Parser, class Position>
RAZBOR_INLINE constexpr Position direct(Parser& parser, Position at) {
  return parser.source.template direct<place_of<Parser::grammar, Kind, Node>>(at);
}

template <class Source>
RAZBOR_INLINE constexpr std::string_view value_from([[maybe_unused]] const Source& source,
                                                    [[maybe_unused]] token_index kind,
                                                    std::string_view text) {
  if constexpr (requires { source.reader.value_of(kind, text); })
    return source.reader.value_of(kind, text);
  return text;
}

struct no_scope {
  constexpr explicit no_scope(const void*) {}
};

// The scope of the rule that `Node` calls, for as long as this lasts.
template <class Parser, node_index Node>
class callee_scope {
  using source = decltype(Parser::source);
  static constexpr bool is_needed = source::tracks(node_of<Parser, Node>.symbol);
  // The next rule of a flat list runs after this call has returned.
  static constexpr bool replaces = Parser::depths.roles.data[Node] == call_role::continues;

 public:
  RAZBOR_INLINE constexpr explicit callee_scope(Parser* parser) : source_(parser->source) {
    if constexpr (is_needed)
      outer_ = source_.enter(place_of<Parser::grammar, place_kind::callee, Node>, replaces);
  }
  callee_scope(const callee_scope&) = delete;
  callee_scope& operator=(const callee_scope&) = delete;
  RAZBOR_INLINE constexpr ~callee_scope() {
    if constexpr (is_needed && !replaces) source_.leave(outer_);
  }

 private:
  source& source_;
  typename source::outer_scope outer_{};
};

template <node_index Node, size_t Offset, class Parser, class Call, class Frame, class... Left>
RAZBOR_INLINE constexpr bool match_node(descent_step<step_shape::steered_token, Node, Offset>,
                                        Parser& parser, Call& call, [[maybe_unused]] Frame& out,
                                        Left&...) {
  constexpr node token = node_of<Parser, Node>;
  raw_token taken{};
  typename Parser::position after{};
  if constexpr (token.has(flag::payload))
    after = parser.source.take_bytes(call.at, parser.count, taken);
  else if constexpr (token.has(flag::opens_window))
    after = parser.source.open_window(call.at, parser.count);
  else if constexpr (token.has(flag::closes_window))
    after = parser.source.close_window(call.at);
  else
    after = parser.source.template read<token.symbol>(call.at, taken);
  if (RAZBOR_UNLIKELY(!after)) return false;
  if constexpr (!recognises<Frame> && token.has(flag::gives_text))
    slot_at<Offset>(out).fill(detail::value_from(parser.source, token.symbol, taken.text()));
  if constexpr (records<Frame>) {
    // The source leaves `taken` alone at the end of the input.
    const char* const next = parser.source.begin_of(call.at);
    out.builder.token(taken.begin != nullptr ? taken : raw_token{token.symbol, next, next});
    if (!out.builder.goes_on()) return false;
  }
  call.at = detail::direct<place_kind::after, Node>(parser, after);
  return true;
}

// Leaves the count in `parser.count`. One that an attempt has worked out is not worked out again.
template <node_index Node, size_t Offset, class Parser, class Call, class Frame, size_t... Earlier,
          class... Left>
RAZBOR_INLINE constexpr bool match_node(
    descent_step<step_shape::count, Node, Offset, 0, std::index_sequence<Earlier...>>,
    Parser& parser, Call& call, [[maybe_unused]] Frame& out, Left&... left) {
  constexpr node_index child = node_of<Parser, Node>.child;
  constexpr bool is_tried = Parser::taken.has(Node, decision::speculated);
  [[maybe_unused]] const size_t offset = parser.offset_of(parser.source.end_before(call.at));
  if constexpr (is_tried)
    if (const count_log::tried_count known = parser.counts->tried(Node, offset); known.is_known) {
      recognising none;
      const bool matched =
          match_node(step_for<Parser, child, 0, recognising>{}, parser, call, none);
      return parser.count = known.count, matched;
    }
  using given = frame<typename Parser::typed::template values<child>>;
  const char* const begin = parser.source.begin_of(call.at);
  given in;
  if (!match_node(step_for<Parser, child, 0, given>{}, parser, call, in, left...,
                  slot_at<Earlier>(out).value...))
    return false;
  detail::take_count(parser, detail::span_from<Node>(parser, begin, call), in.value);
  if constexpr (is_tried)
    parser.counts->tried(Node, offset) = {true, parser.count};
  else if constexpr (Parser::logs_counts)
    parser.counts->add(parser.count);
  return RAZBOR_LIKELY(!parser.failure);
}

template <node_index Node, size_t Offset, class Parser, class Call, class Frame, class... Left>
RAZBOR_INLINE constexpr bool match_node(descent_step<step_shape::counted_loop, Node, Offset>,
                                        Parser& parser, Call& call, Frame& out, Left&... left) {
  constexpr node_index body = node_of<Parser, Node>.child;
  constexpr bool has_scope = decltype(parser.source)::tracks(Parser::syntax.rule_of(Node));
  constexpr const auto& further = place_of<Parser::grammar, place_kind::further, Node>;
  constexpr const auto& last = place_of<Parser::grammar, place_kind::after, Node>;
  if (parser.count == 0)
    return call.at = detail::direct<place_kind::after, Node>(parser, call.at), true;
  for (size_t left_to_do = parser.count; left_to_do-- != 0;) {
    typename decltype(parser.source)::outer_scope outer{};
    if constexpr (has_scope) outer = parser.source.enter(left_to_do != 0 ? further : last, false);
    [[maybe_unused]] const char* const before = parser.source.end_before(call.at);
    call.at = detail::direct<place_kind::before, body>(parser, call.at);
    const bool matched =
        match_node(step_for<Parser, body, Offset, Frame>{}, parser, call, out, left...);
    if constexpr (has_scope) parser.source.leave(outer);
    if (!matched) return false;
    if constexpr (Parser::rules.first.hollow(body))
      if (parser.source.end_before(call.at) == before &&
          !allow_empty_turn(parser, parser.offset_of(before)))
        return false;
  }
  return true;
}

}  // namespace razbor::detail
