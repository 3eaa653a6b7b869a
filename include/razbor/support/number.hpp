// Decimal text to numbers, with the meaning of std::from_chars except that a leading `+` is taken.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/exact_float.hpp>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>
#include <type_traits>
#include <utility>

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
  const auto largest = static_cast<magnitude>((std::numeric_limits<T>::max)());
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

constexpr unsigned digit_value(unsigned byte) {
  return byte - '0' < 10 ? byte - '0' : (byte | 0x20) - 'a' < 26 ? (byte | 0x20) - 'a' + 10 : 36;
}

// A sign may stand before the prefix.
template <unsigned Base, class T>
constexpr number_status read_in_base(std::string_view text, T& out) {
  using magnitude = std::common_type_t<std::make_unsigned_t<T>, unsigned>;
  constexpr char letter = Base == 16 ? 'x' : Base == 8 ? 'o' : Base == 2 ? 'b' : '\0';
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if constexpr (letter != '\0')
    if (text.size() > 2 && text[0] == '0' && (text[1] | 0x20) == letter) text.remove_prefix(2);
  if (text.empty()) return number_status::malformed;
  const auto largest = static_cast<magnitude>((std::numeric_limits<T>::max)());
  const magnitude limit = !negative ? largest : std::is_signed_v<T> ? largest + 1 : 0;
  bool overflowed = false;
  magnitude value = 0;
  for (const char& each : text) {
    const unsigned digit = digit_value(byte_at(&each));
    if (digit >= Base) return number_status::malformed;
    overflowed = overflowed || value > (~magnitude{0} - digit) / Base;
    value = value * Base + digit;
  }
  if (overflowed || value > limit) return number_status::out_of_range;
  out = static_cast<T>(negative ? 0 - value : value);
  return number_status::exact;
}

// Up to eight digits at once, with no branch on their number. Eight bytes must be readable.
RAZBOR_INLINE bool read_few_digits(std::string_view text, std::uint64_t& out) {
  std::uint64_t digits = 0;
  std::memcpy(&digits, text.data(), 8);
  digits = (digits ^ 0x3030303030303030) << (64 - 8 * text.size());
  const bool all_digits = ((digits | (digits + 0x7676767676767676)) & 0x8080808080808080) == 0;
  digits = (digits * 2561 >> 8) & 0x00FF00FF00FF00FF;
  digits = (digits * 6553601 >> 16) & 0x0000FFFF0000FFFF;
  out = digits * 42949672960001 >> 32;
  return all_digits;
}

// `sizeof(T)` bytes, the highest first if `BigEndian`.
template <number_type T, bool BigEndian, size_t... Byte>
RAZBOR_INLINE constexpr T read_binary(const char* p, std::index_sequence<Byte...>) {
  using bits = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  const bits value =
      (... | (bits{byte_at(p + Byte)} << 8 * (BigEndian ? sizeof(T) - 1 - Byte : Byte)));
  if constexpr (std::is_integral_v<T>)
    return static_cast<T>(value);
  else
    return std::bit_cast<T>(value);
}

// With `padded`, eight bytes are readable from the start of `text`.
template <number_type T>
RAZBOR_INLINE constexpr number_status read_number(std::string_view text, T& out,
                                                  [[maybe_unused]] bool padded = false) {
  if constexpr (std::endian::native == std::endian::little && std::numeric_limits<T>::digits10 >= 8)
    if (std::uint64_t value = 0; padded && text.size() - 1 < 8 && read_few_digits(text, value))
      return out = static_cast<T>(value), number_status::exact;
  const char* p = text.data();
  const char* const end = p + text.size();
  if (end - p > 1 && *p == '+' && p[1] != '-') ++p;
  if constexpr (std::is_integral_v<T>) {
    return read_integer(p, end, out);
  } else {
    // On bare metal std::from_chars links malloc, and tables as large as a parser.
#if defined(__cpp_lib_to_chars) && !RAZBOR_MAY_LACK_HEAP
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
