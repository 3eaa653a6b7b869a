// Keeps an input that is a temporary string for as long as views of it may last.
#pragma once

#include <razbor/support/keep_alive.hpp>
#include <razbor/support/owns_its_text.hpp>
#include <razbor/support/result.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace razbor::detail {

// For a forwarding reference, so that an lvalue never matches.
template <class T>
concept temporary_string = std::is_same_v<std::remove_const_t<T>, std::string>;

struct kept_text {
  template <temporary_string Text>
  constexpr explicit kept_text(Text&& given)
      : owner(new shared<std::remove_const_t<Text>>(static_cast<Text&&>(given))),
        text(shared<std::remove_const_t<Text>>::held_by(owner)) {}

  keep_alive owner;
  std::string_view text;
};

#if RAZBOR_CLANG

// Whether a `T` is known to hold a view. Unlike `owns_its_text`, it errs towards false, as a false
// warning would be a fault. `Depth` ends the search in recursive types.
template <class T, size_t Depth>
constexpr bool shows_view();

template <class T, size_t Depth>
inline constexpr bool contains_view = false;
template <size_t Depth>
inline constexpr bool contains_view<std::string_view, Depth> = true;
template <class T, size_t Depth>
inline constexpr bool contains_view<std::optional<T>, Depth> = detail::shows_view<T, Depth>();
template <class T, size_t Depth>
inline constexpr bool contains_view<std::vector<T>, Depth> = detail::shows_view<T, Depth>();
template <class A, class B, size_t Depth>
inline constexpr bool contains_view<std::pair<A, B>, Depth> =
    contains_view<std::tuple<A, B>, Depth>;
template <class... T, size_t Depth>
inline constexpr bool contains_view<std::tuple<T...>, Depth> =
    (detail::shows_view<T, Depth>() || ...);  // NOLINT(misc-redundant-expression)

// A std::variant, without its header.
template <template <class...> class Variant, class... T, size_t Depth>
  requires requires(const Variant<T...>& either) { either.valueless_by_exception(); }
inline constexpr bool contains_view<Variant<T...>, Depth> = contains_view<std::tuple<T...>, Depth>;

template <size_t>
struct any_member {
  template <class T>
  operator T() const&&;  // NOLINT(google-explicit-constructor)
};
template <size_t Depth>
struct viewing_member {
  template <class T>
    requires contains_view<T, Depth>
  operator T() const&&;  // NOLINT(google-explicit-constructor)
};

template <class T, size_t Depth, size_t... Before>
constexpr bool has_viewing_member(std::index_sequence<Before...>) {
  if constexpr (requires { T{any_member<Before>{}..., viewing_member<Depth>{}}; })
    return true;
  else if constexpr (sizeof...(Before) == 8)
    return false;
  else
    return detail::has_viewing_member<T, Depth>(std::make_index_sequence<sizeof...(Before) + 1>{});
}

template <class T, size_t Depth>
constexpr bool shows_view() {
  if constexpr (!std::is_aggregate_v<T>)
    return contains_view<T, Depth>;
  else if constexpr (Depth == 0 || owns_its_text<T>)
    return false;
  else
    return detail::has_viewing_member<T, Depth - 1>(std::index_sequence<>{});
}

// A value that is moved out of its result cannot take the text along, so that is warned of.
template <class T>
class [[nodiscard]] result_with_text : public result<T> {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  constexpr result_with_text(result<T>&& plain) : result<T>(std::move(plain)) {}
  constexpr result_with_text(const result<T>& plain) : result<T>(plain) {}
  // NOLINTEND(google-explicit-constructor)

  constexpr T& value() & { return result<T>::value(); }
  constexpr const T& value() const& { return result<T>::value(); }
  constexpr T value() && RAZBOR_LIFETIME_BOUND { return std::move(result<T>::value()); }
};

template <class T>
using result_of_temporary =
    std::conditional_t<detail::shows_view<T, 3>(), result_with_text<T>, result<T>>;

#else

template <class T>
using result_of_temporary = result<T>;

#endif

// Gives `parse(view)`, which keeps the text if its value, or a state, may refer to it.
template <class T, bool HasState = false, temporary_string Text, class Parse>
constexpr result_of_temporary<T> parse_temporary(Text&& input, Parse parse) {
  if constexpr (!HasState && !may_refer_to_text(list_of<T>{})) {
    return parse(std::string_view(input));
  } else {
    const kept_text kept(static_cast<Text&&>(input));
    result_of_temporary<T> parsed = parse(kept.text);
    result_access::keep_text(parsed, kept.owner);
    return parsed;
  }
}

}  // namespace razbor::detail
