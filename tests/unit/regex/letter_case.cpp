// Letters in either case, against Unicode's own list where that is installed.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <fstream>
#include <map>
#include <set>
#include <string>

namespace rz = razbor;

namespace {

std::set<char32_t> forms_of(char32_t code) {
  rz::detail::character_set set;
  set.add(code, code);
  set.add_other_case(false);
  std::set<char32_t> found;
  for (char32_t ascii = 0; ascii != 128; ++ascii)
    if (((ascii < 64 ? set.low : set.high) >> ascii % 64 & 1) != 0) found.insert(ascii);
  for (const auto range : set.wide)
    for (char32_t each = range.first; each <= range.last; ++each) found.insert(each);
  return found;
}

constexpr auto capitals = rz::pattern(R"((?i:\p{Lu})+)");
constexpr auto greek = rz::nocase("ἀθηνᾶς"), kilo = rz::nocase("ks");

}  // namespace

TEST_CASE("a property folds outside brackets as it does within them") {
  CHECK(rz::matches<capitals>("aAяЯἄἌ"));
  CHECK(!rz::matches<capitals>("1"));
}

TEST_CASE("nocase folds polytonic Greek, and ASCII only to ASCII") {
  CHECK(rz::matches<greek>("ἈΘΗΝᾶΣ"));
  CHECK(rz::matches<kilo>("KS"));
  CHECK(!rz::matches<kilo>("\u212As"));
  CHECK(!rz::matches<kilo>("kſ"));
  CHECK(forms_of(U'θ') == std::set<char32_t>{U'Θ', U'θ', U'ϑ', U'ϴ'});
  CHECK(forms_of(U'×') == std::set<char32_t>{U'×'});
}

TEST_CASE("every Latin, Greek and Cyrillic letter folds as Unicode says") {
  std::ifstream list("/usr/share/unicode/CaseFolding.txt");
  std::string line;
  if (!std::getline(list, line) || line.find("-15.0.0") == line.npos) return;
  std::map<char32_t, std::set<char32_t>> rings;
  while (std::getline(list, line)) {
    const auto has = [&](const char* text) { return line.find(text) != line.npos; };
    if (!(has("; C; ") || has("; S; ")) ||
        !(has("# LATIN") || has("GREEK") || has("CYRILLIC") || has("# MICRO SIGN") ||
          has("# OHM SIGN") || has("# ANGSTROM SIGN")))
      continue;
    const auto from = static_cast<char32_t>(std::stoul(line, nullptr, 16));
    const auto to = static_cast<char32_t>(std::stoul(line.substr(line.find(';') + 5), nullptr, 16));
    if ((from < 128) == (to < 128) && from != 0x345 && from < 0xFF00) rings[to].insert({from, to});
  }
  CHECK(rings.size() > 700);
  for (const auto& [folded, ring] : rings)
    for (const char32_t code : ring) {
      CAPTURE(static_cast<unsigned>(code));
      REQUIRE(forms_of(code) == ring);
    }
}
