// Sentences taken off the front of a buffer, and input that more could mend.
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <functional>

namespace rz = razbor;
using testing::outcome;

namespace {

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr auto text = rz::token("text", R"(\"[^"]*\")").map([](std::string_view) { return 0; });
constexpr rz::rule<int> item{"item"};
constexpr auto sums = rz::grammar(
    rz::skip(" +"), item = number | text | "[" >> (item % ",").fold(0, std::plus{}) >> "]");

constexpr rz::rule<int> lines{"lines"};
constexpr auto column =
    rz::grammar(lines = (+(number >> ("\n" | rz::at_end))).fold(0, std::plus{}));

}  // namespace

TEST_CASE_TEMPLATE("front removes one sentence, and nothing on failure", Engine, ALL_ENGINES) {
  std::string_view rest = " [1,2] 30[4]  ?[5,";
  std::string seen;
  while (const auto next = rz::parse<sums, Engine>(rz::front(rest))) seen += outcome(next) + " ";
  CHECK(seen == "3 30 4 ");
  CHECK(rest == "  ?[5,");
  rest = "[1] [2] [3] [";
  CHECK(rz::match<sums, Engine>(rz::front(rest)));
  CHECK(rz::parse_tree<sums, Engine>(rz::front(rest)).value().root().text() == " [2]");
  CHECK(rz::accepts<sums, Engine>(rz::front(rest)));
  CHECK_FALSE(rz::accepts<sums, Engine>(rz::front(rest)));
  CHECK(rest == " [");
}

TEST_CASE_TEMPLATE("every proper prefix is incomplete", Engine, ALL_ENGINES) {
  const std::string_view whole = "[12, [\"\xD0\xB6\"] ]";
  for (std::size_t size = 0; size != whole.size(); ++size) {
    CAPTURE(size);
    CHECK(rz::parse<sums, Engine>(whole.substr(0, size)).error().incomplete());
  }
  for (const char* wrong : {"[1 2", "[,", "?", "[\"\xFF", "[99999999999,", "[1]]"}) {
    CAPTURE(wrong);
    CHECK_FALSE(rz::parse<sums, Engine>(wrong).error().incomplete());
  }
}

TEST_CASE_TEMPLATE("a push parser stops after a sentence", Engine, rz::ll1, rz::lalr1) {
  const std::string_view stream = "[1,2] 30 [4]5[6,]";
  for (std::size_t step = 1; step != stream.size(); ++step) {
    CAPTURE(step);
    rz::push_parser<sums, Engine> parser;
    std::string seen;
    rz::push_status status{};
    for (std::size_t at = 0; at < stream.size(); at += step) {
      std::string_view piece = stream.substr(at, step);
      while ((status = parser.feed(rz::front(piece))) == rz::push_status::complete)
        seen += outcome(parser.finish()) + " ", parser.reset();
      if (status == rz::push_status::needs_more) CHECK(piece.empty());
    }
    CHECK(seen == "3 30 4 5 ");
    CHECK(outcome(parser.finish()) == "1:4: expected number, text or `[`, found `]`");
  }
}

TEST_CASE_TEMPLATE("at_end matches only at the end", Engine, ALL_ENGINES) {
  static_assert(rz::accepts<column, Engine>("1\n2"));
  CHECK(outcome(rz::parse<column, Engine>("1\n2")) == "3");
  CHECK(outcome(rz::parse<column, Engine>("1\n2\n")) == "3");
  CHECK(outcome(rz::parse<column, Engine>("1\n\n")) ==
        "2:1: expected number or end of input, found `\\n`");
  CHECK(rz::parse_tree<column, Engine>("1\n2").value().root().text() == "1\n2");
}

TEST_CASE_TEMPLATE("at_end is pushed and recovered", Engine, rz::ll1, rz::lalr1) {
  rz::push_parser<column, Engine> parser;
  parser.feed("1\n2"), parser.feed("0");
  CHECK(outcome(parser.finish()) == "21");
  const auto mended = rz::parse<column, rz::recovering<Engine>>("1\n\n2\n3");
  CHECK((mended.errors().size() == 1 && mended.value() == 6));
}
