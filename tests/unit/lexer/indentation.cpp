// Newline, indent and dedent. ../../reference/python_tokenize.py compares them with Python's.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <functional>
#include <string>
#include <string_view>
#include "lexemes.hpp"

namespace rz = razbor;
using testing::leaves;

namespace {

constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto copy = [](std::string_view text) { return std::string(text); };
constexpr auto no_text = [] { return std::string(); };
constexpr rz::rule<std::string> block{"block"}, statement{"statement"}, ending{"ending"};

constexpr auto outline = rz::grammar(
    rz::indentation(), rz::skip(R"(#[^\r\n]*)"), rz::skip(R"(\\(\r\n?|\n))").joins_lines(),
    block = (*statement).fold(no_text, std::plus{}),
    statement =
        (name.map(copy) >> -("(" >> *name >> ")").map([](auto&&) {}) >> ending).map(std::plus{}),
    ending = rz::newline.map([] { return std::string(";"); }) |
             (":" >> rz::newline >> rz::indent >> block >> rz::dedent).map([](std::string inner) {
               return '{' + inner + '}';
             }));

std::string with_line_ends(std::string_view text, std::string_view line_end) {
  std::string changed;
  for (const char& c : text) changed += c == '\n' ? line_end : std::string_view(&c, 1);
  return changed;
}

TEST_CASE_TEMPLATE("blocks, with every kind of line end", Engine, ALL_ENGINES) {
  const std::string_view cases[][2] = {
      {"", ""},
      {"\n  \n# note", ""},
      {"a\nb", "a;b;"},
      {"a:\n  b:\n     c\n  d\ne\n", "a{b{c;}d;}e;"},
      {"a:\n b:\n  c", "a{b{c;}}"},
      {"a:\n b:\n  c\nd\n   ", "a{b{c;}}d;"},
      {"a:\n\tb:\n\t  c\n\td\n", "a{b{c;}d;}"},
      {"a:  # note\n\n# note\n    b\n  # note\n        \n    c # note", "a{b;c;}"},
      {"a:\n  b(\nx\n      y # note\n )\n  c\n", "a{b;c;}"},
      {"a:\n  b \\\n(x)\n  c\n", "a{b;c;}"},
      {"\uFEFFa:\n b\n", "a{b;}"}};
  for (const auto& known : cases)
    for (const std::string_view line_end : {"\n", "\r\n", "\r"}) {
      const std::string text = with_line_ends(known[0], line_end);
      CAPTURE(text);
      const auto parsed = rz::parse<outline, Engine>(text);
      CHECK((parsed ? parsed.value() : parsed.error().message()) == std::string(known[1]));
      if (parsed) CHECK(leaves(rz::parse_tree<outline, Engine>(text).value()) == text);
    }
  static_assert(rz::match<outline, Engine>("a:\n b\nc"));
}

TEST_CASE_TEMPLATE("errors of indentation", Engine, ALL_ENGINES) {
  const auto error = [](std::string_view text) { return rz::parse<outline, Engine>(text).error(); };
  const rz::error between = error("a:\r    b\r  c\r");
  CHECK(between.kind == rz::error_kind::bad_indentation);
  CHECK(rz::location{between.line, between.column} == rz::location{3, 3});
  CHECK(error("a:\n\tb\n        c\n").kind == rz::error_kind::bad_indentation);
  CHECK(error("a\n b\n").message() == "expected name or end of input, found indent");
  CHECK(error(" a\n").offset == 1);
  CHECK(error("a:\nb\n").message() == "expected indent, found name `b`");
  CHECK(error("a(\nb\n").message() == "expected name or `)`, found end of input");
  CHECK(error("a:\n b\n ?").offset == 7);
}

TEST_CASE("deep indentation") {
  std::string text;
  for (std::size_t depth = 0; depth != 100; ++depth) text += std::string(depth, ' ') + "a:\n";
  text += std::string(100, ' ') + "b\nc";
  CHECK(rz::parse<outline>(text).value().ends_with("b;" + std::string(100, '}') + "c;"));
}

constexpr rz::rule<> lines{"lines"}, nest{"nest"};
constexpr auto long_brackets =
    rz::grammar(rz::indentation("()<>"), lines = *(nest >> rz::newline),
                nest = name | "<=" | "()" | "#(" >> *nest >> ")" | "<" >> *nest >> ">");
static_assert(rz::match<long_brackets>("#(a\n b)\n<#(a)\n b>\n<=\n()\na\n"));

constexpr auto angles = rz::lexer(name, "<", ">", "(", ")", rz::indentation("<>"));

TEST_CASE("the lexer alone, with brackets of one's choice") {
  CHECK(testing::lexemes<angles>("<\n a>(\r\n )") ==
        "< name:a > ( newline:\r\n indent ) newline dedent");
  CHECK(testing::lexemes<angles>("a\n  b\n c\nd") ==
        "name:a newline:\n indent name:b newline:\n ? name:c newline:\n dedent name:d newline");
}

constexpr auto item = rz::token("item", R"(-[^\r\n]*)").contextual();
constexpr auto footer = rz::token("footer", R"(=[^\r\n]*)").contextual();
constexpr rz::rule<> section{"section"};
constexpr auto list =
    rz::grammar(rz::indentation(), section = name >> rz::newline >> rz::indent >> item >>
                                             rz::newline >> rz::dedent >> footer >> rz::newline);

TEST_CASE_TEMPLATE("a contextual token can follow indent and dedent", Engine, ALL_ENGINES) {
  CHECK(rz::match<list, Engine>("a\n  - b\n= c\n"));
}

constexpr rz::rule<> file{"file"}, entry{"entry"}, suite{"suite"};
constexpr auto blocks =
    rz::grammar(rz::indentation(), rz::skip("#.*"), rz::skip(R"(\{[^}]*\})").joins_lines(),
                file = *entry, entry = name >> rz::newline | ":" >> rz::newline >> suite,
                suite = rz::indent >> +entry >> rz::dedent);

TEST_CASE("blanks after a comment that joins lines are no margin") {
  CHECK(rz::match<blocks>("a\n{ one\ntwo }  b\n"));
  CHECK(rz::match<blocks>(":\n {}  a\n b\n"));
}

TEST_CASE_TEMPLATE("a block's node ends at its last token with text", Engine, rz::descent,
                   rz::lalr1) {
  const std::string_view text = ":\n  :\n    a\n\n# about b\nb # last";
  const rz::tree parsed = rz::parse_tree<blocks, Engine>(text).value();
  std::vector<std::string_view> texts;
  std::string leaves;
  for (std::size_t i = 0; i != parsed.size(); ++i) {
    if (parsed[i].is_rule() && parsed[i].name() != "file") texts.push_back(parsed[i].text());
    if (!parsed[i].is_rule()) leaves += parsed[i].text();
  }
  CHECK(texts == std::vector<std::string_view>{":\n  :\n    a\n", ":\n    a\n", ":\n    a\n", "a\n",
                                               "a\n", "b"});
  CHECK(leaves == text);
}

}  // namespace
