// The instructions of the top-down machine that tell a steered reader what to read.
//
// `counted(n, x)` is: begin_count, the code of `n`, end_count, begin_turns, and then next_turn and
// the code of `x` in a loop. The turns that are left lie in a frame of their own.
#pragma once

#include <razbor/lexer/token_match.hpp>
#include <razbor/top_down/analysis/program.hpp>
#include <razbor/values/counts.hpp>

namespace razbor::detail {

// False if the parse fails here, or must wait for bytes.
template <class Host, class Registers>
constexpr bool run_framing(Host& host, const instruction& step, Registers& registers) {
  auto& tokens = host.tokens;
  const word* const sets = host.code().sets.data;
  const size_t words = words_for(host.code().labels.size);
  size_t after = 0;
  switch (step.op) {
    case opcode::begin_count:
      return host.begin_count(), true;
    case opcode::end_count:
      return host.end_count(step);
    case opcode::begin_turns:
      return host.frames.push({0, 0, host.run.count, unlimited}), true;
    case opcode::next_turn: {
      auto& turns = host.frames.back();
      const size_t offset = tokens.reader.last_end();
      if (turns.start == offset && !allow_empty_turn(host.run, offset)) return false;
      if (turns.depth_left == 0) return --host.frames.size, registers.next = step.operand, true;
      turns.start = offset;
      return tokens.enter_scope(sets + step.second + (--turns.depth_left == 0 ? 2 * words : 0),
                                words),
             true;
    }
    case opcode::take_bytes:
      if (raw_token taken{};
          (after = tokens.take_bytes(registers.at, host.run.count, taken)) != 0) {
        if (step.second != 0) host.push_text(taken.kind, taken.text());
        host.note_token(taken);
      }
      break;
    case opcode::open_window:
      after = tokens.open_window(registers.at, host.run.count);
      break;
    default:
      if ((after = tokens.close_window(registers.at)) == 0)
        return host.expect(end_token, registers.at), false;
  }
  if (after == 0) return host.lack_bytes(registers), false;
  return registers.at = after, true;
}

template <class Host, class Registers>
constexpr bool steer(Host& host, const instruction& step, [[maybe_unused]] Registers& registers) {
  const word* const sets = host.code().sets.data;
  const size_t words = words_for(host.code().labels.size);
  if (step.op == opcode::direct)
    host.tokens.direct(sets + step.operand, words);
  else if (step.op == opcode::enter_scope)
    host.tokens.enter_scope(sets + step.operand, words, step.second != 0);
  else if (step.op == opcode::leave_scope)
    host.tokens.leave_scope();
  else if constexpr (requires { host.run.count; })
    return detail::run_framing(host, step, registers);
  return true;
}

}  // namespace razbor::detail
