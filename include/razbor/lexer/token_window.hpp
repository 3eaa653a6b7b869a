// The stretch of tokens that a parser can still come back to. It has a fixed size, and grows only
// while an attempt holds on to more.
#pragma once

#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

// What a token gives as its value: its text, unless recovery has made it up.
template <class Reader>
RAZBOR_INLINE constexpr std::string_view token_value([[maybe_unused]] const Reader& reader,
                                                     [[maybe_unused]] token_index kind,
                                                     std::string_view text) {
  if constexpr (requires { reader.value_of(kind, text); }) return reader.value_of(kind, text);
  return text;
}

template <class Reader>
class token_window {
 public:
  using position = size_t;  // counts tokens from 1; 0 stands for failure

  template <class... Arguments>
  constexpr explicit token_window(const Arguments&... arguments) : reader(arguments...) {}

  Reader reader;

  constexpr position start() {
    refill(1);
    end_before_ = tokens_.data[0].begin;
    return 1;
  }

  // For pushed input: forgets all tokens, and reads again the one at `at`, which was incomplete.
  constexpr void restart(position at) {
    tokens_.size = 0;
    base_ = at;
    end_before_ = nullptr;
    refill(at);
  }

  RAZBOR_INLINE constexpr const raw_token& operator[](position at) const {
    return tokens_.data[at - base_];
  }

  RAZBOR_INLINE constexpr const char* begin_of(position at) const { return (*this)[at].begin; }

  RAZBOR_INLINE constexpr position next(position at) {
    if (RAZBOR_UNLIKELY(++at - base_ == tokens_.size)) refill(at);
    return at;
  }

  // Where the last token with any text before `at` ends.
  constexpr const char* end_before(position at) const {
    while (at-- != base_)
      if ((*this)[at].begin != (*this)[at].end) return (*this)[at].end;
    return end_before_;
  }

  // Keeps every token from `at` on, until `release`.
  constexpr void hold(position at) { held_ = at; }
  constexpr void release() { held_ = unlimited; }

  using bookmark = position;
  static constexpr bookmark save(position at) { return at; }
  static constexpr position restore(bookmark place) { return place; }

  // For the memo, to which 0 is failure.
  static constexpr size_t number_of(position at) { return at; }
  static constexpr position position_of(size_t number) { return number; }

 private:
  static constexpr size_t batch = requires { typename Reader::razbor_sparing; } ? 1 : 48;

  RAZBOR_NOINLINE constexpr void refill(position at) {
    const size_t stale = (held_ < at ? held_ : at) - base_;
    // Waiting until half is stale keeps the moving linear.
    if (stale != 0 && 2 * stale >= tokens_.size) {
      end_before_ = end_before(base_ + stale);
      for (size_t i = stale; i != tokens_.size; ++i) tokens_.data[i - stale] = tokens_.data[i];
      tokens_.size -= stale;
      base_ += stale;
    }
    if (tokens_.size + batch > tokens_.capacity) tokens_.grow();
    raw_token* out = tokens_.data + tokens_.size;
    for (raw_token* const full = out + batch; out != full;)
      if ((*out++ = reader.next()).kind < first_user_token) break;
    tokens_.size = static_cast<size_t>(out - tokens_.data);
  }

  small_stack<raw_token, 144> tokens_;
  position base_ = 1;
  position held_ = unlimited;
  const char* end_before_ = nullptr;
};

// The same for a parser that never goes back, over whole input. Reading each token just before the
// decision on it lets the processor predict the one from the other.
template <class Reader>
class single_token_window {
 public:
  template <class... Arguments>
  constexpr explicit single_token_window(const Arguments&... arguments) : reader(arguments...) {}

  Reader reader;

  RAZBOR_NOINLINE constexpr size_t start() {
    return token_ = reader.next(), end_before_ = token_.begin, 1;
  }
  RAZBOR_INLINE constexpr const raw_token& operator[](size_t) const { return token_; }
  RAZBOR_INLINE constexpr const char* begin_of(size_t) const { return token_.begin; }
  RAZBOR_INLINE constexpr const char* end_before(size_t) const { return end_before_; }

  template <bool TracksEnds>
  RAZBOR_INLINE constexpr size_t next(size_t at) {
    if (TracksEnds && token_.begin != token_.end) end_before_ = token_.end;
    token_ = reader.next();
    return at + 1;
  }

 private:
  raw_token token_{};
  const char* end_before_ = nullptr;
};

}  // namespace razbor::detail
