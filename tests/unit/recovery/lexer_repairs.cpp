// Repairs that carry the lexer's state, on grammars that are read at run time.
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <support/random.hpp>
#include <support/recovery_promises.hpp>
#include <initializer_list>

namespace rz = razbor;
using namespace testing;

namespace {

using enum rz::engine_kind;

rz::any_grammar grammar_of(std::string_view text) {
  const auto loaded = rz::read_grammar(text);
  REQUIRE_MESSAGE(loaded.has_value(), loaded.error().message());
  return loaded.value();
}

// The tokens, with those that are made up in brackets.
std::string tokens_of(const rz::tree& parsed) {
  std::string text;
  for (std::size_t i = 0; i != parsed.size(); ++i)
    if (const rz::tree_node node = parsed[i]; node.is_token())
      text += node.name() == "indent"   ? " >"
              : node.name() == "dedent" ? " <"
              : node.text() == "\n"     ? " /"
              : node.text().empty()     ? " [" + std::string(node.name()) + ']'
                                        : ' ' + std::string(node.text());
  return text;
}

struct example {
  std::string_view text;
  std::string_view wanted;
};

void check_examples(const rz::any_grammar& grammar, std::initializer_list<example> examples) {
  std::size_t engines = 0;
  for (const rz::engine_kind engine : {descent, ll1, peg, slr1, lalr1, lr1}) {
    if (!grammar.fits(engine)) continue;
    ++engines;
    for (const example& each : examples) {
      INFO(rz::engine_name(engine), " on ", each.text);
      const rz::recovering_grammar recovering(grammar);
      const auto parsed = recovering.parse_tree(each.text, engine);
      REQUIRE(parsed.has_value());
      CHECK(reports(parsed.errors()) + " =>" + tokens_of(parsed.value()) == each.wanted);
      CHECK(leaves(parsed.value()).spelling == each.text);
      CHECK(reports(recovering.match(each.text, engine).errors()) == reports(parsed.errors()));
    }
  }
  CHECK(engines >= 2);
}

constexpr std::string_view calls = R"ebnf(
  %skip /\s+/;
  %skip comment = /\/\*([^*]|\*+[^*\/])*\*+\//;
  %token name = /[a-z]+/;
  %token number = /[0-9]+/;
  %token string = /\"[^"\n]*\"|`[^`]*`/;
  file = {name "(" [value % ","] ")" ";"};
  value = (name | number | string | "[" [value % ","] "]") % "/";
)ebnf";

TEST_CASE("a lost quote is one repair") {
  check_examples(
      grammar_of(calls),
      {{"f(\"a b, c);\ng(\"d\");",
        "1:3: unfinished string (the line ends at 1:12) `\"a b, c);` => f ( \"a b, c ) ; g ( \"d\" "
        ") ;"},
       {"f(\"a, \"b c\");", "1:5: missing `\"` at the end of string => f ( \"a , \"b c\" ) ;"},
       {"f(a b c\", 1);", "1:3: missing `\"` at the start of string => f ( a b c\" , 1 ) ;"},
       {"f(`a);\ng(`b c`);\nh(`d`);",
        "1:5: missing ``` at the end of string => f ( `a ) ; g ( `b c` ) ; h ( `d` ) ;"},
       {"f(1 /* a\n b c\n, 2);\ng();",
        "1:5: unfinished comment (the input ends at 4:5) `/* a\\n b c\\n, 2);\\ng();` => f ( 1 , 2 "
        ") ; g ( ) ;"}});
}

TEST_CASE("no item is deleted to save a report") {
  check_examples(
      grammar_of(calls),
      {{"f([1 2 3]);", "1:5: missing `,`\n1:7: missing `,` => f ( [ 1 [,] 2 [,] 3 ] ) ;"},
       {"f([1 2);", "1:6: missing `,` before `2`, and `]` after it => f ( [ 1 [,] 2 []] ) ;"},
       {"f(1 a \"b\" [])\ng()",
        "1:4: missing `,`\n1:6: missing `,`\n1:10: missing `,`\n1:14: missing `;`\n2:4: missing "
        "`;` => "
        "f ( 1 [,] a [,] \"b\" [,] [ ] ) [;] g ( ) [;]"}});
  const rz::recovering_grammar recovering(grammar_of(calls));
  for (const std::size_t count : {4U, 9U, 30U, 100U}) {
    const auto parsed = recovering.parse_tree("f(" + repeat("7 ", count) + ");");
    CHECK(parsed.errors().size() == count - 1);
    CHECK(tokens_of(parsed.value()) == " f (" + repeat(" 7 [,]", count - 1) + " 7 ) ;");
  }
}

