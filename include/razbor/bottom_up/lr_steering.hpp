// Tells a reader exactly which tokens an LR parser can take next, and when a sentence at the front
// of the input is over.
//
// The tables of SLR and LALR merge places, and default reductions blur even LR(1)'s. So a token is
// allowed only if a trial on the real stack gets as far as shifting it. Few tokens start with any
// one byte, so there are few trials.
#pragma once

#include <razbor/bottom_up/lr_trial.hpp>
#include <razbor/lexer/syntax_error.hpp>

namespace razbor::detail {

class lr_steering {
 public:
  // `entries` is the stack, whose first `settled` have not changed since the last call. Gives the
  // end in place of a token that cannot go on with a sentence, if `is_front`.
  template <class Entry, class Reader>
  constexpr raw_token next(const lr_tables& tables, view<Entry> entries, size_t settled,
                           bool is_front, Reader& reader, const char*& last_end) {
    if (serials_.size > settled) serials_.size = settled;
    const auto allows = [&](token_index t) {
      return t < tables.labels.size && outcome(tables, entries, t) != 0;
    };
    raw_token token{};
    if constexpr (steered_reading<Reader>) {
      if (last_.kind != unreadable_token) reader.take(last_);
      token = reader.look(allows);
    } else {
      token = reader.next();
    }
    if (last_.begin != last_.end && last_.kind != unreadable_token) last_end = last_.end;
    last_ = token;
    if (!is_front || token.kind == end_token ||
        (token.kind != unreadable_token && allows(token.kind)) ||
        outcome(tables, entries, end_token) != reduce_action(0))
      return token;
    if constexpr (requires { reader.starved(); })
      for (token_index t = first_user_token; reader.starved() && t != tables.labels.size; ++t)
        if (!tables.labels.data[t].never_expected && allows(t)) return token;
    return {end_token, token.begin, token.begin};
  }

 private:
  template <class Entry>
  struct stack_tail {
    const Entry* entries;
    size_t size;
    constexpr size_t top() const { return entries[size - 1].state; }
    constexpr void pop() { --size; }
  };

  // A trial that has come down to the stack entry of this serial number, with `state` above it.
  struct known_trial {
    size_t serial;
    size_t state;
    token_index token;
    lr_action outcome;
  };
  static constexpr size_t table_size = 251;
  static constexpr size_t shallow = 8;

  // A list that recurses to the right makes each trial walk the whole stack. So one that goes deep
  // is remembered, and the next stops where it meets that one.
  template <class Entry>
  constexpr lr_action outcome(const lr_tables& tables, view<Entry> entries, token_index token) {
    if (const lr_action action = tables.action(entries[entries.size - 1].state, token);
        action % 2 == 0)
      return action;
    lr_trial<stack_tail<Entry>> trial(tables, {entries.data, entries.size});
    const known_trial* met = nullptr;
    passed_.size = 0;
    lr_action action = trial.reduce_before(token, [&](production_index p) {
      if (trial.below.size + shallow > entries.size || trial.above.size != 1 ||
          tables.productions.data[p].length < 2)
        return true;
      while (serials_.size < trial.below.size) serials_.push(++last_serial_);
      const known_trial here{serials_.data[trial.below.size - 1], trial.top(), token, 0};
      if (const known_trial& known = slot_of(here);
          known.serial == here.serial && known.state == here.state && known.token == token)
        return met = &known, false;
      if (passed_.size < shallow) passed_.push(here);
      return true;
    });
    if (met != nullptr) action = met->outcome;
    for (known_trial each : passed_) each.outcome = action, slot_of(each) = each;
    return action;
  }

  constexpr known_trial& slot_of(const known_trial& trial) {
    if (known_.size == 0) known_ = buffer<known_trial>(table_size);
    return known_.data[(trial.serial + 17 * trial.token + 101 * trial.state) % table_size];
  }

  raw_token last_{};
  buffer<size_t> serials_;  // by stack entry, as far as any trial has needed them
  size_t last_serial_ = 0;
  buffer<known_trial> known_;
  buffer<known_trial> passed_;
};

}  // namespace razbor::detail
