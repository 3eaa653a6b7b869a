// Values that do not fit where they are sent.
#include <functional>
#include "../support/mistake.hpp"

namespace rz = razbor;

constexpr rz::rule<int> total{"total"};
constexpr rz::rule<int(int)> scaled{"scaled"};
constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr auto name = rz::token("name", "[a-z]+");

// mistake 1: in rule total the action on ( number `+` name ) | (int, std::string_view) | parameters
constexpr auto wrong_action = rz::grammar(total = (number >> "+" >> name).map(std::plus{}));
constexpr auto added = rz::grammar(total = (number >> "+" >> number).map(std::plus{}));

// mistake 2: in rule total the result | (int, int) | does not fit | with map
constexpr auto no_action = rz::grammar(total = number >> "+" >> number);

// mistake 3: in rule total the result of ( name ) | does not fit | with map
constexpr auto wrong_alternative = rz::grammar(total = number | name | "(" >> total >> ")");

// mistake 4: in rule total the fold action | must return int
constexpr auto wrong_fold = rz::grammar(total = (number % "+").fold(0, [](int, int) {}));
constexpr auto folded = rz::grammar(total = (number % "+").fold(0, std::plus{}));

// mistake 5: rule scaled takes an inherited attribute, but rule total gives it none | scaled(value)
constexpr auto no_argument = rz::grammar(total = scaled, scaled = number);
constexpr auto with_argument = rz::grammar(total = scaled(2), scaled = number);

// `fits` cannot judge an action that takes `at`, as it does not know the type of the state.
// mistake 6: in rule total the action on ( number ) cannot take its values | parameters
#if MAKES(6)
constexpr auto in_context = rz::grammar(total = number.map_with([](int n) { return n; }));
#else
constexpr auto in_context = rz::grammar(total = number.map_with([](auto&, int n) { return n; }));
#endif

// A view of a temporary string would dangle.
struct viewing {
  std::string_view text;
};
struct owning {
  std::string text;
};
constexpr rz::rule<viewing> view{"view"};
constexpr rz::rule<owning> owner{"owner"};
constexpr auto copy = [](std::string_view text) { return std::string(text); };
// mistake 7: in rule view the result | (std::string) | does not fit
constexpr auto dangling = rz::grammar(view = name.map(copy));
constexpr auto owned = rz::grammar(owner = name.map(copy));

constexpr rz::rule<int(std::string_view)> named{"named"};
// mistake 8: in rule total what gives named its inherited attribute | returns one that lasts
#if MAKES(8)
constexpr auto passing =
    rz::grammar(total = named([](auto&) { return std::string("a"); }), named = number);
#else
constexpr auto passing = rz::grammar(total = named([](auto&) { return "a"; }), named = number);
#endif

int main() {
  return mistake<7, dangling, owned>("a") + (rz::parse<passing>("1") ? 0 : 1) +
         mistake<1, wrong_action, added>("1+2") + mistake<2, no_action, added>("1+2") +
         mistake<3, wrong_alternative, added, rz::ll1>("1+2") +
         mistake<4, wrong_fold, folded>("1+2") + mistake<5, no_argument, with_argument>("1") +
         (rz::parse<in_context>("1") ? 0 : 1);
}
