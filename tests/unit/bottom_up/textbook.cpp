// Textbook grammars on the bottom-up engines: states, conflicts, tables, matrices and traces.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <support/runtime_bottom_up.hpp>
#include <support/written_grammar.hpp>
#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace rz = razbor;
using namespace testing;
using detail::lr_method;
using detail::precedence_method;

namespace {

constexpr const char* expr = "E -> E + T | T, T -> T * F | F, F -> ( E ) | a";
constexpr const char* flat = "E -> E + T | T, T -> T * F | F, F -> a";
constexpr const char* ell = "E -> T E', E' -> + T E' |, T -> F T', T' -> * F T' |, F -> ( E ) | a";
constexpr const char* if_else = "S -> if E then S | if E then S else S | a, E -> b";
constexpr const char* handles = "S -> a A B e, A -> A b c | b, B -> d";
const std::string assignment =
    "S -> I = E ;, E -> E + T | E - T | T, T -> T * M | T / M | M, M -> ( E ) | I | C";

struct lowered : private written_grammar, runtime_bnf {
  explicit lowered(std::string_view text) : written_grammar(text), runtime_bnf(model) {
    REQUIRE(fault == "");
  }
};

std::string conflicts(const runtime_lr& parser) {
  return parser.fits() ? "ok"
                       : show(parser.actions.shift_reduce_count) + '/' +
                             show(parser.actions.reduce_reduce_count);
}

// States; conflicts of LR(0), SLR(1) and LALR(1); then the states and conflicts of LR(1).
std::string counts(std::string_view text) {
  lowered grammar(text);
  const runtime_lr lr0(grammar, lr_method::lr0), slr1(grammar, lr_method::slr1),
      lalr1(grammar, lr_method::lalr1), lr1(grammar, lr_method::lr1);
  return show_all(lalr1.automaton.states.size, conflicts(lr0), conflicts(slr1), conflicts(lalr1),
                  lr1.automaton.states.size, conflicts(lr1));
}

TEST_CASE("states and conflicts") {
  CHECK(counts(expr) == "12 2/0 ok ok 22 ok");
  CHECK(counts(flat) == "9 2/0 ok ok 9 ok");
  CHECK(counts(ell) == "16 4/0 ok ok 30 ok");
  CHECK(counts("E -> T X, T -> ( E ) | int Y, X -> + E |, Y -> * T |") == "13 2/0 ok ok 24 ok");
  CHECK(counts("E -> E + E | E * E | a") == "7 4/0 4/0 4/0 7 4/0");
  CHECK(counts("E -> E + E | E - E | E * E | E / E | ( E ) | a") == "14 16/0 16/0 16/0 26 32/0");
  CHECK(counts(if_else) == "10 1/0 1/0 1/0 17 1/0");
  CHECK(counts("S -> M | U, M -> if b then M else M | a, U -> if b then S | if b then M else U") ==
        "13 1/0 ok ok 20 ok");
  CHECK(counts(handles) == "10 ok ok ok 10 ok");
  CHECK(counts("S -> B B, B -> a B | b") == "7 ok ok ok 10 ok");
  CHECK(counts("S -> S a | b") == "4 ok ok ok 4 ok");
  CHECK(counts("S -> L = R | R, L -> * R | id, R -> L") == "10 1/0 1/0 ok 14 ok");
  CHECK(counts("S -> a A d | b B d | a B e | b A e, A -> c, B -> c") == "13 0/6 0/2 0/2 14 ok");
  CHECK(counts("S -> A a A b | B b B a, A ->, B ->") == "10 0/3 0/2 ok 10 ok");
  CHECK(counts("S -> a S a | b S b |") == "8 6/0 6/0 2/0 20 6/0");
  CHECK(counts(assignment) == "21 6/0 ok ok 36 ok");
}

constexpr rz::rule<> A{"A"}, B{"B"}, E{"E"}, L{"L"}, M{"M"}, R{"R"}, S{"S"}, T{"T"};

constexpr auto lvalues = rz::grammar(S = L >> "=" >> R | R, L = "*" >> R | "id", R = L);
static_assert(!rz::is_slr1<lvalues> && rz::is_lalr1<lvalues> && rz::is_lr1<lvalues>);
static_assert(rz::state_count<lvalues, rz::slr1> == 10 && rz::state_count<lvalues, rz::lr1> == 14);
static_assert(rz::match<lvalues, rz::lalr1>("*id=**id"));

constexpr auto crossed = rz::grammar(
    S = "a" >> A >> "d" | "b" >> B >> "d" | "a" >> B >> "e" | "b" >> A >> "e", A = "c", B = "c");
static_assert(!rz::is_lalr1<crossed> && rz::is_lr1<crossed>);
static_assert(rz::match<crossed, rz::lr1>("bce") && !rz::match<crossed, rz::lr1>("bcc"));

constexpr auto empties =
    rz::grammar(S = A >> "a" >> A >> "b" | B >> "b" >> B >> "a", A = rz::empty, B = rz::empty);
static_assert(rz::is_ll1<empties> && !rz::is_slr1<empties> && rz::is_lalr1<empties>);

constexpr auto palindromes = rz::grammar(S = "a" >> S >> "a" | "b" >> S >> "b" | rz::empty);
static_assert(!rz::is_lr1<palindromes> && !rz::fits<palindromes, rz::lr1>);

TEST_CASE("reductions and first errors are the same by every method") {
  for (const lr_method method : {lr_method::slr1, lr_method::lalr1, lr_method::lr1}) {
    const auto run = [method](std::string_view text, std::string_view input) {
      lowered grammar(text);
      tracer trace;
      const rz::result<void> parsed = runtime_lr(grammar, method).parse(input, trace);
      return parsed ? trace.reductions() : "error at " + show(parsed.error().offset);
    };
    CHECK(run(expr, "a*(a+a)") == "6 4 6 4 2 6 4 1 5 3 2");
    CHECK(run(handles, "abbcde") == "3 2 4 1");
    CHECK(run(if_else, "ifbthenifbthenaelsea") == "4 4 3 3 2 1");
    CHECK(run(expr, "a+*a") == "error at 2");
    CHECK(run(expr, "(a+a") == "error at 4");
    CHECK(run(expr, "a)") == "error at 1");
    CHECK(run(expr, "aa") == "error at 1");
  }
}

// The parser's moves as "s" and "rN". A skeleton parser does not show unit productions.
std::string moves(const runtime_bnf& source, const tracer& trace, bool accepted,
                  bool skeleton = false) {
  std::string text;
  for (const std::size_t move : trace.moves) {
    const auto right = source.grammar.right_side(move);
    if (move == 0)
      text += "s ";
    else if (!skeleton || right.size != 1 || right[0] < source.grammar.token_count)
      text += 'r' + show(move) + ' ';
  }
  return text + (accepted ? "accept" : "error");
}

// Numbers the states as they are first met, and leaves out default reductions.
std::string table_of(const runtime_lr& parser, std::string_view columns) {
  const auto reduces = [&](std::size_t state, std::size_t token) {
    const detail::lr_state& at = parser.automaton.states[state];
    return at.reduction_count != 0 && detail::has_bit(parser.lookaheads[at.first_reduction], token);
  };
  std::vector<std::size_t> order{0};
  const auto number = [&](std::size_t state) {
    if (std::ranges::count(order, state) == 0) order.push_back(state);
    return show(std::ranges::find(order, state) - order.begin());
  };
  std::string text = "\n";
  for (std::size_t row = 0; row != order.size(); ++row, text.back() = '\n')
    for (const std::string_view column : words_of(columns)) {
      const std::size_t state = order[row], symbol = parser.source.symbol(column);
      if (symbol >= parser.source.grammar.token_count)
        text += parser.tables.can_go(state, symbol) ? number(parser.tables.go(state, symbol)) : ".";
      else if (const detail::lr_action action = parser.tables.action(state, symbol);
               action % 2 == 0)
        text += action != 0 ? 's' + number(action / 2) : ".";
      else
        text += !reduces(state, symbol) ? "." : action == 1 ? "acc" : 'r' + show(action / 2);
      text += ' ';
    }
  return text;
}

TEST_CASE("a grammar with one table for all three methods") {
  lowered grammar(flat);
  for (const lr_method method : {lr_method::slr1, lr_method::lalr1, lr_method::lr1}) {
    const runtime_lr parser(grammar, method);
    CHECK(table_of(parser, "E T F a + * #") == R"(
1 2 3 s4 . . .
. . . . s5 . acc
. . . . r2 s6 r2
. . . . r4 r4 r4
. . . . r5 r5 r5
. 7 3 s4 . . .
. . 8 s4 . . .
. . . . r1 s6 r1
. . . . r3 r3 r3
)");
    tracer trace;
    const bool accepted(parser.parse("a+a*a", trace));
    CHECK(moves(grammar, trace, accepted) == "s r5 r4 r2 s s r5 r4 s s r5 r3 r1 accept");
  }
}

constexpr int power(int base, int exponent) {
  return exponent == 0 ? 1 : base * power(base, exponent - 1);
}
constexpr int less(int a, int b) { return a < b ? 1 : 0; }

constexpr rz::rule<int> program{"p"}, line{"s"}, e{"e"};

// Gives the value of the last line.
constexpr auto calculator(auto negation, auto... declarations) {
  return rz::grammar(
      declarations...,
      program = rz::empty | (program >> line).map([](int, int last) { return last; }),
      line = e >> "\n" | rz::error_token >> "\n",
      e = (e >> "<" >> e).map(less) | (e >> "+" >> e).map(std::plus{}) |
          (e >> "-" >> e).map(std::minus{}) | (e >> "*" >> e).map(std::multiplies{}) |
          (e >> "/" >> e).map(std::divides{}) | (e >> "^" >> e).map(power) | negation |
          "(" >> e >> ")" | rz::token("NUM", "[0-9]+").as<int>());
}

constexpr auto negation = ("-" >> e).map(std::negate{});
constexpr auto levels(auto... tighter) {
  return rz::precedence(rz::nonassoc("<"), rz::left("+", "-"), rz::left("*", "/"), rz::right("^"),
                        tighter...);
}
constexpr auto declared = calculator(rz::prec(negation, "UMINUS"), levels(rz::left("UMINUS")));
constexpr auto without_override = calculator(negation, levels());
constexpr auto undeclared = calculator(negation);

static_assert(rz::state_count<declared, rz::lalr1> == 25);
static_assert(rz::fits<declared, rz::lalr1> && !rz::is_lalr1<declared>);
static_assert(rz::parse<declared, rz::lalr1>("-2^2\n").value() == 4);

// No engine runs a grammar with conflicts, so this stands in for its actions.
struct evaluator : detail::silent_listener {
  using mark = int;

