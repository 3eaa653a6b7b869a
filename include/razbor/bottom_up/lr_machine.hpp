// The shift-reduce machine. It takes one token at a time, so it serves whole and pushed input
// alike.
//
// The stack is a path through the automaton from state 0, with one entry for each symbol that is
// not yet reduced. For `sum = sum "+" "x" | "x"` on `x + x`: shift `x`, reduce it to `sum`, shift
// `+`, shift `x`, reduce all three to `sum`, accept.
//
// A listener has a type `mark`, which is kept with each symbol on the stack, and
//   bool shift(token, state, mark&)
//   bool reduce(production, entries, length, next token, mark&)
// which return false to stop the parse.
#pragma once

#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <razbor/bottom_up/lr_steering.hpp>
#include <razbor/bottom_up/lr_trial.hpp>
#include <razbor/lexer/syntax_error.hpp>
#include <razbor/lexer/token_reader.hpp>
#include <razbor/support/nesting_limits.hpp>

namespace razbor::detail {

constexpr std::uint32_t depth_limit_in_halves(const options& limits) {
  return 2 * static_cast<std::uint32_t>(limits.max_depth < 0x7FFFFFF0 ? limits.max_depth
                                                                      : 0x7FFFFFF0) +
         1;
}

enum class lr_outcome : unsigned char { shifted, accepted, rejected, stopped };

template <class Mark>
struct lr_entry {
  std::uint32_t state;
  std::uint32_t depth;  // in halves
  size_t goto_base;     // of `state`
  [[no_unique_address]] Mark mark;
};

struct silent_listener {
  struct mark {};
  // Whether a production must see the next token, to know where its empty end stands.
  static constexpr bool reads_ahead(production_index) { return false; }

  static constexpr bool shift(const raw_token&, size_t, mark&) { return true; }
  template <class Entry>
  static constexpr bool reduce(production_index, const Entry*, size_t, const raw_token&, mark&) {
    return true;
  }
};

// The states of a stack that is partly `kept` and partly `lost`, from the top.
template <class Entry>
struct earlier_stack {
  const Entry* kept;
  size_t kept_count;
  view<std::uint32_t> lost;

  constexpr size_t top() const { return lost.size != 0 ? lost[0] : kept[kept_count - 1].state; }
  constexpr void pop() {
    if (lost.size != 0)
      ++lost.data, --lost.size;
    else
      --kept_count;
  }
};

// `Tables` has `get()`. With `KeepsHistory` it can tell what was expected after a rejection,
// although default reductions have changed the stack by then.
template <class Tables, class Listener, bool KeepsHistory, class Session = session>
class lr_machine {
 public:
  using mark = typename Listener::mark;
  using entry = lr_entry<mark>;

  constexpr lr_machine(Session& run, Tables tables, Listener& listener)
      : run_(run),
        tables_(tables),
        listener_(listener),
        depth_limit_(depth_limit_in_halves(run.limits)) {
    stack.push({0, 0, tables_.get().states.data[0].goto_base, {}});
  }

  small_stack<entry, 128> stack;

  // Takes tokens from `next(stack)` until one is not shifted, and leaves that in `token`; or until
  // `pauses(token)`, in which case the outcome is `shifted`.
  template <bool HasForcedMoves = false, class Next, class Pauses>
  RAZBOR_INLINE constexpr lr_outcome run(raw_token& last, Next next, Pauses pauses) {
    const lr_tables& tables = tables_.get();
    entry* top = stack.data + stack.size - 1;
    std::uint32_t state = top->state;
    raw_token token{unreadable_token, run_.input.data(), run_.input.data()};
    const auto leave = [&](lr_outcome outcome) {
      stack.size = static_cast<size_t>(top - stack.data) + 1;
      last = token;
      return outcome;
    };
    for (;;) {
      // Settled conflicts or right recursion could shift razbor::at_end for ever.
      if (tables.shifts_end && token.kind == end_token &&
          is_endless(static_cast<size_t>(top - stack.data)))
        return leave(lr_outcome::rejected);
      token = next(view<entry>{stack.data, static_cast<size_t>(top - stack.data) + 1});
      if constexpr (KeepsHistory)
        untouched_ = static_cast<size_t>(top - stack.data) + 1, lost_.size = 0;
      if (pauses(token)) return leave(lr_outcome::shifted);
      for (bool shifted = false, is_obeyed = false; !shifted && !is_obeyed;) {
        const bool is_forced = HasForcedMoves && token.kind >= forced_reduction;
        // Only the first state can wait here without needing a token, in the mender's view.
        is_obeyed = is_forced && (state == 0 || tables.states.data[state].reads_token);
        const lr_action action = !is_forced  ? tables.action(state, token.kind)
                                 : is_obeyed ? reduce_action(token.kind - forced_reduction)
                                             : tables.states.data[state].fallback;
        if (RAZBOR_UNLIKELY(action <= reduce_action(0)))
          return leave(action == 0 ? lr_outcome::rejected : lr_outcome::accepted);
        mark made{};
        shifted = action % 2 == 0;
        state = action / 2;
        if (!(shifted ? listener_.shift(token, state, made)
                      : reduce(state, tables.productions.data[state], top, token, true, made)))
          return leave(lr_outcome::stopped);
        // A state that can only reduce is not pushed, unless its production is empty.
        for (;;) {
          const packed_state& row = tables.states.data[state];
          const bool waits = row.reads_token || Listener::reads_ahead(row.fallback / 2);
          if (waits || row.reduces.length == 0) {
            if (RAZBOR_UNLIKELY(
                    !push(top, {state, row.depth.after(top->depth), row.goto_base, made}, token)))
              return leave(lr_outcome::stopped);
            if (waits) break;
          } else {
            ++top;
            if constexpr (!std::is_empty_v<mark>) top->mark = made;
          }
          state = row.fallback / 2;
          if (!reduce(state, row.reduces, top, token, !shifted, made))
            return leave(lr_outcome::stopped);
        }
      }
    }
  }

