// Reads tokens one after another, with all that depends on earlier ones: modes, contextual tokens,
// line starts and indentation.
#pragma once

#include <razbor/lexer/cut_tokens.hpp>
#include <razbor/lexer/indentation.hpp>
#include <razbor/lexer/lexing_history.hpp>
#include <razbor/lexer/open_modes.hpp>
#include <razbor/lexer/table_scanner.hpp>
#include <razbor/lexer/unreadable.hpp>
#include <razbor/support/error.hpp>
#include <string_view>

namespace razbor::detail {

struct ignore_skipped {
  constexpr void operator()(const raw_token&) const {}
};

// With `GoesOn`, its user may pass over unreadable text.
template <class Scanner, bool GoesOn = false>
class token_reader {
 public:
  constexpr token_reader(const Scanner& scanner, std::string_view input)
      : scanner_(scanner),
        start_(start_of_text(scanner.tables(), input)),
        at_(start_),
        end_(input.data() + input.size()),
        input_(input.data()),
        state_(scanner.tables()) {}

  // The next token that is not skipped. It never moves past the end or unreadable text.
  template <class OnSkipped = ignore_skipped>
  RAZBOR_INLINE constexpr raw_token next(OnSkipped on_skipped = {}) {
    const token_tables& lexer = tables();
    if constexpr (std::is_same_v<OnSkipped, ignore_skipped> && requires {
                    requires Scanner::tables().is_stateless();
                    Scanner::skipping;
                  })
      return scanner_.template next<GoesOn>(at_, end_);
    if (lexer.indentation.enabled) return next_with_indentation(on_skipped);
    for (;;) {
      const raw_token token = next_or_skipped();
      if (!lexer.effects.data[token.kind].skipped) return token;
      on_skipped(token);
    }
  }

  RAZBOR_INLINE constexpr raw_token next_or_skipped() {
    const token_tables& lexer = tables();
    const char* const begin = at_;
    if (RAZBOR_UNLIKELY(begin == end_)) {
      if constexpr (can_starve) scanner_.starved = !scanner_.closed;
      last_mode_ = state_.mode;
      return {is_starved() || ends_in_open_mode() ? unreadable_token : end_token, begin, begin};
    }
    if (lexer.modes.tokens.size != 0) last_mode_ = state_.mode;
    const size_t competing = condition();
    if (lexer.condition_count != 1) last_condition_ = competing;
    const token_match found = scan(competing);
    const raw_token token{found.kind, begin, found.end};
    if (RAZBOR_LIKELY(found.kind != unreadable_token)) {
      at_ = found.end;
      if (lexer.condition_count != 1) change_state(token);
      if constexpr (can_starve)
        history_.note(lexer, competing, token, state_.mode, kept_input(), origin_);
      else if (lexing_history::is_needed(lexer) && RAZBOR_UNLIKELY(is_retelling_))
        history_.note(lexer, competing, token, state_.mode, kept_input(), origin_);
    }
    return token;
  }

  // Goes on after the unreadable token that was given last, and tells where that ends.
  RAZBOR_INLINE constexpr const char* pass_unreadable(const raw_token& token) {
    if (tables().indentation.enabled) {
      if (indentation_.misaligned) return indentation_.accept_line(), token.begin;
      has_waiting_ = false;
    }
    if (RAZBOR_UNLIKELY(at_ == end_)) return open_modes_.clear(), at_;
    scanner_.note_mismatch(condition(), at_, end_);
    return at_ =
               token.end != token.begin ? token.end : after_character(scanner_.tables(), at_, end_);
  }

  constexpr const token_tables& tables() const { return scanner_.tables(); }
  constexpr state_index start_state() const { return tables().automaton.starts[condition()]; }
  constexpr bool is_misaligned() const { return indentation_.misaligned; }
  // The unreadable token that was given last is then empty, and stands for that.
  RAZBOR_INLINE constexpr bool ends_in_open_mode() const {
    return tables().modes.to_close != 0 && at_ == end_ && open_modes_.any(tables(), state_);
  }
  // The tokens of the mode in which the last token was read; null if there is only one mode.
  constexpr const word* competing_tokens() const { return tables().tokens_of_mode(last_mode_); }
  constexpr token_index token_being_read(const raw_token& token) const {
    return examine_failure(tables(), condition(), token, end_).meant;
  }
  constexpr size_t indentation_depth() const { return indentation_.depth(); }

  // For the unreadable token that was given last.
  constexpr error explain(std::string_view input, const raw_token& token) const {
    locator places;
    return explain(input, token, places);
  }
  constexpr error explain(std::string_view input, const raw_token& token, locator& places) const {
    if (ends_in_open_mode())
      return open_modes_.explain(tables(), state_, input, origin_, origin_place_);
    if (!tables().indentation.enabled || !indentation_.misaligned)
      return unreadable_error(tables(), examine_failure(tables(), condition(), token, end_), input,
                              token, origin_place_, places);
    return misalignment_error(input, token.begin, places);
  }

  // Adds what the earlier tokens tell to the error `found`, which is about `at_fault`.
  RAZBOR_INLINE constexpr void add_history(error& found, const word* expected,
                                           const raw_token& at_fault) const {
    if (!found.incomplete()) error_access::set_incomplete(found, is_cut_short(expected, at_fault));
    if (!lexing_history::is_needed(tables())) return;
    if constexpr (can_starve)
      add_history(found, expected, at_fault, history_);
    else
      add_history(found, expected, at_fault, retell(at_fault.begin));
  }

