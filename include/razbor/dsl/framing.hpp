// Parts whose extent the input states, and binary numbers to state it with.
//
// Each is a sequence that starts with its count, so FIRST and FOLLOW need to know nothing of it:
//
//   counted(n, x)    count(n) {x}
//   sized(n)         count(n) payload
//   sized(n, x)      count(n) payload x end
#pragma once

#include <razbor/dsl/token.hpp>
#include <limits>

namespace razbor {

namespace detail {

template <class Inner>
struct count_expression : expression_base<count_expression<Inner>> {
  RAZBOR_SHAPE(count, Inner::contents | holds::action, Inner::size);
  Inner inner;
};

// A sequence that the user has not written, so the values to its left stay the nearest.
template <class Left, class Right>
struct frame_expression : expression_base<frame_expression<Left, Right>> {
  using razbor_frame = void;
  RAZBOR_SHAPE(sequence, Left::contents | Right::contents, Left::size + Right::size);
  Left left;
  Right right;

  /// As for any repetition.
  template <class Initial, class Step>
    requires(Right::kind == expression_kind::repetition)
  constexpr auto fold(Initial initial, Step step) const {
    const auto folded = right.fold(static_cast<Initial&&>(initial), step);
    return frame_expression<Left, std::remove_const_t<decltype(folded)>>{{}, left, folded};
  }

  using expression_base<frame_expression>::in_arena;
  constexpr auto in_arena() const
    requires(Right::kind == expression_kind::repetition)
  {
    return fold(on_scratch{}, on_scratch{}).map(arena_list_action{});
  }
};

template <class Left, class Right>
constexpr frame_expression<Left, Right> framed(const Left& left, const Right& right) {
  return {{}, left, right};
}

template <class Count, class Rest>
constexpr auto after_count(const Count& count, const Rest& rest) {
  return detail::framed(count_expression<expression_for<Count>>{{}, detail::to_expression(count)},
                        rest);
}

template <class Value>
constexpr token_expression<Value> frame_token(std::string_view name, unsigned flags) {
  token_expression<Value> made{{}, {}, marker_token(name).declaration};
  made.declaration.flags = flags;
  return made;
}

template <class T>
concept binary_number = number_type<T> && sizeof(T) <= 8 &&
                        (std::is_integral_v<T> || std::numeric_limits<T>::is_iec559);

// Numbers of one size are one token, whatever they give.
template <class T>
constexpr token_expression<T> binary_token(unsigned order) {
  constexpr size_t size = sizeof(T);
  token_expression<T> made{{},
                           {},
                           declare_token(token_form::pattern,
                                         to_chars(size == 1   ? "1 byte"
                                                  : size == 2 ? "2 bytes"
                                                  : size == 4 ? "4 bytes"
                                                              : "8 bytes"),
                                         to_chars(size == 1   ? "(?s:.)"
                                                  : size == 2 ? "(?s:..)"
                                                  : size == 4 ? "(?s:.{4})"
                                                              : "(?s:.{8})"))};
  made.declaration.definition.width = size;
  made.declaration.flags = order;
  return made;
}

}  // namespace detail

/// `count`, which gives one integer, and then exactly that many `item`s, as a repetition.
template <detail::operand_type Count, detail::operand_type Item>
constexpr auto counted(const Count& count, const Item& item) {
  return detail::after_count(count, detail::repetition_expression<detail::expression_for<Item>>{
                                        {}, detail::to_expression(item), detail::flag::counted});
}

/// `length`, which gives one integer, and then that many bytes, as a `std::string_view`.
template <detail::operand_type Length>
constexpr auto sized(const Length& length) {
  return detail::after_count(
      length, detail::frame_token<std::string_view>(detail::payload_name, detail::flag::payload));
}

/// `length`, and then `content`, which must fill exactly that many bytes. Gives the values of
/// `content`.
template <detail::operand_type Length, detail::operand_type Content>
constexpr auto sized(const Length& length, const Content& content) {
  using namespace detail;
  return detail::after_count(
      length, detail::framed(frame_token<void>(payload_name, flag::opens_window),
                             detail::framed(detail::to_expression(content),
                                            frame_token<void>(end_of_input, flag::closes_window))));
}

/// A token of `sizeof(T)` bytes that gives a `T`, for grammars with `bytes` and `directed`.
template <detail::binary_number T>
inline constexpr detail::token_expression<T> big_endian =
    detail::binary_token<T>(detail::flag::big_endian);
template <detail::binary_number T>
inline constexpr detail::token_expression<T> little_endian =
    detail::binary_token<T>(detail::flag::little_endian);

}  // namespace razbor
