// Turns line ends and leading blanks into newline, indent and dedent. The blanks of a deeper line
// must extend those of the enclosing one, so no width of a tab is assumed.
#pragma once

#include <razbor/lexer/table_scanner.hpp>
#include <razbor/support/error.hpp>

namespace razbor::detail {

RAZBOR_COLD constexpr error misalignment_error(std::string_view input, const char* at,
                                               locator& places) {
  const auto offset = static_cast<size_t>(at - input.data());
  return error_access::make(
      error_kind::bad_indentation, input, {offset, offset},
      to_chars("this indentation matches no enclosing block; check for mixed tabs and spaces"),
      places);
}

// Keeps no pointer into the input, which may be pushed and move.
class indentation_tracker {
 public:
  bool misaligned = false;

  constexpr size_t depth() const { return widths_.size; }
  constexpr void accept_line() { misaligned = false, line_has_tokens_ = true; }

  // Gives a newline token, if this skipped text ends a line that has tokens.
  constexpr raw_token skipped(const token_tables& tables, const raw_token& blank) {
    const indentation_rules& rules = tables.indentation;
    raw_token found{};
    if (tables.effects.data[blank.kind].joins_lines) return in_margin_ = false, found;
    for (const char* p = blank.begin; brackets_ == 0 && p != blank.end; ++p) {
      if (*p == '\n' || *p == '\r') {
        if (line_has_tokens_)
          found = {rules.newline, p,
                   *p == '\r' && p + 1 != blank.end && p[1] == '\n' ? p + 2 : p + 1};
        line_has_tokens_ = false;
        in_margin_ = true;
        margin_.size = 0;
      } else if (in_margin_ && !line_has_tokens_ && *p != '\f') {
        in_margin_ = *p == ' ' || *p == '\t';
        if (in_margin_) margin_.push(*p);
      }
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
      const size_t width = token.kind != end_token ? margin_.size : 0;
      const size_t level = widths_.size != 0 ? widths_.back() : 0;
      const size_t shared = level < width ? level : width;
      misaligned = !same_text({block_margin_.data, shared}, {margin_.data, shared}) ||
                   (width < level && width != 0 && !is_level(width));
      if (misaligned) return here(unreadable_token);
      if (width < level) return close_block() ? here(rules.dedent) : before(tables, token);
      if (width > level) return widths_.push(width), block_margin_ = margin_, here(rules.indent);
    }
    line_has_tokens_ = token.kind != end_token;
    count_bracket(tables, token.kind);
    return token;
  }

  RAZBOR_INLINE constexpr void count_bracket(const token_tables& tables, token_index kind) {
    const signed char bracket = tables.effects.data[kind].bracket;
    if (bracket > 0) ++brackets_;
    if (bracket < 0 && brackets_ != 0) --brackets_;
  }

  // Takes any token, and gives only the newline.
  constexpr raw_token follow(const token_tables& tables, const raw_token& token) {
    if (tables.effects.data[token.kind].skipped) return skipped(tables, token);
    return line_has_tokens_ = true, count_bracket(tables, token.kind), raw_token{};
  }

  // If so, a token that comes next has no other before it.
  RAZBOR_INLINE constexpr bool is_within_line() const { return line_has_tokens_; }

  // These are for recovery. Levels count from 0, which has no margin.
  constexpr size_t open_brackets() const { return brackets_; }
  constexpr void set_open_brackets(size_t count) { brackets_ = count; }
  constexpr std::string_view margin() const { return {margin_.data, margin_.size}; }
  constexpr std::string_view margin_of(size_t level) const {
    return {block_margin_.data, level != 0 ? widths_.data[level - 1] : 0};
  }
  constexpr void set_margin(std::string_view blanks) {
    margin_.size = 0;
    for (const char c : blanks) margin_.push(c);
  }
  // Gives an open block the margin of this line, which must lie between those of its neighbours.
  constexpr void move_block(size_t level) {
    widths_.data[level - 1] = margin_.size;
    while (block_margin_.size < margin_.size) block_margin_.push(' ');
    for (size_t i = 0; i != margin_.size; ++i) block_margin_.data[i] = margin_.data[i];
  }
  // At this line's margin if that is deeper. An unmarked block has no indent and no dedent.
  constexpr void open_block(bool is_marked) {
    const size_t level = margin_of(depth()).size();
    if (margin_.size > level && margin().starts_with(margin_of(depth())))
      block_margin_ = margin_;
    else
      block_margin_.size = level, block_margin_.push(' ');
    if (!is_marked && depth() < 64) unmarked_ |= word{1} << depth();
    widths_.push(block_margin_.size);
  }
  // Tells whether the block was marked.
  constexpr bool close_block() {
    if (--widths_.size >= 64 || (unmarked_ >> depth() & 1) == 0) return true;
    return unmarked_ ^= word{1} << depth(), false;
  }

  // Gives `add` numbers that tell this from any tracker that would act otherwise.
  template <class Add>
  constexpr void describe(Add add) const {
    add(4 * brackets_ + (line_has_tokens_ ? 2 : 0) + (in_margin_ ? 1 : 0));
    add(static_cast<size_t>(unmarked_));
    const auto add_all = [&](const auto& items) {
      add(items.size);
      for (size_t i = 0; i != items.size; ++i) add(static_cast<size_t>(items.data[i]));
    };
    add_all(margin_), add_all(block_margin_), add_all(widths_);
  }

 private:
  constexpr bool is_level(size_t width) const {
    size_t i = widths_.size;
    while (i != 0 && widths_.data[i - 1] > width) --i;
    return i != 0 && widths_.data[i - 1] == width;
  }

  bool line_has_tokens_ = false;
  bool in_margin_ = true;
  size_t brackets_ = 0;
  word unmarked_ = 0;                    // by level, from 1
  small_stack<char, 128> margin_;        // the leading blanks of this line
  small_stack<char, 128> block_margin_;  // and of the innermost block
  small_stack<size_t, 32> widths_;       // of the open blocks
};

}  // namespace razbor::detail
