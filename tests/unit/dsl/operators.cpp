// Operator tables.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <functional>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::op;

constexpr auto power = [](int base, int exponent) {
  int result = 1;
  for (; exponent > 0; --exponent) result *= base;
  return result;
};

constexpr auto bracket(const char* sign) {
  return [sign](const auto&... operands) { return '(' + show_all(sign, operands...) + ')'; };
}

constexpr rz::rule<int> number{"number"};
constexpr rz::rule<std::string> formula{"formula"};
constexpr auto name = rz::token("name", "[a-z]").map(show<std::string_view>);

// clang-format off
constexpr auto yacc = rz::grammar(
    number = rz::operators(rz::token("NUM", "[0-9]+").as<int>() | "(" >> number >> ")",
        rz::nonassoc(op("<", [](int a, int b) { return a < b ? 1 : 0; })),
        rz::left(op("+", std::plus{}), op("-", std::minus{})),
        rz::left(op("*", std::multiplies{}), op("/", std::divides{})),
        rz::right(op("^", power)),
        rz::prefix(op("-", std::negate{}))));

constexpr auto every_fixity = rz::grammar(
    formula = rz::operators(name | "(" >> formula >> ")",
        rz::right(op("=", bracket("="))),
        rz::prefix(op("~", bracket("~"))),
        rz::nonassoc(op("<", bracket("<")), op(">", bracket(">"))),
        rz::postfix(op("?", bracket("?"))),
        rz::left(op("+", bracket("+")), op("-", bracket("-"))),
        rz::prefix(op("-", bracket("-"))),
        rz::right(op("^", bracket("^"))),
        rz::postfix(op("!", bracket("!")))));

constexpr auto sums = rz::operators(name, rz::left(op("+", bracket("+"))));
constexpr auto nested = rz::grammar(
    formula = "<" >> rz::operators(sums,
        rz::right(op("?" >> sums >> ":", bracket("?"))),
        rz::left(rz::op_with("&", [](auto& at, const std::string&, const std::string&) {
          return show(at.text);
        })),
        rz::postfix(op("(" >> formula % "," >> ")", bracket("call")))) >> ">");
// clang-format on

struct node {
  std::string text;
  node(std::string_view leaf) : text(leaf) {}  // NOLINT(google-explicit-constructor)
  node(const node& left, std::string_view sign, const node& right)
      : text(show_all('(' + left.text, sign, right.text + ')')) {}
  std::string shown() const { return text; }
};
constexpr rz::rule<node> tree{"tree"};
constexpr auto without_actions = rz::grammar(
    tree = rz::operators(rz::token("name", "[a-z]"), rz::left(op(rz::token("sign", "[-+]")))));

// An operator stack, as yacc settles `every_fixity` by its declarations. Gives "" for a chain of
// nonassoc operators.
class shunting_yard {
 public:
  std::string run(std::string_view text) {
    bool after_operand = false;
    for (const char sign : text) {
      if (sign >= 'a' && sign <= 'z') {
        values_.emplace_back(1, sign);
        after_operand = true;
      } else if (!after_operand) {
        pending_.push_back({sign, sign == '~' ? 2 : 6, 1});
      } else {
        const int level = "13345578"[std::string_view("=<>?+-^!").find(sign)] - '0';
        reduce_above(level == 5 ? 4 : level);
        if (level == 3 && !pending_.empty() && pending_.back().level == 3) return "";
        after_operand = sign == '?' || sign == '!';
        pending_.push_back({sign, level, after_operand ? 1 : 2});
        if (after_operand) reduce();
      }
    }
    reduce_above(0);
    return values_.back();
  }

 private:
  struct pending {
    char sign;
    int level;
    int operands;
  };

  void reduce_above(int level) {
    while (!pending_.empty() && pending_.back().level > level) reduce();
  }

  void reduce() {
    std::string text = ")";
    for (int i = 0; i != pending_.back().operands; ++i, values_.pop_back())
      text.insert(0, ' ' + values_.back());
    values_.push_back(std::string{'(', pending_.back().sign} + text);
    pending_.pop_back();
  }

  std::vector<std::string> values_;
  std::vector<pending> pending_;
};

}  // namespace

TEST_CASE_TEMPLATE("YC1: the declared precedences", Engine, ALL_ENGINES) {
  const std::pair<const char*, int> cases[] = {
      {"2+3*4", 14}, {"2*3+4", 10}, {"(2+3)*4", 20}, {"8-3-2", 3}, {"100/10/5", 2}, {"2^3^2", 512},
      {"-2^2", 4},   {"-2+3", 1},   {"2--3", 5},     {"1+1<3", 1}, {"(1<2)<3", 1}};
  for (const auto& [text, wanted] : cases)
    CHECK(outcome(rz::parse<yacc, Engine>(text)) == show(wanted));
  CHECK(outcome(rz::parse<yacc, Engine>("1<2<3")) ==
        "1:4: expected `+`, `-`, `*`, `/`, `^` or end of input, found `<`");
  CHECK(rz::parse<yacc, Engine>("1<2(").error().expected().is(
      {"+", "-", "*", "/", "^", rz::end_of_input}));
  CHECK(rz::parse<yacc, Engine>("1+*").error().expected().is({"NUM", "(", "-"}));
  static_assert(rz::parse<yacc, Engine>("2^3^2 ").error().offset == 5);
  static_assert(rz::parse<yacc, Engine>("1-2^3^2").value() == -511);
}

TEST_CASE_TEMPLATE("a prefix operator may follow a tighter binary one", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<every_fixity, Engine>("a^-b")) == "(^ a (- b))");
  CHECK(outcome(rz::parse<every_fixity, Engine>("-a^-b^c+d")) == "(+ (- (^ a (- (^ b c)))) d)");
  CHECK(outcome(rz::parse<every_fixity, Engine>("-a!!+b?")) == "(? (+ (- (! (! a))) b))");
}

TEST_CASE_TEMPLATE("random formulas group as with an operator stack", Engine, ALL_ENGINES) {
  random_source random(14);
  for (std::size_t round = rounds(1000); round != 0; --round) {
    std::string text;
    for (char operand = 'a'; operand == 'a' || (operand != 'h' && !random.one_in(5)); ++operand) {
      if (operand != 'a') text += "=<>+-^"[random.below(6)];
      while (random.one_in(4)) text += "~-"[random.below(2)];
      text += operand;
      while (random.one_in(5)) text += "?!"[random.below(2)];
    }
    const auto parsed = rz::parse<every_fixity, Engine>(text);
    INFO(text);
    REQUIRE((parsed ? parsed.value() : "") == shunting_yard().run(text));
  }
}

TEST_CASE_TEMPLATE("tables nest, and an operator can be any expression", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<nested, Engine>("<a+b?c+d:e?f:g>")) == "(? (+ a b) (+ c d) (? e f g))");
  CHECK(outcome(rz::parse<nested, Engine>("<a+b(<c>,<d&e&f>)(<g>)>")) ==
        "(call (call (+ a b) [c d&e&f]) [g])");
}

TEST_CASE_TEMPLATE("a long chain is a loop to the left, and too deep to the right", Engine,
                   TOP_DOWN_ENGINES) {
  CHECK(outcome(rz::parse<yacc, Engine>(repeat("1+", 20'000) + "1")) == "20001");
  for (const char* piece : {"1^", "-"})
    CHECK(rz::parse<yacc, Engine>(repeat(piece, 100'000) + "1").error().kind ==
          rz::error_kind::too_deep);
}

TEST_CASE_TEMPLATE("without an action, the operands initialise the type", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<without_actions, Engine>("a-b+c")) == "((a - b) + c)");
}
