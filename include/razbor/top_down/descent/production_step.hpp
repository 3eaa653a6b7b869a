// Recursive descent that builds a tree or sends events. Each alternative of a rule is matched as in
// recognition, between an `enter` and a `reduce`; tokens report themselves.
#pragma once

#include <razbor/top_down/descent/step.hpp>

namespace razbor::detail {

// As a frame: run no value step, and tell `builder` what is found. See tree/tree_builder.hpp.
template <class Builder>
struct recording : valueless {
  struct open_production {
    size_t number;
    typename Builder::mark_type start;
  };

  constexpr explicit recording(Builder& target) : builder(target) {}

  // A flat list has returned from each of its rules before it goes on with the next.
  constexpr bool close_list(size_t count) {
    while (list.size != count) {
      const open_production done = list.pop();
      builder.reduce(done.number, done.start);
    }
    return builder.goes_on();
  }

  Builder& builder;
  typename Builder::mark_type so_far{};  // where a left recursion began
  buffer<open_production> list;
};

template <node_index Node, size_t Offset, class Parser, class Call, class Frame>
RAZBOR_INLINE constexpr bool match_node(descent_step<step_shape::production, Node, Offset>,
                                        Parser& parser, Call& call, Frame& out) {
  constexpr size_t number = node_of<Parser, Node>.production;
  constexpr rule_index rule = Parser::syntax.rule_of(Node);
  const auto start = node_of<Parser, Node>.has(flag::holds_head)
                         ? out.so_far
                         : out.builder.mark_at(parser.source.begin_of(call.at));
  out.builder.enter(number, start);
  if (!match_node(step_at<Parser, first_recognising(Parser::syntax, Node), Offset>{}, parser, call,
                  out))
    return false;
  if constexpr (Parser::depths.list_of_rule.data[rule] != 0)
    if (parser.list_goes_on != unlimited) return out.list.push({number, start}), true;
  if constexpr (node_of<Parser, Parser::syntax.rules.data[rule].root>.has(flag::recursion))
    out.so_far = out.builder.reduce(number, start);
  else
    out.builder.reduce(number, start);
  return out.builder.goes_on();
}

}  // namespace razbor::detail
