// The worked examples of a compilers course: token patterns, searches and the rules of Lex.
#include <razbor/filter.hpp>
#include <doctest/doctest.h>
#include <initializer_list>
#include <string>
#include <string_view>
#include "lexemes.hpp"

namespace rz = razbor;
using testing::findings;

namespace {

constexpr auto c_string = rz::pattern(R"(\"([^"\\\n]|\\[nt\\"])*\")");
constexpr auto pascal_string = rz::pattern(R"('([^'\n]|'')*')");
constexpr auto hex_number = rz::pattern(R"((\$|0[xX])[0-9A-Fa-f]+)");
constexpr auto path = rz::pattern(R"([A-Z]:\\([^*|\\:"<>?/\n]+(\\[^*|\\:"<>?/\n]+)*)?)");
constexpr auto fasm_number = rz::pattern("[01]+[bB]|[0-7]+[oO]|[0-9][0-9A-Fa-f]*[hH]");
constexpr auto identifier = rz::pattern("[A-Za-z_][A-Za-z0-9_]*");
constexpr auto email = rz::pattern(R"([A-Za-z0-9.]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*)");

using texts = std::initializer_list<std::string_view>;

template <const auto& Pattern>
constexpr bool separates(texts valid, texts invalid) {
  for (const std::string_view text : valid)
    if (!rz::matches<Pattern>(text)) return false;
  for (const std::string_view text : invalid)
    if (rz::matches<Pattern>(text)) return false;
  return true;
}

#define CHECK_BOTH_WAYS(...)  \
  static_assert(__VA_ARGS__); \
  CHECK(__VA_ARGS__)

TEST_CASE("TK1 to TK7: whole-string matches") {
  CHECK_BOTH_WAYS(separates<c_string>(
      {R"("Hello, world!")", R"("This \"string\" is valid.")", R"("Hello\nworld\t!")",
       R"("Quotes are written this way: \\\".")", R"("")"},
      {R"("abc)", R"("a\q")", R"("a"b")", R"("a\")"}));
  CHECK_BOTH_WAYS(separates<pascal_string>({"'Hello, world!'", "'I don''t know.'", "''"},
                                           {"'don't'", "'abc", "'''"}));
  CHECK_BOTH_WAYS(separates<hex_number>({"$c001c0De", "0xCa5EFeED"}, {"$", "0x", "0xG1", "c001"}));
  CHECK_BOTH_WAYS(separates<path>(
      {R"(C:\Windows\winmine.exe)", R"(D:\WebServer\home\site.by\www\.htaccess)",
       R"(Z:\autoexec.bat)", R"(N:\testfile.)", R"(X:\testfile2)", R"(C:\)", R"(C:\a b)"},
      {"C:", R"(c:\a)", R"(C:\a\\b)", R"(C:\a?)", R"(C:\a\)"}));
  CHECK_BOTH_WAYS(separates<fasm_number>({"01101011B", "54212110o", "51245H", "0B8Ch"},
                                         {"B8Ch", "102b", "78o", "123"}));
  CHECK_BOTH_WAYS(separates<identifier>(
      {"abCde", "x0", "Y", "z_1", "test_value_is_here", "_", "__custom"}, {"0x", "a-b"}));
  CHECK_BOTH_WAYS(separates<email>(
      {"test@localhost", "user@example.org", "first.last@mail.example.org", "a.b.c@d-e-f.com"},
      {"@x", "a@", "a@b..c", "a@b.", "a_b@c"}));
}

constexpr auto arithmetic = rz::pattern("[0-9]+([-+*/][0-9]+)*");
constexpr auto path_without_blanks =
    rz::pattern(R"([A-Z]:\\([^*|\\:"<>?/\n ]+(\\[^*|\\:"<>?/\n ]+)*)?)");
constexpr auto shorter_first = rz::pattern("a|ab");

TEST_CASE("FA1 to FA6: leftmost, longest, not overlapping") {
  CHECK(findings<arithmetic>("x=12+3*;7--8/2") == "2:12+3 8:7 11:8/2");
  CHECK(findings<hex_number>("0x 0x1Fg $$a0") == "3:0x1F 10:$a0");
  CHECK(findings<path_without_blanks>(R"(see C:\a\b.txt or D:\x y)") == R"(4:C:\a\b.txt 18:D:\x)");
  CHECK(findings<fasm_number>("101b 1bh 78o 17o") == "0:101b 5:1bh 13:17o");
  CHECK(findings<email>("to a.b@c.d, x@y. @z") == "3:a.b@c.d 12:x@y");
  CHECK(findings<shorter_first>("abab") == "0:ab 2:ab");
  static_assert((*rz::find_all<hex_number>("0x 0x1Fg").begin()).span == rz::span{3, 7});
}

// Writes "<rule:text>", so text that the default rule copies stands outside the brackets.
struct show {
  char rule;
  enum { nothing_else, keep_three, join } then = nothing_else;

  template <bool Rejects>
  constexpr void operator()(rz::filter_context<rz::nothing, Rejects>& at) const {
    const char opening[] = {'<', rule, ':'};
    at.write({opening, sizeof opening});
    at.echo();
    at.write(">");
    if (then == keep_three) at.keep(3);
    if (then == join) at.join();
    if constexpr (Rejects) at.reject();
  }
};

constexpr auto rule(char number, std::string_view pattern) { return rz::on(pattern, show{number}); }

template <const auto& Filter>
std::string run(std::string_view text) {
  return rz::run_filter<Filter>(text).value();
}

constexpr auto lx1 =
    rz::filter(rule('1', "[0-9]+"), rule('2', "[-+]?[0-9]+"), rule('3', R"([-+]?[0-9]+\.[0-9]+)"));
constexpr auto lx2 = rz::filter(rule('1', "if"), rule('2', "int"), rule('3', "[a-z][a-z0-9]*"),
                                rule('4', R"("<")"), rule('5', R"("</")"));
constexpr auto lx3 = rz::filter(rule('1', "foo|bar*"));
constexpr auto lx4 = rz::filter(rule('1', "a{2,3}"));
constexpr auto lx14 =
    rz::filter(rule('1', "0[0-7]*"), rule('2', "[1-9][0-9]*"), rule('3', "0x[0-9A-Fa-f]+"),
               rule('4', R"("/*"([^*]|\*+[^*/])*\*+"/")"), rule('5', "[a-z]+"), rule('6', "[*/]"));

TEST_CASE("LX1 to LX4 and LX14: the longest match, then the earliest rule") {
  CHECK(run<lx1>("123") == "<1:123>");
  CHECK(run<lx1>("-123") == "<2:-123>");
  CHECK(run<lx1>("123.") == "<1:123>.");
  CHECK(run<lx1>("123.45") == "<3:123.45>");
  CHECK(run<lx2>("if<int</iff<in<int1") ==
        "<1:if><4:<><2:int><5:</><3:iff><4:<><3:in><4:<><3:int1>");
  CHECK(run<lx3>("barrbafoobarbar") == "<1:barr><1:ba><1:foo><1:bar><1:bar>");
  CHECK(run<lx4>("aaaaaaa") == "<1:aaa><1:aaa>a");
  CHECK(run<lx14>("007/19*0x1F/***/0x") == "<1:007><6:/><2:19><6:*><3:0x1F><4:/***/><1:0><5:x>");
}

constexpr auto lx5 = rz::filter(rule('1', "ab/cd"), rule('2', "abc"), rule('3', "[a-z]"));
constexpr auto lx6 = rz::filter(rule('1', R"([0-9]+/\.\.)"), rule('2', R"([0-9]+\.[0-9]*)"),
                                rule('3', R"(\.\.)"), rule('4', "[0-9]+"));
constexpr auto lx7 = rz::filter(rule('1', "^a"), rule('2', "a$"), rule('3', "a"));

TEST_CASE("LX5 to LX7: trailing context and anchors") {
  CHECK(run<lx5>("abcd") == "<1:ab><3:c><3:d>");
  CHECK(run<lx5>("abce") == "<2:abc><3:e>");
  CHECK(run<lx6>("1..2") == "<1:1><3:..><4:2>");
  CHECK(run<lx6>("1.2") == "<2:1.2>");
  // Flex gives the last `a` to rule 3, as its `$` does not match at the end of the input.
  CHECK(run<lx7>("aaa\na\naa") == "<1:a><3:a><2:a>\n<2:a>\n<1:a><2:a>");
  CHECK(run<lx7>("aa ") == "<1:a><3:a> ");
}

constexpr auto lx8 = rz::filter(rule('1', "frob").rejecting(), rule('2', R"([^ \t\n]+)"));
constexpr auto lx9 = rz::filter(rule('1', "a").rejecting(), rule('2', "ab").rejecting(),
                                rule('3', "abc").rejecting());
constexpr auto lx10 = rz::filter(rz::on("foobar", show{'1', show::keep_three}),
                                 rz::on("x-", show{'2', show::join}), rule('3', "[a-z]+"));

TEST_CASE("LX8 to LX10: REJECT, yyless and yymore") {
  CHECK(run<lx8>("frob frobs") == "<1:frob><2:frob> <2:frobs>");
  CHECK(run<lx9>("abc") == "<3:abc><2:ab><1:a>abc");
  CHECK(run<lx10>("foobar") == "<1:foobar><3:bar>");
  CHECK(run<lx10>("x-ray") == "<2:x-><3:x-ray>");
}

constexpr auto lx11(rz::mode quoted) {
  return rz::filter(rule('1', R"("<")").begin(quoted),
                    rule('2', R"(">")").in(quoted).begin(rz::initial_mode), rule('3', "a"),
                    rule('4', "[ab]").in(quoted));
}
constexpr auto lx11s = lx11(rz::inclusive_mode("Q"));
constexpr auto lx11x = lx11(rz::exclusive_mode("Q"));

constexpr auto comment = rz::exclusive_mode("C");
constexpr auto lx12 = rz::filter(rz::skip(R"("/*")").begin(comment),
                                 rz::skip(R"("*/")").in(comment).begin(rz::initial_mode),
                                 rz::skip(R"(.|\n)").in(comment));

TEST_CASE("LX11 and LX12: start conditions") {
  CHECK(run<lx11s>("b<ab>a") == "b<1:<><3:a><4:b><2:>><3:a>");
  CHECK(run<lx11x>("b<ab>a") == "b<1:<><4:a><4:b><2:>><3:a>");
  CHECK(run<lx12>("a/* x\ny */b/***/c") == "abc");
  CHECK(run<lx12>("a/*/b*/c/*d") == "ac");
}

struct counts {
  std::size_t lines = 0, words = 0, characters = 0;
  bool operator==(const counts&) const = default;
};

constexpr auto lx13 =
    rz::filter(rz::on(R"([^ \t\n]+)",
                      [](auto& at) { ++at.state.words, at.state.characters += at.text.size(); }),
               rz::on(R"(\n)", [](auto& at) { ++at.state.lines, ++at.state.characters; }),
               rz::on(".", [](auto& at) { ++at.state.characters; }));

counts count(std::string_view text) {
  counts total;
  return rz::run_filter_with<lx13>(text, total) ? total : counts{};
}

TEST_CASE("LX13: word count") {
  CHECK(count("one two\n  three\tfour\n") == counts{2, 4, 21});
  CHECK(count("a b") == counts{0, 2, 3});
}

}  // namespace
