// What an error needs to know of the tokens before it: the mode in which each was read, and where a
// short token stands in for a long one that failed.
//
// With the tokens `<` and `<![CDATA[...]]>`, the text `<![CDATA[ab` is read as `<`, and the parse
// fails at `!`. The run from `<` went on to the end, so the error is that the long token is
// unfinished.
#pragma once

#include <razbor/lexer/unreadable.hpp>

namespace razbor::detail {

// Keeps offsets, as pushed input moves. In each call `input` is the text from offset `origin` on.
class lexing_history {
 public:
  RAZBOR_INLINE static constexpr bool is_needed(const token_tables& tables) {
    return tables.modes.tokens.size != 0 || tables.prolonging.any();
  }

  // For every token, skipped ones too.
  RAZBOR_INLINE constexpr void note(const token_tables& tables, size_t condition,
                                    const raw_token& token, size_t next_mode,
                                    std::string_view input, size_t origin) {
    const char* const end = input.data() + input.size();
    if (tables.modes.tokens.size != 0 &&
        tables.effects.data[token.kind].change != mode_change::none)
      changes_.push({origin + static_cast<size_t>(token.end - input.data()), next_mode});
    if (tables.prolonging.any() && token.end != end &&
        RAZBOR_UNLIKELY(tables.prolonging.has(byte_at(token.end))))
      note_run(tables, condition, token, input, origin);
  }

  // No error will come before `offset`. Gives the offset from which the input is still needed.
  constexpr size_t forget_before(size_t offset) {
    size_t kept = 0;
    for (const mode_switch each : changes_)
      if (each.offset <= offset)
        first_mode_ = each.mode;
      else
        changes_.data[kept++] = each;
    changes_.size = kept;
    kept = 0;
    for (const failed_run each : runs_)
      if (each.stop > offset) runs_.data[kept++] = each;
    runs_.size = kept;
    return kept != 0 && runs_[0].begin < offset ? runs_[0].begin : offset;
  }

  constexpr size_t mode_at(size_t offset) const {
    size_t mode = first_mode_;
    for (const mode_switch each : changes_)
      if (each.offset <= offset) mode = each.mode;
    return mode;
  }

  // Replaces `found`, which is about the token `at_fault`, if that lies within a failed long token.
  RAZBOR_COLD constexpr void blame_long_token(error& found, const token_tables& tables,
                                              const word* expected, const raw_token& at_fault,
                                              std::string_view input, size_t origin,
                                              location origin_place) const {
    const char* const end = input.data() + input.size();
    for (const failed_run& run : runs_) {
      if (at_fault.kind == end_token || run.begin > origin + found.offset ||
          run.stop <= origin + found.offset)
        continue;
      const raw_token first{unreadable_token, input.data() + (run.begin - origin),
                            input.data() + (run.begin - origin)};
      const failed_match failure = examine_dfa_failure(tables, run.condition, first, end);
      const bool is_cut_short = failure.stop == end || is_line_end(*failure.stop);
      const bool is_first = first.begin == at_fault.begin;
      const bool is_skipped = tables.effects[failure.meant].skipped;
      if (!is_first && failure.stop == end) error_access::set_incomplete(found);
      // Where the parse has gone on after the short token, that was most likely meant.
      if (!is_skipped && !is_first && origin + found.offset != run.token_end) continue;
      if (tables.labels[failure.meant].is_literal ||
          run.stop + (is_cut_short ? 1 : 0) <= origin + found.offset + found.length ||
          (run.stop - run.token_end < telling_overshoot &&
           (!is_cut_short || failure.meant == run.kind)) ||
          (is_first && !has_bit(expected, failure.meant) && !is_skipped))
        return;
      const bool is_incomplete = found.incomplete();
      const token_set wanted = found.expected();
      locator places;
      found = unreadable_error(tables, failure, input, first, origin_place, places);
      error_access::set_incomplete(found, is_incomplete);
      if (is_first) error_access::expect(found, wanted);
      return;
    }
  }

 private:
  struct mode_switch {
    size_t offset;
    size_t mode;
  };
  struct failed_run {
    size_t begin;
    size_t token_end;
    size_t stop;
    size_t condition;
    token_index kind;
  };

  // Runs that start within an earlier one are left out, which keeps the time linear.
  RAZBOR_NOINLINE constexpr void note_run(const token_tables& tables, size_t condition,
                                          const raw_token& token, std::string_view input,
                                          size_t origin) {
    const auto offset = [&](const char* p) {
      return origin + static_cast<size_t>(p - input.data());
    };
    if (offset(token.begin) < examined_) return;
    const ended_run run = follow_run(tables, tables.automaton.starts[condition], token.begin,
                                     input.data() + input.size());
    examined_ = offset(run.stop);
    const token_effects& effects = tables.effects.data[token.kind];
    if (run.stop > token.end && tables.automaton.labels[run.state] == 0 &&
        effects.head_length + effects.tail_length == 0)
      runs_.push({offset(token.begin), offset(token.end), examined_, condition, token.kind});
  }

  buffer<mode_switch> changes_;
  buffer<failed_run> runs_;
  size_t first_mode_ = 0;
  size_t examined_ = 0;
};

}  // namespace razbor::detail
