// Finds the token at a place when only some compete. Each of those that can start with the first
// byte is matched by itself, and the longest wins.
//
// With `in`, `int` and a name on `int x`, three are tried: `in` fails at the boundary, and `int`
// beats the name on the tie. The tokens of a grammar that has counts but is not directed all
// compete, in one run of the DFA.
#pragma once

#include <razbor/lexer/analysis/steering_tables.hpp>
#include <razbor/lexer/cut_tokens.hpp>

namespace razbor::detail {

// The match of one token.
struct token_extent {
  size_t reach;  // what it competes by: with trailing context. 0 for no match
  const char* end;
};
// The reach of a function token that is malformed.
inline constexpr size_t malformed_reach = unlimited;

// The best of the matches so far.
struct contest {
  token_match best;
  size_t reach = 0;
  size_t rank = 0;

  RAZBOR_INLINE constexpr void enter(token_index token, size_t its_rank, token_extent found) {
    if (found.reach > reach || (found.reach == reach && its_rank < rank))
      best = {found.reach != malformed_reach ? token : unreadable_token, found.end},
      reach = found.reach, rank = its_rank;
  }
};

// Whether a letter, digit or `_` comes at `p`.
RAZBOR_INLINE constexpr bool starts_word(const steering_tables& steering, const char* p,
                                         const char* end) {
  if (p == end || byte_at(p) < 0x80) return p != end && is_word_byte(byte_at(p));
  return steering.letters.size != 0 && is_within_bounds(steering.letters, steering.letters.size,
                                                        decode_character(p, end, false).code);
}

// From what a run of the DFA has found.
constexpr token_extent extent_of(const token_tables& tables, const char* p, token_match longest) {
  if (longest.kind == unreadable_token) return {0, p};
  const auto reach = static_cast<size_t>(longest.end - p) + longest.kind / ends_input;
  if (!tables.has_trailing_context) return {reach, longest.end};
  const token_match token = without_trailing_context(tables, p, longest);
  return {tables.effects.data[token.kind].peeks ? static_cast<size_t>(token.end - p) : reach,
          token.end};
}

constexpr token_extent extent_by_function(const token_tables& tables, token_index token,
                                          token_function function, const char* p, const char* end) {
  if (!opens(tables, token, p, end)) return {0, p};
  const std::string_view rest(p, static_cast<size_t>(end - p));
  const size_t length = function(rest);
  return length > rest.size() ? token_extent{malformed_reach, end}
                              : token_extent{length, p + length};
}

class steered_scanner {
 public:
  // What the end that a scan is given stands for.
  enum class ending : unsigned char { input, window, so_far };

  // The token whose run went furthest before it failed.
  struct failed_run {
    token_index meant;
    size_t begin;
    size_t token_end;  // of the match that won instead
    size_t stop;
  };

  constexpr steered_scanner(const token_tables& tables, const steering_tables& steering,
                            const char* input)
      : tables_(&tables), steering_(&steering), input_(input), overshoots_(input) {}

  // Some run has met the end, and more input could have let it go on. Stays set.
  bool wants_more = false;
  failed_run failed{};

  // For input that has moved, or has another end.
  constexpr void rebase(const char* input, size_t origin, ending ends) {
    overshoots_.forget(input_ = input);
    origin_ = origin;
    ends_ = ends;
  }

  // Whether a scan that wanted more input would again. Reads only what is new.
  constexpr bool still_wants_more(const char* end) {
    size_t kept = 0;
    for (size_t i = 0; ends_ == ending::so_far && i != waiting_.size; ++i) {
      const ended_run run = follow_run(*tables_, waiting_.data[i].state,
                                       input_ + (waiting_.data[i].stop - origin_), end);
      if (can_go_on(*tables_, run.state, run.stop, end))
        waiting_.data[kept++] = {run.state, offset_of(run.stop)};
    }
    waiting_.size = kept;
    return kept != 0;
  }

  // Needs p != end. With `is_exact`, `allows` speaks for the skipped and reserved tokens too.
  template <class Allows>
  constexpr token_match scan(size_t condition, const char* p, const char* end, Allows allows,
                             bool is_exact = false) {
    if (!steering_->is_directed) return scan_all(condition, p, end, allows);
    const size_t words = steering_->words;
    const word* const starting = steering_->starting.data + byte_at(p) * words;
    const word* const active = tables_->active.data + condition * words;
    contest rivals{{unreadable_token, p}};
    bool any_fits = false;
    for (size_t i = 0; i != words; ++i)
      for (word bits = starting[i] & active[i]; bits != 0; bits &= bits - 1) {
        const token_index t = 64 * i + lowest_bit(bits);
        const bool is_wanted = (!is_exact && has_bit(steering_->skipped.data, t)) || allows(t);
        if (!is_wanted && (is_exact || !has_bit(steering_->reserved.data, t))) continue;
        // A longer reserved word would mend nothing.
        const bool wanted_before = wants_more;
        const token_extent found = match(t, p, end);
        rivals.enter(t, steering_->shapes.data[t].rank, found);
        any_fits = any_fits || (is_wanted && found.reach != 0);
        if (!is_wanted && ends_ != ending::so_far) wants_more = wanted_before;
      }
    // One more letter would undo a reserved word.
    if (any_fits && rivals.best.end == end && ends_ == ending::input &&
        steering_->shapes.data[rivals.best.kind].needs_boundary)
      wants_more = true;
    if (failed.begin == offset_of(p)) failed.token_end = offset_of(rivals.best.end);
    return rivals.best;
  }

