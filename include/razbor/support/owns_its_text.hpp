// Which values can hold a view of the input.
#pragma once

#include <razbor/support/span.hpp>
#include <razbor/support/type_list.hpp>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace razbor {

/// Whether a `T` never refers to the text of tokens. A push parser frees that text as soon as it
/// has gone into such a value. Specialise it as true for types of your own.
template <class T>
inline constexpr bool owns_its_text =
    std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_empty_v<T>;

template <>
inline constexpr bool owns_its_text<span> = true;
template <>
inline constexpr bool owns_its_text<std::string> = true;
template <class T>
inline constexpr bool owns_its_text<std::optional<T>> = owns_its_text<T>;
template <class T>
inline constexpr bool owns_its_text<std::vector<T>> = owns_its_text<T>;
template <class A, class B>
inline constexpr bool owns_its_text<std::pair<A, B>> = owns_its_text<A> && owns_its_text<B>;
template <class... T>
inline constexpr bool owns_its_text<std::tuple<T...>> =
    detail::first_true({!owns_its_text<T>...}) == detail::unlimited;

namespace detail {

template <class... Values>
constexpr bool may_refer_to_text(type_list<Values...>) {
  return (!owns_its_text<Values> || ...);
}

}  // namespace detail
}  // namespace razbor
