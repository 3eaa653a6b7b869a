// From a date or time token, whose shape the lexer has checked, to its value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include "builder.hpp"

namespace toml {

// Reads the fields of one token, and reports the first that is out of range.
class date_reader {
 public:
  explicit date_reader(const context& at) : at_(at) {}

  local_date date() {
    const auto year = static_cast<std::uint16_t>(100 * two_digits(0) + two_digits(2));
    const std::uint8_t month = field(5, "month", 1, 12);
    return {year, month, field(8, "day", 1, days_in(year, month))};
  }

  // A second may be a leap second.
  local_time time(std::size_t start) {
    return {field(start, "hour", 0, 23), field(start + 3, "minute", 0, 59),
            field(start + 6, "second", 0, 60), nanoseconds(start + 8)};
  }

  local_date_time date_and_time() { return {date(), time(11)}; }

  std::int16_t offset() {
    if (at_.text.back() == 'Z' || at_.text.back() == 'z') return 0;
    const std::size_t sign = at_.text.size() - 6;
    const int hours = field(sign + 1, "hour", 0, 23);
    const int minutes = 60 * hours + field(sign + 4, "minute", 0, 59);
    return static_cast<std::int16_t>(at_.text[sign] == '-' ? -minutes : minutes);
  }

 private:
  static int days_in(int year, int month) {
    if (month == 2) return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
  }

  int two_digits(std::size_t place) const {
    return 10 * (at_.text[place] - '0') + (at_.text[place + 1] - '0');
  }

  std::uint8_t field(std::size_t place, const char* name, int least, int most) {
    const int number = two_digits(place);
    if (number < least || number > most) refuse_field(place, name, least, most);
    return static_cast<std::uint8_t>(number);
  }

  void refuse_field(std::size_t place, const std::string& name, int least, int most) {
    if (std::exchange(failed_, true)) return;
    at_.fail(
        {at_.span.begin + place, at_.span.begin + place + 2},
        "the " + name + " must be from " + std::to_string(least) + " to " + std::to_string(most));
  }

  // Further digits are cut off, not rounded, as the specification asks.
  std::uint32_t nanoseconds(std::size_t point) const {
    const std::string_view rest = at_.text.substr(point);
    if (!rest.starts_with('.')) return 0;
    std::uint32_t total = 0, weight = 100'000'000;
    for (const char digit : rest.substr(1, 9)) {
      if (digit < '0' || digit > '9') break;
      total += weight * static_cast<std::uint32_t>(digit - '0');
      weight /= 10;
    }
    return total;
  }

  const context& at_;
  bool failed_ = false;
};

inline value decode_offset_date_time(const context& at, std::string_view) {
  date_reader read(at);
  return offset_date_time{read.date_and_time(), read.offset()};
}

inline value decode_local_date_time(const context& at, std::string_view) {
  return date_reader(at).date_and_time();
}

inline value decode_local_date(const context& at, std::string_view) {
  return date_reader(at).date();
}

inline value decode_local_time(const context& at, std::string_view) {
  return date_reader(at).time(0);
}

}  // namespace toml
