// What a stopped machine could read next. It follows the one way through the program that reads no
// token, and gathers the rows that it passes: after `a` in `"a" -"b" "c"` those are `b`, then `c`.
#pragma once

#include <razbor/top_down/machine/interpreter.hpp>

namespace razbor::detail {

// The tokens that a program without attempts could take next, from `registers`. `frame_at` gives
// the frames below `frame_count`. Tells whether the parse can only finish.
template <class FrameAt>
constexpr bool add_next_tokens(word* into, const program& code, machine_state registers,
                               size_t frame_count, FrameAt frame_at) {
  word forbidden[token_limit / 64] = {};
  small_stack<machine_frame, 32> returns;
  for (;;) {
    const instruction& step = code.code[registers.next++];
    if (step.op == opcode::predict || step.op == opcode::turn || step.op == opcode::forbid)
      for (const table_option& option : code.options_of(step.operand))
        for (size_t i = 0; i != words_for(code.labels.size); ++i) {
          if (step.op == opcode::predict ||
              (step.op == opcode::turn && option.outcome > registers.level))
            into[i] |= code.set_of(option)[i] & ~forbidden[i];
          else if (step.op == opcode::forbid && option.outcome == step.second)
            forbidden[i] |= code.set_of(option)[i];
        }
    switch (step.op) {
      case opcode::token:
      case opcode::token_text:
        if (!has_bit(forbidden, step.operand)) set_bit(into, step.operand);
        return false;
      case opcode::finish: {
        const bool is_alone = next_bit(into, words_for(code.labels.size), 0) == unlimited;
        return set_bit(into, end_token), is_alone;
      }
      case opcode::fail:
        return false;
      case opcode::predict:
        registers.next = code.rows[step.operand].fallback;
        break;
      case opcode::turn:
        registers.next = step.second;
        break;
      case opcode::call:
      case opcode::call_nested:
        returns.push({registers.next, registers.level, 0, 0});
        registers.level = step.second;
        [[fallthrough]];
      case opcode::tail_call:
      case opcode::jump:
        registers.next = step.operand;
        break;
      case opcode::leave: {
        const machine_frame caller = returns.size != 0 ? returns.pop() : frame_at(--frame_count);
        registers.next = caller.return_to;
        registers.level = caller.level;
        break;
      }
      default:
        break;
    }
  }
}

}  // namespace razbor::detail
