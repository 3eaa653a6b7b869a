// list, repeat, any_order and present: their values and errors, on every engine and kind of call.
#include <razbor/glr.hpp>
#include <razbor/push.hpp>
#include <razbor/razbor.hpp>
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <algorithm>
#include <memory>
#include <ostream>
#include <string>

namespace {

namespace rz = razbor;
using rz::lit;

std::string shown(int value) { return std::to_string(value); }
std::string shown(bool value) { return value ? "yes" : "no"; }
std::string shown(const std::unique_ptr<int>& value) { return shown(*value); }
template <class T>
std::string shown(const std::optional<T>& value) {
  return value ? shown(*value) : "-";
}
template <class A, class B>
std::string shown(const std::tuple<A, B>& values) {
  return shown(std::get<0>(values)) + ":" + shown(std::get<1>(values));
}
template <class T>
std::string shown(const std::vector<T>& items) {
  std::string all = "[";
  for (const T& each : items) all += shown(each) + ";";
  return all + "]";
}

constexpr auto join = [](const auto&... values) {
  return (std::string() + ... + (shown(values) + " "));
};
constexpr auto digit = rz::token("digit", "[0-9]").as<int>();
constexpr auto boxed = digit.map([](int value) { return std::make_unique<int>(value); });
constexpr auto add = [](int total, int value) { return 10 * total + value; };
constexpr rz::rule<std::string> top{"top"};

// The first letter picks the piece.
constexpr auto pieces = rz::grammar(
    top = ("L" >> rz::list(digit, ",") >> rz::present("!")).map(join) |
          ("T" >> rz::list(boxed, ",", rz::trailing) >> rz::present("!")).map(join) |
          ("N" >> rz::list("(" >> rz::list(digit, ",", rz::trailing).fold(7, add) >> ")",
                           lit(",") | "!", rz::trailing))
              .map(join) |
          ("R" >> rz::repeat(2, digit) >> rz::repeat(0, "!") >>
           rz::repeat(1, 3, digit >> "," >> boxed))
              .map(join) |
          ("F" >> rz::repeat(0, 2, digit).fold(7, add) >> rz::repeat(2, "!")).map(join) |
          ("A" >> rz::any_order(boxed, -("," >> digit), rz::present("!")) >> digit).map(join) |
          ("B" >> rz::any_order("a" >> digit >> boxed, "b", -("c" >> digit), rz::present("d"),
                                "e" >> rz::any_order(lit("(").to(1), lit(")").to(2))))
              .map(join) |
          ("M" >> rz::repeat(2, 65, digit).fold(0, std::plus{})).map(join));

static_assert(rz::is_ll1<pieces> && rz::warning_count<pieces> == 0);

template <class Engine>
std::string outcome(std::string_view text) {
  const auto parsed = rz::parse<pieces, Engine>(text);
  return parsed ? parsed.value()
                : std::to_string(parsed.error().offset) + ": " + parsed.error().message();
}

const std::pair<std::string, std::string> cases[] = {
    {"L", "[] no "},
    {"L1,2!", "[1;2;] yes "},
    {"L1,", "3: expected digit, found end of input"},
    {"T!", "[] yes "},
    {"T1", "[1;] no "},
    {"T1,2,!", "[1;2;] yes "},
    {"T,", "1: expected digit, `!` or end of input, found `,`"},
    {"T1,,", "3: expected digit, `!` or end of input, found `,`"},
    {"N()!(1,),(2,3),", "[7;71;723;] "},
    {"R123,4", "[1;2;] [3:4;] "},
    {"R123,45,67,8", "[1;2;] [3:4;5:6;7:8;] "},
    {"R123,45,67,89", "12: expected end of input, found digit `9`"},
    {"R12", "3: expected digit, found end of input"},
    {"F!!", "7 "},
    {"F12!!", "712 "},
    {"F123", "3: expected `!`, found digit `3`"},
    {"A12", "1 - no 2 "},
    {"A!,312", "1 3 yes 2 "},
    {"A!!", "2: expected digit or `,`, found `!`"},
    {"Be)(ba12", "1 2 - no 1 2 "},
    {"Bdc3a12e()b", "1 2 3 yes 1 2 "},
    {"Bba12be()", "5: `b` is repeated; it may come only once"},
    {"Bda12e()", "8: `b` is missing"},
    {"Be()", "4: `a` digit digit and `b` are missing"},
    {"M12", "3 "},
    {"M" + std::string(65, '1'), "65 "},
    {"M" + std::string(67, '1'), "66: expected at most 65 of digit, found 67"},
    {"M1", "2: expected at least 2 of digit, found 1"},
};

TEST_CASE_TEMPLATE("pieces give their values and errors", Engine, ALL_ENGINES, testing::lalr1_fused,
                   rz::glr) {
  for (const auto& [text, wanted] : cases) CHECK(outcome<Engine>(text) == wanted);
}

TEST_CASE_TEMPLATE("calls without values check the pieces too", Engine, rz::ll1, rz::lalr1) {
  for (const auto& [text, wanted] : cases) {
    CAPTURE(text);
    const bool is_valid = wanted.ends_with(' ');
    const auto matched = rz::match<pieces, Engine>(text);
    CHECK(bool(matched) == is_valid);
    if (!is_valid) CHECK(wanted.ends_with(matched.error().message()));
    CHECK(rz::accepts<pieces, Engine>(text) == is_valid);
    CHECK(bool(rz::parse_tree<pieces, rz::ll1>(text)) == is_valid);
  }
}

TEST_CASE_TEMPLATE("pieces take pushed input", Engine, rz::ll1, rz::lalr1) {
  for (const auto& [text, wanted] : cases) {
    rz::push_parser<pieces, Engine> parser;
    rz::push_matcher<pieces, rz::lalr1> matcher;
    for (const char& each : text) parser.feed({&each, 1}), matcher.feed({&each, 1});
    const auto parsed = parser.finish();
    CHECK((parsed ? parsed.value()
                  : std::to_string(parsed.error().offset) + ": " + parsed.error().message()) ==
          wanted);
    CHECK(bool(matcher.finish()) == bool(parsed));
  }
}

constexpr auto one_list = rz::grammar(top = rz::list(digit, ",", rz::trailing).map(join));

TEST_CASE("recovery mends a list") {
  const auto parsed = rz::parse<one_list, rz::recovering<>>("1,,2,");
  REQUIRE(parsed.has_value());
  CHECK((parsed.errors().size() == 1 && parsed.value() == "[1;2;] "));
}

TEST_CASE_TEMPLATE("a long list takes no stack", Engine, ALL_ENGINES) {
  std::string text = "T";
  for (int i = 0; i != 20000; ++i) text += "1,";
  CHECK(rz::parse<pieces, Engine>(text, {.max_depth = 5}).value().size() == 40006);
}

TEST_CASE("a missing part may still come") {
  CHECK(rz::parse<pieces>("Ba12").error().incomplete());
  CHECK_FALSE(rz::parse<pieces>("Ba12bb").error().incomplete());
}

constexpr rz::rule<int> number{"number"}, unwanted{"unwanted"};
constexpr auto none_of_it = rz::grammar(number = rz::repeat(0, unwanted).fold(7, add) >> "a",
                                        unwanted = digit | lit("b").to(1));
static_assert(rz::parse<none_of_it>("a").value() == 7 && !rz::accepts<none_of_it>("1a"));

constexpr auto constant =
    rz::grammar(number = rz::any_order(rz::present("-"), rz::repeat(2, digit).fold(0, add), "a",
                                       "b", "(" >> rz::list(digit, ",", rz::trailing) >> ")")
                             .map([](bool negative, int value, const std::vector<int>& more) {
                               return (negative ? -value : value) + static_cast<int>(more.size());
                             }) >>
                         ";");
static_assert(rz::parse<constant>("b(1,2,)42a-;").value() == -40);
static_assert(rz::parse<constant, rz::lalr1>("ab42();").value() == 42);
static_assert(!rz::match<constant>("ab42()a;"));

// Within attempts, with a separator of two tokens, and where the parser directs the lexer.
constexpr auto tried(auto... settings) {
  return rz::grammar(
      settings..., rz::skip(" +"),
      top = (rz::list(digit, lit(",") >> ",", rz::trailing) >> "!").map(join) ||
            (rz::repeat(1, 2, digit) >> "," >> rz::any_order("a", rz::present("b")) >> "!")
                .map(join) ||
            (rz::list(digit, ",", rz::trailing) >> "a").map(join));
}
constexpr auto tried_plainly = tried();
constexpr auto tried_directed = tried(rz::directed);

TEST_CASE_TEMPLATE("pieces backtrack", Engine, BACKTRACKING_ENGINES) {
  const std::pair<std::string_view, std::string_view> texts[] = {
      {"1,,2,, !", "[1;2;] "}, {"1, b a!", "[1;] yes "}, {"1, a", "[1;] "},
      {" a", "[] "},           {"1,2 a", "[1;2;] "},     {"1,,a", "no"}};
  for (const auto& [text, wanted] : texts) {
    const auto plain = rz::parse<tried_plainly, Engine>(text);
    const auto directed = rz::parse<tried_directed>(text);
    CHECK((plain ? plain.value() : "no") == wanted);
    CHECK((directed ? directed.value() : "no") == wanted);
  }
}

}  // namespace