TEST_CASE("margins tell where a closer was lost") {
  const rz::any_grammar blocks = grammar_of(R"ebnf(
    %skip /\s+/;
    %token name = /[a-z]+/;
    file = {name | "do" file "end"};)ebnf");
  check_examples(blocks,
                 {{"do\n  do\n    a\n  b\nend\nc\n", "3:6: missing `end` => do do a [end] b end c"},
                  {"do do a b end c", "1:16: missing `end` => do do a b end c [end]"}});
  const std::string filler = repeat("do\n  a\nend\n", 400);
  CHECK(reports(rz::recovering_grammar(blocks).match(filler + "do\n  a\n" + filler).errors()) ==
        "1202:4: missing `end`");
}

constexpr std::string_view with_modes = R"ebnf(
  %exclusive quoted note;
  %skip /\s+/;
  %skip "(*" %in(initial, note) %push(note);
  %skip "*)" %in(note) %pop;
  %skip /(?s:.)/ %in(note);
  %token name = /[a-z]+/;
  %token quote = "\"" %push(quoted);
  %token unquote = "\"" %in(quoted) %pop;
  %token text = /[^"{]+/ %in(quoted);
  %token hole = "{" %in(quoted) %push(initial);
  %token filled = "}" %pop;
  file = {name "=" value ";"};
  value = name | quote {text | hole value filled} unquote;
)ebnf";

TEST_CASE("a mode that is left open is closed, and the rest is lexed again") {
  check_examples(
      grammar_of(with_modes),
      {{"a = \"b c;\nd = \"e f\";", "1:9: missing `\"` => a = \" b c [\"] ; d = \" e f \" ;"},
       {"a = \"b{c d\";\ne = f;", "1:9: missing `}` => a = \" b { c [}]  d \" ; e = f ;"},
       {"a = b c\";\ne = \"f\";", "1:4: missing `\"` => a = [\"]  b c \" ; e = \" f \" ;"}});
  const rz::recovering_grammar recovering(grammar_of(with_modes));
  const std::string rest = repeat("x = \"y z {w}.\";\n", 20);
  CHECK(recovering.match("a = \"b;\n" + rest).errors().size() == 1);
  const auto noted = recovering.parse_tree("a = b; (* c\n d!\ne = f;\n");
  CHECK((noted.errors().size() == 1 && noted.error().offset == 7));
  CHECK(tokens_of(noted.value()) == " a = b ; e = f ;");
}

constexpr std::string_view indented = R"ebnf(
  %indentation;
  %token name = /[a-z]+/;
  file = {statement};
  statement = name "=" value %newline | "if" value ":" %newline %indent {statement}+ %dedent;
  value = name ["(" [value % ","] ")"];
)ebnf";

TEST_CASE("brackets and margins are mended") {
  check_examples(
      grammar_of(indented),
      {{"a = f(b\nif c:\n  d = e\n", "1:8: missing `)` => a = f ( b [)] / if c : / > d = e / <"},
       {"a = (b\nc = d\n", "1:5: unexpected `(` => a = b / c = d /"},
       {"if a:\n   b = c\n  d = e\n  f = g\n",
        "2:4: this line is indented too far => if a : / > b = c / d = e / f = g / <"},
       {"if a:\n  b = c\nd = e\n  f = g\n  h = i\n",
        "3:1: this line is not indented far enough => if a : / > b = c / d = e / f = g / h = i / "
        "<"},
       {"a = b\n  c = d\n  e = f\ng = h\n",
        "2:3: this line is indented too far => a = b / c = d / e = f / g = h /"},
       {"if a:\nb = c\nd = e\n",
        "2:1: this line is not indented far enough => if a : / > b = c / < d = e /"},
       {"if a:\n   b:\n    c = d\n", "2:4: missing `if` => if a : / > [if] b : / > c = d / < <"}});
  const rz::recovering_grammar recovering(grammar_of(indented));
  const std::string long_block =
      "if a:\n   if b:\n" + repeat("    c = d\n", 50) + repeat("  e = f\n", 50);
  CHECK(recovering.match(long_block).errors().size() == 1);
}

