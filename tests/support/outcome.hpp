// Values and errors as text, so that one comparison checks either and a failure is readable.
#pragma once

#include <razbor/support/result.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace testing {

template <class... Values>
std::string show_all(const Values&... values);

// A vector is `[a b]`, a tuple `<a b>`, and an optional `a?` or `-`.
template <class T>
std::string show(const T& value) {
  if constexpr (std::is_arithmetic_v<T>) {
    return std::to_string(value);
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    return std::string(value);
  } else if constexpr (requires { value.has_value(); }) {
    return value ? show(*value) + "?" : "-";
  } else if constexpr (requires { value.begin(); }) {
    std::string text = "[";
    for (const auto& item : value) (text += text.size() == 1 ? "" : " ") += show(item);
    return text + "]";
  } else if constexpr (requires { std::tuple_size<T>::value; }) {
    return '<' + std::apply([](const auto&... items) { return show_all(items...); }, value) + '>';
  } else {
    return value.shown();
  }
}

template <class... Values>
std::string show_all(const Values&... values) {
  std::string text;
  (((text += text.empty() ? "" : " ") += show(values)), ...);
  return text;
}

// The value, "ok" if there is none, or "LINE:COLUMN: message".
template <class T>
std::string outcome(const razbor::result<T>& parsed) {
  if (!parsed)
    return show(parsed.error().line) + ":" + show(parsed.error().column) + ": " +
           parsed.error().message();
  if constexpr (std::is_void_v<T>)
    return "ok";
  else
    return show(parsed.value());
}

inline std::string repeat(std::string_view piece, std::size_t count) {
  std::string text;
  for (; count != 0; --count) text += piece;
  return text;
}

}  // namespace testing
