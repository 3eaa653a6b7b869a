// A hash of a document's contents, to show that the contenders build the same one. That of a table
// is the sum over its pairs, as the contenders keep them in different orders.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string_view>

namespace toml_digest {

template <class... Words>
std::uint64_t mix(Words... words) {
  std::uint64_t sum = 0;
  ((sum = (std::rotl(sum, 29) + static_cast<std::uint64_t>(words) + 1) * 0x9E3779B97F4A7C15), ...);
  return sum ^ sum >> 32;
}

inline std::uint64_t of_text(std::string_view text) { return std::hash<std::string_view>()(text); }

inline std::uint64_t of_real(double real) {
  return std::isnan(real) ? 1 : std::bit_cast<std::uint64_t>(real);
}

std::uint64_t of_date(const auto& date) { return mix(date.year, date.month, date.day); }

std::uint64_t of_time(const auto& time) {
  return mix(time.hour, time.minute, time.second, time.nanosecond);
}

}  // namespace toml_digest
