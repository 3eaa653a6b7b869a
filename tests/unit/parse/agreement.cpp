// Awkward grammars on every engine: verdicts, errors, values and the order of actions.
#include <support/agreement.hpp>
#include <support/engines.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::empty, rz::lit;
constexpr rz::rule<std::string> A{"A"}, B{"B"}, C{"C"};
constexpr rz::rule<> silent{"silent"};
constexpr auto x = rz::token("x", "x+"), y = rz::token("y", "y+"), z = rz::token("z", "z+");
constexpr auto blanks = rz::skip(" +");

// clang-format off
constexpr auto arithmetic = rz::grammar(
    A = (A >> "+" >> B).map_with(note) | (A >> "-" >> B).map_with(note) | B,
    B = C | (B >> "*" >> C).map_with(note),
    C = x.map_with(note) | "(" >> A >> ")" | ("-" >> C).map_with(note),
    blanks);

constexpr auto nullable_chain = rz::grammar(
    A = (B >> C >> -z >> silent).map_with(note),
    B = (*x).map_with(note),
    C = (y >> C).map_with(note) | empty.map_with(note),
    silent = "(" >> A >> ")" | empty,
    blanks);

constexpr auto lists = rz::grammar(
    A = ("[" >> -(B % ",") >> "]" >> *(";" >> x >> -y)).map_with(note),
    B = A | (+z.map_with(note) % (lit(":") | "::" >> x.map_with(note))).map_with(note),
    blanks);

// The recursion is within a group, and under two actions.
constexpr auto grouped_recursion = rz::grammar(
    A = (((A >> x).map_with(note) | (A >> y >> B).map_with(note) | z.map_with(note)) >> ";")
            .map_with(note).map_with(note),
    B = (B >> "!").map_with(note) | empty.map_with(note),
    blanks);

constexpr auto optional_recursion = rz::grammar(
    A = (-(A >> ",") >> B).map_with(note),
    B = rz::text(x >> *y.map_with(note)).map_with(note) | "(" >> A >> ")",
    blanks);

constexpr auto dangling_else = rz::grammar(
    A = ("if" >> x >> A >> rz::greedy(-("else" >> A))).map_with(note) | y.map_with(note),
    blanks);

constexpr auto shared_prefixes = rz::grammar(
    A = (B >> "+" >> A).map_with(note) || (B >> "-" >> A).map_with(note) || B,
    B = ("(" >> A >> ")" >> y).map_with(note) || ("(" >> A >> ")").map_with(note) || C,
    C = (x.map_with(note) >> x).map_with(note) || x.map_with(note),
    blanks);

constexpr auto ordered_recursion = rz::grammar(
    A = (B >> y >> "!").map_with(note) || B,
    B = (B >> y >> z).map_with(note) || (B >> y >> x).map_with(note) || x.map_with(note),
    blanks);

constexpr auto lookaheads = rz::grammar(
    A = (*(rz::not_followed_by(B >> "=") >> B) >> -(B >> "=" >> C)).map_with(note),
    B = x.map_with(note) | y.map_with(note),
    C = (rz::followed_by(B >> B) >> A).map_with(note) || z.map_with(note),
    blanks);

// Only a PEG can give back the start of a turn.
constexpr auto unfinished_turns = rz::grammar(
    A = (B % "," >> -lit(",") >> *(y.map_with(note) >> z) >> -y).map_with(note),
    B = ("(" >> A >> ")").map_with(note) | ("(" >> A >> "]").map_with(note) | x.map_with(note),
    blanks);

// The loop and the optional in A are tried within the first alternative of B, and nowhere else.
constexpr auto sometimes_tried = rz::grammar(
    A = (*B >> -(z.map_with(note) >> ";")).map_with(note),
    B = (x >> "(" >> A >> ")").map_with(note) || (x >> "(" >> z >> "!").map_with(note)
     || (x >> "(" >> y >> "!").map_with(note) || (y.map_with(note) >> A >> ".").map_with(note),
    blanks);
// clang-format on

template <const auto& Grammar>
std::string value(std::string_view text) {
  span_log log;
  return outcome(rz::parse_with<Grammar>(text, log));
}

}  // namespace

TEST_CASE("left recursion on two levels") {
  check_agreement<arithmetic, ALL_ENGINES>();
  CHECK(value<arithmetic>("x - xx - -x * x") == "(((x) (xx)) (((x)) (x)))");
}

TEST_CASE("a chain of nullable rules") {
  check_agreement<nullable_chain, ALL_ENGINES>();
  CHECK(value<nullable_chain>("x xx y ()") == "(([x xx]) (y ()) -)");
}

TEST_CASE("nested lists") {
  check_agreement<lists, ALL_ENGINES>();
  CHECK(value<lists>("[z::x z z,[]];x y;x") == "([([[(z)] [(z) (z)]]) (- [])]? [<x y?> <x ->])");
}

TEST_CASE("left recursion within a group") {
  check_agreement<grouped_recursion, ALL_ENGINES>();
  CHECK(value<grouped_recursion>("z; y!;") == "((((((z))) y (()))))");
}

TEST_CASE("left recursion within an optional") {
  check_agreement<optional_recursion, ALL_ENGINES>();
  CHECK(value<optional_recursion>("x y  y , x") == "((- (x y  y))? (x))");
}

TEST_CASE("greedy gives else to the inner if") {
  check_agreement<dangling_else, ALL_ENGINES>();
  CHECK(value<dangling_else>("if x if xx y else yy") == "(x (xx (y) (yy)?) -)");
}

TEST_CASE("ordered choice and lookahead") {
  check_agreement<shared_prefixes, BACKTRACKING_ENGINES>(meaning::ordered);
  check_agreement<ordered_recursion, BACKTRACKING_ENGINES>(meaning::ordered);
  check_agreement<lookaheads, BACKTRACKING_ENGINES>(meaning::ordered);
  check_agreement<unfinished_turns, rz::peg>(meaning::ordered);
  check_agreement<sometimes_tried, rz::peg>(meaning::ordered);
}
