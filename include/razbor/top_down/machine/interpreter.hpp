// The top-down machine: the one loop that runs a program, with an explicit stack.
//
// Between instructions `kind` is the token at `registers.at`, and `frames` has one entry for each
// open call. On `( x )`, the program in analysis/program_builder.hpp goes: predict, token `(`, call
// (push a frame), ..., leave (pop it), token `)`, leave.
//
// The host says how rows are looked up and what value steps do. `ll1_machine` is the fast host, and
// `checking_machine` the one that backtracks and notes what was expected.
#pragma once

#include <razbor/dsl/hand_written.hpp>
#include <razbor/lexer/token_window.hpp>
#include <razbor/support/nesting_limits.hpp>
#include <razbor/top_down/analysis/program.hpp>
#include <razbor/top_down/machine/steering_instructions.hpp>
#include <razbor/top_down/steered_window.hpp>

namespace razbor::detail {

struct machine_frame {
  std::uint32_t return_to;
  std::uint32_t level;  // the caller's
  size_t depth_left;
  size_t start;
};

// The registers of the machine.
struct machine_state {
  std::uint32_t next;
  std::uint32_t level;
  size_t at;
  size_t depth_left;
  size_t start;  // the offset of the current rule
};

template <class Reader, class Session = session, class Window = window_for<Reader>>
struct machine_base {
  static constexpr bool steers = steered_reading<Reader>;

  template <class... Arguments>
  constexpr explicit machine_base(Session& parse, const Arguments&... arguments)
      : run(parse), tokens(arguments...), stack(parse.limits.max_stack) {}

  constexpr machine_state initial_state() {
    return {program::entry, 0, tokens.start(), run.limits.max_depth, 0};
  }

  // `end` is the position after it.
  constexpr void note_sentence(size_t end) {
    if (run.is_front) run.sentence_end = end != 1 ? tokens.end_before(end) : run.input.data();
  }

