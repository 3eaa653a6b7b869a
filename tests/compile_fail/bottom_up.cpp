// Grammars that a bottom-up engine refuses, and the engines that refusals point to.
#include "../support/mistake.hpp"

namespace rz = razbor;
using rz::lit;

constexpr rz::rule<> start{"start"}, sum{"sum"}, term{"term"}, one{"one"}, two{"two"};

// clang-format off
// mistake 1: shift/reduce conflict in rule sum on `+` | reduce [ sum = sum `+` sum ] or shift in [ sum = sum . `+` sum ] | Shortest input: x + x + .
constexpr auto ambiguous = rz::grammar(sum = sum >> "+" >> sum | "x");
constexpr auto settled = rz::grammar(sum = sum >> "+" >> sum | "x", rz::precedence(rz::left("+")));

// mistake 2: reduce/reduce conflict in rule one | reduce [ one = `c` ] or reduce [ two = `c` ] | Shortest input: a c d . | use razbor::lr1
constexpr auto crossed = rz::grammar(
    start = "a" >> one >> "d" | "b" >> two >> "d" | "a" >> two >> "e" | "b" >> one >> "e",
    one = "c", two = "c");
constexpr auto uncrossed = rz::grammar(
    start = "a" >> one >> "d" | "a" >> two >> "e", one = "c", two = "c");

// mistake 3: conflict in rule start on `b` | Shortest input: a b . | An action in mid-rule
constexpr auto act = [](auto&) {};
constexpr auto early_action = rz::grammar(start = lit("a").map_with(act) >> "b" >> "c" | lit("a") >> "b");
constexpr auto late_action = rz::grammar(start = (lit("a") >> "b" >> "c").map_with(act) | lit("a") >> "b");

// mistake 4: FIRST/FIRST conflict | This grammar is LALR(1): use razbor::lalr1
constexpr auto factored = rz::grammar(start = "a" >> (lit("d") | "e"));

// mistake 5: not a simple precedence grammar | the pair `+` term has the clashing relations < = | use razbor::weak_precedence
constexpr auto layered = rz::grammar(sum = sum >> "+" >> term | term, term = term >> "!" | "x");
constexpr auto one_layer = rz::grammar(sum = sum >> "+" >> term | term, term = "x");

// mistake 6: not a weak precedence grammar | [ sum = term ] is a suffix of [ sum = `-` term ] | the pair `-` sum
constexpr auto suffix = rz::grammar(sum = "-" >> term | term | "(" >> lit("-") >> sum >> ")", term = "x");
constexpr auto no_suffix = rz::grammar(sum = "~" >> term | term | "(" >> lit("-") >> sum >> ")", term = "x");

// mistake 7: not an operator precedence grammar | the pair `-` `-` has the clashing relations < > | use razbor::lalr1
constexpr auto minus = rz::grammar(sum = sum >> "-" >> term | term, term = "-" >> term | "x");
constexpr auto tilde = rz::grammar(sum = sum >> "-" >> term | term, term = "~" >> term | "x");

// mistake 8: not an operator precedence grammar | one and two are adjacent
constexpr auto adjacent = rz::grammar(start = one >> two, one = "a", two = "b");
constexpr auto parted = rz::grammar(start = one >> "," >> two, one = "a", two = "b");

// mistake 9: rule start uses ordered choice || | razbor::descent or razbor::peg
constexpr auto ordered = rz::grammar(start = lit("a") >> "d" || lit("a") >> "e");

// mistake 10: rule nested uses an inherited attribute, which a bottom-up engine cannot run
constexpr rz::rule<void(int)> nested{"nested"};
constexpr auto inheriting = rz::grammar(start = "a" >> nested(1), nested = "d");
// clang-format on

constexpr auto looking = rz::grammar(start = rz::not_followed_by("b") >> "a");
static_assert(!rz::fits<looking, rz::lalr1>);

int main() {
  return mistake<1, ambiguous, settled, rz::lalr1>("x+x+x") +
         mistake<2, crossed, uncrossed, rz::lalr1>("ace") +
         mistake<3, early_action, late_action, rz::lr1>("abc") +
         mistake<4, uncrossed, factored, rz::descent>("ad") +
         mistake<5, layered, one_layer, rz::simple_precedence>("x+x") +
         mistake<6, suffix, no_suffix, rz::weak_precedence>("(-~x)") +
         mistake<7, minus, tilde, rz::operator_precedence>("x-~x") +
         mistake<8, adjacent, parted, rz::operator_precedence>("a,b") +
         mistake<9, ordered, factored, rz::slr1>("ae") +
         mistake<10, inheriting, factored, rz::lalr1>("ad");
}
