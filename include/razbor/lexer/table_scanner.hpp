// Finds one token by walking the DFA's table. This is the reference for the code scanner, and what
// runs when a grammar is not known at compile time.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>
#include <razbor/support/config.hpp>
#include <bit>
#include <cstring>

namespace razbor::detail {

struct raw_token {
  token_index kind;
  const char* begin;
  const char* end;

  constexpr std::string_view text() const { return {begin, static_cast<size_t>(end - begin)}; }
};

struct token_match {
  token_index kind;  // `unreadable_token` if nothing matches
  const char* end;
};

// The longest match from state `s`. `stop` is left at the character that the DFA refused.
constexpr token_match run_dfa(const token_tables& tables, state_index s, const char* p,
                              const char* end, const char*& stop) {
  token_match best{unreadable_token, p};
  for (stop = p; p != end && (s = next_state(tables, s, read_class(tables, p, end))) != 0; stop = p)
    if (const token_index label = tables.automaton.labels.data[s]) best = {label, p};
  return best;
}

constexpr bool same_keyword_tail(const keyword& known, const char* p) {
  for (size_t i = 8; i < known.text.size; ++i)
    if (p[i] != known.text.data[i] &&
        (!known.any_case || byte_at(p + i) != other_case(byte_at(known.text.data + i))))
      return false;
  return true;
}

RAZBOR_NOINLINE constexpr token_index search_keywords(const keyword_table& table, const char* p,
                                                      token_match match) {
  const auto length = static_cast<size_t>(match.end - p);
  word head = 0;
  for (size_t i = 0; i != length && i != 8; ++i) head |= word{byte_at(p + i)} << 8 * i;
  for (size_t k = table.slots.data[table.hash(head)]; k != 0; k = table.keywords.data[k].next) {
    const keyword& known = table.keywords.data[k];
    if ((head | known.case_bits) == known.head && known.text.size == length &&
        known.host == match.kind && same_keyword_tail(known, p))
      return known.token;
  }
  return match.kind;
}

// The keyword that the text from `p` to `match.end` spells, or else `match.kind`.
RAZBOR_INLINE constexpr token_index find_keyword(const keyword_table& table, const char* p,
                                                 token_match match, const char* end) {
  if (std::is_constant_evaluated() || std::endian::native != std::endian::little ||
      RAZBOR_UNLIKELY(end - p < 8))
    return search_keywords(table, p, match);
  const auto length = static_cast<size_t>(match.end - p);
  word head = 0;
  std::memcpy(&head, p, 8);
  head &= ~word{0} >> (64 - 8 * (length < 8 ? length : 8));
  const size_t k = table.slots.data[table.hash(head)];
  if (k == 0) return match.kind;
  const keyword& known = table.keywords.data[k];
  const bool alike = (head | known.case_bits) == known.head && known.text.size == length &&
                     known.host == match.kind;
  if (RAZBOR_LIKELY(alike && length <= 8)) return known.token;
  return alike || known.next != 0 ? search_keywords(table, p, match) : match.kind;
}

// A malformed byte counts as a character here.
constexpr const char* after_character(const token_tables& tables, const char* p, const char* end) {
  const size_t length = decode_character(p, end, tables.raw_bytes).length;
  return p + (length != 0 ? length : 1);
}

// Gives back the trailing context.
constexpr const char* end_of_head(const token_tables& tables, const char* p, token_match match) {
  const token_effects& effects = tables.effects.data[match.kind];
  for (size_t n = effects.tail_length; n != 0; --n)
    for (--match.end; !tables.raw_bytes && is_continuation(match.end);) --match.end;
  if (effects.head_length == 0) return match.end;
  for (size_t n = effects.head_length; n != 0; --n)
    p += decode_character(p, match.end, tables.raw_bytes).length;
  return p;
}

constexpr bool opens(const token_tables& tables, token_index token, const char* p,
                     const char* end) {
  state_index s = tables.automaton.starts.data[tables.effects.data[token].own_start];
  while (p != end && (s = next_state(tables, s, read_class(tables, p, end))) != 0)
    if (tables.automaton.labels.data[s] != 0) return true;
  return false;
}

// Lets the function tokens compete with what the DFA found.
constexpr token_match try_functions(const token_tables& tables, size_t condition, const char* p,
                                    const char* end, token_match best) {
  const std::string_view rest(p, static_cast<size_t>(end - p));
  for (const function_token& candidate : tables.functions) {
    if (!opens(tables, candidate.token, p, end) || !tables.is_active(condition, candidate.token))
      continue;
    const size_t length = candidate.function(rest);
    if (length > rest.size()) return {unreadable_token, end};
    if (length != 0 &&
        (p + length > best.end || (p + length == best.end && tables.effects[candidate.token].rank <
                                                                 tables.effects[best.kind].rank)))
      best = {candidate.token, p + length};
  }
  return best;
}

// Longest match can read far past the token that it settles on, and then read the same stretch
// again for each token in it. Reps (1998) remembers each state and position that failed. As the
// DFA is deterministic, it is enough to carry the earlier runs along: a run that meets one of them
// in the same state shares its outcome. That needs memory for states only, not for positions.
class overshoot_memory {
 public:
  // A run that reads less than this past its token is not worth remembering.
  static constexpr std::ptrdiff_t tolerance = 24;

