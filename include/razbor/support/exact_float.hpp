// Correctly rounded decimal-to-binary conversion by long division, for constant evaluation and for
// standard libraries whose std::from_chars has no floating types.
#pragma once

#include <razbor/support/buffer.hpp>
#include <razbor/support/utf8.hpp>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace razbor::detail {

enum class number_status : unsigned char { exact, malformed, out_of_range };

class big_natural {
 public:
  constexpr bool is_zero() const { return limbs_.size == 0; }

  constexpr void multiply_add(std::uint32_t factor, std::uint64_t carry) {
    for (size_t i = 0; i != limbs_.size; ++i, carry >>= 32)
      limbs_.data[i] = static_cast<std::uint32_t>(carry += std::uint64_t{limbs_.data[i]} * factor);
    if (carry != 0) limbs_.push(static_cast<std::uint32_t>(carry));
  }

  constexpr void multiply_by_power(std::uint32_t base, long exponent) {
    while (exponent > 0) {
      std::uint32_t factor = 1;
      for (; exponent > 0 && factor < 0x10000000; --exponent) factor *= base;
      multiply_add(factor, 0);
    }
  }

  constexpr long bit_length() const {
    long bits = 32 * static_cast<long>(limbs_.size - 1);
    for (std::uint32_t top = limbs_.back(); top != 0; top >>= 1) ++bits;
    return bits;
  }

  constexpr bool less_than(const big_natural& other) const {
    if (limbs_.size != other.limbs_.size) return limbs_.size < other.limbs_.size;
    for (size_t i = limbs_.size; i-- != 0;)
      if (limbs_.data[i] != other.limbs_.data[i]) return limbs_.data[i] < other.limbs_.data[i];
    return false;
  }

  // One step of binary long division: gives the next bit of the quotient.
  constexpr bool divide_step(const big_natural& divisor) {
    const bool bit = !less_than(divisor);
    std::uint64_t borrow = 0;
    for (size_t i = 0; bit && i != limbs_.size; ++i) {
      const std::uint64_t taken = borrow + (i < divisor.limbs_.size ? divisor.limbs_.data[i] : 0);
      borrow = limbs_.data[i] < taken ? 1 : 0;
      limbs_.data[i] = static_cast<std::uint32_t>(limbs_.data[i] - taken);
    }
    while (limbs_.size != 0 && limbs_.back() == 0) --limbs_.size;
    multiply_add(2, 0);
    return bit;
  }

 private:
  buffer<std::uint32_t> limbs_;
};

// digits * 10^exponent
struct decimal_number {
  big_natural digits;
  long digit_count = 0;
  long exponent = 0;
};

constexpr bool read_decimal(const char* p, const char* end, long digit_limit, decimal_number& out) {
  bool any_digit = false;
  bool after_point = false;
  bool dropped = false;
  for (; p != end && (*p | 0x20) != 'e'; ++p) {
    const unsigned digit = byte_at(p) - '0';
    if (*p == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (digit > 9) return false;
    any_digit = true;
    if (after_point) --out.exponent;
    if (out.digit_count == digit_limit) {
      dropped = dropped || digit != 0;
      ++out.exponent;
    } else if (digit != 0 || out.digit_count != 0) {
      out.digits.multiply_add(10, digit);
      ++out.digit_count;
    }
  }
  // Digits past the limit matter only in that they break a tie.
  if (dropped) out.digits.multiply_add(10, 1), --out.exponent, ++out.digit_count;
  if (p == end) return any_digit;
  const bool negative = ++p != end && *p == '-';
  if (p != end && (*p == '-' || *p == '+')) ++p;
  if (p == end) return false;
  long written = 0;
  for (; p != end; ++p) {
    if (*p < '0' || *p > '9') return false;
    if (written < (std::numeric_limits<long>::max)() / 100) written = written * 10 + (*p - '0');
  }
  out.exponent += negative ? -written : written;
  return any_digit;
}

constexpr bool spells(const char* p, const char* end, std::string_view lower_case) {
  for (const char letter : lower_case)
    if (p == end || (*p++ | 0x20) != letter) return false;
  return p == end;
}

// Standard libraries disagree on these, so constant evaluation refuses them.
inline void subnormal_long_double_is_not_a_constant() {}

template <class T>
constexpr number_status round_to_float(decimal_number& number, T& out) {
  using limits = std::numeric_limits<T>;
  const long magnitude = number.digit_count + number.exponent;
  if (magnitude > limits::max_exponent10 + 1 || magnitude < limits::min_exponent10 - limits::digits)
    return number_status::out_of_range;

  // Scale until 1 <= numerator / denominator < 2; the value is that times 2^power.
  big_natural& numerator = number.digits;
  big_natural denominator;
  denominator.multiply_add(1, 1);
  numerator.multiply_by_power(5, number.exponent);
  denominator.multiply_by_power(5, -number.exponent);
  long shift = numerator.bit_length() - denominator.bit_length();
  denominator.multiply_by_power(2, shift);
  numerator.multiply_by_power(2, -shift);
  if (numerator.less_than(denominator)) numerator.multiply_add(2, 0), --shift;
  const long power = shift + number.exponent;

  const long lost = power + 1 < limits::min_exponent ? limits::min_exponent - power - 1 : 0;
  const long bits = limits::digits - lost;
  if (bits < 0 || power >= limits::max_exponent) return number_status::out_of_range;
  if (lost != 0 && std::is_same_v<T, long double>) subnormal_long_double_is_not_a_constant();
  T value = 0;
  bool odd = false;
  bool all_ones = true;
  for (long i = 0; i != bits; ++i) {
    odd = numerator.divide_step(denominator);
    all_ones = all_ones && odd;
    value = value * 2 + (odd ? T{1} : T{0});
  }
  const bool round_up = numerator.divide_step(denominator) && (odd || !numerator.is_zero());
  if (round_up ? all_ones && power + 1 == limits::max_exponent : bits == 0)
    return number_status::out_of_range;
  if (round_up) value += 1;
  for (long i = power + 1 - bits; i > 0; --i) value *= 2;
  for (long i = power + 1 - bits; i < 0; ++i) value /= 2;
  out = value;
  return number_status::exact;
}

template <class T>
constexpr number_status read_float_exactly(const char* p, const char* end, T& out) {
  using limits = std::numeric_limits<T>;
  const bool negative = p != end && *p == '-';
  if (negative) ++p;
  T value = 0;
  decimal_number number;
  if (spells(p, end, "inf") || spells(p, end, "infinity")) {
    value = limits::infinity();
  } else if (spells(p, end, "nan")) {
    value = limits::quiet_NaN();
  } else if (!read_decimal(p, end, limits::digits - limits::min_exponent + 2, number)) {
    return number_status::malformed;
  } else if (!number.digits.is_zero() && round_to_float(number, value) != number_status::exact) {
    return number_status::out_of_range;
  }
  out = negative ? -value : value;
  return number_status::exact;
}

}  // namespace razbor::detail
