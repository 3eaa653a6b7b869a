// The mended tokens as the input of an engine.
#pragma once

#include <razbor/bottom_up/lr_trial.hpp>
#include <razbor/parse/input.hpp>
#include <vector>

namespace razbor::detail {

struct mended_tokens {
  const std::vector<raw_token>& tokens;
  const std::vector<raw_token>& skipped;
  view<chars> samples;
  const char* end;
};

class mended_reader {
 public:
  explicit mended_reader(const mended_tokens& source) : source_(source) {}

  template <class OnSkipped = ignore_skipped>
  raw_token next(OnSkipped on_skipped = {}) {
    while (is_at_forced_move()) ++next_;
    // If mending has not reached the end, the parse must not seem complete.
    const bool has_ended = next_ != 0 && source_.tokens[next_ - 1].kind == end_token;
    const raw_token token =
        next_ != source_.tokens.size()
            ? source_.tokens[next_++]
            : raw_token{has_ended ? end_token : unreadable_token, source_.end, source_.end};
    if constexpr (std::is_same_v<OnSkipped, ignore_skipped>)
      if (token.begin == token.end && token.kind >= first_user_token) return moved_up(token.kind);
    for (; next_skipped_ != source_.skipped.size() &&
           source_.skipped[next_skipped_].begin < token.begin;
         ++next_skipped_)
      on_skipped(source_.skipped[next_skipped_]);
    return token;
  }

  // For the LR machine, which also obeys forced reductions.
  raw_token next_move() { return is_at_forced_move() ? source_.tokens[next_++] : next(); }

  // A made-up token gets the shortest text that its pattern matches, so that actions can rely on
  // it.
  std::string_view value_of(token_index kind, std::string_view text) const {
    return text.empty() && kind < source_.samples.size ? to_string_view(source_.samples[kind])
                                                       : text;
  }

  static error explain(std::string_view input, const raw_token&) {
    return error_access::make(error_kind::unreadable_token, input, {input.size(), input.size()},
                              {});
  }

 private:
  bool is_at_forced_move() const {
    return next_ != source_.tokens.size() && source_.tokens[next_].kind >= forced_reduction;
  }

  // A made-up token lies at the end of the one before. For actions it lies at the next real one,
  // or a span that starts with it would take in the blanks and deleted tokens between them.
  raw_token moved_up(token_index kind) {
    const std::vector<raw_token>& tokens = source_.tokens;
    if (next_real_ < next_) next_real_ = next_;
    while (next_real_ != tokens.size() && tokens[next_real_].begin == tokens[next_real_].end)
      ++next_real_;
    const char* const at = next_real_ != tokens.size() ? tokens[next_real_].begin : source_.end;
    return {kind, at, at};
  }

  mended_tokens source_;
  size_t next_real_ = 0;
  size_t next_ = 0;
  size_t next_skipped_ = 0;
};

struct mended_texts : texts_in_input {
  mended_reader samples;

  template <class Entry>
  std::string_view text_of(session& run, const Entry& token, token_index kind) const {
    return samples.value_of(kind, run.text_of(token.mark));
  }
};

// Any input, with errors of actions collected instead of ending the parse.
template <class Input>
struct lenient_input : Input {
  buffer<error>* faults;
  void prepare(session& run) const { run.faults = faults; }
};

struct mended_input {
  static constexpr bool is_text = false;
  static constexpr bool is_front = false;
  static void finish(const session&) {}
  using fast_reader = mended_reader;
  using plain_reader = mended_reader;
  using token_texts = mended_texts;

  std::string_view text;
  mended_tokens tokens;

  const mended_tokens& for_reader() const { return tokens; }
  mended_texts texts() const { return {{}, mended_reader(tokens)}; }
};

}  // namespace razbor::detail
