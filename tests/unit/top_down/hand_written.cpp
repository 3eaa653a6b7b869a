// Tokens and rules that the user's functions read.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

// `[==[ ... ]==]`, with any number of equals signs.
constexpr std::size_t long_bracket(std::string_view rest) {
  const std::size_t opening = rest.find_first_not_of('=', 1);
  if (opening == rest.npos || rest[opening] != '[') return 0;
  for (std::size_t at = opening + 1; at + opening < rest.size(); ++at)
    if (rest[at] == ']' && rest.find_first_not_of('=', at + 1) == at + opening &&
        rest[at + opening] == ']')
      return at + opening + 1;
  return rz::malformed_token;
}

constexpr std::size_t nested_comment(std::string_view rest) {
  for (std::size_t at = 0, depth = 0; at < rest.size(); ++at) {
    if (rest.substr(at).starts_with("(*"))
      ++depth, ++at;
    else if (rest.substr(at).starts_with("*)") && (++at, --depth == 0))
      return at + 1;
  }
  return rz::malformed_token;
}

constexpr auto blanks = rz::skip(" +");
constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<std::vector<std::string_view>> words{"words"};

// clang-format off
constexpr auto function_tokens = rz::grammar(blanks, rz::skip(R"(\(\*)", nested_comment),
    words = *(rz::token("text", R"(\[)", long_bracket) | name |
              rz::text(rz::lit("[") | "=" | "(" | "*")));

constexpr rz::rule<std::string> element{"element"}, content{"content"};

// An element's closing tag must repeat its name.
constexpr auto read_element = [](rz::cursor& in) {
  in.expect("<");
  const std::string_view opened = in.expect(name).value_or("");
  std::string text = '(' + show(opened);
  if (in.accept("/>")) return text + ')';
  in.expect(">");
  while (in.ok() && !in.accept("</"))
    in.call(content, [&](const std::string& child) { text += ' ' + child; });
  if (in.peek(name) && in.peek() != opened) in.fail("this does not close " + show(opened));
  in.expect(name);
  in.expect(">");
  return text + ')';
};
constexpr auto tag = rz::hand_written(rz::starts_with("<"), rz::uses(name, ">", "/>", "</", content),
                                      read_element);
constexpr auto markup = rz::grammar(blanks,
    element = tag,
    content = element | name.map(show<std::string_view>));

constexpr auto marked = rz::grammar(blanks,
    content = (element >> "!").map([](const std::string& text) { return text + '!'; })
           || element || name.map(show<std::string_view>),
    element = tag);

constexpr auto conflicting = rz::grammar(
    element = tag,
    content = element | rz::lit("<").map([] { return std::string(); }));

constexpr rz::rule<> start{"start"};
constexpr auto careless = rz::grammar(
    start = *rz::hand_written(rz::starts_with("a", "b"), rz::uses(), [](rz::cursor& in) {
      if (in.accept("a")) in.accept("c");
    }));
// clang-format on

}  // namespace

TEST_CASE_TEMPLATE("a function token competes by length", Engine, ALL_ENGINES) {
  const auto run = [](std::string_view text) {
    return outcome(rz::parse<function_tokens, Engine>(text));
  };
  CHECK(run("a [=[ ]] \xFF ]=] [= [[]]") == "[a [=[ ]] \xFF ]=] [ = [[]]]");
  CHECK(run("(* a (* b *) *)c( *(**)") == "[c ( *]");
  CHECK(run("[") == "[[]");
  for (const char* text : {"a [=[ ]]", "a (* (* *)"}) {
    const auto parsed = rz::parse<function_tokens, Engine>(text);
    CHECK(parsed.error().kind == rz::error_kind::unreadable_token);
    CHECK(parsed.error().offset == 2);
  }
  static_assert(rz::parse<function_tokens, Engine>("(**) [[a]]").value()[0] == "[[a]]");
}

TEST_CASE_TEMPLATE("a hand-written rule reads tokens and calls rules", Engine, TOP_DOWN_ENGINES) {
  const auto run = [](std::string_view text) { return outcome(rz::parse<markup, Engine>(text)); };
  CHECK(run("<a>x <b/> <c>y</c></a>") == "(a x (b) (c y))");
  CHECK(run("<a><b></a></b>") == "1:9: this does not close b");
  CHECK(run("<a x") == "1:4: expected `>` or `/>`, found name `x`");
  CHECK(run("<a>") == "1:4: expected `<`, name or `</`, found end of input");
  CHECK(run("<a><b>" + repeat("x ", 500)) ==
        "1:1007: expected `<`, name or `</`, found end of input");
  CHECK(run("x") == "1:1: expected `<`, found name `x`");
  CHECK(rz::parse<markup, Engine>(repeat("<a>", 100'000)).error().kind == rz::error_kind::too_deep);
  CHECK(outcome(rz::match<markup, Engine>("<a></b>")) == "1:6: this does not close a");
  CHECK(to_sexpr(rz::parse_tree<markup, Engine>("<a>x</a>").value()) ==
        R"((element "<" (name "a") ">" (content (name "x")) "</" (name "a") ">"))");
}

TEST_CASE_TEMPLATE("a hand-written rule can be abandoned", Engine, BACKTRACKING_ENGINES) {
  CHECK(outcome(rz::parse<marked, Engine>("<a><b/>!<c><d/></c></a>")) == "(a (b)! (c (d)))");
}

TEST_CASE_TEMPLATE("a hand-written rule is held to what it declares", Engine, TOP_DOWN_ENGINES) {
  static_assert(!rz::fits<conflicting, rz::descent>);
  static_assert(rz::fits<markup, rz::ll1> && !rz::fits<markup, rz::lalr1>);
  CHECK(outcome(rz::match<careless, Engine>("a")) ==
        "1:2: a hand-written rule uses `c` without listing it in razbor::uses");
  // It reads nothing here, and the loop must still end.
  CHECK_FALSE(rz::match<careless, Engine>("b"));
}
