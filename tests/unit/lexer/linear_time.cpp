// Longest match takes linear time, and remembering earlier runs to that end changes no result.
#include <razbor/filter.hpp>
#include <doctest/doctest.h>
#include <algorithm>
#include <cstddef>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace rz = razbor;

namespace {

constexpr auto classic = rz::lexer("a", rz::token("run", "a*b"));
constexpr auto alternating =
    rz::lexer("a", "b", rz::token("even", "(ab)+c"), rz::token("odd", "(ba)+d"));
constexpr auto trailing = rz::lexer(rz::token("head", "a/a*b"), "b");
constexpr auto search = rz::pattern("a*b");
constexpr auto skipping = rz::lexer(rz::skip("a"), rz::token("run", "a*b"));
constexpr auto wide = rz::lexer("я", rz::token("run", "я*b"));
constexpr auto other = rz::exclusive_mode("other");
constexpr auto switching =
    rz::lexer(rz::lit("a").begin(other), rz::lit("a").in(other).begin(rz::initial_mode),
              rz::token("run", "a*b"), rz::token("other run", "a*c").in(other));
constexpr auto deleting = rz::filter(rz::skip("a*b"));
constexpr rz::rule<> start{"start"};
constexpr auto parser = rz::grammar(start = *("a" | rz::token("run", "a*b")));

std::string repeated(std::string_view piece, std::size_t count) {
  std::string all;
  while (count-- != 0) all += piece;
  return all;
}

template <class Range>
std::size_t length(const Range& range) {
  return static_cast<std::size_t>(std::ranges::distance(range));
}

// A quadratic scanner takes 5e11 steps on each of these, which no test run would outlast.
TEST_CASE("a million characters that each could start a long token") {
  constexpr std::size_t size = 1'000'000;
  const std::string run(size, 'a');
  CHECK(length(rz::tokenize<classic>(run)) == size);
  CHECK(length(rz::tokenize<alternating>(repeated("ab", size / 2))) == size);
  CHECK(length(rz::tokenize<trailing>(run + 'b')) == size + 1);
  CHECK(length(rz::find_all<search>(run)) == 0);
  CHECK(length(rz::tokenize<skipping>(run)) == 0);
  CHECK(length(rz::tokenize<wide>(repeated("я", size))) == size);
  CHECK(length(rz::tokenize<switching>(run)) == size);
  CHECK(rz::run_filter<deleting>(run).value().size() == size);
  CHECK(rz::match<parser>(run));
}

struct match {
  std::size_t length = 0;  // with trailing context
  std::size_t kept = 1;
  std::string_view name = "unreadable text";
};

// How much of `text` is `unit` over and over, at least `least` times, and then `last`; or 0.
std::size_t run_length(std::string_view text, std::string_view unit, std::size_t least, char last) {
  std::size_t at = 0;
  while (text.substr(at).starts_with(unit)) at += unit.size();
  return at >= least * unit.size() && text.substr(at).starts_with(last) ? at + 1 : 0;
}

constexpr auto mixed = rz::lexer("b", rz::token("head", "a/a*d"), rz::token("run", "a*b"),
                                 rz::token("pairs", "(aa)+c"), rz::token("weave", "(ba)+d"),
                                 rz::token("triples", "(aaa)+e"));

// The plain, quadratic way: try every token afresh.
match longest(std::string_view rest) {
  const auto whole = [](std::size_t size, std::string_view name) {
    return match{size, size, name};
  };
  const match candidates[] = {{},
                              whole(rest[0] == 'b' ? 1 : 0, "b"),
                              {run_length(rest, "a", 1, 'd'), 1, "head"},
                              whole(run_length(rest, "a", 0, 'b'), "run"),
                              whole(run_length(rest, "aa", 1, 'c'), "pairs"),
                              whole(run_length(rest, "ba", 1, 'd'), "weave"),
                              whole(run_length(rest, "aaa", 1, 'e'), "triples")};
  return *std::ranges::max_element(candidates, {}, &match::length);
}

bool agrees_with_plain_scanner(std::string_view text) {
  std::size_t at = 0;
  for (const rz::lexeme token : rz::tokenize<mixed>(text)) {
    const match expected = longest(text.substr(at));
    if (token.span != rz::span{at, at + expected.kept} ||
        rz::name_of<mixed>(token.kind) != expected.name)
      return false;
    at = token.span.end;
  }
  return at == text.size();
}

TEST_CASE("runs on both sides of the length from which they are remembered") {
  constexpr auto longest_run = 3 * std::size_t{rz::detail::overshoot_memory::tolerance};
  const std::string_view endings[] = {"", "b", "c", "d", "e", "x"};
  for (const std::string_view unit : {"a", "ba"})
    for (std::size_t count = 0; count != longest_run; ++count)
      for (const std::string_view ending : endings) {
        const std::string text = repeated(unit, count).append(ending);
        REQUIRE_MESSAGE(agrees_with_plain_scanner(text), text);
      }
  std::mt19937 random(1);
  for (int round = 0; round != 300; ++round) {
    std::string text;
    for (int piece = 0; piece != 5; ++piece) {
      const std::string_view unit = random() % 2 == 0 ? "a" : "ba";
      text += repeated(unit, random() % longest_run);
      text += endings[random() % std::size(endings)];
    }
    REQUIRE_MESSAGE(agrees_with_plain_scanner(text), text);
  }
}

}  // namespace
