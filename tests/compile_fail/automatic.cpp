// Grammars that no engine takes, and the message that the default engine picks for each.
#include "../support/mistake.hpp"

namespace rz = razbor;
using rz::lit;

constexpr rz::rule<> start{"start"}, one{"one"}, two{"two"};
constexpr rz::rule<int> count{"count"};

// clang-format off
constexpr auto sound = rz::grammar(start = lit("a") >> "b" | lit("a") >> "c");

// mistake 1: shift/reduce conflict in rule start on `else` | leave out ( `else` start ) in [ start = `if` start [`else` start] ] | as if start[ if x ] else ... or as if start[ if x else ... ] | razbor::greedy
constexpr auto dangling = rz::grammar(start = "if" >> start >> -("else" >> start) | "x" | lit("x") >> "!");

// mistake 2: FIRST/FIRST conflict in rule start on `a` | No LR engine can take over, as rule one uses ordered choice
constexpr auto ordered = rz::grammar(start = "a" >> one | lit("a") >> "c", one = lit("b") >> "b" || "b");

// mistake 3: in rule count the result of | does not fit the rule type int
constexpr auto mistyped = rz::grammar(count = rz::text(lit("a") >> "b" | lit("a") >> "c"));

// The conflict on `d` comes first, but only from merging states.
// mistake 4: reduce/reduce conflict in rule start | Shortest input: x y z w .
constexpr auto crossed_and_ambiguous = rz::grammar(
    start = "a" >> one >> "d" | "b" >> two >> "d" | "a" >> two >> "e" | "b" >> one >> "e"
          | lit("x") >> "y" >> "z" >> "w" | lit("x") >> "y" >> "z" >> "w",
    one = "c", two = "c");

// mistake 5: rule two is unreachable
constexpr auto unused = rz::grammar(start = start >> "+" >> start | "x", two = "y", rz::precedence(rz::left("+")));

// mistake 6: conflict in rule start on `+` | operators of two levels
constexpr auto two_levels = rz::grammar(start = rz::operators("x", rz::left(rz::op("+")), rz::right(rz::op("+"))));
// clang-format on

int main() {
  return mistake<1, dangling, sound, rz::automatic>("ab") +
         mistake<2, ordered, sound, rz::automatic>("ab") +
         mistake<3, mistyped, sound, rz::automatic>("ab") +
         mistake<4, crossed_and_ambiguous, sound, rz::automatic>("ac") +
         mistake<5, unused, sound, rz::automatic>("ac") +
         mistake<6, two_levels, sound, rz::automatic>("ac");
}