  // `MayBeFront` lets the session say that the sentence need not reach the end.
  template <bool MayBeFront = false, class Reader>
  RAZBOR_INLINE constexpr lr_outcome run(raw_token& last, Reader& reader) {
    const auto never = [](const raw_token&) { return false; };
    if constexpr (MayBeFront || steered_reading<Reader>) {
      lr_steering steering;
      run_.sentence_end = run_.input.data();
      return run(
          last, [&](view<entry> entries) { return steer(steering, entries, reader); }, never);
    } else if constexpr (requires { reader.next_move(); }) {
      return run<true>(last, [&reader](view<entry>) { return reader.next_move(); }, never);
    } else {
      return run(
          last, [&reader](view<entry>) RAZBOR_INLINE_LAMBDA { return reader.next(); }, never);
    }
  }

  template <class Reader>
  constexpr raw_token steer(lr_steering& steering, view<entry> entries, Reader& reader) {
    static_assert(KeepsHistory);
    const size_t settled = settled_;
    settled_ = entries.size;
    return steering.next(tables_.get(), entries, settled, run_.is_front, reader, run_.sentence_end);
  }

  // For moves that are made elsewhere, between runs. False if the stack is too deep.
  constexpr bool push(const entry& pushed, const raw_token& token) {
    entry* top = stack.data + stack.size - 1;
    return push(top, pushed, token) &&
           (stack.size = static_cast<size_t>(top - stack.data) + 1) != 0;
  }

  // The tokens that could have stood in place of the last one read.
  constexpr void add_expected(word* into) const {
    const earlier_stack<entry> before{stack.data, untouched_, {lost_.data, lost_.size}};
    for (token_index t = end_token; t != tables_.get().labels.size; ++t)
      if (lr_trial(tables_.get(), before).reduce_before(t) != 0) set_bit(into, t);
  }

 private:
  // `state` comes in as the production, and goes out as the state after it.
  RAZBOR_INLINE constexpr bool reduce(std::uint32_t& state, packed_production shape, entry*& top,
                                      const raw_token& token, [[maybe_unused]] bool on_lookahead,
                                      mark& made) {
    const production_index production = state;
    const size_t length = shape.length;
    // A predicted branch for the commonest length frees the next look-up from waiting for it.
    if (RAZBOR_LIKELY(length == 1)) {
      keep_branch();
      --top;
    } else {
      top -= length;
    }
    if constexpr (KeepsHistory)
      while (on_lookahead && stack.data + untouched_ > top + 1)
        lost_.push(stack.data[--untouched_].state);
    if constexpr (KeepsHistory)
      if (stack.data + settled_ > top + 1) settled_ = static_cast<size_t>(top + 1 - stack.data);
    state = tables_.get().go_from(top->goto_base, shape.left);
    return RAZBOR_LIKELY(listener_.reduce(production, top + 1, length, token, made));
  }

  // Each symbol that was on the stack at the end of the input can ask for only so many ends.
  constexpr bool is_endless(size_t depth) {
    if (ends_left_ == unlimited) ends_left_ = (depth + 1) * tables_.get().states.size;
    return --ends_left_ == 0;
  }

  // Always leaves room for one more.
  RAZBOR_INLINE constexpr bool push(entry*& top, const entry& pushed, const raw_token& token) {
    if (RAZBOR_UNLIKELY(pushed.depth > depth_limit_))
      return fail_too_deep(run_, token.begin), false;
    if (RAZBOR_UNLIKELY(++top == last_room_)) {
      stack.size = stack.capacity - 1;
      stack.grow();
      top = stack.data + stack.size;
      last_room_ = stack.data + stack.capacity - 1;
    }
    *top = pushed;
    return true;
  }

  entry* last_room_ = stack.data + stack.capacity - 1;
  Session& run_;
  [[no_unique_address]] Tables tables_;
  Listener& listener_;
  std::uint32_t depth_limit_;
  size_t ends_left_ = unlimited;
  size_t settled_ = 0;    // entries that no reduction has touched since the last token was steered
  size_t untouched_ = 1;  // entries that reductions on this token have left alone
  small_stack<std::uint32_t, 32> lost_;  // the states of the others, from the top
};

struct given_lr_tables {
  const lr_tables& tables;
  constexpr const lr_tables& get() const { return tables; }
};

// Parses with a listener, and on a syntax error leaves that in the session.
template <bool MayBeFront = false, class Reader, class Listener>
RAZBOR_NOINLINE constexpr bool check_with_lr(session& run, const lr_tables& tables, Reader reader,
                                             Listener& listener) {
  lr_machine<given_lr_tables, Listener, true> machine(run, {tables}, listener);
  raw_token last{};
  const lr_outcome outcome = machine.template run<MayBeFront>(last, reader);
  if (outcome == lr_outcome::rejected) {
    word expected[token_limit / 64] = {};
    machine.add_expected(expected);
    run.failure.set(syntax_error(run.input, tables.labels, expected, last, reader));
  }
  return outcome == lr_outcome::accepted;
}

}  // namespace razbor::detail
