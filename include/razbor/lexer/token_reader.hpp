// Reads tokens one after another, with all that depends on earlier ones: modes, contextual tokens,
// line starts and indentation.
#pragma once

#include <razbor/lexer/table_scanner.hpp>
#include <razbor/support/error.hpp>
#include <string_view>

namespace razbor::detail {

struct raw_token {
  token_index kind;
  const char* begin;
  const char* end;

  constexpr std::string_view text() const { return {begin, static_cast<size_t>(end - begin)}; }
};

constexpr const char* start_of_text(const token_tables& tables, std::string_view input) {
  return input.data() +
         (tables.raw_bytes ? 0 : byte_order_mark_length(input.data(), input.data() + input.size()));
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

// Turns line ends and leading blanks into newline, indent and dedent. The blanks of a deeper line
// must extend those of the enclosing one, so no width of a tab is assumed.
class indentation_tracker {
 public:
  constexpr explicit indentation_tracker(const char* start) : line_(start) {}

  bool misaligned = false;

  constexpr size_t depth() const { return levels_.size; }
  constexpr void accept_line() { misaligned = false, line_has_tokens_ = true; }

  // Gives a newline token, if this skipped text ends a line that has tokens.
  constexpr raw_token skipped(const indentation_rules& rules, const raw_token& blank,
                              const char* end) {
    raw_token found{};
    for (const char* p = blank.begin; brackets_ == 0 && p != blank.end; ++p) {
      if (*p != '\n' && *p != '\r') continue;
      if (line_has_tokens_)
        found = {rules.newline, p, *p == '\r' && p + 1 != end && p[1] == '\n' ? p + 2 : p + 1};
      line_has_tokens_ = false;
      line_ = p + 1;
    }
    return found;
  }

  // Gives what must come before `token`, and at last `token` itself.
  constexpr raw_token before(const token_tables& tables, const raw_token& token) {
    const indentation_rules& rules = tables.indentation;
    const auto here = [&](token_index kind) { return raw_token{kind, token.begin, token.begin}; };
    if (token.kind == end_token && brackets_ != 0) return token;
    if (token.kind == end_token && line_has_tokens_)
      return line_has_tokens_ = false, here(rules.newline);
    if (!line_has_tokens_) {
      chars blanks{line_, 0};
      while (token.kind != end_token && line_ + blanks.size != token.begin &&
             (blanks[blanks.size] == ' ' || blanks[blanks.size] == '\t'))
        ++blanks.size;
      const chars level = levels_.size != 0 ? levels_.back() : chars{line_, 0};
      const size_t shared = level.size < blanks.size ? level.size : blanks.size;
      misaligned = !same_text({level.data, shared}, {blanks.data, shared}) ||
                   (blanks.size < level.size && blanks.size != 0 && !is_level(blanks.size));
      if (misaligned) return here(unreadable_token);
      if (blanks.size < level.size) return levels_.pop(), here(rules.dedent);
      if (blanks.size > level.size) return levels_.push(blanks), here(rules.indent);
    }
    line_has_tokens_ = token.kind != end_token;
    const signed char bracket = tables.effects.data[token.kind].bracket;
    if (bracket > 0) ++brackets_;
    if (bracket < 0 && brackets_ != 0) --brackets_;
    return token;
  }

 private:
  constexpr bool is_level(size_t width) const {
    size_t i = levels_.size;
    while (i != 0 && levels_.data[i - 1].size > width) --i;
    return i != 0 && levels_.data[i - 1].size == width;
  }

  const char* line_;
  bool line_has_tokens_ = false;
  size_t brackets_ = 0;
  small_stack<chars, 32> levels_;
};

// Why nothing matches at `p`. `stop` is where a token function gave up, or `p`.
RAZBOR_COLD constexpr error unreadable_error(const token_tables& tables, size_t condition,
                                             std::string_view input, const char* p,
                                             const char* stop) {
  const char* const end = input.data() + input.size();
  const bool by_function = stop != p;
  if (!by_function) run_dfa(tables, tables.automaton.starts[condition], p, end, stop);
  const size_t refused = stop != end ? decode_character(stop, end, tables.raw_bytes).length : 0;
  const auto offset = [&](const char* at) { return static_cast<size_t>(at - input.data()); };
  const bool malformed = stop != end && refused == 0;
  message note;
  if (malformed) {
    const location place = locate(input, offset(stop));
    note << "text that is not valid UTF-8 at " << place.line << ":" << place.column << ": ";
  } else {
    note << (stop == end ? "unfinished token " : "unreadable text ");
  }
  error made = error_access::make(
      malformed ? error_kind::invalid_encoding : error_kind::unreadable_token, input,
      {offset(p), offset(stop) + (malformed ? 1 : refused)}, note.text.items());
  error_access::quote_found(made);
  return made;
}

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
        state_(scanner.tables()),
        indentation_(start_) {}

  // The next token that is not skipped. It never moves past the end or unreadable text.
  template <class OnSkipped = ignore_skipped>
  RAZBOR_INLINE constexpr raw_token next(OnSkipped on_skipped = {}) {
    const token_tables& tables = scanner_.tables();
    if (tables.indentation.enabled) return next_with_indentation(on_skipped);
    for (;;) {
      const raw_token token = next_or_skipped();
      if (!tables.effects.data[token.kind].skipped) return token;
      on_skipped(token);
    }
  }

  RAZBOR_INLINE constexpr raw_token next_or_skipped() {
    const token_tables& tables = scanner_.tables();
    const char* const begin = at_;
    if (RAZBOR_UNLIKELY(begin == end_)) return {end_token, begin, begin};
    const token_match found = GoesOn && RAZBOR_UNLIKELY(scanner_.is_retracing(begin))
                                  ? scanner_.retrace(condition(), begin, end_)
                                  : scanner_.scan(condition(), begin, end_);
    if (RAZBOR_LIKELY(found.kind != unreadable_token)) {
      at_ = found.end;
      if (tables.condition_count != 1) state_.after(tables.effects.data[found.kind]);
    }
    return {found.kind, begin, found.end};
  }

  // Goes on after the unreadable token that was given last, and tells where that ends.
  RAZBOR_INLINE constexpr const char* pass_unreadable(const raw_token& token) {
    if (scanner_.tables().indentation.enabled) {
      if (indentation_.misaligned) return indentation_.accept_line(), token.begin;
      has_waiting_ = false;
    }
    scanner_.note_mismatch(condition(), at_, end_);
    return at_ =
               token.end != token.begin ? token.end : after_character(scanner_.tables(), at_, end_);
  }

  constexpr size_t indentation_depth() const { return indentation_.depth(); }

  // For the unreadable token that was given last.
  constexpr error explain(std::string_view input, const raw_token& token) const {
    if (!indentation_.misaligned)
      return unreadable_error(scanner_.tables(), condition(), input, token.begin, token.end);
    const auto offset = static_cast<size_t>(token.begin - input.data());
    return error_access::make(
        error_kind::bad_indentation, input, {offset, offset},
        to_chars("this indentation matches no enclosing block; check for mixed tabs and spaces"));
  }

 private:
  RAZBOR_INLINE constexpr size_t condition() const {
    const token_tables& tables = scanner_.tables();
    return state_.condition(tables, tables.has_line_anchors && (at_ == start_ || at_[-1] == '\n'));
  }

  template <class OnSkipped>
  RAZBOR_NOINLINE constexpr raw_token next_with_indentation(OnSkipped on_skipped) {
    const token_tables& tables = scanner_.tables();
    while (!has_waiting_) {
      waiting_ = next_or_skipped();
      const token_effects& effects = tables.effects.data[waiting_.kind];
      has_waiting_ = !effects.skipped;
      if (effects.skipped) on_skipped(waiting_);
      if (has_waiting_ || effects.joins_lines) continue;
      if (const raw_token line_end = indentation_.skipped(tables.indentation, waiting_, end_);
          line_end.kind != 0)
        return state_.after(tables.effects.data[line_end.kind]), line_end;
    }
    const raw_token token = indentation_.before(tables, waiting_);
    has_waiting_ = token.kind != waiting_.kind || token.kind < first_user_token;
    return token;
  }

  Scanner scanner_;
  const char* start_;
  const char* at_;
  const char* end_;
  lexer_state state_;
  indentation_tracker indentation_;
  raw_token waiting_{};  // behind indentation tokens
  bool has_waiting_ = false;
};

}  // namespace razbor::detail
