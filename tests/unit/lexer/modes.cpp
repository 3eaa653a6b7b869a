// Lexing that depends on what came before, inside grammars: modes and contextual tokens.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <functional>
#include <string>
#include <string_view>
#include "lexemes.hpp"

namespace rz = razbor;
using testing::leaves;
using testing::lexemes;

namespace {

constexpr auto quoted = rz::exclusive_mode("quoted");
constexpr auto copy = [](std::string_view text) { return std::string(text); };
constexpr auto no_text = [] { return std::string(); };
constexpr auto closing_brace = rz::lit("}").pop();
constexpr rz::rule<std::string> sum{"sum"}, atom{"atom"}, piece{"piece"};

// A name stands for itself in angle brackets, and + joins.
constexpr auto interpolation =
    rz::grammar(rz::skip(" +"), sum = (sum >> "+" >> atom).map(std::plus{}) | atom,
                atom = rz::token("name", "[a-z]+").map([](std::string_view name) {
                  return '<' + std::string(name) + '>';
                }) | rz::lit("{").push(rz::initial_mode) >> sum >> closing_brace |
                       rz::lit("\"").push(quoted) >> (*piece).fold(no_text, std::plus{}) >>
                           rz::lit("\"").in(quoted).pop(),
                piece = rz::token("text", R"([^"$]+|\$)").in(quoted).map(copy) |
                        rz::lit("${").in(quoted).push(rz::initial_mode) >> sum >> closing_brace);

TEST_CASE_TEMPLATE("string interpolation", Engine, ALL_ENGINES) {
  const auto value = [](std::string_view text) {
    const auto parsed = rz::parse<interpolation, Engine>(text);
    return parsed ? parsed.value()
                  : std::to_string(parsed.error().offset) + ": " + parsed.error().message();
  };
  CHECK(value(R"("")") == "");
  CHECK(value(R"( " a + b " + c )") == " a + b <c>");
  CHECK(value(R"("a ${ b + "c${d}}" } $e {")") == "a <b>c<d>} $e {");
  CHECK(value(R"("${ {a} + {{b}} } c")") == "<a><b> c");
  CHECK(value(R"("a ${})") == "5: expected name, `{` or `\"`, found `}`");
  CHECK(value(R"("a ${b} c)") == "9: expected `\"`, text or `${`, found end of input");
  CHECK(value("a }") == "2: expected `+` or end of input, found `}`");

  std::string deep = "x";
  for (int i = 0; i != 150; ++i) deep = "\"${" + deep + "}\"";
  CHECK(value(deep) == "<x>");

  const std::string_view text = R"( "a ${ b + " c " } d" )";
  CHECK(leaves(rz::parse_tree<interpolation, Engine>(text).value()) == text);
  static_assert(rz::match<interpolation, Engine>(R"("a ${ "${b}" } c")"));
  static_assert(rz::match<interpolation, Engine>(R"("a ${ b")").error().offset == 7);
}

constexpr auto raw = rz::exclusive_mode("raw");
constexpr auto open_raw = rz::lit("<").push(raw);
constexpr auto raw_text = rz::token("raw text", "[^>]+").in(raw);
constexpr auto close_raw = rz::lit(">").in(raw).pop();
constexpr rz::rule<std::string> start{"start"};
constexpr auto backtracking =
    rz::grammar(rz::skip(" +"), start = (open_raw >> raw_text >> close_raw >> "!").map(copy) ||
                                        (rz::followed_by(open_raw >> raw_text) >>
                                         rz::text(open_raw >> raw_text >> close_raw) >> "?")
                                            .map(copy));

TEST_CASE_TEMPLATE("backtracking and lookahead restore the mode", Engine, BACKTRACKING_ENGINES) {
  CHECK(rz::parse<backtracking, Engine>("< a! > !").value() == " a! ");
  CHECK(rz::parse<backtracking, Engine>("< a! > ?").value() == "< a! >");
  CHECK(rz::parse<backtracking, Engine>("< a! ?").error().offset == 6);
}

constexpr auto comment = rz::exclusive_mode("comment");
constexpr auto nested_comments =
    rz::lexer(rz::token("word", "[a-z]+"), rz::skip(R"("/*")").in(rz::every_mode).push(comment),
              rz::skip(R"("*/")").in(comment).pop(), rz::skip("(?s:.)").in(comment), rz::skip(" "),
              rz::lit(")").pop());

TEST_CASE("skipped tokens change modes too") {
  CHECK(lexemes<nested_comments>("a /* b /* c */ d */ e") == "word:a word:e");
  CHECK(lexemes<nested_comments>("a */") == "word:a ?:* ?:/");
}

TEST_CASE("a pop with nothing pushed leads to the initial mode") {
  CHECK(lexemes<nested_comments>(")) a") == ") ) word:a");
}

constexpr auto key = rz::token("key", "[a-z]+");
constexpr auto rest_of_line = rz::token("rest of line", R"([^ \n][^\n]*)").contextual();
constexpr auto shebang = rz::token("shebang", R"(#![^\n]*\n)").contextual();
constexpr auto settings = rz::grammar(
    rz::skip(" +"),
    start = -rz::text(shebang).map([](std::string_view) {}) >>
            (*(key >> "=" >> rest_of_line >> "\n"))
                .fold(no_text, [](std::string all, std::string_view name, std::string_view value) {
                  return all.append(name).append("(").append(value).append(")");
                }));

TEST_CASE_TEMPLATE("a contextual token competes only where it can follow", Engine, ALL_ENGINES) {
  CHECK(rz::parse<settings, Engine>("a = b = c\nd=1\n").value() == "a(b = c)d(1)");
  CHECK(rz::parse<settings, Engine>("#!x\na = #!y\n").value() == "a(#!y)");
  const auto late = rz::parse<settings, Engine>("a = 1\n#!x\n");
  CHECK(late.error().kind == rz::error_kind::unreadable_token);
  CHECK(late.error().offset == 6);
  // Other tokens still compete, and `key` is mentioned first.
  CHECK(rz::parse<settings, Engine>("a = b\n").error().message() ==
        "expected rest of line, found key `b`");
}

TEST_CASE("a grammar's own lexer knows its contexts") {
  CHECK(lexemes<settings>("a = = b") == "key:a = rest of line:= b");
}

}  // namespace