  Session& run;
  Window tokens;
  small_stack<machine_frame, 96> frames;
  stack_guard stack;  // hand-written rules recurse
};

// Whether an instruction goes by the next token. A steered reader reads one only then.
constexpr bool decides(const instruction& step, bool is_front) {
  return step.op <= opcode::turn || step.op == opcode::forbid ||
         (step.op == opcode::finish && !is_front);
}

// Runs until a `finish`, and gives the position there, or 0 on failure.
template <class Host>
constexpr size_t run_machine(Host& host, machine_state registers) {
  const instruction* const code = host.code().code.data;
  [[maybe_unused]] const size_t outer_attempts = host.attempt_count();
  constexpr bool steers = Host::steers;
  [[maybe_unused]] size_t hidden = 0;
  token_index kind = steers ? unreadable_token : host.kind_at(registers.at);
  for (;;) {
    if constexpr (Host::streams)
      if (RAZBOR_UNLIKELY(steers || kind == unreadable_token) &&
          host.suspends(code[registers.next], registers))
        return 0;
    if (steers && decides(code[registers.next], host.run.is_front))
      kind = host.kind_at(registers.at);
    const instruction* step = &code[registers.next++];
    // The usual order is call, predict, token, leave; falling through spares most dispatches.
    switch (step->op) {
      case opcode::call:
      case opcode::call_nested:
        if (RAZBOR_UNLIKELY(registers.depth_left == 0) && step->op == opcode::call_nested) {
          fail_too_deep(host.run, host.tokens.begin_of(registers.at));
          break;
        }
        host.frames.push({registers.next, registers.level, registers.depth_left, registers.start});
        registers.depth_left -= step->op == opcode::call_nested ? 1 : 0;
        registers.next = step->operand;
        registers.level = step->second;
        if constexpr (Host::uses_spans) registers.start = host.next_offset(registers.at);
        if (steers || code[registers.next].op != opcode::predict) continue;
        step = &code[registers.next++];
        [[fallthrough]];
      case opcode::predict:
        host.expect_row(step->operand, registers.at, 0);
        registers.next = host.look_up(step->operand, kind);
        if (code[registers.next].op > opcode::token_text) continue;
        step = &code[registers.next++];
        [[fallthrough]];
      case opcode::token:
      case opcode::token_text:
        if (RAZBOR_UNLIKELY(kind != step->operand)) {
          host.expect(step->operand, registers.at);
          break;
        }
        if (step->op == opcode::token_text) host.push_text(kind, host.tokens[registers.at].text());
        registers.at = host.advance(registers.at);
        if (steers) continue;
        if constexpr (Host::streams) host.note_checkpoint(registers);
        kind = host.kind_at(registers.at);
        if (code[registers.next].op != opcode::leave) continue;
        [[fallthrough]];
      case opcode::leave: {
        const machine_frame caller = host.frames.pop();
        if constexpr (Host::streams && !steers) host.note_leaving(caller);
        registers = {caller.return_to, caller.level, registers.at, caller.depth_left, caller.start};
        continue;
      }
      case opcode::turn:
        host.expect_row(step->operand, registers.at, registers.level);
        if (host.look_up(step->operand, kind) <= registers.level) registers.next = step->second;
        continue;
      case opcode::tail_call:
        if constexpr (Host::uses_spans) registers.start = host.next_offset(registers.at);
        [[fallthrough]];
      case opcode::jump:
        registers.next = step->operand;
        continue;
      case opcode::forbid:
        host.forbid(step->operand, step->second, registers.at);
        if (host.look_up(step->operand, kind) != step->second) continue;
        if (host.run.is_front && step->second != tightest_level) {
          // The operator cannot continue the sentence, which may be whole without it.
          if constexpr (steers) host.tokens.hide(registers.at);
          kind = unreadable_token, hidden = registers.at;
          continue;
        }
        host.refuse(registers.at);
        break;
      case opcode::fail:
        if (step != code + program::failure) host.refuse(registers.at);
        break;
      case opcode::finish:
        if constexpr (Host::streams) host.stopped = registers;
        if (step->operand != 0 || kind == end_token || host.run.is_front) return registers.at;
        host.expect(end_token, registers.at);
        break;
      case opcode::hand_written:
        if (host.stack.is_low() && !host.stack.extend(host.run, host.tokens.begin_of(registers.at)))
          return 0;
        if (const size_t end = host.hand_written(*step, machine_state(registers))) {
          kind = host.kind_at(registers.at = end);
          continue;
        }
        break;
      default:
        if constexpr (steers)
          if (step->op >= opcode::direct) {
            if (detail::steer(host, *step, registers)) continue;
            break;
          }
        if (!host.execute(*step, registers)) break;
        if constexpr (Host::backtracks && !steers)
          if (registers.at != hidden) kind = host.kind_at(registers.at);
        continue;
    }
    if constexpr (Host::backtracks)
      if (!host.run.failure && host.attempt_count() != outer_attempts) {
        registers = host.backtrack(), hidden = 0;
        if (!steers) kind = host.kind_at(registers.at);
        continue;
      }
    if constexpr (Host::streams) host.stopped = registers;
    return 0;
  }
}

// The machine, as the cursor of a hand-written rule sees it.
template <class Host>
struct machine_cursor_host : cursor_host {
  Host& host;
  machine_state registers;
  std::uint32_t calls;

  template <class Derived = machine_cursor_host>
  constexpr machine_cursor_host(Host& owner, const instruction& step, const machine_state& state,
                                std::type_identity<Derived> self = {})
      : cursor_host(self), host(owner), registers(state), calls(step.second) {}

  constexpr token_index next_kind() { return host.kind_at(registers.at); }
  constexpr std::string_view next_text() {
    const raw_token& next = host.tokens[registers.at];
    return token_value(host.tokens.reader, next.kind, next.text());
  }
  constexpr void advance() { registers.at = host.advance(registers.at); }
  constexpr void note_expected(token_index token) { host.expect(token, registers.at); }
  constexpr bool call(size_t declared, value_receiver*) {
    registers.next = calls + 2 * static_cast<std::uint32_t>(declared);
    const size_t end = run_machine(host, registers);
    if (end != 0) registers.at = end;
    return end != 0;
  }
};

}  // namespace razbor::detail
