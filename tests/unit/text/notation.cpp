// Grammars at run time: reading the notation, writing it, and parsing with the result.
#include <razbor/text/read_grammar.hpp>
#include <razbor/text/to_text.hpp>
#include <razbor/tree/parse_tree.hpp>
#include <razbor/tree/print.hpp>
#include <doctest/doctest.h>
#include <thread>
#include "reading.hpp"

namespace {

namespace rz = razbor;
using rz::engine_kind;
using testing::repeated;

rz::any_grammar read(std::string_view text) { return testing::loaded(rz::read_grammar(text)); }
std::string fault(std::string_view text) { return testing::placed(rz::read_grammar(text)); }

std::string tree_of(std::string_view grammar, std::string_view text,
                    engine_kind engine = engine_kind::descent) {
  const auto parsed = read(grammar).parse_tree(text, engine);
  return parsed ? to_sexpr(parsed.value()) : testing::placed(parsed);
}

constexpr rz::rule<int> sum{"sum"}, term{"term", "a term"};
constexpr auto sums = rz::grammar(
    rz::skip(" +"), sum = (sum >> "+" >> term).map([](int a, int b) { return a + b; }) | term,
    term = rz::token("number", "[0-9]+").as<int>() | "(" >> sum >> ")");

constexpr rz::rule<> start{"start"};
constexpr auto clashing = rz::grammar(start = rz::lit("a") >> "b" | rz::lit("a") >> "c");
constexpr auto undefined = rz::grammar(start = sum);

template <const auto& Grammar, class Engine>
std::string compile_error() {
  using found = rz::detail::mistake<Grammar, Engine>;
  return std::string(to_string_view(found::text())).append(found::hint());
}

}  // namespace

