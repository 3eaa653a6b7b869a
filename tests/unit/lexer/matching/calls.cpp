// Regular expressions and ABNF that stand alone: matching, groups and searches.
#include <razbor/regex.hpp>
#include <doctest/doctest.h>
#include <algorithm>
#include <array>
#include <ranges>
#include <string>
#include "../../../support/random.hpp"

namespace rz = razbor;

namespace {

template <const auto& Pattern>
std::string all_in(std::string_view text) {
  std::string out;
  for (const rz::lexeme each : rz::find_all<Pattern>(text))
    out.append(std::to_string(each.span.begin)).append(":").append(each.text) += " ";
  return out;
}

constexpr auto pair = rz::regex(R"((?<key>\w+?)(=(\d)*|=\dx)?)");

static_assert(rz::matches<pair>("ab=1x") && !rz::matches<pair>("ab=x"));
static_assert((*rz::capture<pair>("ab=123"))["key"] == "ab" &&
              (*rz::capture<pair>("ab=123"))[3] == "3");
static_assert((*rz::capture_all<pair>("; a=1x").begin())[0] == "a=1");
static_assert(std::ranges::forward_range<decltype(rz::capture_all<pair>(""))>);

TEST_CASE("a group that is absent differs from one that is empty") {
  const auto found = rz::capture<pair>("ab=");
  REQUIRE(found);
  CHECK(found->size() == 4);
  CHECK((*found)[0] == "ab=");
  CHECK((*found)[2] == "=");
  for (const auto& absent : {(*found)[3], (*found)[4], (*found)["value"], (*found)[""]})
    CHECK_FALSE(absent);
  CHECK_FALSE(rz::capture<pair>(std::string_view()));
}

TEST_CASE("groups and ranges keep a temporary string") {
  const auto found = rz::capture<pair>(std::string(40, 'k') + "=7");
  CHECK((*found)["key"] == std::string(40, 'k'));
  std::string digits;
  for (const auto each : rz::capture_all<pair>(std::string(40, ' ') + "a=1 b=2"))
    digits += *each[3];
  CHECK(digits == "12");
}

constexpr auto any_word = rz::regex(R"(\b[^ ]*?\b!?)");
constexpr auto any_bytes = rz::pattern(rz::regex(R"(\xE9.)"), rz::bytes);

TEST_CASE("a search gives no empty match, and passes over what is not UTF-8") {
  CHECK(all_in<any_word>("a! b\xE9! c!") == "1:! 8:! ");
  CHECK(all_in<pair>("\xE9\xE9"
                     "a=1\xC3") == "2:a=1 ");
  CHECK(all_in<any_bytes>("caf\xE9\xFF \xC3\xA9") == "3:\xE9\xFF ");
}

constexpr std::string_view printed =
    "   Time    = hour \":\" minute [ zone ] ; a comment / \"x\"\r\n"
    "\r\n"
    "   HOUR    = 1*2DIGIT\r\n"
    "Writer                Standards Track                [Page 3]\r\n"
    "\f\r\n"
    "RFC 9999                 Times                  April 2000\r\n"
    "   minute  = *DIGIT\r\n"
    "   zone    = %s\"Z\" / \"utc\"\r\n"
    "           / %b110000-111001\r\n"
    "   zone    =/ %d43.43 0<none>\r\n"
    "   unused  = <in words> undefined unused\r\n";
constexpr auto time_of_day = rz::abnf(printed, "time", "zone", "minute");

TEST_CASE("ABNF is read as RFCs print it") {
  for (const char* const text : {"9:30", "09:30Z", "9:UtC", "9:30++"})
    CHECK(rz::capture<time_of_day>(text));
  for (const char* const text : {"9:30z", "109:30", "9:30+", "9:30x"})
    CHECK_FALSE(rz::capture<time_of_day>(text));
  CHECK((*rz::capture<time_of_day>("9:301"))["minute"] == "301");
  CHECK((*rz::capture<time_of_day>("9:30utc"))[1] == "utc");
}

constexpr auto octet = rz::abnf("octet = DIGIT / %x31-39 DIGIT / \"1\" 2DIGIT", "octet");

TEST_CASE("ABNF is a language, so its longest match is found") {
  CHECK(all_in<octet>("192.07") == "0:192 4:0 5:7 ");
}

// Each attempt reads to the end of the text, so a quadratic search would not finish.
constexpr auto far_or_near = rz::regex("(?:ab)+c|b|[ab]+=d");
constexpr auto flex_far_or_near = rz::pattern("(ab)+c|b|[ab]+=d");

TEST_CASE("a search is linear, and groups take no stack") {
  std::string text;
  for (int i = 0; i != 150'000; ++i) text += "ab";
  CHECK(std::ranges::distance(rz::find_all<far_or_near>(text)) == 150'000);
  CHECK((*rz::capture<pair>(text))["key"] == text);
}

TEST_CASE("skipping ahead finds the same in both dialects, wherever a match stands") {
  testing::random_source random(5);
  std::size_t found = 0;
  for (int round = 0; round != 300; ++round) {
    std::string text;
    for (std::size_t n = random.below(40); n != 0; --n)
      text += random.pick(std::array{"a", "a", "a", "ab", "c", "=d", "é", "                 "});
    std::string plainly;
    for (std::size_t at = 0, length = 0; at < text.size(); at += length != 0 ? length : 1) {
      length = std::min<std::size_t>(text.size() - at, text.substr(at).find(' '));
      while (length != 0 &&
             !rz::matches<flex_far_or_near>(std::string_view(text).substr(at, length)))
        --length;
      if (length != 0) plainly += std::to_string(at) + ":" + text.substr(at, length) + " ", ++found;
    }
    CHECK(all_in<flex_far_or_near>(text) == plainly);
    if (text.find("=d") == text.npos) CHECK(all_in<far_or_near>(text) == plainly);
  }
  CHECK(found > 500);
}

}  // namespace