TEST_CASE("a bracket that an error rule gives up no longer hides line ends") {
  const rz::any_grammar grammar = grammar_of(R"ebnf(
    %indentation;
    %token name = /[a-z]+/;
    file = {name "=" name ["(" name ")"] %newline | %error %newline};)ebnf");
  for (const rz::engine_kind engine : {ll1, lalr1}) {
    const auto parsed =
        rz::recovering_grammar(grammar, rz::error_rules{}).parse_tree("a = f(b\nc = d\n", engine);
    CHECK(parsed.errors().size() == 1);
    CHECK(tokens_of(parsed.value()) == " a = f(b / c = d /");
  }
}

constexpr std::string_view directed = R"ebnf(
  %directed;
  %skip / +/;
  %token key = /[a-z0-9]+/;
  %token number = /[0-9]+(\.[0-9]+)?/;
  %token string = /'[^'\n]*'/;
  file = {(key % "." "=" value | "[[" key "]]") "\n"};
  value = number | string | "true" | "[" [value % ","] "]";
)ebnf";

TEST_CASE("after a repair a directed lexer reads what can come there") {
  check_examples(
      grammar_of(directed),
      {{"a 1.5\n1.5 = 2\n", "1:2: missing `=` => a [=] 1.5 / 1 . 5 = 2 /"},
       {"a = [[1 true]]\n[[true]]\n", "1:8: missing `,` => a = [ [ 1 [,] true ] ] / [[ true ]] /"},
       {"a = ['b]\nc = 1\n",
        "1:6: unfinished string (the line ends at 1:9) `'b]` => a = [ 'b ] / c = 1 /"},
       {"a = = 1\nb = ? 2\n", "1:5: unexpected `=`\n2:5: unreadable text `?` => a = 1 / b = 2 /"}});
}

TEST_CASE("each alternative of a directed grammar still reads its own tokens") {
  check_examples(
      grammar_of(R"ebnf(
    %directed;
    %skip / +/;
    %token name = /[a-z]+/;
    file = {statement ";"};
    statement = "let" name "=" name || !"end" name "=" name;)ebnf"),
      {{"a = b let a = b; let = c; d = = e;",
        "1:6: missing `;`\n1:31: unexpected `=` => a = b [;] let a = b ; let = c ; d = e ;"}});
}

std::string random_expression(random_source& random, std::size_t depth) {
  constexpr const char* leaves[] = {"'a'", "'b'", "'c'", "'a'", "'b'", "x", "y"};
  if (depth == 0) return random.pick(leaves);
  const auto part = [&] { return random_expression(random, random.below(depth)); };
  const std::string first = part();
  switch (random.below(9)) {
    case 0:
      return "{" + first + "}";
    case 1:
      return "[" + first + "]";
    case 2:
      return (random.one_in(2) ? "(&(" : "(!(") + first + ") " + part() + ")";
    case 3:
      return "(" + first + " % 'c')";
    case 4:
    case 5:
      return "(" + first + " || " + part() + ")";
    default:
      return "(" + first + " " + part() + ")";
  }
}

