// Tokens for recursive descent from a reader that runs ahead of it. A position is a token's number.
//
// It has the members of `fused_source`.
#pragma once

#include <razbor/lexer/token_window.hpp>

namespace razbor::detail {

// For lexers with state, for packrat parsing, and for the user's own tokens.
template <class Reader>
class window_source : public token_window<Reader> {
 public:
  using token_window<Reader>::token_window;
  using position = size_t;

  RAZBOR_INLINE constexpr const char* begin_of(position at) const { return (*this)[at].begin; }
  RAZBOR_INLINE constexpr raw_token peek(position at) const { return (*this)[at]; }
  RAZBOR_INLINE constexpr position advance(position at) { return this->next(at); }
  RAZBOR_INLINE constexpr bool at_end(position at) const { return (*this)[at].kind == end_token; }
  static constexpr size_t number_of(position at) { return at; }
  static constexpr position position_of(size_t number) { return number; }
  constexpr void restore_end(const char*) {}
  RAZBOR_INLINE constexpr std::string_view value_of(token_index kind, std::string_view text) const {
    return token_value(this->reader, kind, text);
  }

  template <const auto& Row>
  RAZBOR_INLINE constexpr size_t predict(position at) const {
    if constexpr (Row.count == 1)
      return (*this)[at].kind == Row.some_token ? Row.outcomes[Row.some_token] : 0;
    else
      return Row.outcomes[(*this)[at].kind];
  }

  template <token_index Token>
  RAZBOR_INLINE constexpr bool read(position& at, const char*& token_end) {
    if (RAZBOR_UNLIKELY((*this)[at].kind != Token)) return false;
    token_end = (*this)[at].end;
    at = this->next(at);
    return true;
  }
};

}  // namespace razbor::detail
