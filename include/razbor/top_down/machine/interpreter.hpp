// The top-down machine: runs a program with an explicit stack.
//
// The host says how rows are looked up and what value steps do. A checking host also notes what
// was expected, and may backtrack.
#pragma once

#include <razbor/dsl/hand_written.hpp>
#include <razbor/lexer/token_window.hpp>
#include <razbor/support/nesting_limits.hpp>
#include <razbor/top_down/analysis/program.hpp>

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

template <class Reader>
struct machine_base {
  template <class... Arguments>
  constexpr explicit machine_base(session& parse, const Arguments&... arguments)
      : run(parse), tokens(arguments...), stack(parse.limits.max_stack) {}

  constexpr machine_state initial_state() {
    return {program::entry, 0, tokens.start(), run.limits.max_depth, 0};
  }

  session& run;
  token_window<Reader> tokens;
  small_stack<machine_frame, 96> frames;
  stack_guard stack;  // hand-written rules recurse
};

// Runs until a `finish`, and gives the position there, or 0 on failure.
template <class Host>
constexpr size_t run_machine(Host& host, machine_state s) {
  const instruction* const code = host.code().code.data;
  [[maybe_unused]] const size_t outer_attempts = host.attempt_count();
  token_index kind = host.kind_at(s.at);
  for (;;) {
    if constexpr (Host::streams)
      if (RAZBOR_UNLIKELY(kind == unreadable_token) && host.suspends(code[s.next].op, s)) return 0;
    const instruction* step = &code[s.next++];
    // The usual order is call, predict, token, leave; falling through spares most dispatches.
    switch (step->op) {
      case opcode::call:
      case opcode::call_nested:
        if (RAZBOR_UNLIKELY(s.depth_left == 0) && step->op == opcode::call_nested) {
          fail_too_deep(host.run, host.tokens[s.at].begin, false);
          break;
        }
        host.frames.push({s.next, s.level, s.depth_left, s.start});
        s.depth_left -= step->op == opcode::call_nested ? 1 : 0;
        s.next = step->a;
        s.level = step->b;
        if constexpr (Host::uses_spans) s.start = host.run.offset_of(host.tokens[s.at].begin);
        if (code[s.next].op != opcode::predict) continue;
        step = &code[s.next++];
        [[fallthrough]];
      case opcode::predict:
        host.expect_row(step->a, s.at, 0);
        s.next = host.look_up(step->a, kind);
        if (code[s.next].op > opcode::token_text) continue;
        step = &code[s.next++];
        [[fallthrough]];
      case opcode::token:
      case opcode::token_text:
        if (RAZBOR_UNLIKELY(kind != step->a)) {
          host.expect(step->a, s.at);
          break;
        }
        if (step->op == opcode::token_text) host.push_text(kind, host.tokens[s.at].text());
        s.at = host.advance(s.at);
        if constexpr (Host::streams) host.note_checkpoint(s);
        kind = host.kind_at(s.at);
        if (code[s.next].op != opcode::leave) continue;
        [[fallthrough]];
      case opcode::leave: {
        const machine_frame caller = host.frames.pop();
        if constexpr (Host::streams) host.note_leaving(caller);
        s = {caller.return_to, caller.level, s.at, caller.depth_left, caller.start};
        continue;
      }
      case opcode::turn:
        host.expect_row(step->a, s.at, s.level);
        if (host.look_up(step->a, kind) <= s.level) s.next = step->b;
        continue;
      case opcode::jump:
        s.next = step->a;
        continue;
      case opcode::forbid:
        host.forbid(step->a, step->b, s.at);
        if (host.look_up(step->a, kind) != step->b) continue;
        host.refuse(s.at);
        break;
      case opcode::fail:
        if (step != code + program::failure) host.refuse(s.at);
        break;
      case opcode::finish:
        if constexpr (Host::streams) host.stopped = s;
        if (step->a != 0 || kind == end_token) return s.at;
        host.expect(end_token, s.at);
        break;
      case opcode::hand_written:
        if (host.stack.exhausted())
          return fail_too_deep(host.run, host.tokens[s.at].begin, true), 0;
        if (const size_t end = host.hand_written(*step, machine_state(s))) {
          kind = host.kind_at(s.at = end);
          continue;
        }
        break;
      default:
        if (!host.execute(*step, s)) break;
        if constexpr (Host::backtracks) kind = host.kind_at(s.at);
        continue;
    }
    if constexpr (Host::backtracks)
      if (!host.run.failure && host.attempt_count() != outer_attempts) {
        s = host.backtrack();
        kind = host.kind_at(s.at);
        continue;
      }
    if constexpr (Host::streams) host.stopped = s;
    return 0;
  }
}

// The tokens that a program without attempts could take next, from `s`. `frame_at` gives the frames
// below `frame_count`.
template <class FrameAt>
constexpr void add_next_tokens(word* into, const program& code, machine_state s, size_t frame_count,
                               FrameAt frame_at) {
  word forbidden[token_limit / 64] = {};
  small_stack<machine_frame, 32> returns;
  for (;;) {
    const instruction& step = code.code[s.next++];
    if (step.op == opcode::predict || step.op == opcode::turn || step.op == opcode::forbid)
      for (const table_option& option : code.options_of(step.a))
        for (size_t i = 0; i != words_for(code.labels.size); ++i) {
          if (step.op == opcode::predict || (step.op == opcode::turn && option.outcome > s.level))
            into[i] |= code.set_of(option)[i] & ~forbidden[i];
          else if (step.op == opcode::forbid && option.outcome == step.b)
            forbidden[i] |= code.set_of(option)[i];
        }
    switch (step.op) {
      case opcode::token:
      case opcode::token_text:
        return has_bit(forbidden, step.a) ? void() : set_bit(into, step.a);
      case opcode::finish:
        return set_bit(into, end_token);
      case opcode::fail:
        return;
      case opcode::predict:
        s.next = code.rows[step.a].fallback;
        break;
      case opcode::turn:
        s.next = step.b;
        break;
      case opcode::call:
      case opcode::call_nested:
        returns.push({s.next, s.level, 0, 0});
        s.level = step.b;
        [[fallthrough]];
      case opcode::jump:
        s.next = step.a;
        break;
      case opcode::leave: {
        const machine_frame caller = returns.size != 0 ? returns.pop() : frame_at(--frame_count);
        s.next = caller.return_to;
        s.level = caller.level;
        break;
      }
      default:
        break;
    }
  }
}

// The machine, as the cursor of a hand-written rule sees it.
template <class Host>
struct machine_cursor_host : cursor_host {
  Host& host;
  machine_state s;
  std::uint32_t calls;

  template <class Derived = machine_cursor_host>
  constexpr machine_cursor_host(Host& owner, const instruction& step, const machine_state& state,
                                std::type_identity<Derived> self = {})
      : cursor_host(self), host(owner), s(state), calls(step.b) {}

  constexpr token_index next_kind() { return host.kind_at(s.at); }
  constexpr std::string_view next_text() { return host.tokens[s.at].text(); }
  constexpr void advance() { s.at = host.advance(s.at); }
  constexpr void note_expected(token_index token) { host.expect(token, s.at); }
  constexpr bool call(size_t declared, value_receiver*) {
    s.next = calls + 2 * static_cast<std::uint32_t>(declared);
    const size_t end = run_machine(host, s);
    if (end != 0) s.at = end;
    return end != 0;
  }
};

}  // namespace razbor::detail