  static bool shift(const detail::raw_token& token, std::size_t, int& value) {
    for (const char digit : token.text()) value = 10 * value + digit - '0';
    return true;
  }
  template <class Entry>
  bool reduce(std::size_t production, const Entry* right, std::size_t length,
              const detail::raw_token&, int& value) {
    const std::function<int(int, int)> binary[] = {
        less, std::plus{}, std::minus{}, std::multiplies{}, std::divides{}, power};
    if (production == 3) printed = right[0].mark;
    if (production >= 5 && production <= 10)
      value = binary[production - 5](right[0].mark, right[2].mark);
    if (production == 11) value = -right[1].mark;
    if (production > 11) value = right[length / 2].mark;
    return true;
  }

  int printed = 0;
};

TEST_CASE("yacc's calculator, with all declarations, without %prec, and with none") {
  runtime_bnf grammar(detail::model_of<undeclared>);
  const runtime_lr shifting(grammar, lr_method::lalr1);
  CHECK(shifting.automaton.states.size == 25);
  CHECK(conflicts(shifting) == "42/0");
  const auto values = [&](const std::string& sum) {
    const std::string text = sum + '\n';
    const auto shown = [](const rz::result<int>& parsed) {
      return parsed ? show(parsed.value()) : "error";
    };
    evaluator actions;
    REQUIRE(shifting.parse(text, actions));
    return show_all(shown(rz::parse<declared, rz::lalr1>(text)),
                    shown(rz::parse<without_override, rz::slr1>(text)), actions.printed);
  };
  CHECK(values("2+3*4") == "14 14 14");
  CHECK(values("2*3+4") == "10 10 14");
  CHECK(values("(2+3)*4") == "20 20 20");
  CHECK(values("8-3-2") == "3 3 7");
  CHECK(values("100/10/5") == "2 2 50");
  CHECK(values("2^3^2") == "512 512 512");
  CHECK(values("-2^2") == "4 -4 -4");
  CHECK(values("-2+3") == "1 1 -5");
  CHECK(values("2--3") == "5 5 5");
  CHECK(values("1+1<3") == "1 1 2");
  CHECK(values("1<2<3") == "error error 0");
  CHECK(outcome(rz::parse<declared, rz::lalr1>("1<2<3\n")) ==
        "1:4: expected `\\n`, `+`, `-`, `*`, `/` or `^`, found `<`");
  CHECK(outcome(rz::parse<declared, rz::lalr1>("*")) ==
        "1:1: expected `-`, `(`, NUM or end of input, found `*`");
}

struct precedence_case {
  precedence_case(std::string_view text, precedence_method method)
      : grammar(text), parser(grammar, method), skeleton(method == precedence_method::operators) {}

