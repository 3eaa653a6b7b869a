// A push parser's questions and limits, its use of memory, and how long token text lasts.
#include <razbor/push.hpp>
#include <doctest/doctest.h>
#include <support/allocations.hpp>
#include <support/outcome.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace rz = razbor;
using namespace testing;

namespace {

struct length {
  std::size_t bytes;
};

}  // namespace

template <>
constexpr bool rz::owns_its_text<length> = true;

namespace {

#define PUSH_ENGINES rz::ll1, rz::lalr1

constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto string = rz::token("string", "'[^']*'");
constexpr auto blanks = rz::skip(R"([ \n]+)");
constexpr rz::rule<length> value{"value"};
constexpr auto measure = [](auto& at, std::string_view text) {
  if (text == "throw") throw std::runtime_error("thrown");
  return length{at.text.size()};
};
constexpr auto add = [](length a, length b) { return length{a.bytes + b.bytes}; };
constexpr auto lengths =
    rz::grammar(blanks, value = (name | string).map_with(measure) |
                                "[" >> (value % ",").fold(length{0}, add) >> "]");

TEST_CASE_TEMPLATE("what may come next", Engine, PUSH_ENGINES) {
  rz::push_parser<lengths, Engine> parser;
  CHECK(parser.expected().is({"name", "string", "["}));
  CHECK(parser.pending() == "");
  CHECK(parser.feed("[ab") == rz::push_status::needs_more);
  CHECK(parser.expected().is({"name", "string", "["}));
  CHECK(parser.pending() == "ab");
  parser.feed("c, 'd'");
  CHECK(parser.expected().is({",", "]"}));
  CHECK(parser.pending() == "");
  parser.feed(",'e ");
  CHECK(parser.pending() == "'e ");
  CHECK(parser.feed("']") == rz::push_status::needs_more);
  CHECK(parser.expected().is({rz::end_of_input}));
  CHECK(parser.finish().value().bytes == 10);
}

TEST_CASE_TEMPLATE("an error shows as soon as its token is complete, and stays", Engine,
                   PUSH_ENGINES) {
  rz::push_parser<lengths, Engine> parser;
  CHECK(parser.feed("[a,\n") == rz::push_status::needs_more);
  REQUIRE(parser.feed(" ]") == rz::push_status::failed);
  CHECK(parser.error().offset == 5);
  CHECK(parser.feed("b]") == rz::push_status::failed);
  CHECK(parser.finish().error().line == 2);
}

TEST_CASE_TEMPLATE("an action that throws ends the parse", Engine, PUSH_ENGINES) {
  const heap_use use = measure_heap([] {
    rz::push_parser<lengths, Engine> parser;
    CHECK_THROWS_AS(parser.feed("[a, [b, throw, c"), std::runtime_error);
    CHECK(parser.feed("]]") == rz::push_status::failed);
    CHECK(parser.finish().error().kind == rz::error_kind::semantic);
  });
  CHECK(use.held == 0);
}

TEST_CASE_TEMPLATE("limits hold however the input is split", Engine, PUSH_ENGINES) {
  const auto verdict = [](std::string_view text, std::size_t piece_size) {
    rz::push_matcher<lengths, Engine> parser({.max_depth = 20, .max_token_size = 100});
    for (std::size_t at = 0; at < text.size(); at += piece_size)
      parser.feed(text.substr(at, piece_size));
    return outcome(parser.finish());
  };
  for (const std::size_t piece_size : {1U, 64U, 4096U}) {
    CAPTURE(piece_size);
    CHECK(verdict("[a," + std::string(100, 'b') + "]", piece_size) == "ok");
    CHECK(verdict("[a," + std::string(101, 'b') + "]", piece_size) ==
          "1:4: this token is too long: the limit is 100 bytes (options::max_token_size)");
    CHECK(verdict(std::string(1000, '['), piece_size) ==
          outcome(rz::match<lengths, Engine>(std::string(1000, '['), {.max_depth = 20})));
  }
}

template <class Parser>
std::size_t peak_memory(const std::string& piece, std::size_t count) {
  bool accepted = false;
  const heap_use use = measure_heap([&] {
    Parser parser;
    parser.feed("[");
    for (std::size_t i = 0; i != count; ++i) parser.feed(piece);
    parser.feed("z]");
    accepted = static_cast<bool>(parser.finish());
  });
  CHECK(accepted);
  return use.peak;
}

TEST_CASE_TEMPLATE("memory does not follow the input", Engine, PUSH_ENGINES) {
  const std::string unit = "[name, ['" + std::string(100, 's') + "']],\n";
  CHECK(peak_memory<rz::push_parser<lengths, Engine>>(unit, 2000) < 32'000);
  CHECK(peak_memory<rz::push_matcher<lengths, Engine>>(unit, 2000) < 32'000);
  CHECK(peak_memory<rz::push_matcher<lengths, Engine>>(repeat(unit, 8000), 1) < 300'000);
}

TEST_CASE_TEMPLATE("a token that is waiting is not read again", Engine, PUSH_ENGINES) {
  rz::push_matcher<lengths, Engine> parser;
  parser.feed("'" + std::string(1000, 's'));
  // A parser that went back over its buffer would end the string here.
  const_cast<char&>(parser.pending()[500]) = '\'';
  for (int i = 0; i != 100; ++i) parser.feed(std::string(100, 's'));
  parser.feed("'");
  CHECK(outcome(parser.finish()) == "ok");
}

// Views of tokens wait on the stack, or stay in the result, while much input goes by.
struct entry {
  std::string_view key;
  std::string_view source;
  std::string first_and_last;
};
constexpr rz::rule<std::vector<entry>> entries{"entries"};
constexpr rz::rule<entry> one_entry{"entry"};
constexpr rz::rule<std::string> ends{"ends"};
constexpr rz::rule<std::string_view> inner{"inner"};
constexpr auto skip_over = [](int count, std::string_view) { return count + 1; };
constexpr auto keep_last = [](std::string_view, std::string_view next) { return next; };
constexpr auto join = [](std::string_view first, int, std::string_view last) {
  return std::string(first) += last;
};
constexpr auto views = rz::grammar(
    blanks, entries = *one_entry, one_entry = name >> rz::text("(" >> *name >> ")") >> ends,
    ends = (inner >> (*string).fold(0, skip_over) >> (*name).fold(std::string_view(), keep_last) >>
            ";")
               .map(join),
    inner = string.map([](std::string_view text) { return text.substr(1, text.size() - 2); }));

TEST_CASE_TEMPLATE("text lasts as long as a value can refer to it", Engine, PUSH_ENGINES) {
  const std::string source = "(" + repeat("word ", 2000) + ")";
  const std::string text = "one" + source + "'first'" + repeat(" 'filler'", 1000) +
                           repeat(" filler", 1000) + " last; two()'a'b;" + std::string(9000, ' ');
  for (const std::size_t size : {7U, 5000U}) {
    rz::push_parser<views, Engine> parser;
    for (std::size_t at = 0; at < text.size(); at += size) parser.feed(text.substr(at, size));
    const std::vector<entry> found = parser.finish().value();
    REQUIRE(found.size() == 2);
    CHECK(found[0].source == source);
    CHECK(show_all(found[0].key, found[0].first_and_last) == "one firstlast");
    CHECK(show_all(found[1].key, found[1].source, found[1].first_and_last) == "two () ab");
  }
}

constexpr rz::rule<> test{"test"};
constexpr auto comparison =
    rz::grammar(test = rz::operators("a", rz::nonassoc(rz::op("<")), rz::postfix(rz::op("!"))));

TEST_CASE_TEMPLATE("an operator that does not associate is not offered twice", Engine,
                   PUSH_ENGINES) {
  rz::push_matcher<comparison, Engine> parser;
  parser.feed("a<a!");
  CHECK(parser.expected().is({"!", rz::end_of_input}));
}

constexpr rz::rule<> lines{"lines"};
constexpr auto logged = rz::grammar(
    blanks,
    lines = *(name >> ";").map_with([](auto& at, std::string_view text) { at.state += text; }));

TEST_CASE_TEMPLATE("actions run while input still arrives", Engine, rz::ll1, rz::slr1, rz::lr1) {
  std::string log;
  rz::push_parser<logged, Engine, std::string> parser(log);
  parser.feed("one; tw");
  CHECK(log == "one");
  parser.feed("o;");
  CHECK(log == "onetwo");
  CHECK(parser.finish());
}

}  // namespace