TEST_CASE("the dialects of EBNF mean the same") {
  const std::string expected = "list = \"(\" [item {\",\" item}] \")\";\nitem = \"x\"+ | list;\n";
  for (const char* text : {
           R"-(list = "(", [item, {",", item}], ")"; item = {"x"}+ | list;)-",
           R"-(list = '(' (item (',' item)*)? ')'. (* a ** comment *) item = 'x'+ | list.)-",
           "\xEF\xBB\xBF<list> ::= \"(\" [<item> {\",\" <item>}] \")\"\r\n<item> ::= \"x\"+ | "
           "(<list>)",
       })
    CHECK(to_text(read(text)) == expected);
  CHECK(to_text(read("a = | ε | %empty | '' | () 'x'")) ==
        "a = %empty | %empty | %empty | %empty | %empty \"x\";\n");
  CHECK(to_text(read(R"(сумма = "\u{44F}\xFF\'\r")")) == "<сумма> = \"я\\xFF'\\r\";\n");
}

TEST_CASE("a rule with an arrow is a line of words") {
  const char* const grammar = "E -> T E'\nE' → + T E'\n  | ε (* end *)\n\nT -> ( E ) | a";
  CHECK(tree_of(grammar, "a + a") == R"((E (T "a") (E' "+" (T "a") (E'))))");
}

TEST_CASE("names, strings and nothing mean the same after an arrow") {
  CHECK(
      to_text(read("<S> -> a <S> <two words> '|' \"S\" | %empty\n<two words> -> <=> < > \" | ϵ")) ==
      to_text(read(R"(%skip /[ \t\r\n]+/; S = "a" S <two words> "|" "S" |;
                        <two words> = "<=>" "<" ">" '"' |;)")));
  CHECK(tree_of("T -> True | ID | \"aT\"", "True") == R"((T "True"))");
}

TEST_CASE("a textbook's habits are not misread") {
  const std::string cases[][2] = {
      {"S -> aSb | ab", "1:6: `aSb` holds the name of a rule; put blanks"},
      {"E -> a | (E)", "1:10: `(E)` holds the name of a rule"},
      {"S -> a <T>", "1:8: T is undefined"},
      {"<e> ::= <e> + <e> | 'a'", "1:13: put this in quotes if it is a terminal"},
      {"<digit> ::= 0 | 1", "1:13: unreadable text `0`; a terminal needs quotes"}};
  for (const auto& [text, opening] : cases)
    CHECK(testing::placed(razbor::read_grammar(text)).substr(0, opening.size()) == opening);
  CHECK(razbor::read_grammar("<e> ::= <t>+ <t> <t> + ; <t> ::= 'a'"));
}

TEST_CASE("every construct is written as it was read") {
  const std::string text = testing::grammar_file("every_construct.ebnf");
  CHECK(to_text(read(text)) == text);
  CHECK(to_text(read("%bytes; a = (%operators('x' %left '+'))")) ==
        "%bytes;\n\na = (%operators(\"x\" %left \"+\"));\n");
}

TEST_CASE("a C++ grammar and its text give the compiled trees and errors on every engine") {
  const auto direct = rz::any_grammar::of<sums>();
  for (const rz::any_grammar& grammar : {direct, read(to_text(direct))})
    for (const engine_kind engine : rz::engine_kinds) {
      CAPTURE(engine_name(engine));
      CHECK(rz::engine_named(engine_name(engine)) == engine);
      if (engine == engine_kind::simple_precedence) {
        CHECK(grammar.match("1", engine).error().kind == rz::error_kind::invalid_grammar);
        continue;
      }
      CHECK(to_sexpr(grammar.parse_tree("1 + (2+3)", engine).value()) ==
            to_sexpr(rz::parse_tree<sums, rz::lalr1>("1 + (2+3)").value()));
      for (const char* text : {"", "1 +", "(1 + 2", "1 2", "1 ?"}) {
        const auto expected = rz::parse_tree<sums, rz::lalr1>(text);
        CHECK(testing::placed(grammar.match(text, engine)) == testing::placed(expected));
        CHECK(grammar.parse_tree(text, engine).error().opened_at == expected.error().opened_at);
      }
      CHECK(grammar.match("((((1))))", engine, {.max_depth = 2}).error().kind ==
            rz::error_kind::too_deep);
    }
}

TEST_CASE("check says what the compiler says") {
  CHECK(rz::any_grammar::of<clashing>().check() == compile_error<clashing, rz::descent>());
  CHECK(rz::any_grammar::of<clashing>().check(engine_kind::lalr1).empty());
  CHECK(rz::any_grammar::of<undefined>().check() == compile_error<undefined, rz::descent>());
  CHECK(to_text(rz::any_grammar::of<undefined>()).starts_with("(* rule sum is undefined"));
}

TEST_CASE("lexer settings, operators and precedence take effect") {
  CHECK(tree_of(R"(%exclusive s; %token open = "'" %push(s); %token close = "'" %in(s) %pop;
                   %token text = /[^']+/ %in(s); %skip " "; a = {open text close})",
                "' x' ") == R"((a "'" (text " x") "'"))");
  CHECK(tree_of("%token key = /[a-z]+/; %token rest = /.+/ %contextual; a = key '=' rest",
                "a=b=c") == R"((a (key "a") "=" (rest "b=c")))");
  CHECK(read("%indentation; a = 'x' %newline [%indent a %dedent]").match("x\n  x\n"));
  CHECK(!read("%token w = /[a-z]+/; %token 'if'; a = w").match("if"));
  CHECK(tree_of("a = !('x' 'y') 'x' 'z' || 'x' 'y'", "xy") == R"((a "x" "y"))");
  const std::string nested = R"((e (e "-" (e "a")) "^" (e (e "a") "^" (e "a"))))";
  CHECK(tree_of("e = %operators('a' %right '^' %prefix '-')", "-a^a^a") == nested);
  CHECK(tree_of("%right '^'; %precedence minus; e = 'a' | e '^' e | '-' e %prec minus", "-a^a^a",
                engine_kind::lalr1) == nested);
}

TEST_CASE("a token without a pattern is spelled by its name") {
  const char* const grammar = "%token id <a b>; s = id '+' <a b>";
  CHECK(tree_of(grammar, " id +\na b") == R"((s (id "id") "+" ("a b" "a b")))");
  CHECK(tree_of(grammar, "id + idx") == "1:6: expected a b, found unknown name `idx`");
}

TEST_CASE("what only C++ can run is analysed, and refused by a parse") {
  for (const char* text : {"%token t = %function /a/; s = t", "s = %hand_written('a';)"}) {
    CHECK(read(text).fits());
    CHECK(read(text).match("a").error().kind == rz::error_kind::invalid_grammar);
  }
}

TEST_CASE("trees and errors outlive their grammar and its text") {
  const auto temporary = [] { return read(std::string("greeting = 'hello' 'world'")); };
  const rz::tree parsed = temporary().parse_tree("helloworld").value();
  const rz::token_set expected = temporary().match("hello").error().expected();
  CHECK(parsed.root().name() == "greeting");
  CHECK(*expected.begin() == "world");
}

TEST_CASE("threads share a grammar whose tables are not made yet") {
  const auto grammar = read("s = 'a' s 'c' | 'b'");
  bool accepted[std::size(rz::engine_kinds)] = {};
  std::vector<std::thread> threads;
  for (const engine_kind engine : rz::engine_kinds)
    threads.emplace_back([&, engine] {
      accepted[static_cast<std::size_t>(engine)] = bool(grammar.parse_tree("aabcc", engine));
    });
  for (std::thread& thread : threads) thread.join();
  for (const bool each : accepted) CHECK(each);
}

TEST_CASE("a mistake has its place") {
  const char* const cases[][2] = {
      {"", "1:1: a grammar needs at least one rule"},
      {"a = 'x'\nb = ('y'", "2:9: unexpected end of input"},
      {"a = 'x' %gredy", "1:9: unexpected unknown keyword `%gredy`"},
      {"a = 'x' (* open", "1:9: unfinished token `(* open`"},
      {"a = 'x\\q'", "1:7: this escape is not"},
      {"a = '\\u{D800}'", "1:6: this escape is not"},
      {"a = 'x'\n  | b", "2:5: b is undefined"},
      {"a = 'x'\na = 'y'", "2:1: a is defined twice, first on line 1"},
      {"%token t = /ab(c/; a = t", "1:15: malformed pattern"},
      {"%define d = /[z-a]/; %token t = /{d}/; a = t", "1:15: malformed pattern"},
      {"%token t = /a*/; a = t", "1:12: this pattern matches the empty string"},
      {"%skip t = /a/; a = t", "1:20: t is skipped"},
      {"%skip 'x'; a = 'x'", "1:16: literal `x` is both skipped and used"},
      {"%token t = /a/ %in(m); a = t", "1:20: mode m is undeclared"},
      {"%token t = /a/ %pop %pop; a = t", "1:21: a token changes the mode only once"},
      {"a = %newline", "1:5: %newline needs %indentation"},
      {"a = %greedy 'x'", "1:5: %greedy takes"},
      {"%left plus; a = 'x'", "1:7: plus is no token"},
      {"%left 'x' 'x'; a = 'x'", "1:11: the precedence of `x` is declared twice"},
      {"%prefix 'x'; a = 'x'", "1:1: %prefix is a level of %operators"},
      {"a = 'x' %prec y", "1:15: y has no level"},
      {"a = ['x'] {: v = 1 :}", "1:14: equations need an alternative that is a plain"},
      {"a = 'x' ('y' {: v = 1 :})", "1:17: equations stand once"},
      {"a = 'x' {: v = 1; v = 2 :}", "1:19: `v` has two equations"},
      {"a = b b {: v = b.v :} b = 'x'", "1:16: b stands here 2 times"},
      {"a = b {: v = b[2].v :} b = 'x'", "1:14: this alternative has 1 of b"},
      {"%token t; a = t {: t = 1 :}", "1:20: a token's value comes from its text"},
      {"a = 'x' {: v = 1e999 :}", "1:16: this number is out of range"},
  };
  for (const auto& [text, expected] : cases)
    CHECK(fault(text).substr(0, std::string_view(expected).size()) == expected);
}

TEST_CASE("a huge or deep grammar meets a stated limit") {
  const auto numbered = [](const std::string& before, const std::string& after, int count) {
    std::string text;
    for (int i = 0; i != count; ++i) text += before + std::to_string(i) + after;
    return text;
  };
  const std::string cases[][2] = {
      {"a = " + repeated("(", 100000), "256 levels"},
      {"a = " + repeated("['x' ", 200) + repeated("]", 200), "256 levels"},
      {"a = 'x' {: v = " + repeated("-", 100000) + "1 :}", "4096 names and operators"},
      {"a = 'x' {: v = 1" + repeated("+1", 5000) + " :}", "4096 names and operators"},
      {"a = " + repeated("'x'+", 3000), "4096 symbols"},
      {"a = " + repeated("'x'|", 110000), "100000 symbols"},
      {"a = " + repeated("'x'+ | ", 5000), "4096 repetitions"},
      {numbered("r", " = ", 7001), "7000 rules"},
      {"a = " + numbered("'", "'", 1100), "1022 tokens"},
      {numbered("%exclusive m", ";", 70), "64 modes"},
      {"%token t = /(a{1000}){1000}/; a = t", "60000 characters"},
  };
  for (const auto& [text, limit] : cases)
    CHECK(doctest::String(fault(text).c_str()) == doctest::Contains(("limit of " + limit).c_str()));

  const std::string deepest = "a = " + repeated("['x' ", 127) + repeated("]", 127);
  const std::string longest = "a = " + repeated("'x'+ 'y' ", 1300);
  for (const engine_kind engine : {engine_kind::descent, engine_kind::lalr1}) {
    CHECK(read(to_text(read(deepest))).match("xxx", engine));
    CHECK(read(longest).match(repeated("xy", 1300), engine));
  }
  const std::string groups = "a = " + repeated("'x' ('y' | 'z') |", 8200);
  CHECK(read(groups).check(engine_kind::lalr1).c_str() ==
        doctest::Contains("LR tables take at most 8190"));
}
