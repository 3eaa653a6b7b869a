// The one token that a top-down parser sees of a steered reader, in place of a `token_window`.
//
// The parser says at which place of the grammar it stands, and the token is read only once someone
// asks for it. A position merely measures progress: the reader itself stays where the parser is,
// and goes back by bookmarks.
#pragma once

#include <razbor/lexer/steered_reader.hpp>
#include <razbor/lexer/token_window.hpp>

namespace razbor::detail {

template <class Reader>
class steered_window {
 public:
  using razbor_steered = void;
  using razbor_context = void;
  using position = size_t;

  struct bookmark {
    steered_reader::bookmark reading;
    raw_token token;
    position at;
    size_t scopes;
    size_t windows;
  };

  template <class... Arguments>
  constexpr explicit steered_window(const Arguments&... arguments) : reader(arguments...) {
    for (size_t i = 0; i != token_limit / 64; ++i) scopes_.push(0);
  }

  Reader reader;
  word allowed[token_limit / 64] = {};

  static constexpr position start() { return 1; }
  static constexpr void restart(position) {}
  static constexpr void hold(position) {}
  static constexpr void release() {}
  static constexpr size_t number_of(position at) { return at; }

  // A place is two rows of `words`; see grammar/places.hpp.
  constexpr void direct(const word* place, size_t words) {
    words_ = words;
    for (size_t i = 0; i != words; ++i) allowed[i] = at_place(place, i);
    has_token_ = false;
  }

  constexpr void enter_scope(const word* place, size_t words, bool replaces = false) {
    words_ = words;
    for (size_t i = 0; i != words; ++i) {
      // Pushing moves the top, so the outer scope's word is always `words` down.
      word& outer = scopes_.data[scopes_.size - words + (replaces ? i : 0)];
      const word inner = place[i] | (outer & place[words + i]);
      replaces ? void(outer = inner) : scopes_.push(inner);
    }
  }
  constexpr void leave_scope() { scopes_.size -= words_; }

  constexpr const raw_token& operator[](position) {
    if (!has_token_) look();
    return token_;
  }

  // From now on the next token fits nowhere.
  constexpr void hide(position) { token_.kind = unreadable_token; }

  // Reads no token where that cannot change the answer, as pushed input might wait for it.
  constexpr bool knows_begin(bool stops_early) const {
    return has_token_ || !reader.has_skips() || allows_only(reader.payload()) ||
           (stops_early && allows_only(end_token));
  }
  constexpr const char* begin_of(position at, bool stops_early = false) {
    return !has_token_ && knows_begin(stops_early) ? reader.position() : (*this)[at].begin;
  }
  constexpr const char* end_before(position) const { return reader.pointer_to(reader.last_end()); }

  constexpr position next(position at) {
    const size_t before = reader.last_end();
    reader.take((*this)[at]);
    return moved(at, before);
  }

  // These give the position after them, or 0 if the bytes are not there.
  constexpr position take_bytes(position at, size_t count, raw_token& taken) {
    if (!reader.has_bytes(count)) return 0;
    taken = reader.take_bytes(reader.payload(), count);
    return moved(at, reader.last_end() - count);
  }
  constexpr position open_window(position at, size_t count) {
    if (!reader.has_bytes(count)) return 0;
    windows_.push(reader.open_window(count));
    return moved(at, reader.last_end());
  }
  constexpr position close_window(position at) {
    if ((*this)[at].kind != end_token) return 0;
    const size_t before = reader.last_end();
    reader.close_window(windows_.pop());
    return moved(at, before);
  }

  constexpr bookmark save(position at) {
    const raw_token token = reader.lacks_bytes() ? raw_token{} : (*this)[at];
    return {reader.save(), token, at, scopes_.size, windows_.size};
  }
  constexpr position restore(const bookmark& place) {
    scopes_.size = place.scopes, windows_.size = place.windows;
    return resume(place);
  }
  // The same for a place that was reached from other callers.
  constexpr position resume(const bookmark& place) {
    reader.restore(place.reading);
    token_ = place.token, has_token_ = true;
    return place.at;
  }

  template <class Add>
  constexpr void describe_context(position at, Add add) {
    const bookmark here = save(at);
    add(here.token.kind), add(reader.offset_of(here.token.begin)),
        add(reader.offset_of(here.token.end));
    add(here.reading.last_end), add(here.reading.window_end), add(here.reading.memory);
    for (size_t i = 0; i != words_; ++i) add(scopes_.data[scopes_.size - words_ + i]);
  }

 private:
  constexpr word at_place(const word* place, size_t i) const {
    return place[i] | (scopes_.data[scopes_.size - words_ + i] & place[words_ + i]);
  }

  constexpr bool allows_only(token_index token) const {
    return token != 0 && next_bit(allowed, words_, 0) == token &&
           next_bit(allowed, words_, token + 1) == unlimited;
  }

  RAZBOR_NOINLINE constexpr void look() {
    token_ = allows_only(reader.payload())
                 ? raw_token{unreadable_token, reader.position(), reader.position()}
                 : reader.look([this](token_index t) { return has_bit(allowed, t); });
    has_token_ = !reader.starved();
  }

  // Each byte counts, so that ways of reading one text can be compared, and so does an empty token.
  constexpr position moved(position at, size_t end_before) {
    has_token_ = false;
    return at + (reader.last_end() != end_before ? reader.last_end() - end_before : 1);
  }

  raw_token token_{};
  bool has_token_ = false;
  size_t words_ = 1;
  small_stack<word, 64> scopes_;
  small_stack<size_t, 16> windows_;  // the ends of the outer ones
};

template <class Reader>
using window_for =
    std::conditional_t<steered_reading<Reader>, steered_window<Reader>, token_window<Reader>>;

}  // namespace razbor::detail
