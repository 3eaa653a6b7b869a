// Runs one state of recursive ascent on tables, with a stack on the heap. So nesting and right
// recursion use only the little call stack that every thread has.
#pragma once

#include <razbor/bottom_up/ascent/ascent_plan.hpp>
#include <razbor/bottom_up/ascent/ascent_values.hpp>
#include <razbor/bottom_up/lr_machine.hpp>

namespace razbor::detail {

// What a function of recursive ascent gives. `at` is null after a failure.
struct ascent_exit {
  const char* at;
  std::uint32_t reduced;
};

// Goes on from `state` until a reduction leaves it, and gives what its code would have given.
template <class Parser>
RAZBOR_NOINLINE ascent_exit ascend_on_tables(Parser& parser, std::uint32_t state, const char* at,
                                             std::uint32_t depth, const ascent_mark* marks) {
  using mark = typename Parser::listener_type::mark;
  const lr_tables& tables = Parser::tables;
  // Only the marks of the entries below `state` are ever read.
  const size_t base = Parser::plan.states.data[state].longest_item;
  small_stack<lr_entry<mark>, 32> stack;
  while (stack.size != base) stack.push({});
  stack.push({state, depth, 0, {}});
  if constexpr (Parser::builds)
    for (size_t i = base; i != 0 && marks != nullptr; --i, marks = marks->below)
      stack.data[i].mark = {parser.run.offset_of(marks->begin), parser.run.offset_of(marks->end)};
  for (;;) {
    const packed_state& row = tables.states.data[state];
    const raw_token token = row.reads_token ? parser.source.peek(at) : raw_token{0, at, at};
    const lr_action action = row.reads_token ? tables.action(state, token.kind) : row.fallback;
    mark made{};
    if (action == 0) return {};
    if (action == reduce_action(0))
      return {at, ascent_result(tables.productions.data[0].left, 2 + base - (stack.size - 1))};
    if (action % 2 == 0) {
      state = action / 2;
      if (token.kind == end_token && parser.is_endless()) return {};
      if (!parser.listener.shift(token, state, made)) return {};
      at = parser.source.advance(at);
    } else {
      const packed_production shape = tables.productions.data[action / 2];
      stack.size -= shape.length;
      if (!parser.listener.reduce(action / 2, stack.data + stack.size, shape.length, token, made))
        return {};
      if (stack.size <= base) {
        if constexpr (Parser::builds) parser.reduced = made;
        return {at, ascent_result(shape.left, base + 1 - stack.size)};
      }
      state = tables.go(stack.data[stack.size - 1].state, shape.left);
    }
    depth = tables.states.data[state].depth.after(stack.data[stack.size - 1].depth);
    if (tables.states.data[state].is_pushed() && depth > parser.depth_limit) return {};
    stack.push({state, depth, 0, made});
  }
}

}  // namespace razbor::detail
