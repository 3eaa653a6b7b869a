// Reads tokens one after another, with all that depends on earlier ones: modes, contextual tokens,
// line starts and indentation.
#pragma once

#include <razbor/lexer/indentation.hpp>
#include <razbor/lexer/table_scanner.hpp>
#include <razbor/lexer/unreadable.hpp>
#include <razbor/support/error.hpp>
#include <string_view>

namespace razbor::detail {

constexpr const char* start_of_text(const token_tables& tables, std::string_view input) {
  return input.data() +
         (tables.raw_bytes ? 0 : byte_order_mark_length(input.data(), input.data() + input.size()));
}

// Needs a character at `p`.
constexpr bool starts_line(const char* p, const char* start) {
  return p == start || p[-1] == '\n' || (p[-1] == '\r' && *p != '\n');
}

// Which tokens compete next.
class lexer_state {
 public:
  constexpr explicit lexer_state(const token_tables& tables)
      : context_(tables.effects.data[end_token].context) {}

  RAZBOR_INLINE constexpr size_t condition(const token_tables& tables, bool at_line_start) const {
    if (tables.condition_count == 1) return 0;
    const size_t plain = mode * tables.context_count + context_;
    return tables.has_line_anchors ? 2 * plain + (at_line_start ? 1 : 0) : plain;
  }

  RAZBOR_INLINE constexpr void after(const token_effects& token) {
    if (!token.skipped) context_ = token.context;
    if (token.change != mode_change::none) change(token.change, token.target_mode);
  }

  constexpr void change(mode_change how, size_t target) {
    if (how == mode_change::push) outer_modes_.push(static_cast<unsigned char>(mode));
    mode = how != mode_change::pop ? target : outer_modes_.size != 0 ? outer_modes_.pop() : 0;
  }

  size_t mode = 0;

 private:
  size_t context_;
  small_stack<unsigned char, 64> outer_modes_;
};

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
      return {is_starved() ? unreadable_token : end_token, begin, begin};
    }
    const token_match found = scan();
    if (RAZBOR_LIKELY(found.kind != unreadable_token)) {
      at_ = found.end;
      if (lexer.condition_count != 1) state_.after(lexer.effects.data[found.kind]);
    }
    return {found.kind, begin, found.end};
  }

  // Goes on after the unreadable token that was given last, and tells where that ends.
  RAZBOR_INLINE constexpr const char* pass_unreadable(const raw_token& token) {
    if (tables().indentation.enabled) {
      if (indentation_.misaligned) return indentation_.accept_line(), token.begin;
      has_waiting_ = false;
    }
    scanner_.note_mismatch(condition(), at_, end_);
    return at_ =
               token.end != token.begin ? token.end : after_character(scanner_.tables(), at_, end_);
  }

  constexpr const token_tables& tables() const { return scanner_.tables(); }
  constexpr state_index start_state() const { return tables().automaton.starts[condition()]; }
  constexpr bool is_misaligned() const { return indentation_.misaligned; }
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
    if (!tables().indentation.enabled || !indentation_.misaligned)
      return unreadable_error(tables(), examine_failure(tables(), condition(), token, end_), input,
                              token, origin_place_, places);
    const auto offset = static_cast<size_t>(token.begin - input.data());
    return error_access::make(
        error_kind::bad_indentation, input, {offset, offset},
        to_chars("this indentation matches no enclosing block; check for mixed tabs and spaces"),
        places);
  }

 private:
  static constexpr bool can_starve = requires(Scanner scanner) { scanner.starved; };

  constexpr bool is_starved() const {
    if constexpr (can_starve) return scanner_.starved;
    return false;
  }

  RAZBOR_INLINE constexpr token_match scan() {
    if constexpr (GoesOn)
      if (RAZBOR_UNLIKELY(scanner_.is_retracing(at_)))
        return scanner_.retrace(condition(), at_, end_);
    return scanner_.scan(condition(), at_, end_);
  }

  RAZBOR_INLINE constexpr size_t condition() const {
    const token_tables& lexer = tables();
    return state_.condition(lexer, lexer.has_line_anchors && starts_line(at_, start_));
  }

  template <class OnSkipped>
  RAZBOR_NOINLINE constexpr raw_token next_with_indentation(OnSkipped on_skipped) {
    const token_tables& lexer = tables();
    while (!has_waiting_) {
      waiting_ = next_or_skipped();
      if (is_starved()) return waiting_;
      const token_effects& effects = lexer.effects.data[waiting_.kind];
      has_waiting_ = !effects.skipped;
      if (effects.skipped) on_skipped(waiting_);
      if (has_waiting_ || effects.joins_lines) continue;
      if (const raw_token line_end = indentation_.skipped(lexer.indentation, waiting_);
          line_end.kind != 0)
        return state_.after(lexer.effects.data[line_end.kind]), line_end;
    }
    const raw_token token = indentation_.before(lexer, waiting_);
    has_waiting_ = token.kind != waiting_.kind || token.kind < first_user_token;
    return token;
  }

 protected:
  Scanner scanner_;
  const char* start_;
  const char* at_;
  const char* end_;
  location origin_place_;  // of the text that errors are made from

 private:
  lexer_state state_;
  indentation_tracker indentation_;
  raw_token waiting_{};  // behind indentation tokens
  bool has_waiting_ = false;
};

}  // namespace razbor::detail
