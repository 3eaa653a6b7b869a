// Porting a yacc file with its flex file. tests/extended/ compares with flex and Bison themselves.
#include <razbor/text/port_yacc.hpp>
#include <doctest/doctest.h>
#include "reading.hpp"

namespace {

namespace rz = razbor;
constexpr rz::engine_kind lalr1 = rz::engine_kind::lalr1;
constexpr std::string_view words = "%token JUNK WORD\n%%\ns: WORD | s ',' WORD { $$ = $1 + $3; }\n";

rz::yacc_port ported(std::string_view parser, std::optional<std::string_view> scanner = {}) {
  const auto outcome = rz::port_yacc(parser, scanner);
  REQUIRE(testing::placed(outcome) == "accepted");
  return outcome.value();
}

// The places of the notes that say that the language has changed.
std::string changes(const rz::yacc_port& port) {
  std::string places;
  for (const rz::port_note& each : port.notes)
    if (each.changes_language)
      places += (each.is_in_scanner ? "l" : "y") + std::to_string(each.line) + " ";
  return places;
}

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("the scanner's order decides ties, and actions stay as comments") {
  const auto port = ported(words, "%%\n[a-z]* return WORD;\n, return ',';\n. return JUNK;\n");
  CHECK(port.grammar.match("a,bc", lalr1));
  CHECK(!port.grammar.match("a,1", lalr1));
  CHECK(!port.grammar.match("a,", lalr1));
  CHECK(changes(port) == "");
  CHECK(has(port.cpp, "$$ = $1 + $3;"));
  CHECK(has(port.cpp, "rz::bytes"));
  CHECK(!ported(words, "%%\n. return JUNK;\n[a-z]+ return WORD;\n").grammar.match("a", lalr1));
}

TEST_CASE("start conditions become modes") {
  const auto port = ported(words, R"flex(%x NOTE
%%
"(" BEGIN(NOTE);
<NOTE>{
  ")" BEGIN(INITIAL);
  . ;
}
[a-z]+ return WORD;
. return yytext[0];
)flex");
  CHECK(port.grammar.match("a(, b!),c", lalr1));
  CHECK(!port.grammar.match("a(,)c", lalr1));
  CHECK(changes(port) == "");
}

TEST_CASE("what is left out is listed by line") {
  const auto port = ported("%token WORD\n%%\ns: WORD\n| s WORD { YYABORT; }\n",
                           "%%\n[a-z]+ return WORD;\nA+ { yyless(1); return WORD; }\nB REJECT;\n");
  CHECK(changes(port) == "y4 l3 l4 ");
  CHECK(has(port.cpp, "Scanner, line 3: "));
}

TEST_CASE("the port has the engine and the conflicts of its file") {
  const std::string rules = "%% s: 'i' s | 'i' s 'e' s | 'x'";
  const auto unexpected = ported(rules);
  CHECK(!unexpected.grammar.fits(lalr1));
  CHECK(unexpected.settled.match("iixex", lalr1));
  CHECK(has(unexpected.cpp, "rz::expect(1"));
  CHECK(has(unexpected.cpp, "engine = rz::lalr1"));
  CHECK(has(ported("%glr-parser " + rules).cpp, "engine = rz::glr"));
  for (const std::string type : {"ielr", "canonical-lr"})
    CHECK(has(ported("%define lr.type " + type + " " + rules).cpp, "engine = rz::lr1"));
}

TEST_CASE("a broken flex file is refused with its line") {
  const std::string cases[][2] = {
      {"", "1:1: expected %% and the rules"},
      {"D a\nD b\n%%\n", "2:1: D is defined twice"},
      {"%%\n<NOWHERE>a ;\n", "2:2: this start condition is undeclared"},
      {"%x M\n%%\n<M>{\na ;\n", "3:1: this scope is never closed"},
      {"%%\n[a ;\n", "2:1: this class is never closed"},
      {"%%\n\"a ;\n", "2:1: this quote is never closed"},
      {"%%\na { f(;\n", "2:3: this action is never closed"},
      {"%%\na |\n", "2:1: no rule follows"},
  };
  for (const auto& [text, expected] : cases)
    CHECK(testing::placed(rz::port_yacc(words, text)).substr(0, expected.size()) == expected);
}
