// Everyday patterns, built under the compiler's default limits and run as code, against RE2.
#include <razbor/regex.hpp>
#include <algorithm>
#include <cstdio>
#include "../../support/random.hpp"
#include "regex_peers.hpp"

namespace {

namespace rz = razbor;

constexpr auto mail = rz::regex(
    R"(([\w.!#$%&'*+/=?^`{|}~-]{1,64})@([a-z\d](?:[a-z\d-]{0,61}[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)*))");
constexpr auto version = rz::regex(
    R"((?m)^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-((?:0|[1-9]\d*|\d*[A-Za-z-][\dA-Za-z-]*)(?:\.(?:0|[1-9]\d*|\d*[A-Za-z-][\dA-Za-z-]*))*))?(?:\+([\dA-Za-z-]+(?:\.[\dA-Za-z-]+)*))?$)");
constexpr auto moment = rz::regex(
    R"((?i)\b(\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(\.\d+)?(Z|[+-]\d\d:\d\d))");
constexpr auto request =
    rz::regex(R"re((\S+) \S+ (\S+) \[(.*?)\] "(\w+) ([^"]*)" (\d{3}) (\d+|-))re");
constexpr auto words =
    rz::regex(R"((?i)\b(?:(при)вет|\p{Lu}\pL*ing|sharks?|for|while|case|do|if|new|try)\b)");
// The DFA of this one would have a state for each pair of counts, so it is simulated.
constexpr auto host = rz::regex(R"(([a-z\d.-]{1,253})\.([a-z]{2,63})\b)");

const std::vector<std::string> samples = {
    "ann.o'b@mail-1.example.org",
    "x@" + std::string(62, 'y') + ".z",
    std::string(64, 'a') + "@b",
    "1.20.3-rc.1a.0+build.07",
    "0.0.4",
    "2024-02-29t23:59:60.25+05:30",
    "1985-04-12T23:20:50Z",
    "192.0.2.1 - ann [10/Mar/2024:13:55:36 +0000] \"GET /a/é?b=c HTTP/1.1\" 200 2326",
    "Привет",
    "Éating",
    "SHARK",
    "\xC5\xBFhar\xE2\x84\xAAs",
    "while",
    "a.b-c.example.com"};

// Samples and stray pieces, some of them damaged.
std::string make_text(testing::random_source& random, std::size_t parts) {
  static const std::vector<std::string> strays = {" ",
                                                  " ",
                                                  "\n",
                                                  "\n",
                                                  ".",
                                                  "-",
                                                  "0",
                                                  "a",
                                                  "é",
                                                  "\"",
                                                  "]",
                                                  "@",
                                                  std::string(40, ' '),
                                                  std::string(40, 'e')};
  std::string text;
  for (std::size_t part = 0; part != parts; ++part) {
    std::string piece = random.pick(samples);
    for (std::size_t slips = random.below(3); slips != 0; --slips)
      if (const std::size_t at = random.below(piece.size()); (piece[at] & 0x80) == 0)
        piece.replace(at, random.below(2), random.pick(strays));
    text += (part != 0 ? random.pick(strays) : "") + piece;
  }
  return text;
}

template <class Groups>
peers::bounds bounds_of(const Groups& groups, std::string_view text) {
  peers::bounds found;
  for (std::size_t i = 0; i != groups.size(); ++i) {
    const long begin = groups[i] ? groups[i]->data() - text.data() : -1;
    found.insert(found.end(), {begin, begin + long(groups[i].value_or("").size())});
  }
  return found;
}

template <const auto& Pattern>
bool agrees(const char* name) {
  const peers::re2_pattern theirs{std::string(to_string_view(Pattern.written.text))};
  testing::random_source random(7);
  std::size_t whole = 0, within = 0;
  for (std::size_t round = 0; round != testing::rounds(600); ++round) {
    // Exactly as long as the text, so that a sanitizer sees any read past it.
    const std::string made = make_text(random, round % 4 != 0 ? 1 : 6);
    const std::vector<char> held(made.begin(), made.end());
    const std::string_view text(held.data(), held.size());
    const auto found = rz::capture<Pattern>(text);
    std::vector<peers::bounds> all;
    for (const auto groups : rz::capture_all<Pattern>(text)) all.push_back(bounds_of(groups, text));
    if ((found ? bounds_of(*found, text) : peers::bounds()) !=
            theirs.match(text, 0, peers::anchoring::whole) ||
        all != peers::all_matches(theirs, text))
      return std::printf("%s differs from RE2 on \"%s\"\n", name, made.c_str()), false;
    whole += found ? 1U : 0U, within += all.size();
  }
  std::printf("%s: %zu whole matches and %zu others agree\n", name, whole, within);
  return whole >= 10 && within >= 20;
}

}  // namespace

int main() {
  const bool each[] = {agrees<mail>("mail"),     agrees<version>("version"),
                       agrees<moment>("moment"), agrees<request>("request"),
                       agrees<words>("words"),   agrees<host>("host")};
  return std::count(std::begin(each), std::end(each), false) == 0 ? 0 : 1;
}
