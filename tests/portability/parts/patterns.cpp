// Searching and groups, at every place within a word or a vector.
#include <razbor/regex.hpp>
#include <string>
#include "../checks.hpp"

namespace {

namespace rz = razbor;

constexpr auto address = rz::regex(R"((?<user>[a-zя]+)@(\w+)(?:\.(\d+))?\b)");
constexpr auto word = rz::regex("(?i)needle|straw");
constexpr auto literal = rz::pattern("needle");
constexpr auto range =
    rz::abnf("range = low \"..\" high\nlow = 1*DIGIT\nhigh = 1*HEXDIG\n", "range", "high");

template <const auto& Pattern>
std::string places(std::string_view text) {
  std::string all;
  for (const rz::lexeme found : rz::find_all<Pattern>(text))
    all += std::to_string(found.span.begin) + " ";
  return all;
}

const part listed([] {
  for (std::size_t before = 0; before != 70; ++before) {
    std::string text;
    while (text.size() != before) text += "needl eldeen "[text.size() % 13];
    text += "-needle STRAW" + std::string(before % 11, '-');
    const std::string first = std::to_string(before + 1) + " ";
    check(places<literal>(text) == first, "a literal is found");
    check(places<word>(text) == first + std::to_string(before + 8) + " ", "so is one of two");

    const std::string user = "я" + std::string(before, 'a');
    const std::string mail = std::string(before, ' ') + user + "@host.80, b@c";
    std::string groups;
    for (const auto& found : rz::capture_all<address>(mail))
      groups.append(*found["user"]).append("/").append(*found[2]).append(found[3].value_or("-"));
    check(groups == user + "/host80b/c-", "groups have their text");
  }
  const auto found = rz::capture<range>("10..fF");
  check(found && (*found)["high"] == "fF" && !rz::matches<range>("10..g"), "ABNF matches");
});

}  // namespace
