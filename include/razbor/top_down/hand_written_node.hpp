// Runs the function of a hand-written rule, for any top-down engine that hosts its cursor.
#pragma once

#include <razbor/dsl/sites.hpp>
#include <razbor/top_down/stages.hpp>

namespace razbor::detail {

// What the cursor of the hand-written node `Node` may read.
template <const auto& Grammar, node_index Node>
struct hand_written_node {
  static constexpr const rule_set& syntax = stage_of<Grammar, top_down_plan>.syntax;
  static constexpr size_t count = syntax.child_count(Node);
  // A copy: a reference into the grammar would make `match` compile every action in it.
  static constexpr auto function =
      typed_site<Grammar, syntax.nodes.data[Node].site>::expression.function;

  struct symbols {
    declared_symbol each[count];
  };
  static constexpr symbols list_declared() {
    symbols listed{};
    for (size_t i = 0; i != count; ++i) {
      const node& child = syntax.nodes[syntax.nth_child(Node, i)];
      if (child.kind == node_kind::token)
        listed.each[i] = {model_of<Grammar>.lexical.labels[child.symbol], false, child.symbol, 0};
      else
        listed.each[i] = {{syntax.rules[child.symbol].name, false, false},
                          true,
                          child.symbol,
                          syntax.rules[child.symbol].type_code};
    }
    return listed;
  }
  static constexpr symbols declared = list_declared();

  // Runs the function, and passes any result to `keep`. `moved()` tells whether it has read a
  // token.
  template <class Moved, class Keep>
  static constexpr bool run(cursor_host& host, session& parse, Moved moved, Keep keep) {
    cursor in(host, parse, {declared.each, count});
    if constexpr (std::is_void_v<decltype(function(in))>)
      function(in);
    else
      keep(function(in));
    if (!moved()) in.fail("a hand-written rule must read at least one token");
    return in.ok();
  }
};

}  // namespace razbor::detail
