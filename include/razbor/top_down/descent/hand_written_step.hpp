// Recursive descent, as the cursor of a hand-written rule sees it.
#pragma once

#include <razbor/values/call_frame.hpp>
#include <razbor/values/value_plan.hpp>

namespace razbor::detail {

template <class Parser, node_index N, bool Recognises>
struct descent_cursor_host final : cursor_host {
  using position = typename Parser::position;

  Parser& parser;
  position at;
  size_t depth_left;

  constexpr descent_cursor_host(Parser& owner, position start, size_t depth)
      : cursor_host(std::type_identity<descent_cursor_host>{}),
        parser(owner),
        at(start),
        depth_left(depth) {}

  constexpr void note_expected(token_index) {}
  constexpr token_index next_kind() { return parser.source_.peek(at).kind; }
  constexpr std::string_view next_text() { return parser.source_.peek(at).text(); }
  constexpr void advance() { at = parser.source_.advance(at); }
  constexpr bool call(size_t declared, value_receiver* receiver) {
    return call_any(declared, receiver, std::make_index_sequence<Parser::syntax.child_count(N)>{});
  }

  template <size_t... I>
  constexpr bool call_any(size_t declared, value_receiver* receiver, std::index_sequence<I...>) {
    return ((declared == I && call_one<Parser::syntax.nth_child(N, I)>(receiver)) || ...);
  }

  template <node_index Callee>
  constexpr bool call_one([[maybe_unused]] value_receiver* receiver) {
    constexpr node callee = Parser::syntax.nodes.data[Callee];
    position end{};
    if constexpr (callee.kind == node_kind::call && Recognises) {
      recognising none;
      end = parser.template rule<callee.symbol>(at, depth_left, 0, none);
    } else if constexpr (callee.kind == node_kind::call) {
      using given = typename Parser::typed::template values<Callee>;
      frame<given> in;
      end = parser.template rule<callee.symbol>(at, depth_left, 0, in);
      if constexpr (given::size != 0)
        if (end) deliver(receiver, std::move(in.value));
    }
    if (end) at = end;
    return static_cast<bool>(end);
  }
};

}  // namespace razbor::detail
