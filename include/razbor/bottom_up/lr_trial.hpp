// Tries moves on an LR stack without changing it: to list the tokens that could come next, and for
// recovery to test a repair.
//
// The stack of the trial is `below` with `above` on top. Only `above` grows; `below` is a view with
// `top()` and `pop()`, of which the trial has its own copy.
#pragma once

#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <cstdint>

namespace razbor::detail {

// Among mended tokens, this kind plus a production means: reduce by that. Yacc shifts `error` after
// reductions that it has made for another token, and which `error` itself might not bring about.
inline constexpr token_index forced_reduction = token_limit;

template <class Below>
class lr_trial {
 public:
  constexpr lr_trial(const lr_tables& tables, const Below& start) : below(start), tables_(tables) {}

  Below below;
  small_stack<std::uint32_t, 32> above;

  constexpr size_t top() const { return above.size != 0 ? above.back() : below.top(); }

  // Reductions that the user's settlements send round in a circle must end somewhere.
  constexpr bool runs_away() const { return above.size > tables_.states.size; }

  // Replaces `count` states by the one after the left side of `production`.
  constexpr void reduce(production_index production, size_t count) {
    for (; count != 0 && above.size != 0; --count) --above.size;
    for (; count != 0; --count) below.pop();
    above.push(tables_.go(top(), tables_.productions.data[production].left));
  }
  constexpr void reduce(production_index production) {
    reduce(production, tables_.productions.data[production].length);
  }

  // Makes the reductions that `token` calls for, and gives the action after them: a shift,
  // acceptance, or 0. Stops early, giving that reduction, if `goes_on(production)` is false.
  template <class GoesOn>
  constexpr lr_action reduce_before(token_index token, GoesOn goes_on) {
    while (!runs_away()) {
      const lr_action action = tables_.action(top(), token);
      if (action % 2 == 0 || action == reduce_action(0) || !goes_on(action / 2)) return action;
      reduce(action / 2);
    }
    return 0;
  }
  constexpr lr_action reduce_before(token_index token) {
    return reduce_before(token, [](production_index) { return true; });
  }

 private:
  const lr_tables& tables_;
};

}  // namespace razbor::detail