  std::string cell(std::string_view row, std::string_view column) const {
    const unsigned relations = parser.tables.matrix.at(grammar.symbol(row), grammar.symbol(column));
    std::string text;
    for (unsigned bit = 0; bit != 3; ++bit)
      if ((relations >> bit & 1) != 0) text += "<=>"[bit];
    return text.empty() ? "." : text;
  }

  // The cells that are not as in `matrix`.
  std::string differences(std::string_view matrix) const {
    const std::vector<std::string_view> lines = split(matrix, '\n');
    const std::vector<std::string_view> names = words_of(lines[1]);
    std::string text;
    for (std::size_t row = 0; row != names.size(); ++row)
      for (std::size_t column = 0; column != names.size(); ++column)
        if (const std::string found = cell(names[row], names[column]);
            found != words_of(lines[row + 2])[column + 1])
          (text += text.empty() ? "" : ", ") += show_all(names[row], found, names[column]);
    return text;
  }

  std::string trace(std::string_view input) const {
    tracer listener;
    const bool accepted = parser.accepts(input, listener);
    return moves(grammar, listener, accepted, skeleton);
  }

  bool refuses_for(std::string_view reason) const {
    return parser.fault().find(reason) != std::string_view::npos;
  }

  lowered grammar;
  runtime_precedence parser;
  bool skeleton;
};

constexpr std::string_view assignment_matrix = R"(
  S  E  T  M  =  ;  +  -  *  /  (  )  I  C  #
S .  .  .  .  .  .  .  .  .  .  .  .  .  .  =
E .  .  .  .  .  =  =  =  .  .  .  =  .  .  .
T .  .  .  .  .  >  >  >  =  =  .  >  .  .  .
M .  .  .  .  .  >  >  >  >  >  .  >  .  .  .
= .  <= <  <  .  .  .  .  .  .  <  .  <  <  .
; .  .  .  .  .  .  .  .  .  .  .  .  .  .  >
+ .  .  <= <  .  .  .  .  .  .  <  .  <  <  .
- .  .  <= <  .  .  .  .  .  .  <  .  <  <  .
* .  .  .  =  .  .  .  .  .  .  <  .  <  <  .
/ .  .  .  =  .  .  .  .  .  .  <  .  <  <  .
( .  <= <  <  .  .  .  .  .  .  <  .  <  <  .
) .  .  .  .  .  >  >  >  >  >  .  >  .  .  .
I .  .  .  .  =  >  >  >  >  >  .  >  .  .  .
C .  .  .  .  .  >  >  >  >  >  .  >  .  .  .
# =  .  .  .  .  .  .  .  .  .  .  .  <  .  .
)";

