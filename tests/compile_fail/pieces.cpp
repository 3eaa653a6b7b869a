// Pieces, arenas and joined grammars that are used wrongly.
#include <razbor/push.hpp>
#include "../support/mistake.hpp"

namespace rz = razbor;

constexpr rz::rule<> start{"start"}, other{"other"};
constexpr auto digit = rz::token("digit", "[0-9]");
constexpr auto sound = rz::grammar(start = rz::repeat(1, 2, digit));

// mistake 1: razbor::repeat in rule start | write the smaller first
constexpr auto reversed = rz::grammar(start = rz::repeat(2, 1, digit));

// mistake 2: razbor::repeat in rule start has a negative count
constexpr auto negative = rz::grammar(start = rz::repeat(-1, digit));

// mistake 3: rule start uses razbor::any_order of more than 4 parts | within an attempt
constexpr auto tried = rz::grammar(start = rz::any_order("a", "b", "c", "d", "e") || "a");

// mistake 4: the base of token digit must be from 2 to 36
constexpr auto unary = rz::grammar(start = digit.as<int>(1));

// mistake 5: razbor::from names rule other, which is not in the grammar
constexpr const auto& elsewhere = rz::from<sound, other>;

// mistake 6: rule start is defined twice
constexpr auto clashing =
    rz::grammar(other = start, sound, rz::grammar(start = rz::repeat(3, digit)));

// mistake 7: rule start uses in_arena, but the call has no arena | parse_with
constexpr auto built = rz::grammar(start = (*digit).in_arena());

// mistake 8: razbor::grammar takes at least one definition
#if MAKES(8)
constexpr auto no_rule = rz::grammar(rz::skip(" "));
#else
constexpr auto no_rule = rz::grammar(rz::skip(" "), start = rz::empty);
#endif

// mistake 9: neither a reference nor const | give a pointer
constexpr int shared = 1;
#if MAKES(9)
constexpr rz::rule<const int&> referring{"referring"};
constexpr auto refers =
    rz::grammar(referring = digit.map([](auto) -> const int& { return shared; }));
#else
constexpr rz::rule<const int*> referring{"referring"};
constexpr auto refers = rz::grammar(referring = digit.to(&shared));
#endif

// mistake 10: fold copies its initial value | razbor::make<T>
struct unique {
  constexpr unique() = default;
  constexpr unique(unique&&) = default;
};
constexpr auto keep = [](unique total, std::string_view) { return total; };
#if MAKES(10)
constexpr auto moved = rz::grammar(start = (*digit).fold(unique{}, keep));
#else
constexpr auto moved = rz::grammar(start = (*digit).fold(rz::make<unique>, keep));
#endif

// mistake 11: a push parser cannot run the action of a razbor::skip
constexpr auto noted = rz::grammar(rz::skip(" ").map([](std::string_view) {}), start = digit);

// mistake 12: the action on ( digit ) cannot brace-initialise leaf from (std::string_view)
struct leaf {
  int number;
};
#if MAKES(12)
constexpr auto leaves = rz::grammar(start = digit.in_arena<leaf>());
#else
constexpr auto leaves = rz::grammar(start = digit.as<int>().in_arena<leaf>());
#endif

// mistake 13: razbor::repeat takes its counts first
#if MAKES(13)
constexpr auto thrice = rz::grammar(start = rz::repeat(digit, 3));
#else
constexpr auto thrice = rz::grammar(start = rz::repeat(3, digit));
#endif

// mistake 14: as<T>(base) reads integers
#if MAKES(14)
constexpr auto based = rz::grammar(start = digit.as<double>(16));
#else
constexpr auto based = rz::grammar(start = digit.as<int>(16));
#endif

int main() {
  rz::arena memory;
#if MAKES(7)
  const bool has_built = static_cast<bool>(rz::parse<built>("1"));
#else
  const bool has_built = static_cast<bool>(rz::parse_with<built>("1", memory));
#endif
#if MAKES(11)
  const rz::push_parser<noted> pushed;
#else
  const rz::push_matcher<noted> pushed;
#endif
  const bool others = rz::parse<no_rule>("") && rz::parse<refers>("1") && rz::parse<moved>("1") &&
                      rz::parse_with<leaves>("1", memory) && rz::parse<thrice>("111") &&
                      rz::parse<based>("1");
  return mistake<1, reversed, sound>("1") + mistake<2, negative, sound>("1") +
         mistake<3, tried, sound>("1") + mistake<4, unary, sound>("1") +
         mistake<5, elsewhere, sound>("1") + mistake<6, clashing, sound>("1") +
         (has_built && others ? 0 : 1);
}
