// Descent is laid out differently past 128 alternatives in a choice, and 500 tokens in a grammar.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <functional>
#include <string>

namespace rz = razbor;
using namespace testing;

namespace {

constexpr std::size_t count = 130;

struct spellings {
  char text[count][3];
};

constexpr spellings keywords = [] {
  spellings made{};
  for (std::size_t i = 0; i != count; ++i)
    made.text[i][0] = static_cast<char>('a' + i / 26),
    made.text[i][1] = static_cast<char>('a' + i % 26);
  return made;
}();

constexpr auto number = rz::token("number", "[0-9]+").as<std::size_t>();
constexpr rz::rule<std::size_t> total{"total"}, item{"item"};

constexpr auto call(std::size_t i) {
  return (rz::lit(keywords.text[i]) >> "(" >> number >> ")").map([i](std::size_t n) {
    return 1000 * i + n;
  });
}

template <std::size_t... I>
constexpr auto any_call(std::index_sequence<I...>) {
  return (... || call(I));
}

// The last alternative is reached only after the first has been tried.
constexpr auto calls =
    rz::grammar(rz::skip(" +"), total = (*item).fold(std::size_t{0}, std::plus{}),
                item = any_call(std::make_index_sequence<count>{}) || "aa" >> number);

}  // namespace

TEST_CASE("every alternative of a long choice is found") {
  for (std::size_t i = 0; i != count; ++i)
    CHECK(outcome(rz::parse<calls>(std::string(keywords.text[i]) + " ( 7 )")) ==
          show(1000 * i + 7));
  CHECK(outcome(rz::parse<calls>("aa 5 ez(1) aa(2)")) == "129008");
  CHECK(outcome(rz::parse<calls>("ez(1 ey")) == "1:6: expected `)`, found `ey`");
  CHECK(outcome(rz::parse<calls>("aa )")) == "1:4: expected `(` or number, found `)`");
}
