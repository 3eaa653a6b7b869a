// What bad input gives: kinds, positions and messages.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;
using namespace std::string_view_literals;
using rz::error_kind;

namespace {

constexpr rz::rule<> list{"list"}, item{"item"};

// clang-format off
constexpr auto lists = rz::grammar(rz::skip(R"([ \t\r\n]+)"),
    list = "[" >> -(item % ",") >> "]",
    item = list | rz::token("number", "[0-9]+").as<short>() | rz::token("string", "'[^']*'")
         | rz::nocase("null"));
// clang-format on

template <class Engine>
rz::error error_in(std::string_view text) {
  return rz::parse<lists, Engine>(text).error();
}

template <class Engine>
std::string place(std::string_view text) {
  const rz::error found = error_in<Engine>(text);
  return show_all(found.offset, found.line, found.column);
}

}  // namespace

TEST_CASE_TEMPLATE("an error says what was found and what could have come", Engine, ALL_ENGINES) {
  const auto message = [](std::string_view text) {
    return outcome(rz::parse<lists, Engine>(text));
  };
  CHECK(message("[NuLL, 1]") == "ok");
  CHECK(message({}) == "1:1: expected `[`, found end of input");
  CHECK(message("[1 2]") == "1:4: expected `,` or `]`, found number `2`");
  CHECK(message("[1,]") == "1:4: expected `[`, number, string or `null`, found `]`");
  CHECK(message("[] ]") == "1:4: expected end of input, found `]`");
  CHECK(message("[1  ") == "1:5: expected `,` or `]`, found end of input");
  CHECK(error_in<Engine>("[,").expected().is({"[", "]", "number", "string", "null"}));
  CHECK(error_in<Engine>("[1 'two'").found() == "'two'");
  CHECK(error_in<Engine>("[1").found() == "");
}

TEST_CASE_TEMPLATE("each kind of error is at the start of its token", Engine, ALL_ENGINES) {
  const struct {
    std::string_view text;
    error_kind kind;
    std::size_t offset;
  } cases[] = {
      {"[1 2]", error_kind::unexpected_token, 3},
      {"[1, ", error_kind::unexpected_end, 4},
      {"[1, ?]", error_kind::unreadable_token, 4},
      {"[1, nul]", error_kind::unreadable_token, 4},
      {"[1, 'open", error_kind::unreadable_token, 4},
      {"[]\0"sv, error_kind::unreadable_token, 2},
      {"[1, \xFF]", error_kind::invalid_encoding, 4},
      {"[1, 'a\xC3']", error_kind::invalid_encoding, 4},
      {"[1, 32768]", error_kind::invalid_number, 4},
      {"[1, 32768 ?", error_kind::invalid_number, 4},
      {"[1 32768]", error_kind::unexpected_token, 3},
  };
  for (const auto& [text, kind, offset] : cases) {
    INFO(std::string(text));
    const auto parsed = rz::parse<lists, Engine>(text);
    REQUIRE(parsed.errors().size() == 1);
    CHECK(parsed.errors().front().kind == kind);
    CHECK(parsed.error().offset == offset);
  }
  CHECK(rz::parse<lists, Engine>("['\0']"sv).errors().empty());
}

TEST_CASE_TEMPLATE("lines end at LF, CRLF or CR, and columns count code points", Engine,
                   ALL_ENGINES) {
  CHECK(place<Engine>("[\n\n ?") == "4 3 2");
  CHECK(place<Engine>("[\r\n\r\n ?") == "6 3 2");
  CHECK(place<Engine>("[\r\r ?") == "4 3 2");
  CHECK(place<Engine>("[\n\r\t?") == "4 3 2");
  CHECK(place<Engine>("[\r") == "2 2 1");
  CHECK(place<Engine>("['é€😀' ?") == "13 1 8");
  CHECK(place<Engine>("['é\né' ?") == "9 2 4");
}

TEST_CASE_TEMPLATE("only a leading byte-order mark is skipped", Engine, ALL_ENGINES) {
  CHECK(rz::parse<lists, Engine>("\uFEFF[]"));
  CHECK(place<Engine>("\uFEFF") == "3 1 1");
  CHECK(place<Engine>("\uFEFF[?") == "4 1 2");
  CHECK(place<Engine>("\uFEFF\uFEFF[]") == "3 1 1");
  CHECK(place<Engine>(" \uFEFF[]") == "1 1 2");
}

TEST_CASE("a message is one short line that cannot steer a terminal") {
  const auto ending = [](std::string_view text) {
    const std::string message = error_in<rz::descent>(text).message();
    return message.substr(message.rfind('`', message.size() - 2));
  };
  CHECK(ending("[1 '\x1B[2J\r\n\t\x7F'") == R"(`'\x1B[2J\r\n\t\x7F'`)");
  CHECK(ending("[1 '\0é\xC2\x9B'"sv) == R"(`'\x00é\u{9B}'`)");
  CHECK(ending("[\x07") == R"(`\x07`)");
  CHECK(error_in<rz::descent>("[\xFF").message().find(R"(\xFF)") != std::string::npos);

  // The input is gone by the time that the error is read.
  const rz::error clipped = error_in<rz::descent>("[1 '" + repeat("é", 5000) + "'");
  CHECK(clipped.message().size() < 200);
  CHECK(clipped.found() == '\'' + repeat("é", 63));
}

TEST_CASE("a long token that failed earlier is not blamed for a later fault") {
  static constexpr auto letters = rz::token("name", "[a-z]+");
  static constexpr auto tags = rz::grammar(
      rz::skip("[ \n]"),
      rz::rule<>{"all"} = *(letters >> -("<" >> letters) >> ";" | rz::token("tag", "<[^>]+>")));
  CHECK(testing::outcome(rz::match<tags>("a < b;\nc;\nd e;\nf;")) ==
        "3:3: expected `<` or `;`, found name `e`");
}