TEST_CASE("weak precedence") {
  const precedence_case simple(assignment, precedence_method::simple);
  CHECK(simple.differences(assignment_matrix) == "");
  CHECK(simple.refuses_for("the pair `=` E has the clashing relations < ="));
  const precedence_case weak(assignment, precedence_method::weak);
  REQUIRE(weak.parser.fault() == "");
  CHECK(weak.trace("I=C;") == "s s s r10 r7 r4 s r1 accept");
  CHECK(weak.trace("I=+C;") == "s s error");
  CHECK(weak.trace("I=I=C;") == "s s s s s r10 r7 r4 s r1 error");
  CHECK(weak.trace("I=I+I*C;") == "s s s r9 r7 r4 s s r9 r7 s s r10 r5 r2 s r1 accept");
}

TEST_CASE("unary minus makes the longest handle wrong, although no relations clash") {
  const precedence_case minus(assignment + " | - M", precedence_method::weak);
  CHECK(minus.differences(assignment_matrix) == "= < -, + < -, - <= M, - < -, * < -, / < -, ( < -");
  CHECK(
      minus.refuses_for("[ T = M ] is a suffix of [ M = `-` M ] while the pair `-` T is related"));
  CHECK(minus.trace("I=(-C);") == "s s s s s r10 r11 r7 r4 s r8 r7 r4 s r1 accept");
  CHECK(minus.trace("I=I-C;") == "s s s r9 r7 r4 s s r10 r11 error");
  const precedence_case tilde(assignment + " | ~ M", precedence_method::weak);
  REQUIRE(tilde.parser.fault() == "");
  CHECK(tilde.trace("I=I-C;") == "s s s r9 r7 r4 s s r10 r7 r3 s r1 accept");
}

