// Mistakes that no engine can accept, and left recursion, which the top-down ones cannot.
#pragma once

#include <razbor/grammar/describe.hpp>
#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

inline constexpr size_t empty_derivation_limit = 100000;

// `A = B B, B = C C, ...` down to an empty rule takes exponential time to match nothing.
constexpr chars find_endless_nothing(const analysed_rules& analysed, arena& memory) {
  size_t nullable_rules = 0;
  for (const rule_definition& rule : analysed.syntax.rules)
    nullable_rules += analysed.first.traits.data[rule.root] & trait::nullable;
  if (nullable_rules < 4) return {};
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<size_t> room(
      analysed.syntax.nodes.size);  // what its smallest empty derivation leaves of the limit
  solve_upwards(analysed.graph, [&](rule_index r) {
    const rule_definition& rule = analysed.syntax.rules.data[r];
    const size_t before = room.data[rule.root];
    for (node_index n = rule.first; n <= rule.root && analysed.first.nullable(rule.root); ++n) {
      if (!analysed.first.nullable(n)) continue;
      const bool is_choice = nodes[n].kind == node_kind::choice;
      size_t left = nodes[n].kind == node_kind::call
                        ? room.data[analysed.syntax.rules.data[nodes[n].symbol].root]
                    : is_choice ? 0
                                : empty_derivation_limit;
      for (node_index c = nodes[n].child; c != 0; c = nodes[c].next) {
        const size_t used = analysed.first.nullable(c) ? empty_derivation_limit - room.data[c] : 0;
        left = is_choice     ? (room.data[c] > left ? room.data[c] : left)
               : left > used ? left - used
                             : 0;
      }
      room.data[n] = left != 0 ? left - 1 : 0;
    }
    return room.data[rule.root] != before;
  });
  for (const rule_index r : analysed.graph.order)
    if (const node_index root = analysed.syntax.rules.data[r].root;
        analysed.first.nullable(root) && room.data[root] == 0)
      return compose(memory, "rule ", printable{analysed.syntax.rules[r].name},
                     " passes the limit of ", empty_derivation_limit,
                     " steps to match empty input; use its nullable parts fewer times");
  return {};
}

constexpr chars find_useless_rule(const analysed_rules& analysed, arena& memory) {
  if (analysed.graph.reachable_count != analysed.syntax.rules.size) {
    rule_index unused = unlimited;
    for (size_t i = analysed.graph.reachable_count; i != analysed.graph.order.size; ++i)
      if (analysed.graph.order[i] < unused) unused = analysed.graph.order[i];
    return compose(memory, "rule ", printable{analysed.syntax.rules[unused].name},
                   " is unreachable from the start rule ", printable{analysed.syntax.rules[0].name},
                   ", the first one defined; use it or remove it");
  }
  // Callees come first, so this finds the cause and not a rule that merely needs it.
  for (const rule_index r : analysed.graph.order)
    if ((analysed.first.traits.data[analysed.syntax.rules.data[r].root] & trait::productive) == 0)
      return compose(memory, "rule ", printable{analysed.syntax.rules[r].name},
                     " is unproductive: it matches no finite input, as every alternative recurses; "
                     "add an alternative that does not");
  return find_endless_nothing(analysed, memory);
}

constexpr chars find_endless_loop(const analysed_rules& analysed, arena& memory) {
  for (node_index n = 1; n != analysed.syntax.nodes.size; ++n) {
    const node& loop = analysed.syntax.nodes.data[n];
    if (loop.kind != node_kind::loop || loop.has(flag::counted) ||
        !analysed.first.hollow(loop.child))
      continue;
    if (const node_index separator = analysed.syntax.nodes.data[loop.child].next;
        separator != 0 && !analysed.first.hollow(separator))
      continue;
    const printable rule{analysed.syntax.rules[analysed.syntax.rule_of(n)].name};
    if ((turn_traits(analysed.syntax, analysed.first, n) & trait::nullable) == 0)
      return compose(memory, "rule ", rule, " has a repetition of ",
                     expression_text(analysed.lexical, analysed.syntax, loop.child),
                     ", which can match without reading a byte, so the loop might never end; make "
                     "it read a token beside razbor::at_end or razbor::sized");
    if (loop.has(flag::recursion))
      return compose(memory, "rule ", rule,
                     " is left-recursive in a cycle that reads no input: in ",
                     expression_text(analysed.lexical, analysed.syntax, loop.child),
                     ", what follows ", rule, " is nullable; make it read at least one token");
    return compose(memory, "rule ", rule, " has a repetition of something nullable: ",
                   expression_text(analysed.lexical, analysed.syntax, loop.child),
                   " can match empty input, so the loop would never end; make it read at least one "
                   "token");
  }
  return {};
}

// The calls that can come before any token of their rule.
constexpr rule_graph left_calls(const analysed_rules& analysed, arena& memory) {
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<bool> leftmost(analysed.syntax.nodes.size);
  buffer<node_index> pending;
  for (const rule_definition& rule : analysed.syntax.rules) pending.push(rule.root);
  while (pending.size != 0) {
    const node& at = nodes[pending.data[--pending.size]];
    leftmost.data[&at - nodes] = true;
    const bool in_order = at.kind == node_kind::sequence || at.kind == node_kind::loop;
    size_t left = at.kind == node_kind::hand_written ? at.symbol : unlimited;
    for (node_index c = at.child; c != 0 && left-- != 0; c = nodes[c].next) {
      if (nodes[c].kind != node_kind::token) pending.push(c);
      if (in_order && (analysed.first.traits.data[c] & trait::hollow) == 0) break;
    }
  }
  return graph_of_calls(analysed.syntax, memory, [&](node_index n) { return leftmost.data[n]; });
}

constexpr chars find_left_recursion(const analysed_rules& analysed, arena& memory) {
  chars fault{};
  const auto report = [&](view<rule_index> cycle) {
    if (fault.size != 0) return;
    message out;
    const printable name{analysed.syntax.rules[cycle[0]].name};
    out << "rule " << name << " has " << (cycle.size == 1 ? "hidden" : "indirect")
        << " left recursion: ";
    for (size_t i = 0; i != cycle.size; ++i)
      if (i < 8 || i + 1 == cycle.size)
        out << printable{analysed.syntax.rules[cycle[i]].name, 30} << " -> ";
      else if (i == 8)
        out << "... -> ";
    out << name
        << (cycle.size == 1 ? ", behind something that can match empty input or inside a repetition"
                            : ", with no token read on the way")
        << "; only direct left recursion runs as a loop, so start the alternative with " << name
        << " itself, or with a token";
    fault = memory.keep(out.text);
  };
  const rule_graph calls = left_calls(analysed, memory);
  depth_first_search search(calls);
  for (rule_index r = 0; r != calls.size(); ++r) search.visit(r, report);
  return fault;
}

constexpr chars find_top_down_fault(const analysed_rules& analysed, arena& memory) {
  if (const chars fault = find_useless_rule(analysed, memory); fault.size != 0) return fault;
  if (const chars fault = find_left_recursion(analysed, memory); fault.size != 0) return fault;
  return find_endless_loop(analysed, memory);
}

}  // namespace razbor::detail