  constexpr explicit overshoot_memory(const char* input) : at_(input), until_(input) {}

  // Whether an earlier run has read past `p`.
  RAZBOR_INLINE constexpr bool covers(const char* p) const { return p < until_; }

  RAZBOR_COLD constexpr token_match run(const token_tables& tables, state_index start,
                                        const char* from, const char* end) {
    if (from < at_ || from >= until_) runs_.size = 0;
    while (runs_.size != 0 && at_ < from) step(tables, runs_, at_, end), drop_merged();
    if (at_ != from) runs_.size = 0;
    at_ = from;
    run_list others = runs_;
    token_match best{unreadable_token, from};
    const char* p = from;
    bool met = false;
    for (state_index s = start; p != end;) {
      s = next_state(tables, s, step(tables, others, p, end));
      if (s == 0) break;
      if (const token_index label = tables.automaton.labels.data[s]) best = {label, p};
      for (size_t i = 0; i != others.size && s != 0; ++i) {
        if (others.data[i].state != s) continue;
        if (others.data[i].outcome.end > p) best = others.data[i].outcome;
        s = 0;
        met = true;
      }
      if (s == 0) break;
    }
    // A run that met neither a cycle nor an earlier run is short, and would only slow the others.
    if (met || static_cast<size_t>(p - from) > tables.automaton.state_count()) {
      if (p > until_) until_ = p;
      runs_.push({start, best});
    }
    return best;
  }

 private:
  struct earlier_run {
    state_index state;
    token_match outcome;
  };
  using run_list = small_stack<earlier_run, 8>;

  // Moves all runs over one character, dropping those that die.
  static constexpr class_index step(const token_tables& tables, run_list& runs, const char*& p,
                                    const char* end) {
    const class_index c = read_class(tables, p, end);
    size_t kept = 0;
    for (size_t i = 0; i != runs.size; ++i) {
      const state_index s = next_state(tables, runs.data[i].state, c);
      if (s != 0) runs.data[kept++] = {s, runs.data[i].outcome};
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
  const char* at_;
  const char* until_;
};

// From the DFA's longest match to the token.
RAZBOR_INLINE constexpr token_match settle_match(const token_tables& tables, size_t condition,
                                                 const char* p, const char* end, token_match best) {
  if (tables.keywords.slots.size != 0 && tables.effects.data[best.kind].hosts_keywords)
    best.kind = find_keyword(tables.keywords, p, best, end);
  if (tables.functions.size != 0) best = try_functions(tables, condition, p, end, best);
  if (tables.has_trailing_context && best.kind != unreadable_token)
    best.end = end_of_head(tables, p, best);
  return best;
}

class table_scanner {
 public:
  constexpr table_scanner(const token_tables& tables, const char* input)
      : overshoots(input), tables_(&tables) {}

  constexpr const token_tables& tables() const { return *tables_; }

  // Needs p != end.
  RAZBOR_NOINLINE constexpr token_match scan(size_t condition, const char* p, const char* end) {
    return scan_with(*tables_, condition, p, end);
  }

  // For searches, which go on after text that nothing matches, and may have read far into it.
  RAZBOR_INLINE constexpr bool is_retracing(const char* p) const { return overshoots.covers(p); }
  RAZBOR_NOINLINE constexpr token_match retrace(size_t condition, const char* p, const char* end) {
    return settle_match(*tables_, condition, p, end,
                        overshoots.run(*tables_, tables_->automaton.starts[condition], p, end));
  }

  // Called where nothing has matched.
  RAZBOR_INLINE constexpr void note_mismatch(size_t condition, const char* p, const char* end) {
    const char* stop = p;
    if (is_retracing(p)) return;
    run_dfa(*tables_, tables_->automaton.starts.data[condition], p,
            end - p > 2 * overshoot_memory::tolerance ? p + 2 * overshoot_memory::tolerance : end,
            stop);
    if (stop - p >= overshoot_memory::tolerance) retrace(condition, p, end);
  }

 protected:
  RAZBOR_INLINE constexpr token_match scan_with(const token_tables& tables, size_t condition,
                                                const char* p, const char* end) {
    const state_index start = tables.automaton.starts.data[condition];
    for (bool remember = tables.can_overshoot && overshoots.covers(p);; remember = true) {
      const char* stop = p;
      const token_match longest =
          remember ? overshoots.run(tables, start, p, end) : run_dfa(tables, start, p, end, stop);
      const token_match best = settle_match(tables, condition, p, end, longest);
      if (!tables.can_overshoot || stop - best.end < overshoot_memory::tolerance) return best;
    }
  }

  overshoot_memory overshoots;

 private:
  const token_tables* tables_;
};

}  // namespace razbor::detail
