// Conversions of tokens to numbers, against std::from_chars.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <limits>

namespace rz = razbor;
using namespace testing;
using rz::detail::number_status;

namespace {

template <class T>
void compare(const std::string& text) {
  const char* const end = text.data() + text.size();
  T wanted{};
  const auto [stop, problem] = std::from_chars(text.data(), end, wanted);
  const number_status status = stop != end || problem == std::errc::invalid_argument
                                   ? number_status::malformed
                               : problem == std::errc{} ? number_status::exact
                                                        : number_status::out_of_range;
  INFO(text);
  T found{};
  if constexpr (std::is_integral_v<T>)
    REQUIRE((rz::detail::read_number(text, found) == number_status::exact) ==
            (status == number_status::exact));
  else
    REQUIRE(rz::detail::read_float_exactly(text.data(), end, found) == status);
  if (status == number_status::exact)
    REQUIRE((found == wanted && std::signbit(found) == std::signbit(wanted)));
}

std::string random_digits(random_source& random, std::size_t count) {
  std::string text;
  while (text.size() != count) text += static_cast<char>('0' + random.below(10));
  return text;
}

template <class T>
constexpr auto number = rz::grammar(rz::rule<T>{"value"} = rz::token("number", ".+").as<T>());

}  // namespace

TEST_CASE_TEMPLATE("integers", T, signed char, unsigned char, short, int, unsigned, long long,
                   unsigned long long) {
  for (const char* text : {"", "-", "0", "007", "--1", "1-", "1.0", "1e3", " 1", "0x10", "1/",
                           "1:", "000000000000000000000000000001", "18446744073709551616",
                           "36893488147419103232", "4294967296", "-1"})
    compare<T>(text);
  for (const T limit : {std::numeric_limits<T>::min(), std::numeric_limits<T>::max()})
    for (std::string text = show(+limit); const char digit : std::string_view("0123456789")) {
      text.back() = digit;
      compare<T>(text);
      compare<T>(text + digit);
    }
  random_source random(9);
  for (std::size_t round = rounds(500); round != 0; --round) {
    const std::string text = random_digits(random, random.between(1, 21));
    compare<T>(std::is_signed_v<T> && random.one_in(2) ? '-' + text : text);
  }
}

TEST_CASE_TEMPLATE("constant evaluation's floats at the boundaries", T, float, double) {
  for (const char* text : {"",
                           "-",
                           ".",
                           "e5",
                           "1e",
                           "1e+",
                           "1.2.3",
                           "1e5.0",
                           "--1",
                           "0x1p3",
                           "1.",
                           ".5",
                           "-0",
                           "-0.0e9",
                           "0e999999999999999999999",
                           "1e999999999999999999999",
                           "1e-999999999999999999999",
                           "inf",
                           "-Infinity",
                           "infin",
                           "0.1",
                           "1E23",
                           "9007199254740993",
                           "9007199254740995",
                           "16777217",
                           "1.7976931348623157e308",
                           "1.7976931348623158e308",
                           "1.7976931348623159e308",
                           "2.2250738585072014e-308",
                           "2.2250738585072011e-308",
                           "4.9e-324",
                           "2.4703282292062328e-324",
                           "2.4703282292062327e-324",
                           "3.4028235e38",
                           "3.4028236e38",
                           "1.4e-45",
                           "7.1e-46",
                           "7e-46"})
    compare<T>(text);
  compare<T>("0." + repeat("0", 2000) + "1e2001");
  compare<T>('1' + repeat("0", 2000) + "e-2000");
  compare<T>("9007199254740993." + repeat("0", 2000) + '1');
}

TEST_CASE_TEMPLATE("constant evaluation's floats on random digits and ties", T, float, double) {
  using limits = std::numeric_limits<T>;
  random_source random(10);
  const auto between = [&](int least, int most) {
    return least + static_cast<int>(random.below(static_cast<std::size_t>(most - least)));
  };
  for (std::size_t round = rounds(150); round != 0; --round) {
    std::string text = random_digits(random, random.between(1, 25));
    text.insert(random.below(text.size()), 1, '.');
    compare<T>(text + 'e' + show(between(limits::min_exponent10 - 30, limits::max_exponent10 + 5)));
    if constexpr (std::numeric_limits<long double>::digits > limits::digits) {
      const auto digits = static_cast<T>(random.bits());
      const T low = std::ldexp(
          digits, between(limits::min_exponent - limits::digits, limits::max_exponent) - 64);
      const auto high = static_cast<long double>(std::nextafter(low, limits::max()));
      char tie[900];
      std::snprintf(tie, sizeof tie, "%.800Le", (static_cast<long double>(low) + high) / 2);
      compare<T>(text = tie);
      compare<T>(text.insert(text.find('e'), 1, '1'));
    }
  }
}

TEST_CASE_TEMPLATE("as<T> gives the same in constant evaluation", Engine, ALL_ENGINES) {
  static constexpr const char* texts[] = {"0.1", "-1e23", "+2.5", "4.9e-324",
                                          "1.7976931348623157e308"};
  constexpr auto early = [] {
    std::array<double, std::size(texts)> values{};
    for (std::size_t i = 0; i != values.size(); ++i)
      values[i] = rz::parse<number<double>, Engine>(texts[i]).value();
    return values;
  }();
  static_assert(early == std::array{0.1, -1e23, 2.5, 4.9e-324, 1.7976931348623157e308});
  for (std::size_t i = 0; i != early.size(); ++i)
    CHECK(rz::parse<number<double>, Engine>(texts[i]).value() == early[i]);

  static_assert(rz::parse<number<double>, Engine>("1e999").error().kind ==
                rz::error_kind::invalid_number);
  CHECK(rz::parse<number<double>, Engine>("1e999").error().kind == rz::error_kind::invalid_number);
  CHECK(rz::match<number<double>, Engine>("1e999"));
}

TEST_CASE("a number that its type cannot hold is an error") {
  static_assert(rz::parse<number<signed char>>("-128").value() == -128);
  static_assert(!rz::parse<number<signed char>>("128"));
  for (const char* text : {"128", "-129", "+-1", "+", "x"}) {
    const auto parsed = rz::parse<number<signed char>>(text);
    REQUIRE_FALSE(parsed);
    CHECK(parsed.error().kind == rz::error_kind::invalid_number);
    CHECK(parsed.error().found() == text);
  }
}
