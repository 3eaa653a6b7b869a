// Longest match can read far past the token that it settles on, and then read the same stretch
// again for each token in it. Reps (1998) remembers each state and position that failed. As the
// DFA is deterministic, it is enough to carry the earlier runs along: a run that meets one of them
// in the same state shares its outcome. That needs memory for states only, not for positions.
//
// With the tokens `a` and `a+b` on `aaaa`, the first run reads to the end and settles on `a`. The
// second meets it after two letters, and stops there.
#pragma once

#include <razbor/lexer/token_match.hpp>

namespace razbor::detail {

// Keeps offsets, so that pushed input may move, and a run may wait for more of it.
class overshoot_memory {
  struct earlier_run {
    state_index state;
    token_index kind;  // of its outcome
    size_t end;
  };
  using run_list = small_stack<earlier_run, 8>;

 public:
  // A run that reads less than this past its token is not worth remembering.
  static constexpr std::ptrdiff_t tolerance = 24;

  struct run_in_progress {
    state_index start = 0;
    state_index state = 0;  // 0 once it is over
    size_t read = 0;
    token_index kind = unreadable_token;
    size_t length = 0;
    bool met = false;
    run_list others;
  };

  constexpr explicit overshoot_memory(const char* input) : base_(input), until_(input) {}

  // Whether an earlier run has read past `p`.
  RAZBOR_INLINE constexpr bool covers(const char* p) const { return p < until_; }

  constexpr const char* until() const { return until_; }

  constexpr void forget(const char* input) {
    base_ = until_ = input;
    runs_.size = origin_ = reach_ = at_ = 0;
  }

  // `input` is now the text from offset `origin` on. The runs must have been moved up to that.
  constexpr void rebase(const char* input, size_t origin) {
    base_ = input;
    origin_ = origin;
    until_ = input + (reach_ > origin ? reach_ - origin : 0);
  }

  RAZBOR_COLD constexpr token_match run(const token_tables& tables, state_index start,
                                        const char* from, const char* end) {
    run_in_progress current;
    begin(tables, current, start, from, end);
    go_on(tables, current, from, end);
    return finish(tables, current, from, end);
  }

  constexpr void move_up(const token_tables& tables, const char* to, const char* end) {
    if (offset_of(to) < at_ || to >= until_) runs_.size = 0;
    const char* p = runs_.size != 0 ? base_ + (at_ - origin_) : to;
    while (runs_.size != 0 && p < to) step(tables, runs_, p, end), drop_merged();
    if (p != to) runs_.size = 0;
    at_ = offset_of(to);
  }

  constexpr void begin(const token_tables& tables, run_in_progress& current, state_index start,
                       const char* from, const char* end) {
    move_up(tables, from, end);
    current.start = current.state = start;
    current.read = current.length = 0;
    current.kind = unreadable_token;
    current.met = false;
    current.others = runs_;
  }

  // Reads as far as it can before `end`.
  constexpr void go_on(const token_tables& tables, run_in_progress& current, const char* from,
                       const char* end) const {
    const char* p = from + current.read;
    state_index s = current.state;
    while (p < end && (s = next_state(tables, s, step(tables, current.others, p, end))) != 0) {
      if (const token_index label = tables.automaton.labels.data[s])
        current.kind = label, current.length = static_cast<size_t>(p - from);
      for (size_t i = 0; i != current.others.size && !current.met; ++i) {
        const earlier_run& other = current.others.data[i];
        current.met = other.state == s;
        if (current.met && other.end + other.kind / ends_input > offset_of(p))
          current.kind = other.kind, current.length = other.end - offset_of(from);
      }
      if (current.met) break;
    }
    current.state = current.met ? 0 : s;
    current.read = static_cast<size_t>(p - from);
  }

  // `end` is that of the whole input, or null if more may come.
  constexpr token_match finish(const token_tables& tables, run_in_progress& current,
                               const char* from, const char* end) {
    token_match best{current.kind, from + current.length};
    if (from + current.read == end) best = match_at_end(tables, current.state, end, best);
    current.state = 0;
    // A run that met neither a cycle nor an earlier run is short, and would only slow the others.
    if (current.met || current.read > tables.automaton.state_count()) {
      if (from + current.read > until_) reach_ = offset_of(until_ = from + current.read);
      runs_.push({current.start, best.kind, offset_of(best.end)});
    }
    return best;
  }

 private:
  constexpr size_t offset_of(const char* p) const {
    return origin_ + static_cast<size_t>(p - base_);
  }

  // Moves all runs over one character, dropping those that die.
  static constexpr class_index step(const token_tables& tables, run_list& runs, const char*& p,
                                    const char* end) {
    const class_index c = read_class(tables, p, end);
    size_t kept = 0;
    for (size_t i = 0; i != runs.size; ++i) {
      earlier_run moved = runs.data[i];
      moved.state = next_state(tables, moved.state, c);
      if (moved.state != 0) runs.data[kept++] = moved;
    }
    runs.size = kept;
    return c;
  }

  constexpr void drop_merged() {
    size_t kept = 0;
    for (size_t i = 0; i != runs_.size; ++i) {
      size_t j = 0;
      while (j != kept && runs_.data[j].state != runs_.data[i].state) ++j;
      if (j == kept) runs_.data[kept++] = runs_.data[i];
    }
    runs_.size = kept;
  }

  run_list runs_;  // as they are at `at_`
  const char* base_;
  const char* until_;
  size_t origin_ = 0;  // the offset of `base_`
  size_t reach_ = 0;   // and of `until_`
  size_t at_ = 0;
};

}  // namespace razbor::detail
