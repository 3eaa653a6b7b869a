// Decimal text to numbers, with the meaning of std::from_chars except that a leading `+` is taken.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/exact_float.hpp>
#include <charconv>
#include <limits>
#include <string_view>
#include <type_traits>

namespace razbor::detail {

template <class T>
concept number_type =
    std::is_arithmetic_v<T> && !std::is_same_v<T, bool> && std::is_same_v<T, std::remove_cv_t<T>>;

template <class T>
RAZBOR_INLINE constexpr number_status read_integer(const char* p, const char* end, T& out) {
  using magnitude = std::common_type_t<std::make_unsigned_t<T>, unsigned>;
  const bool negative = p != end && *p == '-';
  if (negative) ++p;
  if (p == end) return number_status::malformed;
  const auto largest = static_cast<magnitude>(std::numeric_limits<T>::max());
  const magnitude limit = !negative ? largest : std::is_signed_v<T> ? largest + 1 : 0;
  const bool may_overflow = end - p > std::numeric_limits<magnitude>::digits10;
  bool overflowed = false;
  magnitude value = 0;
  for (; p != end; ++p) {
    const unsigned digit = byte_at(p) - '0';
    if (RAZBOR_UNLIKELY(digit > 9)) return number_status::malformed;
    if (RAZBOR_UNLIKELY(may_overflow) && value > (~magnitude{0} - digit) / 10) overflowed = true;
    value = value * 10 + digit;
  }
  if (RAZBOR_UNLIKELY(overflowed || value > limit)) return number_status::out_of_range;
  out = static_cast<T>(negative ? 0 - value : value);
  return number_status::exact;
}

template <number_type T>
RAZBOR_INLINE constexpr number_status read_number(std::string_view text, T& out) {
  const char* p = text.data();
  const char* const end = p + text.size();
  if (end - p > 1 && *p == '+' && p[1] != '-') ++p;
  if constexpr (std::is_integral_v<T>) {
    return read_integer(p, end, out);
  } else {
#if defined(__cpp_lib_to_chars)
    if (!std::is_constant_evaluated()) {
      const auto [stop, status] = std::from_chars(p, end, out);
      if (stop != end || status == std::errc::invalid_argument) return number_status::malformed;
      return status == std::errc{} ? number_status::exact : number_status::out_of_range;
    }
#endif
    return read_float_exactly(p, end, out);
  }
}

}  // namespace razbor::detail