 private:
  // Whether more input could turn the token at fault into one that is expected, or one shortly
  // before it into a longer one, as `1` into `1.5` where the fault is the `.`.
  RAZBOR_COLD constexpr bool is_cut_short(const word* expected, const raw_token& at_fault) const {
    constexpr std::ptrdiff_t shortly = shortly_before_end;
    if constexpr (can_starve)
      return scanner_.closed &&
             could_become(tables(), last_condition_, at_fault.begin, end_, expected);
    if (tables().condition_count == 1 && end_ - at_fault.begin > shortly)
      return could_become(tables(), 0, at_fault.begin, end_, expected);
    if (!tables().raw_bytes && is_cut_byte_order_mark(kept_input())) return true;
    for (token_reader again(scanner_, kept_input());;) {
      const raw_token token = again.next_or_skipped();
      if (token.kind < first_user_token || token.begin >= at_fault.begin)
        return could_become(tables(), again.last_condition_, token.begin, end_, expected);
      if (end_ - token.begin <= 2 * shortly &&
          could_become(tables(), again.last_condition_, token.begin, end_, all_tokens.bits))
        return true;
      // Only a reader of indentation notes that a line has ended.
      if (tables().indentation.enabled && tables().context_count != 1)
        if (const raw_token line_end = again.indentation_.follow(tables(), token);
            line_end.kind != 0)
          again.state_.after(tables().effects.data[line_end.kind]);
    }
  }

  // Whole input keeps no history while it is parsed, but is read again after a failure.
  RAZBOR_COLD constexpr lexing_history retell(const char* last) const {
    token_reader again(scanner_, kept_input());
    again.is_retelling_ = true;
    const auto forget = [&again](const raw_token& token) {
      again.history_.forget_before(again.offset_of(token.begin));
    };
    for (raw_token token = again.next([](const raw_token&) {});
         token.kind >= first_user_token && token.begin < last;
         token = again.next([](const raw_token&) {}))
      forget(token);
    return again.history_;
  }

  constexpr void add_history(error& found, const word* expected, const raw_token& at_fault,
                             const lexing_history& history) const {
    error_access::expect_only(found,
                              tables().tokens_of_mode(history.mode_at(offset_of(at_fault.begin))));
    if (tables().prolonging.any())
      history.blame_long_token(found, tables(), expected, at_fault, kept_input(), origin_,
                               origin_place_);
  }

  constexpr std::string_view kept_input() const {
    return {input_, static_cast<size_t>(end_ - input_)};
  }
  constexpr size_t offset_of(const char* p) const {
    return origin_ + static_cast<size_t>(p - input_);
  }

  RAZBOR_INLINE constexpr void change_state(const raw_token& token) {
    const token_effects& effects = tables().effects.data[token.kind];
    const size_t depth = state_.depth();
    state_.after(effects);
    if (tables().modes.to_close != 0 && effects.change != mode_change::none)
      open_modes_.note(effects, state_, depth, offset_of(token.begin), token.text());
  }

  static constexpr bool can_starve = requires(Scanner scanner) { scanner.starved; };

  constexpr bool is_starved() const {
    if constexpr (can_starve) return scanner_.starved;
    return false;
  }

  RAZBOR_INLINE constexpr token_match scan(size_t competing) {
    if constexpr (GoesOn)
      if (RAZBOR_UNLIKELY(scanner_.is_retracing(at_)))
        return scanner_.retrace(competing, at_, end_);
    return scanner_.scan(competing, at_, end_);
  }

  template <class OnSkipped>
  RAZBOR_NOINLINE constexpr raw_token next_with_indentation(OnSkipped on_skipped) {
    const token_tables& lexer = tables();
    while (!has_waiting_) {
      waiting_ = next_or_skipped();
      if (waiting_.kind == unreadable_token && (is_starved() || ends_in_open_mode()))
        return waiting_;
      const token_effects& effects = lexer.effects.data[waiting_.kind];
      has_waiting_ = !effects.skipped;
      if (effects.skipped) on_skipped(waiting_);
      if (has_waiting_) continue;
      if (const raw_token line_end = indentation_.skipped(lexer, waiting_); line_end.kind != 0)
        return state_.after(lexer.effects.data[line_end.kind]), line_end;
    }
    const raw_token token = indentation_.before(lexer, waiting_);
    has_waiting_ = token.kind != waiting_.kind || token.kind < first_user_token;
    return token;
  }

 protected:
  RAZBOR_INLINE constexpr size_t condition() const {
    const token_tables& lexer = tables();
    return state_.condition(lexer, preceding_case(lexer, at_, start_, end_));
  }

  Scanner scanner_;
  const char* start_;
  const char* at_;
  const char* end_;
  const char* input_;  // of pushed input, the part that is still kept ...
  size_t origin_ = 0;  // ... and the offset and place at which that starts
  location origin_place_;
  lexer_state state_;
  open_modes open_modes_;
  lexing_history history_;

 private:
  size_t last_mode_ = 0;
  size_t last_condition_ = 0;
  bool is_retelling_ = false;
  indentation_tracker indentation_;
  raw_token waiting_{};  // behind indentation tokens
  bool has_waiting_ = false;
};

}  // namespace razbor::detail
