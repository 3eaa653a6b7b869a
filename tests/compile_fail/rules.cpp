// Rules that are missing, useless, or would never end.
#include "../support/mistake.hpp"

namespace rz = razbor;
using rz::lit;

constexpr rz::rule<> list{"list"}, item{"item"}, call{"call"};

constexpr auto sound = rz::grammar(list = +item, item = "x" | "(" >> list >> ")");

// mistake 1: rule item is undefined, but rule list uses it | add item = ...
constexpr auto undefined = rz::grammar(list = +item);

// mistake 2: rule item is defined twice | join the two definitions
constexpr auto twice = rz::grammar(list = +item, item = "x", item = "(" >> list >> ")");

// mistake 3: rule item is unreachable from the start rule list | use it or remove it
constexpr auto unused = rz::grammar(list = +lit("x"), item = "x" | "(" >> list >> ")");

// mistake 4: rule item is unproductive | add an alternative
constexpr auto endless = rz::grammar(list = +item, item = "(" >> item >> ")");

// mistake 5: indirect left recursion: item -> call -> item | start the alternative with
constexpr auto indirect = rz::grammar(item = call | "x", call = item >> "()");
constexpr auto direct = rz::grammar(item = item >> call | "x", call = "()");

// mistake 6: hidden left recursion: item -> item | behind something that can match empty input
constexpr auto hidden = rz::grammar(item = -lit("-") >> item >> "()" || "x");

// mistake 7: rule list has a repetition of something nullable: item | read at least one token
constexpr auto nullable_loop = rz::grammar(list = +item, item = -lit("x"));

// mistake 8: rule list has a repetition of something nullable | read at least one token
constexpr auto lookahead_loop = rz::grammar(list = *rz::not_followed_by("x") >> "(");

int main() {
  return mistake<1, undefined, sound>("x(x)") + mistake<2, twice, sound>("x(x)") +
         mistake<3, unused, sound>("x(x)") + mistake<4, endless, sound>("x(x)") +
         mistake<5, indirect, direct>("x()") + mistake<6, hidden, direct, rz::peg>("x()") +
         mistake<7, nullable_loop, sound, rz::ll1>("x(x)") +
         mistake<8, lookahead_loop, sound, rz::peg>("x(x)");
}