TEST_CASE("simple precedence") {
  const precedence_case simple(
      "S -> I = X ;, X -> E, E -> E + U | E - U | U, U -> T, T -> T * M | T / M | M, "
      "M -> ( X ) | I | C",
      precedence_method::simple);
  REQUIRE(simple.parser.fault() == "");
  CHECK(simple.differences(R"(
  S  X  E  U  T  M  =  ;  +  -  *  /  (  )  I  C  #
S .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  =
X .  .  .  .  .  .  .  =  .  .  .  .  .  =  .  .  .
E .  .  .  .  .  .  .  >  =  =  .  .  .  >  .  .  .
U .  .  .  .  .  .  .  >  >  >  .  .  .  >  .  .  .
T .  .  .  .  .  .  .  >  >  >  =  =  .  >  .  .  .
M .  .  .  .  .  .  .  >  >  >  >  >  .  >  .  .  .
= .  =  <  <  <  <  .  .  .  .  .  .  <  .  <  <  .
; .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  >
+ .  .  .  =  <  <  .  .  .  .  .  .  <  .  <  <  .
- .  .  .  =  <  <  .  .  .  .  .  .  <  .  <  <  .
* .  .  .  .  .  =  .  .  .  .  .  .  <  .  <  <  .
/ .  .  .  .  .  =  .  .  .  .  .  .  <  .  <  <  .
( .  =  <  <  <  <  .  .  .  .  .  .  <  .  <  <  .
) .  .  .  .  .  .  .  >  >  >  >  >  .  >  .  .  .
I .  .  .  .  .  .  =  >  >  >  >  >  .  >  .  .  .
C .  .  .  .  .  .  .  >  >  >  >  >  .  >  .  .  .
# =  .  .  .  .  .  .  .  .  .  .  .  .  .  <  .  .
)") == "");
  CHECK(simple.trace("I=C;") == "s s s r12 r9 r6 r5 r2 s r1 accept");
  CHECK(simple.trace("I=+C;") == "s s error");
  CHECK(simple.trace("I=I=C;") == "s s s s s r12 r9 r6 r5 r2 s r1 error");
}

TEST_CASE("operator precedence") {
  constexpr std::string_view matrix = R"(
  =  ;  +  -  *  /  (  )  I  C  #
= .  =  <  <  <  <  <  .  <  <  .
; .  .  .  .  .  .  .  .  .  .  >
+ .  >  >  >  <  <  <  >  <  <  .
- .  >  >  >  <  <  <  >  <  <  .
* .  >  >  >  >  >  <  >  <  <  .
/ .  >  >  >  >  >  <  >  <  <  .
( .  .  <  <  <  <  <  =  <  <  .
) .  >  >  >  >  >  .  >  .  .  .
I =  >  >  >  >  >  .  >  .  .  .
C .  >  >  >  >  >  .  >  .  .  .
# .  .  .  .  .  .  .  .  <  .  =
)";
  const precedence_case operators(assignment, precedence_method::operators);
  REQUIRE(operators.parser.fault() == "");
  CHECK(operators.differences(matrix) == "");
  CHECK(operators.trace("I=C;") == "s s s r10 s r1 accept");
  CHECK(operators.trace("I=+C;") == "s s s s r10 error");
  CHECK(operators.trace("I=I=C;") == "s s s s s r10 s r1 error");
  CHECK(operators.trace("I=I+I*C;") == "s s s r9 s s r9 s s r10 r5 r2 s r1 accept");

  const precedence_case minus(assignment + " | - M", precedence_method::operators);
  CHECK(minus.differences(matrix) == "+ <> -, - <> -, - <> *, - <> /, * <> -, / <> -");
  CHECK(minus.refuses_for("the pair `+` `-` has the clashing relations < >"));
  CHECK(precedence_case(ell, precedence_method::operators).refuses_for("are adjacent"));
}

