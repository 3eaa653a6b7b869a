// Three ways to find the skipped text between the tokens that an engine reports. Each has:
//
//   take(token)       the token as it goes into a tree, once all before it is known
//   piece(from, to)   the skipped token that starts a gap, cut to fit; kind 0 if it is none
//   settle(end)       no gap before `end` will be asked for again
//   finish(end)       there are no more tokens
#pragma once

#include <razbor/lexer/gap_reader.hpp>
#include <razbor/lexer/text_reader.hpp>

namespace razbor::detail {

class skipped_tokens {
 public:
  static constexpr bool has_empty_tokens = true;

  // A byte-order mark is no token, and a newline token takes part of a skipped one.
  constexpr token_match piece(const char* from, const char* to) {
    while (next_ != 0 && known_.data[next_ - 1].end > from) --next_;
    while (next_ != known_.size && known_.data[next_].end <= from) ++next_;
    if (next_ == known_.size) return {0, to};
    const raw_token& blank = known_.data[next_];
    const char* const stop = blank.begin <= from ? blank.end : blank.begin;
    return {blank.begin <= from ? blank.kind : 0, stop < to ? stop : to};
  }

  constexpr void settle(const char* end) {
    if (known_.size != 0 && known_.back().end <= end) known_.size = next_ = 0;
  }

 protected:
  small_stack<raw_token, 8> known_;

 private:
  size_t next_ = 0;
};

// Reads the input again beside the engine, this time with what is skipped.
template <class Reader>
class reread_gaps : public skipped_tokens {
 public:
  template <class Given>
  constexpr reread_gaps(std::string_view, const Given& given) : reader_(given) {}

  RAZBOR_NOINLINE constexpr raw_token take(const raw_token&) {
    return reader_.next([this](const raw_token& blank) { known_.push(blank); });
  }
  constexpr void finish(const char*) { take({}); }

 private:
  Reader reader_;
};

// For a steered parser, which alone knows its tokens.
class steered_gaps : public skipped_tokens {
 public:
  constexpr steered_gaps(std::string_view input, const steered_reader& reader)
      : gaps_(reader.tables(), reader.steering(), input) {}

  RAZBOR_NOINLINE constexpr raw_token take(const raw_token& taken) {
    gaps_.read_up_to(taken, [this](const raw_token& blank) { known_.push(blank); });
    return taken;
  }
  constexpr void finish(const char* end) { take({end_token, end, end}); }

 private:
  gap_reader gaps_;
};

// The only skipped token, if every gap is one match of it; else 0.
constexpr token_index only_skipped_token(const scan_plan& plan, const token_tables& lexer) {
  const skip_summary skipping = summarise_skipping(plan, lexer);
  const size_t group = group_starting_with(plan, skipping.starts);
  if (!skipping.starts.any() || (skipping.starts & ~skipping.blanks).any() || group == unlimited)
    return 0;
  const scan_state& run = plan.states[plan.groups[group].first_state + 1];
  return (skipping.starts & ~run.loop).any() ? 0 : run.label;
}

// For a lexer without state, which can start at any gap.
template <const auto& Grammar>
class rescanned_gaps {
 public:
  static constexpr bool has_empty_tokens = model_of<Grammar>.lexical.reads_end;

  constexpr rescanned_gaps(std::string_view input, std::string_view)
      : start_(start_of_text(token_tables_of<Grammar>, input)),
        end_(input.data() + input.size()),
        scanner_(input.data()) {}

  RAZBOR_INLINE static constexpr raw_token take(const raw_token& taken) { return taken; }
  static constexpr void settle(const char*) {}
  static constexpr void finish(const char*) {}

  RAZBOR_INLINE constexpr token_match piece(const char* from, [[maybe_unused]] const char* to) {
    constexpr token_index only =
        only_skipped_token(scan_plan_of<Grammar>.within(0), token_tables_of<Grammar>);
    if (RAZBOR_UNLIKELY(from < start_)) return {0, start_};
    if constexpr (only != 0 || !code_scanner<Grammar>::skipping.starts.any())
      return {only, to};
    else
      return scan(from, to);
  }

 private:
  RAZBOR_NOINLINE constexpr token_match scan(const char* from, const char* to) {
    const token_match found = scanner_.scan(0, from, end_);
    // A token function might not give the same twice.
    return found.end > from && found.end <= to ? found : token_match{0, to};
  }

  const char* start_;
  const char* end_;
  code_scanner<Grammar> scanner_;
};

template <class Reader>
using gaps_beside = std::conditional_t<steered_reading<Reader>, steered_gaps, reread_gaps<Reader>>;

template <const auto& Grammar, class Input>
constexpr auto choose_gaps() {
  if constexpr (!Input::is_text || steered_reading<typename Input::fast_reader>)
    return std::type_identity<gaps_beside<typename Input::fast_reader>>{};
  else if constexpr (token_tables_of<Grammar>.is_stateless())
    return std::type_identity<rescanned_gaps<Grammar>>{};
  else
    return std::type_identity<reread_gaps<typename Input::fast_reader>>{};
}

template <const auto& Grammar, class Input>
using gaps_for = typename decltype(choose_gaps<Grammar, Input>())::type;

// What to make the gaps of `input` from.
template <class Input>
constexpr decltype(auto) gap_source(const Input& input) {
  if constexpr (steered_reading<typename Input::fast_reader>)
    return typename Input::fast_reader(input.for_reader());
  else
    return input.for_reader();
}

}  // namespace razbor::detail
