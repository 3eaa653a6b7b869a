// What the next token depends on, beside the text from there on.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>
#include <string_view>

namespace razbor::detail {

constexpr const char* start_of_text(const token_tables& tables, std::string_view input) {
  return input.data() +
         (tables.raw_bytes ? 0 : byte_order_mark_length(input.data(), input.data() + input.size()));
}

// Which of the lexer's `preceding_cases` holds at `p`.
RAZBOR_INLINE constexpr size_t preceding_case(const token_tables& tables, const char* p,
                                              const char* start, const char* end) {
  if (tables.preceding_cases == 1 || p == end) return 0;
  if (p == start) return tables.preceding_cases - 1;
  if (p[-1] == '\n' || (p[-1] == '\r' && *p != '\n')) return neighbour::line_feed;
  return tables.preceding_cases != 2 ? neighbour_kind(byte_at(p - 1)) : 0;
}

// Which tokens compete next.
class lexer_state {
 public:
  constexpr lexer_state() = default;
  constexpr explicit lexer_state(const token_tables& tables)
      : context_(tables.effects.data[end_token].context) {}

  RAZBOR_INLINE constexpr size_t condition(const token_tables& tables, size_t preceding) const {
    if (tables.condition_count == 1) return 0;
    return (mode * tables.context_count + context_) * tables.preceding_cases + preceding;
  }

  RAZBOR_INLINE constexpr void after(const token_effects& token) {
    if (!token.skipped) context_ = token.context;
    if (token.change != mode_change::none) change(token.change, token.target_mode);
  }

  constexpr void change(mode_change how, size_t target) {
    if (how == mode_change::push) outer_modes_.push(static_cast<unsigned char>(mode));
    mode = how != mode_change::pop ? target : outer_modes_.size != 0 ? outer_modes_.pop() : 0;
  }

  constexpr size_t depth() const { return outer_modes_.size; }
  constexpr size_t mode_at(size_t level) const {
    return level != depth() ? outer_modes_.data[level] : mode;
  }

  template <class Add>
  constexpr void describe(Add add) const {
    add(context_), add(depth());
    for (size_t level = 0; level <= depth(); ++level) add(mode_at(level));
  }

  size_t mode = 0;

 private:
  size_t context_ = 0;
  small_stack<unsigned char, 64> outer_modes_;
};

}  // namespace razbor::detail