// The engine is the reference: after any error, it must take what the recogniser has taken.
TEST_CASE("recovery follows ordered choice and lookahead as the engine does") {
  random_source random(17);
  std::size_t valid = 0;
  for (std::size_t grammars = rounds(40); grammars != 0;) {
    std::string source = "%skip /~/; file = {'(' s ')'};";
    for (const char* const rule : {"s", "x", "y"})
      source += rule + (" = " + random_expression(random, 3)) + ";";
    const auto loaded = rz::read_grammar(source);
    if (!loaded || !loaded.value().fits(peg)) continue;
    --grammars;
    const rz::recovering_grammar recovering(loaded.value());
    for (std::size_t round = 0; round != 12; ++round) {
      std::string text = "(";
      for (std::size_t length = random.below(6); length != 0; --length)
        text += random.pick(std::string_view("abc"));
      text += ")";
      INFO(source, " on ", text);
      const bool is_valid = static_cast<bool>(loaded.value().match(text, peg));
      const auto parsed = recovering.match("?" + text, peg);
      valid += is_valid ? 1 : 0;
      if (is_valid) CHECK(parsed.errors().size() == 1);
      CHECK(parsed.has_value() == recovering.parse_tree("?" + text, peg).has_value());
    }
  }
  CHECK(valid > 20);
}

TEST_CASE("any text gives a tree that spells it, whatever the lexer remembers") {
  constexpr std::string_view pieces[] = {
      "a",  "if ", " ",  "\n",   "\n  ",  "\n   ",   "\r\n",      "\t",
      "=",  ":",   ";",  ",",    "(",     ")",       "[",         "]]",
      "{",  "}",   "\"", "'",    "`",     "/*",      "*/",        "(*",
      "*)", "1",   "?",  "\xC3", "f(1);", "a = b\n", "if a:\n  ", "a = \"b{c}\";"};
  random_source random(18);
  for (const std::string_view source : {calls, with_modes, indented, directed}) {
    const rz::any_grammar grammar = grammar_of(source);
    for (std::size_t round = rounds(30); round != 0; --round) {
      std::string text;
      for (std::size_t length = random.between(1, 10); length != 0; --length)
        text += random.pick(pieces);
      const rz::engine_kind engine = random.one_in(2) ? descent : lalr1;
      const bool panics = random.one_in(4);
      INFO(source, rz::engine_name(engine), std::string(panics ? " in panic on " : " on "), text);
      const auto parsed =
          (panics ? rz::recovering_grammar(grammar, rz::panic{}) : rz::recovering_grammar(grammar))
              .parse_tree(text, engine);
      REQUIRE_MESSAGE(parsed.has_value(), reports(parsed.errors()));
      CHECK(leaves(parsed.value()).spelling == text);
      CHECK(static_cast<bool>(parsed) == static_cast<bool>(grammar.match(text, engine)));
      CHECK(parsed.errors().size() <= text.size());
    }
  }
}

TEST_CASE("stacks that are no longer needed are freed on the way to the next error") {
  random_source random(19);
  std::string text = "f(1 2";
  for (std::size_t item = 0; item != 500; ++item) {
    std::string closers;
    text += ',';
    for (std::size_t depth = 0; depth != 60; ++depth)
      text += random.one_in(2) ? "[" : "[1,", closers += ']';
    text += "a" + closers;
  }
  for (const rz::engine_kind engine : {peg, lalr1})
    CHECK(reports(rz::recovering_grammar(grammar_of(calls)).match(text + ")", engine).errors()) ==
          "1:4: missing `,`\n1:" + show(text.size() + 2) + ": missing `;`");
}

TEST_CASE("a long run of junk is one report") {
  const auto parsed =
      rz::recovering_grammar(grammar_of(calls)).parse_tree("f();" + repeat("]", 5000) + "g();");
  CHECK(parsed.errors().size() == 1);
  CHECK(tokens_of(parsed.value()) == " f ( ) ; g ( ) ;");
}

TEST_CASE("the names of tokens without patterns are mended too") {
  const rz::recovering_grammar recovering(grammar_of("%token NUM; sum = sum '+' NUM | NUM;"));
  CHECK(reports(recovering.match("NUM NUM + NUMB + NUM", lalr1).errors()) ==
        "1:4: missing `+`\n1:11: unknown name `NUMB`");
  CHECK(recovering.match("NUM", ll1).has_value());
  CHECK(rz::recovering_grammar(grammar_of("s = 'a' | 'a';")).match("a").error().kind ==
        rz::error_kind::invalid_grammar);
}

}  // namespace