TEST_CASE("the start rule may be recursive at either end") {
  for (const char* text : {"E -> E + T | T, T -> a", "E -> a + E | a"}) {
    const precedence_case simple(text, precedence_method::simple);
    CHECK(simple.parser.fault() == "");
    CHECK(simple.trace("a+a+a").ends_with("accept"));
  }
}

constexpr auto cyclic =
    rz::grammar(S = A >> "x", A = B | "a", B = rz::prec(A, "x"), rz::precedence(rz::left("x")));

TEST_CASE("no declaration makes a rule that derives itself fit") {
  CHECK(!rz::fits<cyclic, rz::lalr1>);
}

constexpr auto statement = rz::grammar(S = rz::lit("I") >> "=" >> E >> ";", E = E >> "+" >> T | T,
                                       T = T >> "*" >> M | M, M = "(" >> E >> ")" | "I" | "C");
static_assert(!rz::fits<statement, rz::simple_precedence>);
static_assert(rz::match<statement, rz::weak_precedence>("I=I+I*C;"));
static_assert(rz::match<statement, rz::operator_precedence>("I=+C;").error().offset == 2);
static_assert(rz::precedence_between<statement, rz::weak_precedence>("+", "T") ==
              rz::relations{.yields = true, .same = true});
static_assert(rz::precedence_between<statement, rz::operator_precedence>(";", rz::end_of_input) ==
              rz::relations{.takes = true});

}  // namespace
