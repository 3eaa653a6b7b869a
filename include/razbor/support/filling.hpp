// How values initialise a type: by braces, and where that fails, with a few conversions that C++
// does not make by itself.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/type_list.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace razbor::detail {

struct string_without_view : std::string {
  operator std::string_view() const = delete;
};

template <class T>
using without_view = std::conditional_t<std::is_same_v<T, std::string>, string_without_view, T>;

// Whether a `T` made of these temporaries would keep a view of a string among them.
template <class T, class... Values>
constexpr bool dangles() {
  if constexpr (!(std::is_same_v<Values, std::string> || ...))
    return false;
  else if constexpr (std::is_aggregate_v<T>)
    return !requires { T{std::declval<without_view<Values>>()...}; };
  else
    return std::is_same_v<T, std::string_view> ||
           std::is_same_v<T, std::optional<std::string_view>>;
}

template <class T>
inline constexpr bool is_list = false;
template <class T>
inline constexpr bool is_list<std::vector<T>> = true;
template <class T>
inline constexpr bool is_list<std::span<T>> = true;

// Has `from` if a `From` fills a `To` that it does not convert to.
template <class To, class From>
struct filler {};

template <class From, class To>
concept fills = requires(From&& from) { filler<To, From>::from(static_cast<From&&>(from)); };

template <class From, class To>
concept converts_or_fills = std::is_convertible_v<From, To> || fills<From, To>;

template <class To, class From>
RAZBOR_INLINE constexpr To filled(From&& from) {
  if constexpr (std::is_convertible_v<From, To>)
    return static_cast<From&&>(from);
  else
    return filler<To, From>::from(static_cast<From&&>(from));
}

template <>
struct filler<std::string, std::string_view> {
  // A template, so that a library with no constant strings may still declare it.
  template <class To = std::string>
  static constexpr To from(std::string_view text) {
    return To(text);
  }
};

template <class To, class From>
  requires fills<From, To>
struct filler<std::optional<To>, From> {
  static constexpr std::optional<To> from(From&& value) {
    return detail::filled<To>(static_cast<From&&>(value));
  }
};

template <class To, class From>
  requires fills<From, To>
struct filler<std::optional<To>, std::optional<From>> {
  static constexpr std::optional<To> from(std::optional<From>&& value) {
    if (!value) return std::nullopt;
    return detail::filled<To>(static_cast<From&&>(*value));
  }
};

// A span of a vector that is about to go would dangle.
template <class To, class From>
  requires is_list<To> && is_list<From> && converts_or_fills<From, To> &&
           (std::is_trivially_copyable_v<To> == std::is_trivially_copyable_v<From>)
struct filler<To, std::optional<From>> {
  RAZBOR_INLINE static constexpr To from(std::optional<From>&& items) {
    return items ? detail::filled<To>(static_cast<From&&>(*items)) : To();
  }
};

template <class To, class From>
  requires fills<From, To>
struct filler<std::vector<To>, std::vector<From>> {
  static constexpr std::vector<To> from(std::vector<From>&& items) {
    std::vector<To> made;
    made.reserve(items.size());
    for (From& item : items) made.push_back(detail::filled<To>(static_cast<From&&>(item)));
    return made;
  }
};

template <template <class...> class Several, class... To, class... From>
  requires(sizeof...(To) == sizeof...(From)) && (converts_or_fills<From, To> && ...) &&
          (fills<From, To> || ...) && requires { std::tuple_size<Several<To...>>::value; } &&
          (!(detail::dangles<To, From>() || ...))
struct filler<Several<To...>, std::tuple<From...>> {
  static constexpr Several<To...> from(std::tuple<From...>&& values) {
    return std::apply(
        [](From&... each) {
          return Several<To...>(detail::filled<To>(static_cast<From&&>(each))...);
        },
        values);
  }
};

template <class T>
inline constexpr bool may_fill = std::is_same_v<T, std::string_view>;
template <class T>
inline constexpr bool may_fill<std::optional<T>> = is_list<T> || may_fill<T>;
template <class T>
inline constexpr bool may_fill<std::vector<T>> = may_fill<T>;
template <class... T>
inline constexpr bool may_fill<std::tuple<T...>> = (may_fill<T> || ...);

// Stands for a value in braces, and becomes whatever member it meets there.
template <class From>
struct filling {
  From& value;

  template <class To>
    requires converts_or_fills<From, To>
  RAZBOR_INLINE constexpr operator To() const& {  // NOLINT(google-explicit-constructor)
    return detail::filled<To>(static_cast<From&&>(value));
  }
};

template <class Value>
using as_filling = std::conditional_t<may_fill<Value>, filling<Value>, Value&&>;

template <class Value>
RAZBOR_INLINE constexpr as_filling<Value> to_filling(std::remove_reference_t<Value>& value) {
  if constexpr (may_fill<Value>)
    return {value};
  else
    return static_cast<Value&&>(value);
}

RAZBOR_PUSH_WARNINGS
// Values initialise a user's aggregate in whatever way the language allows.
RAZBOR_ALLOW_LOOSE_BRACES
// g++ says which conversion it chose for a `filling`.
RAZBOR_ALLOW_CONVERSIONS

template <class T, class... Values>
concept braced_from = requires { T{std::declval<Values>()...}; };

// A string would take a second value for a position in the first.
template <class T, class... Values>
concept filled_from = (may_fill<Values> || ...) && !std::is_same_v<T, std::string> &&
                      braced_from<T, as_filling<Values>...>;

template <class T, class... Values>
constexpr bool initialises(type_list<Values...>) {
  if constexpr (std::is_void_v<T> || std::is_same_v<type_list<T>, type_list<Values...>>)
    return true;
  else if constexpr (braced_from<T, Values...>)
    return !detail::dangles<T, Values...>();
  else if constexpr (sizeof...(Values) == 1 && (fills<Values, T> && ...))
    return true;
  else if constexpr (filled_from<T, Values...>)
    return !std::is_aggregate_v<T> || filled_from<T, without_view<Values>...>;
  else
    return false;
}

template <class T, class... Values>
RAZBOR_INLINE constexpr T initialise(Values&&... values) {
  if constexpr (braced_from<T, Values...>)
    return T{static_cast<Values&&>(values)...};
  else if constexpr (sizeof...(Values) == 1 && (fills<Values, T> && ...))
    return detail::filled<T>(static_cast<Values&&>(values)...);
  else
    return T{detail::to_filling<Values>(values)...};
}

RAZBOR_POP_WARNINGS

}  // namespace razbor::detail
