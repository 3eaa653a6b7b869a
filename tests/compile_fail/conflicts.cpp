// Decisions that an engine cannot take.
#include "../support/mistake.hpp"

namespace rz = razbor;
using rz::lit;

constexpr rz::rule<> block{"block"}, statement{"statement"}, label{"label"};

// mistake 1: FIRST/FIRST conflict in rule statement on `x` | Shortest input: { x . | Left-factor
constexpr auto common_start =
    rz::grammar(block = "{" >> statement >> "}", statement = lit("x") >> "=" | lit("x") >> "(");
constexpr auto factored =
    rz::grammar(block = "{" >> statement >> "}", statement = "x" >> (lit("=") | "("));

// mistake 2: FIRST/FOLLOW conflict in rule statement on `else` | input: if if x else . | greedy
constexpr auto dangling =
    rz::grammar(statement = "if" >> statement >> -("else" >> statement) | "x");
constexpr auto settled =
    rz::grammar(statement = "if" >> statement >> rz::greedy(-("else" >> statement)) | "x");

// mistake 3: FIRST/FOLLOW conflict in rule block on `,` | Shortest input: x , . | Left-factor
constexpr auto trailing_comma = rz::grammar(block = lit("x") % "," >> -lit(","));
constexpr auto trailing_stop = rz::grammar(block = lit("x") % "," >> -lit("."));

// mistake 4: conflict in rule block | can match empty input | only one alternative
constexpr auto two_empty = rz::grammar(block = *lit("x") | label, label = -lit(":"));
constexpr auto one_empty = rz::grammar(block = *lit("x") | label, label = ":");

// mistake 5: in rule block the alternative ( `a` `b` ) is hidden | put the longer one first
constexpr auto short_first = rz::grammar(block = lit("a") || lit("a") >> "b");
constexpr auto long_first = rz::grammar(block = lit("a") >> "b" || "a");

// mistake 6: rule block uses ordered choice | razbor::descent or razbor::peg
constexpr auto unordered = rz::grammar(block = "a" >> -lit("b"));

// mistake 7: conflict in rule block on `+` | operators of two levels | keep one
constexpr auto two_levels =
    rz::grammar(block = rz::operators("x", rz::left(rz::op("+")), rz::right(rz::op("+"))));
constexpr auto one_level =
    rz::grammar(block = rz::operators("x", rz::left(rz::op("+")), rz::prefix(rz::op("+"))));

int main() {
  return mistake<1, common_start, factored>("{x=}") + mistake<2, dangling, settled>("ififxelsex") +
         mistake<3, trailing_comma, trailing_stop, rz::ll1>("x,x.") +
         mistake<4, two_empty, one_empty>("") + mistake<5, short_first, long_first, rz::peg>("ab") +
         mistake<6, long_first, unordered, rz::ll1>("ab") +
         mistake<7, two_levels, one_level>("x++x");
}
