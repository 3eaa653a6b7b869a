// Regular expressions and ABNF in the notation, ABNF as a grammar, and the mistakes in both.
#include <razbor/questions.hpp>
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include "reading.hpp"

namespace {

namespace rz = razbor;

constexpr std::string_view written = R"ebnf(%define digit = %abnf "d = DIGIT\n" "d";
%skip %regex /\/\*.*?\*\/| /;
%token path = %regex "[a-z]+(?:/[a-z]+)*\\b";
%token number = /{digit}+/;

all = {path | number};
)ebnf";

TEST_CASE("the notation reads and writes both dialects") {
  const rz::any_grammar grammar = testing::loaded(rz::read_grammar(written));
  CHECK(rz::to_text(grammar) == written);
  CHECK(to_sexpr(grammar.parse_tree("a/b /* c */ 12 /**/").value()) ==
        R"((all (path "a/b") (number "12")))");
  const std::string code = rz::to_cpp(grammar);
  for (const char* const part :
       {"#include <razbor/regex.hpp>", R"(rz::abnf("d = DIGIT\n", "d"))", "rz::skip(rz::regex(R\""})
    CHECK_MESSAGE(code.find(part) != code.npos, code);
  for (const std::string& sentence : rz::random_sentences(grammar, {.count = 20}).value())
    CHECK(grammar.match(sentence));
}

constexpr auto compiled = rz::grammar_from<written>();
static_assert(rz::accepts<compiled>("a/b /* c */ 12") && !rz::accepts<compiled>("a1"));

std::string regex_fault(const std::string& pattern) {
  const auto read = rz::read_grammar("%token t = %regex /" + pattern + "/; all = t;");
  return read ? read.value().check() : testing::placed(read);
}

TEST_CASE("a mistake in a regex has its place and its cure") {
  const std::pair<const char*, const char*> cases[] = {
      {R"((a)\1)", "1:23: malformed pattern: back-references are not supported"},
      {"a(?<!b)", "1:21: malformed pattern: look-around is not supported"},
      {"a++", "1:22: malformed pattern: possessive quantifiers"},
      {"(?<n>a)(?<n>b)", "1:27: malformed pattern: an earlier group has this name"},
      {"a{1001}", "1:21: malformed pattern: a count is at most 1000"},
      {"(?x)a", "1:20: malformed pattern: the options of a group are"},
      {R"(\p{Greek})", "1:20: malformed pattern: unknown property"},
      {"a*", "token t matches the empty string"},
      {R"(a\bb)", "token t matches no text"},
      {"((a{1000}){1000}){1000}", "the pattern expands past the limit"},
      {"(((){1000}){1000}){1000}", "the pattern expands past the limit"},
      {"[ab]*a[ab]{20}", "It must count through `[ab]{20}` at offset 6, from each place"},
  };
  for (const auto& [pattern, phrase] : cases) {
    const std::string fault = regex_fault(pattern);
    CHECK_MESSAGE(fault.find(phrase) != fault.npos, fault);
  }
  CHECK(regex_fault(testing::repeated("(", 5000)).find("nest more than 64 deep") !=
        std::string::npos);
}

TEST_CASE("a mistake in ABNF has its line") {
  const std::pair<const char*, const char*> cases[] = {
      {"a = b\r\n\r\nb = c", "3:5: rule c is not defined"},
      {"a = \"x\"\nA = \"y\"", "2:1: rule A is defined twice; to add alternatives write =/"},
      {"a =/ \"x\"", "1:1: =/ adds to rule a, which is not defined above; write ="},
      {"a = \"x\" |\n  \"y\"", "1:9: ABNF writes / between alternatives"},
      {"a = \"x\" /\nb = a", "1:9: an element must follow here; for nothing write \"\""},
      {"a = (\"x\"\nb = a", "1:5: this bracket is never closed"},
      {"a = \"x\nb = \"y\"", "1:5: this quote is never closed"},
      {"a = \"x\"\nb a",
       "2:1: this line has no = after its name, and is not indented to continue the rule above"},
      {"a = %x39-30", "1:5: this range runs backwards; swap its ends"},
      {"a = %d1F", "1:8: this is no digit in base 10"},
      {"a = 3*2\"x\"", "1:5: this count runs backwards; put the smaller number first"},
      {"a = 1#a", "1:6: lists with # are HTTP's extension of ABNF; write the list out with *"},
      {"; nothing", "1:1: there is no rule"},
  };
  for (const auto& [text, fault] : cases) CHECK(testing::placed(rz::read_abnf(text)) == fault);
  CHECK(testing::placed(rz::read_abnf("a = 999(999(999%x61))")).find("past the limit") !=
        std::string::npos);
  CHECK(testing::placed(rz::read_abnf("a = b", "c")) == "1:1: there is no rule c");
}

TEST_CASE("ABNF that recurses is a grammar over characters") {
  const rz::any_grammar grammar =
      testing::loaded(rz::read_abnf("s = undefined\nt = 1*70%xE0-10FFFF / \"(\" t \")\"", "t"));
  CHECK(rz::all_parses(grammar, "((" + testing::repeated("é", 69) + "😀))").value().count() == 1);
  CHECK(testing::placed(rz::all_parses(grammar, "(" + testing::repeated("é", 71) + ")"))
            .starts_with("1:72: expected `)`"));
}

}  // namespace
