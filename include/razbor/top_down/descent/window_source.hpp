// Tokens for recursive descent from a reader that runs ahead of it. A position is a token's number.
//
// It has the members of `fused_source`.
#pragma once

#include <razbor/lexer/token_window.hpp>
#include <razbor/top_down/analysis/directed_decisions.hpp>
#include <razbor/top_down/steered_window.hpp>

namespace razbor::detail {

// For lexers with state, for packrat parsing, and for the user's own tokens.
template <class Reader>
class window_source : public token_window<Reader> {
 public:
  using token_window<Reader>::token_window;
  using position = size_t;

  RAZBOR_INLINE constexpr raw_token peek(position at) const { return (*this)[at]; }
  RAZBOR_INLINE constexpr position advance(position at) { return this->next(at); }
  RAZBOR_INLINE constexpr bool at_end(position at) const { return (*this)[at].kind == end_token; }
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

// The same for a sentence at the front, which a nonassoc operator ends instead of failing it.
template <class Reader>
class front_window_source : public window_source<Reader> {
 public:
  using window_source<Reader>::window_source;
  using position = size_t;

  constexpr void hide(position at) { hidden_ = at; }
  constexpr position restore(position at) { return hidden_ = 0, at; }

  template <const auto& Row>
  RAZBOR_INLINE constexpr size_t predict(position at) const {
    return at != hidden_ ? window_source<Reader>::template predict<Row>(at) : 0;
  }
  template <token_index Token>
  RAZBOR_INLINE constexpr bool read(position& at, const char*& token_end) {
    return at != hidden_ && window_source<Reader>::template read<Token>(at, token_end);
  }

 private:
  position hidden_ = 0;
};

// The same for a steered reader. It has the members of `directed_source`.
template <class Reader>
class steered_source : public steered_window<Reader> {
  using base = steered_window<Reader>;

 public:
  using base::base;
  using position = size_t;
  struct outer_scope {};

  static constexpr bool tracks(rule_index) { return true; }
  constexpr bool at_end(position at) { return (*this)[at].kind == end_token; }

  template <size_t Words>
  constexpr outer_scope enter(const known_place<Words>& place, bool replaces) {
    return this->enter_scope(place.sets, Words, replaces), outer_scope{};
  }
  constexpr void leave(outer_scope) { this->leave_scope(); }

  template <const auto& Place>
  constexpr position direct(position at) {
    return base::direct(Place.sets, sizeof Place.possible / sizeof(word)), at;
  }

  template <const auto& Row, const auto&>
  constexpr size_t predict(position at) {
    return Row.outcomes[(*this)[at].kind];
  }

  template <token_index Token>
  constexpr position read(position at, raw_token& taken) {
    return (taken = (*this)[at]).kind == Token ? this->next(at) : 0;
  }
};

}  // namespace razbor::detail
