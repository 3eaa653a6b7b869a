// What `glr` refuses.
#include <razbor/glr.hpp>
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include "../support/mistake.hpp"

namespace rz = razbor;

constexpr rz::rule<> list{"list"}, item{"item"}, gap{"gap"};

// clang-format off
// mistake 1: rule list derives itself in a cycle that reads no input: list -> item -> list
constexpr auto cyclic = rz::grammar(list = gap >> item, item = list >> gap | "x", gap = -rz::lit(","));
constexpr auto hidden = rz::grammar(list = gap >> item, item = list >> ";" | "x", gap = -rz::lit(","));

// mistake 2: rule item derives itself in a cycle that reads no input: item -> item
constexpr auto endless = rz::grammar(item = item >> rz::at_end | "x");

// mistake 3: razbor::expect gives 9 shift/reduce and 0 reduce/reduce conflicts | tables have 1 and 0
constexpr auto miscounted = rz::grammar(rz::expect(9), list = list >> list | "x");
// clang-format on

// mistake 4: razbor::glr cannot take pushed input
#if MAKES(4)
inline void push() { rz::push_parser<hidden, rz::glr>().feed("x"); }
#endif

// mistake 5: razbor::recovering cannot mend the input of razbor::glr
#if MAKES(5)
inline void recover() { (void)rz::parse<hidden, rz::recovering<rz::glr>>("x"); }
#endif

int main() {
  return mistake<1, cyclic, hidden, rz::glr>("x;;") + mistake<2, endless, hidden, rz::glr>("x") +
         mistake<3, miscounted, hidden, rz::glr>(",x");
}
