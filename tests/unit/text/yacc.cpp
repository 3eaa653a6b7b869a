// Reading yacc and Bison files. tests/reference/bison_examples.py compares with Bison itself.
#include <razbor/text/read_yacc.hpp>
#include <razbor/text/to_text.hpp>
#include <doctest/doctest.h>
#include "reading.hpp"

namespace {

namespace rz = razbor;
constexpr rz::engine_kind lalr1 = rz::engine_kind::lalr1;

rz::any_grammar read(std::string_view text) { return testing::loaded(rz::read_yacc(text)); }

std::string rules_of(std::string_view text) {
  const std::string all = to_text(read(text));
  return all.substr(all.find("\n\n") + 2);
}

}  // namespace

TEST_CASE("code is passed over") {
  CHECK(rules_of(R"(%{ const char* s = "%}"; /* %} */ %}
    %union { struct { int i; } inner; }
    %define api.value.type {std::map<int, int>}
    %name-prefix="x"
    %token <std::vector<decltype(p->q)>> A 300 "the a", B _("the b")
    %%
    s[result] : "the a"[first] B { if (c == '}') { f("}\"", 1'000); } // }
                                 } %dprec 1 %merge <pick>
    %%
    unbalanced { ')") == "s = A B;\n");
  CHECK(rules_of("#line 1 \"x.y\"\n%%\ns: 'a' { <% } // \\\n } \n %> ;") == "s = \"a\";\n");
  CHECK(rules_of("%% s: '\\351'") == "s = \"é\";\n");
}

TEST_CASE("an action within a rule is an empty rule") {
  CHECK(rules_of("%% s: {} 'a' <int>{} {} ;") ==
        "s = <$@1> \"a\" <$@2>;\n<$@1> = %empty;\n<$@2> = %empty;\n");
  CHECK(!read("%% s: {} 'a' 'b' | 'a' 'c'").fits(lalr1));
}

TEST_CASE("rules join, the start rule comes first, and useless ones go") {
  CHECK(rules_of(R"(%start s %%
    lost: 'x'
    t: %empty ; | error '\n'
    s: t '\101' | endless only_here
    t: '\x42' "B"
    endless: endless 'x'
    only_here: ;)") == "s = t \"A\";\nt = %empty | %error \"\\n\" | \"B\" <\"B\">;\n");
}

TEST_CASE("precedence settles conflicts, and a parse reads the names of tokens") {
  const auto grammar = read(R"(%left "minus" %token N MINUS "minus" %precedence NEG %%
                               e: N | e MINUS e | "minus" e %prec NEG)");
  CHECK(grammar.parse_tree("MINUS N MINUS N MINUS N", lalr1).value().right_parse() ==
        std::vector<std::size_t>{1, 3, 1, 2, 1, 2});
  CHECK(!read("%precedence '+' %% e: 'a' | e '+' e").fits(lalr1));
}

TEST_CASE("an alternative can have no precedence") {
  CHECK(!read("%no-default-prec %left '+' %% e: 'n' | e '+' e").fits(lalr1));
  CHECK(read("%no-default-prec %left '+' %% e: 'n' | e '+' e %prec '+'").fits(lalr1));
  CHECK(!read("%left '+' %% e: 'n' | e '+' e %prec X").fits(lalr1));
}

TEST_CASE("the end token matches at the end, under any name") {
  for (const char* text :
       {"%token STOP 0 %% s: 'a' end; end: ';' | STOP",
        "%token STOP 0 \"\" %% s: 'a' end; end: ';' | STOP", "%% s: 'a' end; end: ';' | YYEOF"}) {
    CAPTURE(text);
    const auto grammar = read(text);
    CHECK(grammar.match("a", lalr1));
    CHECK(grammar.match("a;", lalr1));
    CHECK(!grammar.match("a a", lalr1));
  }
}

TEST_CASE("%expect settles exactly as many conflicts as it names") {
  const std::string rules = " %% s: 'i' s | 'i' s 'e' s | 'x'";
  CHECK(read("%expect 1" + rules).parse_tree("iixex", lalr1).value().left_parse() ==
        std::vector<std::size_t>{1, 2, 3, 3});
  CHECK(!read("%expect 2" + rules).fits(lalr1));
  CHECK(!read(rules).fits(lalr1));
}

TEST_CASE("a conflict in a state that precedence cuts off does not count") {
  const std::string rules = "%% top: one 'k' | 'k' 'k' twice; one: 'k'; twice: 'm' | 'm'";
  CHECK(read("%left 'k' " + rules).fits(lalr1));
  CHECK(!read("%right 'k' " + rules).fits(lalr1));
}

TEST_CASE("oddities that Bison takes") {
  CHECK(rules_of("%nterm unwritten %% s: 'k' | unwritten") == "s = \"k\";\n");
  CHECK(rules_of("%start s %start s %% s: 'k'") == "s = \"k\";\n");
  CHECK(rules_of(R"(%token K "one" %token K "two" %% s: "one" | "two")") == "s = K | \"two\";\n");
  CHECK(rules_of("%% s: 'k' { n <<% m; }") == "s = \"k\";\n");
}

TEST_CASE("a thousand long token names fit the lexer") {
  std::string names;
  for (int i = 0; i != 1000; ++i) names += " KEYWORD_" + std::to_string(i);
  CHECK(read("%token" + names + " %% s:" + names).match(names, lalr1));
}

TEST_CASE("what is wrong or not supported is named with its line") {
  const std::string cases[][2] = {
      {"", "1:1: expected %% and the rules, found end of input"},
      {"%%\n", "2:1: expected a rule"},

      {"%start a b %% a: b:", "1:10: a second start symbol is not supported"},
      {"%%\ns: %?{ ok } 'a'", "2:4: a semantic predicate %?{ } is not supported"},

      {"%% s: t", "1:7: t is undefined"},
      {"%token s %% s:", "1:13: s is a token, and cannot have a rule"},
      {"%start t %% s:", "1:8: the start symbol t has no rule"},
      {"%% s: s 'a'", "1:4: the start symbol s matches no finite input"},
      {"%left A %right A %% s:", "1:16: the precedence of `A` is declared twice"},
      {"%% s: %empty 'a'", "1:7: this alternative has %empty, but is not empty"},
      {"%% s: 'ab'", "1:7: a character literal holds exactly one byte"},
      {"%% s: '\\0'", "1:8: this escape is not"},
      {"%% s: /* 'a'", "1:7: this comment is never closed"},
      {"%% s: " + testing::repeated("{", 100000), "1:7: this block of code is never closed"},
      {"%% s: " + testing::repeated("'a'", 5000), "1:4: rule s has an alternative past the limit"},
      {"%% s: " + testing::repeated("|", 200000),
       "1:100006: this takes the grammar past the limit"},
  };
  for (const auto& [text, expected] : cases)
    CHECK(testing::placed(rz::read_yacc(text)).substr(0, expected.size()) == expected);
}
