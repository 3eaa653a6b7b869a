// The lexer alone, and the user's own tokens as the input of a parser.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <forward_list>
#include <functional>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>
#include "lexemes.hpp"

namespace rz = razbor;
using namespace std::string_view_literals;
using testing::leaves;
using testing::lexemes;

namespace {

constexpr auto name = rz::token("name", "[A-Za-z_][A-Za-z0-9_]*");
constexpr auto number = rz::token("number", R"([0-9]+(\.[0-9]+)?)");
constexpr auto language =
    rz::lexer(name, number, "if", "interface_a", "interface_b", rz::nocase("Select"),
              rz::nocase("end_procedure"), rz::nocase("если"), "<", "<=", "<<=", "\0",
              rz::token("string", R"('[^'\n]*')"), rz::skip(R"([ \r\n]+)"));

using token_range = decltype(rz::tokenize<language>(""));
static_assert(std::ranges::forward_range<token_range>);

constexpr bool reads_kind_text_and_span() {
  const auto tokens = rz::tokenize<language>(" if x1<=2.5 ?");
  const rz::lexeme expected[] = {{rz::kind_of<language>("if"), "if", {1, 3}},
                                 {rz::kind_of<language>(name), "x1", {4, 6}},
                                 {rz::kind_of<language>("<="), "<=", {6, 8}},
                                 {rz::kind_of<language>(number), "2.5", {8, 11}},
                                 {rz::unreadable, "?", {12, 13}}};
  auto next = tokens.begin();
  for (const rz::lexeme& wanted : expected) {
    const rz::lexeme got = *next++;
    if (got.kind != wanted.kind || got.text != wanted.text || got.span != wanted.span) return false;
  }
  return next == tokens.end() && tokens.first_error()->offset == 12;
}

TEST_CASE("kind, text and span, at compile time and at run time") {
  static_assert(reads_kind_text_and_span());
  CHECK(reads_kind_text_and_span());
  CHECK(rz::name_of<language>(rz::kind_of<language>(rz::nocase("Select"))) == "Select");
  CHECK(rz::name_of<language>(1000).empty());
}

TEST_CASE("the longest match wins, then a literal") {
  CHECK(lexemes<language>("if iff i IF") == "if name:iff name:i name:IF");
  CHECK(lexemes<language>("interface_b interface_c interface_ interface_a") ==
        "interface_b name:interface_c name:interface_ interface_a");
  CHECK(lexemes<language>("<<<=<=1.") == "< <<= <= number:1 ?:.");
}

constexpr auto greek = rz::lexer(rz::nocase("τέλος"), rz::nocase("ΦΩΣ"));
static_assert(rz::matches<greek>("ΤΈΛΟΣ") && rz::matches<greek>("φως"));

TEST_CASE("nocase") {
  CHECK(lexemes<language>("SELECT select selects") == "Select:SELECT Select:select name:selects");
  CHECK(lexemes<language>("END_procedurE ЕсЛи") == "end_procedure:END_procedurE если:ЕсЛи");
}

TEST_CASE("empty input, NUL and byte-order marks") {
  CHECK(lexemes<language>({}) == "");
  CHECK(lexemes<language>(" \n") == "");
  CHECK(lexemes<language>("a\0b"sv) == "name:a \0 name:b"sv);
  CHECK(lexemes<language>("\uFEFFif\uFEFF") == "if ?:\uFEFF");
}

TEST_CASE("nothing is read past the end") {
  const std::string_view text = "interface_a 'я€😀 long enough for a vector to be used' если 1.5";
  for (std::size_t size = 0; size <= text.size(); ++size) {
    // An exact allocation shows a stray read to AddressSanitizer.
    const std::vector<char> exact(text.data(), text.data() + size);
    CHECK(lexemes<language>({exact.data(), size}) == lexemes<language>(text.substr(0, size)));
  }
}

TEST_CASE("unreadable text is passed over a character at a time, and explained on request") {
  CHECK(lexemes<language>("я\xFF'a") == "?:я ?:\xFF ?:' name:a");
  CHECK_FALSE(rz::tokenize<language>("a 'b'").first_error());
  const auto unfinished = rz::tokenize<language>("a\r\nb\r'я' 'c").first_error().value();
  CHECK(unfinished.kind == rz::error_kind::unreadable_token);
  CHECK(rz::location{unfinished.line, unfinished.column} == rz::location{3, 5});
  const auto malformed = rz::tokenize<language>("'a\xFF'").first_error().value();
  CHECK(malformed.kind == rz::error_kind::invalid_encoding);
  CHECK(malformed.message().find("not valid UTF-8 at 1:3") != std::string::npos);
}

// A digit, a colon and that many bytes.
constexpr std::size_t counted_length(std::string_view rest) {
  const auto length = static_cast<std::size_t>(rest[0] - '0') + 2;
  return rest[0] == '0' ? 0 : length <= rest.size() ? length : rz::malformed_token;
}
constexpr auto counted =
    rz::lexer(rz::token("counted", "[0-9]:", counted_length), number, ":", rz::bytes);

TEST_CASE("a token that a function matches") {
  CHECK(lexemes<counted>("2:\xFF:120:") == "counted:2:\xFF: number:120 :");
  CHECK(lexemes<counted>("0:1") == "number:0 : number:1");
  CHECK(rz::tokenize<counted>(":5:ab").first_error().value().offset == 1);
}

constexpr auto integer = rz::token("integer").as<int>();
constexpr rz::rule<int> difference{"difference"}, atom{"atom"};
constexpr auto arithmetic =
    rz::grammar(difference = (difference >> "-" >> atom).map(std::minus{}) | atom,
                atom = integer | "(" >> difference >> ")");

struct own_token {
  rz::token_kind kind;
  rz::span span;
};

// Each digit is an integer, and the letter m is a minus.
constexpr std::vector<own_token> own_lexer(std::string_view text) {
  std::vector<own_token> tokens;
  for (std::size_t i = 0; i != text.size(); ++i) {
    const char c = text[i];
    if (c == ' ') continue;
    tokens.push_back({c >= '0' && c <= '9' ? rz::kind_of<arithmetic>(integer)
                      : c == 'm'           ? rz::kind_of<arithmetic>("-")
                      : c == '('           ? rz::kind_of<arithmetic>("(")
                      : c == ')'           ? rz::kind_of<arithmetic>(")")
                                           : 999,
                      {i, i + 1}});
  }
  return tokens;
}

TEST_CASE_TEMPLATE("the user's own tokens feed a parser", Engine, ALL_ENGINES) {
  constexpr auto parse = [](std::string_view text) {
    return rz::parse<arithmetic, Engine>(rz::token_input(text, own_lexer(text)));
  };
  static_assert(parse("9 m (4 m 2) m 1").value() == 6);
  CHECK(parse("9 m (4 m 2) m 1").value() == 6);
  CHECK(parse("1 23").error().message() == "expected `-` or end of input, found integer `2`");
  CHECK(parse("(1 ").error().kind == rz::error_kind::unexpected_end);
  CHECK(parse({}).error().kind == rz::error_kind::unexpected_end);
  CHECK(parse("1 m ?").error().kind == rz::error_kind::unreadable_token);
  CHECK(parse("1 m ?").error().offset == 4);

  const std::string_view text = " 1 m (2) ";
  CHECK(
      leaves(rz::parse_tree<arithmetic, Engine>(rz::token_input(text, own_lexer(text))).value()) ==
      text);
  CHECK(rz::parse<arithmetic, Engine>(rz::token_input("1", own_lexer("  1"))).error().kind ==
        rz::error_kind::unreadable_token);
}

constexpr rz::rule<std::vector<std::string_view>> names{"names"};
constexpr auto name_list = rz::grammar(rz::skip(" +"), names = name % ",");

TEST_CASE("any forward range of tokens will do") {
  const std::string_view text = "a, b ,c";
  CHECK(rz::parse<name_list>(rz::token_input(text, rz::tokenize<name_list>(text))).value() ==
        std::vector{"a"sv, "b"sv, "c"sv});
  const std::forward_list<own_token> listed{{rz::kind_of<name_list>(name), {0, 4}}};
  CHECK(rz::parse<name_list>(rz::token_input(text, listed)).value() == std::vector{"a, b"sv});
}

}  // namespace
