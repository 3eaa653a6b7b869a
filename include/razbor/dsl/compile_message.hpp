// Stops the build with a computed message. Before C++26 a static_assert takes only a literal, but
// compilers print class-type template arguments. Taking the address of `report<Fault>::stop` raises
// the error and leaves the caller valid, so that no further errors follow from it.
#pragma once

#include <razbor/dsl/freeze.hpp>
#include <razbor/support/message.hpp>
#include <razbor/support/result.hpp>
#include <utility>

namespace razbor {

// Short names, as they stand between the words of the message.
template <std::size_t Size>
struct say {
  char text[Size];
};

template <say... Message>
inline constexpr bool no_mistake = false;

namespace detail {

// Clang clips a longer string, so there the message is cut at blanks.
#if RAZBOR_CLANG
inline constexpr size_t piece_limit = 35;
#else
inline constexpr size_t piece_limit = 4096;
#endif

// Compilers print anything but ASCII as numbers.
template <class Fault>
struct ascii_stage {
  static constexpr verdict compute(arena& memory) {
    const chars text = Fault::text();
    message out;
    for (const char* p = text.begin(); p != text.end();) {
      const decoded_character character = decode_utf8(p, text.end());
      if (character.length == 1) out.text.push(*p);
      if (character.length > 1) out.escape(character.code);
      p += character.length != 0 ? character.length : 1;
    }
    if constexpr (requires { Fault::hint(); }) out << Fault::hint();
    return {memory.keep(out.text)};
  }
};

template <class Fault>
inline constexpr chars ascii_text = frozen<ascii_stage<Fault>>.fault;

// Piece `number` of `text`; empty past the last.
constexpr chars message_piece(chars text, size_t number) {
  for (size_t start = 0;; --number) {
    size_t length = text.size - start;
    if (length > piece_limit) {
      for (length = piece_limit; length != 0 && text[start + length] != ' ';) --length;
      if (length == 0) length = piece_limit;
    }
    if (number == 0) return {text.data + start, length};
    start += length;
    if (start != text.size && text[start] == ' ') ++start;
  }
}

constexpr size_t piece_count(chars text) {
  size_t count = 0;
  while (message_piece(text, count).size != 0) ++count;
  return count;
}

template <class Fault, size_t Number>
constexpr auto make_piece() {
  constexpr chars text = message_piece(ascii_text<Fault>, Number);
  say<text.size + 1> piece;
  // Every byte is assigned, or clang prints numbers.
  for (size_t i = 0; i != text.size; ++i) piece.text[i] = text.data[i];
  piece.text[text.size] = '\0';
  return piece;
}

#if defined(__cpp_static_assert) && __cpp_static_assert >= 202306L
RAZBOR_PUSH_WARNINGS
RAZBOR_ALLOW_CXX26
template <class Fault>
struct report {
  static constexpr void stop() {
    // Clang would print any other condition before the message.
    static_assert(false, to_string_view(ascii_text<Fault>));
  }
};
RAZBOR_POP_WARNINGS
#else
template <say... Message>
struct message_pieces {
  static constexpr void stop() {
    static_assert(no_mistake<Message...>, "razbor refuses this grammar");
  }
};

template <class Fault, class = std::make_index_sequence<piece_count(ascii_text<Fault>)>>
struct pieces_of;
template <class Fault, size_t... Number>
struct pieces_of<Fault, std::index_sequence<Number...>> {
  using type = message_pieces<make_piece<Fault, Number>()...>;
};

template <class Fault>
using report = typename pieces_of<Fault>::type;
#endif

// Stands in for what a refused grammar would have given, so that the report is the only error.
struct refusal {
  constexpr explicit refusal(void (*)()) {}

  template <class T>
  constexpr operator result<T>() const {  // NOLINT(google-explicit-constructor)
    return result<T>(error{});
  }
};

}  // namespace detail
}  // namespace razbor
