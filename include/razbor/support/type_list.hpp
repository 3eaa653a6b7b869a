// Lists of types, and the names of types for messages.
#pragma once

#include <razbor/support/buffer.hpp>
#include <initializer_list>
#include <string_view>
#include <type_traits>

namespace razbor::detail {

template <class... Types>
struct type_list {
  static constexpr size_t size = sizeof...(Types);
};

template <class... A, class... B>
constexpr type_list<A..., B...> operator+(type_list<A...>, type_list<B...>) {
  return {};
}

// Concatenation that leaves out repeats.
template <class... A, class... B>
constexpr auto operator|(type_list<A...>, type_list<B...>) {
  if constexpr (sizeof...(B) != 1)
    return (type_list<A...>{} | ... | type_list<B>{});
  else if constexpr ((std::is_same_v<A, B...> || ...))
    return type_list<A...>{};
  else
    return type_list<A..., B...>{};
}

// The distinct types in `Lists<Begin>` to `Lists<End - 1>`; by halves, as clang limits folds.
template <template <size_t> class Lists, size_t Begin, size_t End>
constexpr auto distinct_types() {
  if constexpr (End == Begin)
    return type_list<>{};
  else if constexpr (End - Begin == 1)
    return type_list<>{} | Lists<Begin>{};
  else
    return distinct_types<Lists, Begin, (Begin + End) / 2>() |
           distinct_types<Lists, (Begin + End) / 2, End>();
}

// The position of the first true flag, or `unlimited`. Unlike a fold, it takes any number.
constexpr size_t first_true(std::initializer_list<bool> flags) {
  for (size_t i = 0; i != flags.size(); ++i)
    if (flags.begin()[i]) return i;
  return unlimited;
}

// Its address stands for the types.
template <class...>
inline constexpr char tag_of = 0;

// One type, or none for void.
template <class T>
using list_of = std::conditional_t<std::is_void_v<T>, type_list<>, type_list<T>>;

template <class T>
constexpr const char* signature_naming() {
  return RAZBOR_SIGNATURE;
}

template <class T>
constexpr std::string_view type_name() {
  constexpr std::string_view probe = signature_naming<double>();
  constexpr size_t before = probe.find("double");
  const std::string_view signature = signature_naming<T>();
  return part_of(signature, before, signature.size() - probe.size() + 6);
}

template <class T>
inline constexpr size_t type_code = hash_text(to_chars(signature_naming<T>()));

}  // namespace razbor::detail