 private:
  struct waiting_run {
    state_index state;
    size_t stop;
  };

  constexpr size_t offset_of(const char* p) const {
    return origin_ + static_cast<size_t>(p - input_);
  }

  constexpr void note_failure(token_index t, const char* p, const char* stop) {
    if (offset_of(stop) > failed.stop) failed = {t, offset_of(p), offset_of(p), offset_of(stop)};
  }

  constexpr token_extent match(token_index t, const char* p, const char* end) {
    const token_shape& shape = steering_->shapes.data[t];
    const auto left = static_cast<size_t>(end - p);
    token_extent found{shape.literal.size + shape.width, p};
    if (found.reach != 0) {
      size_t alike = shape.width != 0 ? found.reach : 0;
      while (alike != found.reach && alike != left &&
             starts_alike(p + alike, {shape.literal.data + alike, 1}, 1, shape.any_case))
        ++alike;
      if (alike >= left && left < found.reach) wants_more = wants_more || ends_ != ending::window;
      if (alike != found.reach || left < alike)
        return note_failure(t, p, p + (alike < left ? alike : left)), token_extent{0, p};
      found.end += found.reach;
    } else if (!same_address(shape.function, nullptr)) {
      found = extent_by_function(*tables_, t, shape.function, p, end);
      if (found.reach == malformed_reach)
        note_failure(t, p, end), wants_more = wants_more || ends_ == ending::input;
      if (found.reach == 0 && !opens(*tables_, t, p, end))
        run(t, tables_->effects.data[t].own_start, p, end);
    } else {
      found = extent_of(*tables_, p, run(t, tables_->effects.data[t].own_start, p, end));
    }
    if (!shape.needs_boundary || found.reach == 0) return found;
    if (ends_ == ending::so_far && end_of_characters(*tables_, found.end, end) == found.end)
      wants_more = true;
    return starts_word(*steering_, found.end, end) ? token_extent{0, p} : found;
  }

  constexpr token_match run(token_index meant, size_t start_number, const char* p,
                            const char* end) {
    const state_index start = tables_->automaton.starts.data[start_number];
    token_match best{unreadable_token, p};
    ended_run last{start, p};
    if (!overshoots_.covers(p)) {
      for (const char* q = p; q != end; last.stop = q) {
        const state_index s = next_state(*tables_, last.state, read_class(*tables_, q, end));
        if (s == 0) break;
        if (const token_index label = tables_->automaton.labels.data[last.state = s])
          best = {label, q};
      }
      if (last.stop != best.end) note_failure(meant, p, last.stop);
      if (waits(last, end)) return best;
      if (last.stop - best.end < overshoot_memory::tolerance)
        return last.stop == end ? match_at_end(*tables_, last.state, end, best) : best;
    }
    return run_with_memory(start, p, end);
  }

  RAZBOR_COLD constexpr token_match run_with_memory(state_index start, const char* p,
                                                    const char* end) {
    overshoot_memory::run_in_progress current;
    overshoots_.begin(*tables_, current, start, p, end);
    overshoots_.go_on(*tables_, current, p, end_of_characters(*tables_, p, end));
    if (current.state != 0 && waits({current.state, p + current.read}, end))
      return {unreadable_token, p};
    return overshoots_.finish(*tables_, current, p, end);
  }

  // Notes a run that could go on. True if input for that may yet come.
  constexpr bool waits(ended_run last, const char* end) {
    if (end - last.stop > 3 || ends_ == ending::window ||
        !can_go_on(*tables_, last.state, last.stop, end))
      return false;
    wants_more = true;
    if (ends_ == ending::so_far) waiting_.push({last.state, offset_of(last.stop)});
    return ends_ == ending::so_far;
  }

  template <class Allows>
  constexpr token_match scan_all(size_t condition, const char* p, const char* end, Allows allows) {
    const bool wanted_before = wants_more;
    const token_match longest = run(0, condition, p, end);
    const token_match found = settle_match(*tables_, condition, p, end, longest);
    if (failed.begin == offset_of(p)) failed.token_end = offset_of(found.end);
    if (ends_ == ending::input && !wanted_before &&
        (wants_more || found.kind == unreadable_token)) {
      word wanted[token_limit / 64] = {};
      for (token_index t = first_user_token; t != tables_->effects.size; ++t)
        if (allows(t)) set_bit(wanted, t);
      wants_more = could_become(*tables_, condition, p, end, wanted);
    }
    return found;
  }

  const token_tables* tables_;
  const steering_tables* steering_;
  const char* input_;
  size_t origin_ = 0;
  ending ends_ = ending::input;
  overshoot_memory overshoots_;
  small_stack<waiting_run, 8> waiting_;
};

}  // namespace razbor::detail
