// Hand-written rules in recursive descent. The user's function sees the parser through a cursor
// that has a position of its own, and each `call` of the cursor is one `match_rule`.
#pragma once

#include <razbor/top_down/descent/rule_steps.hpp>
#include <razbor/top_down/hand_written_node.hpp>

namespace razbor::detail {

// `Shared` is the frame of all rules, or void if they give values.
template <class Parser, node_index Node, class Shared>
struct descent_cursor_host final : cursor_host {
  using position = typename Parser::position;

  Parser& parser;
  position at;
  size_t depth_left;
  Shared* shared = nullptr;

  constexpr descent_cursor_host(Parser& owner, position start, size_t depth)
      : cursor_host(std::type_identity<descent_cursor_host>{}),
        parser(owner),
        at(start),
        depth_left(depth) {}

  constexpr void note_expected(token_index) {}
  constexpr token_index next_kind() { return parser.source.peek(at).kind; }
  constexpr std::string_view next_text() {
    const raw_token next = parser.source.peek(at);
    return parser.source.value_of(next.kind, next.text());
  }
  // Only tables can tell what the function expects.
  constexpr void move_to(position next) { detail::note_decision<Node>(parser, at = next); }
  constexpr void advance() {
    if constexpr (records<Shared>) shared->builder.token(parser.source.peek(at));
    if constexpr (Parser::trail_type::is_kept)
      parser.trail.take(bracket_number(token_tables_of<Parser::grammar>.labels[next_kind()]), at);
    move_to(parser.source.advance(at));
  }
  constexpr bool call(size_t declared, value_receiver* receiver) {
    return call_any(declared, receiver,
                    std::make_index_sequence<Parser::syntax.child_count(Node)>{});
  }

  template <size_t... I>
  constexpr bool call_any(size_t declared, value_receiver* receiver, std::index_sequence<I...>) {
    return ((declared == I && call_one<Parser::syntax.nth_child(Node, I)>(receiver)) || ...);
  }

  template <node_index Callee>
  constexpr bool call_one([[maybe_unused]] value_receiver* receiver) {
    constexpr node callee = Parser::syntax.nodes.data[Callee];
    position end{};
    if constexpr (callee.kind == node_kind::call && recognises<Shared>) {
      end = detail::match_rule<callee.symbol>(
          parser, at, detail::depth_for_callee<Parser, Callee>(depth_left), 0, *shared);
    } else if constexpr (callee.kind == node_kind::call) {
      using given = typename Parser::typed::template values<Callee>;
      frame<given> in;
      end = detail::match_rule<callee.symbol>(
          parser, at, detail::depth_for_callee<Parser, Callee>(depth_left), 0, in);
      if constexpr (given::size != 0)
        if (end) deliver(receiver, std::move(in.value));
    }
    if (end) move_to(end);
    return static_cast<bool>(end);
  }
};

template <node_index Node, size_t Offset, class Parser, class Call, class Frame>
constexpr bool match_hand_written(Parser& parser, Call& call, [[maybe_unused]] Frame& out) {
  detail::note_decision<Node>(parser, call.at);
  if (!has_bit(Parser::rules.first[Node], parser.source.peek(call.at).kind)) return false;
  descent_cursor_host<Parser, Node, shared_frame<Frame>> reader(parser, call.at, call.depth_left);
  if constexpr (recognises<Frame>) reader.shared = &out;
  const bool matched = hand_written_node<Parser::grammar, Node>::run(
      reader, parser, [&] { return reader.at != call.at; },
      [&]<class T>([[maybe_unused]] T value) {
        if constexpr (!recognises<Frame>) slot_at<Offset, T>(out).fill(std::move(value));
      });
  call.at = reader.at;
  return matched;
}

}  // namespace razbor::detail
