// Where recursive descent keeps values: slots on the call stack, filled in place by the nodes
// below.
#pragma once

#include <razbor/support/slot.hpp>
#include <razbor/support/type_list.hpp>
#include <utility>

namespace razbor::detail {

// The frames that run no value step. Each is handed down through all calls.
struct valueless {};
// As a frame: only recognise.
struct recognising : valueless {};
// As a frame: run the value steps, which here leave nothing.
struct no_values {};

template <size_t Index, class T>
struct numbered_slot {
  slot<T> room;
};

template <class Indices, class... Values>
struct numbered_slots;
template <size_t... Index, class... Values>
struct numbered_slots<std::index_sequence<Index...>, Values...> : numbered_slot<Index, Values>... {
  constexpr numbered_slots() {}  // NOLINT(modernize-use-equals-default): leaves the slots untouched
};

template <class Values>
struct frame_for;
template <>
struct frame_for<type_list<>> {
  using type = no_values;
};
template <class T>
struct frame_for<type_list<T>> {
  using type = slot<T>;
};
template <class First, class Second, class... Rest>
struct frame_for<type_list<First, Second, Rest...>> {
  using type =
      numbered_slots<std::index_sequence_for<First, Second, Rest...>, First, Second, Rest...>;
};
template <class Values>
using frame = typename frame_for<Values>::type;

template <size_t Index, class T>
RAZBOR_INLINE constexpr slot<T>& slot_at(numbered_slot<Index, T>& values) {
  return values.room;
}
template <size_t Index, class T>
RAZBOR_INLINE constexpr slot<T>& slot_at(slot<T>& only) {
  static_assert(Index == 0);
  return only;
}

template <size_t Index, class First, class... Rest>
RAZBOR_INLINE constexpr auto& nth_argument(First& first, Rest&... rest) {
  if constexpr (Index == 0)
    return first;
  else
    return detail::nth_argument<Index - 1>(rest...);
}

}  // namespace razbor::detail
