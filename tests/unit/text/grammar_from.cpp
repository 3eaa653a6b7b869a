// The notation at compile time.
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <functional>
#include <memory>
#include <vector>

namespace {

namespace rz = razbor;

constexpr auto calculator = rz::grammar_from<R"(
  %skip / +/;
  %token number = /[0-9]+/;
  sum     = sum "+" product | sum "-" product | product;
  product = product "*" atom | atom;
  atom    = number | '(' sum ')';
)">(rz::on<"sum", int>(std::plus{}, std::minus{}, nullptr),
    rz::on<"product", int>(std::multiplies{}, nullptr), rz::on<"atom", int>(),
    rz::on<"number", int>());

constexpr auto table = rz::grammar_from<R"(
  %token n = /[0-9]/;
  e = %operators(n %left "-" %prefix "~" %postfix "!");
)">(rz::on<"e", int>(nullptr, std::minus{}, std::negate{}, [](int n) { return 2 * n; }),
    rz::on<"n", int>());

constexpr auto ambiguous = rz::grammar_from<R"(
  %token n = /[0-9]/; %left "-"; %precedence sign;
  e = n | e "-" e | "-" e %prec sign;
)">(rz::on<"e", int>(nullptr, std::minus{}, std::negate{}), rz::on<"n", int>());

using word = std::unique_ptr<std::string_view>;
constexpr auto words = rz::grammar_from<"%token w = /[a-z]+/; list = item % ','; item = w | w '!'">(
    rz::on<"list", std::vector<word>>(),
    rz::on_with<"item", word>([](auto& at, std::string_view text) {
      if (text == "no") at.fail("not this one");
      return std::make_unique<std::string_view>(at.text);
    }));

constexpr std::string_view settings = R"(
  %bytes; %indentation "[]"; %exclusive quoted; %define letter = /[a-z]/;
  %token "goto";
  %token name = /{letter}+/;
  %token open = "'" %push(quoted);
  %token close = "'" %in(quoted) %pop;
  %token text = /[^']+/ %in(quoted) %contextual;
  %skip /#.*/ %in(<*>);
  block = %label "a block" line+;
  line  = !"end" name %greedy {value} %newline || %nocase "if" %newline %indent block %dedent;
  value = open [text] close | "[" %operators(name %right "^") "]" {: v = 1 :} | %error;
)";
constexpr auto with_settings = rz::grammar_from<settings>();

}  // namespace

static_assert(rz::parse<calculator>("9 - 4 - 2 * (1 + 1)").value() == 1);
static_assert(rz::fits<ambiguous, rz::lalr1> && !rz::fits<ambiguous, rz::descent>);

TEST_CASE_TEMPLATE("actions by name run on each family of engines", Engine, rz::ll1, rz::lalr1,
                   rz::operator_precedence) {
  CHECK(rz::parse<calculator, Engine>("9 - 4 - 2 * (1 + 1)").value() == 1);
  CHECK(rz::parse<calculator, Engine>("9 - * 4").error().column == 5);
}

TEST_CASE("operator tables and precedence declarations") {
  CHECK(rz::parse<table, rz::peg>("9-~2!-1").value() == 12);
  CHECK(rz::parse<ambiguous, rz::lalr1>("-9-2-1").value() == -12);
}

TEST_CASE("one action with a context serves every alternative") {
  CHECK(*rz::parse<words, rz::lalr1>("a,b!").value().at(1) == "b!");
  CHECK(rz::parse<words, rz::lalr1>("a,no").error().message() == "not this one");
}

TEST_CASE("the compiled grammar is the one that is read at run time") {
  std::string expected = to_text(rz::read_grammar(settings).value());
  expected.erase(expected.find(" {: v = 1 :}"), 12);
  CHECK(to_text(rz::read_grammar(expected).value()) ==
        to_text(rz::any_grammar::of<with_settings>()));
  const char* const text = "IF\n  a 'b c' [x ^ y]\n";
  CHECK(to_sexpr(rz::parse_tree<with_settings>(text).value()) ==
        to_sexpr(rz::read_grammar(settings).value().parse_tree(text).value()));
  CHECK(rz::parse<with_settings>(text));
}
