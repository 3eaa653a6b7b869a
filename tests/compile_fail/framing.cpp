// Where directed lexing, counts and `front` are refused. With MISTAKE=0 each has its sound twin.
#include <razbor/recovery.hpp>
#include <type_traits>
#include "../support/mistake.hpp"

namespace rz = razbor;

#define CASE(number) (MISTAKE == 0 || MAKES(number))

template <class Mistake, class Twin>
using either = std::conditional_t<MISTAKE != 0, Mistake, Twin>;

constexpr auto size = rz::token("size", "[0-9]").as<int>();
constexpr rz::rule<> start{"start"};
constexpr auto counts = rz::grammar(start = rz::counted(size, "a"));
constexpr auto words = rz::grammar(rz::directed, start = +rz::lit("a"));
constexpr auto plain = rz::grammar(start = +rz::lit("a"));
constexpr auto by_state = rz::grammar(
    start = "a" >> rz::sized(rz::empty.map_with([](rz::context<int>& at) { return at.state; })));

// mistake 1: counted | rule start | descent
// mistake 2: razbor::recovering cannot mend | razbor::counted
// mistake 3: a count in rule start may read at.state | parse_with
// mistake 4: razbor::directed | precedence
// mistake 5: only its parser can tell its tokens
// mistake 6: razbor::front
// mistake 7: big_endian | razbor::bytes

#if MAKES(7)
constexpr auto binary = rz::grammar(rz::directed, start = rz::big_endian<short>);
#else
constexpr auto binary = rz::grammar(rz::bytes, rz::directed, start = rz::big_endian<short>);
#endif

int main() {
  bool right = true;
#if CASE(1)
  right = right && rz::match<counts, either<rz::lalr1, rz::ll1>>("2aa");
#endif
#if CASE(2)
  right = right && rz::match<counts, either<rz::recovering<>, rz::descent>>("2aa");
#endif
#if MAKES(3)
  right = right && rz::match<by_state>("axx");
#elif CASE(3)
  int length = 2;
  right = right && rz::parse_with<by_state>("axx", length);
#endif
#if CASE(4)
  right = right && rz::match<words, either<rz::simple_precedence, rz::descent>>("aa");
#endif
#if MAKES(5)
  right = right && (*rz::tokenize<words>("a").begin()).text == "a";
#elif CASE(5)
  right = right && (*rz::tokenize<plain>("a").begin()).text == "a";
#endif
#if CASE(6)
  std::string_view rest = "aab";
  right = right && rz::match<plain, either<rz::recovering<>, rz::descent>>(rz::front(rest));
#endif
#if CASE(7)
  right = right && rz::match<binary>("ab");
#endif
  return right ? 0 : 1;
}
