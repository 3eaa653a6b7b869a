// Lists, counts and options in any order. grammar/unrolling.hpp has the nodes that they become.
#pragma once

#include <razbor/dsl/framing.hpp>
#include <razbor/grammar/unrolling.hpp>

namespace razbor {

namespace detail {

struct trailing_option {};

template <class Inner>
struct repeat_expression : repetition_base<repeat_expression<Inner>> {
  RAZBOR_SHAPE(repetition, Inner::contents, Inner::size);
  Inner inner;
  unsigned flags;
  size_t least;
  size_t most;
};

// `Inner` is the parts, each framed with those after it, and then `empty`. So it has their values
// in the order written.
template <class Inner>
struct any_order_expression : expression_base<any_order_expression<Inner>> {
  RAZBOR_SHAPE(any_order, Inner::contents, Inner::size);
  Inner inner;
  unsigned flags;
};

constexpr empty_expression framed_parts() { return empty; }
template <class First, class... Rest>
constexpr auto framed_parts(const First& first, const Rest&... rest) {
  return detail::framed(detail::to_expression(first), detail::framed_parts(rest...));
}

template <class Parts>
constexpr any_order_expression<Parts> in_any_order(const Parts& parts) {
  return {{}, parts, 0};
}

// A negative count becomes one that the lowering refuses.
template <class Count>
constexpr size_t to_count(Count count) {
  if constexpr (std::is_signed_v<Count>)
    if (count < 0) return negative_count;
  return static_cast<size_t>(count);
}

}  // namespace detail

/// For `list`: a separator may follow the last item.
inline constexpr detail::trailing_option trailing{};

// Apart, so that argument-dependent lookup never sets these against a user's own of the same name.
namespace detail::pieces {

/// Zero or more `item`s with a `separator` between them, as a repetition.
template <detail::operand_type Item, detail::operand_type Separator>
constexpr detail::separated_expression<detail::expression_for<Item>,
                                       detail::expression_for<Separator>>
list(const Item& item, const Separator& separator) {
  return {{}, detail::to_expression(item), detail::to_expression(separator), 0};
}

template <detail::operand_type Item, detail::operand_type Separator>
constexpr auto list(const Item& item, const Separator& separator, detail::trailing_option) {
  auto made = pieces::list(item, separator);
  made.flags = detail::flag::trailing;
  return made;
}

/// From `least` to `most` `item`s, as a repetition.
template <std::integral Least, std::integral Most, detail::operand_type Item>
constexpr detail::repeat_expression<detail::expression_for<Item>> repeat(Least least, Most most,
                                                                         const Item& item) {
  return {{}, detail::to_expression(item), 0, detail::to_count(least), detail::to_count(most)};
}

/// Exactly `count` of them.
template <std::integral Count, detail::operand_type Item>
constexpr auto repeat(Count count, const Item& item) {
  return pieces::repeat(count, count, item);
}

// Only for the error.
template <detail::operand_type Item, std::integral... Counts>
  requires(!std::integral<Item>)
constexpr auto repeat(const Item& item, Counts...) {
  RAZBOR_REQUIRE("razbor::repeat takes its counts first: repeat(n, x) or repeat(least, most, x)",
                 sizeof...(Counts) == unlimited);
  return pieces::repeat(1, item);
}

/// Each of `parts` once, in any order; one that is `-x` or `present(x)` at most once. Gives their
/// values in the order written.
template <detail::operand_type... Parts>
constexpr auto any_order(const Parts&... parts) {
  RAZBOR_REQUIRE("razbor::any_order takes from one to 32 parts",
                 sizeof...(Parts) >= 1 && sizeof...(Parts) <= 32);
  return detail::in_any_order(detail::framed_parts(parts...));
}

/// `inner` or nothing. Gives whether it was there, instead of its values.
template <detail::operand_type Inner>
constexpr auto present(const Inner& inner) {
  return (-detail::to_expression(inner).to(true)).map(detail::presence_action{});
}

}  // namespace detail::pieces

using namespace detail::pieces;

}  // namespace razbor
