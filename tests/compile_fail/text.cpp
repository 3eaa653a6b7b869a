// Mistakes in a grammar that is given as text, and in its actions.
#include <razbor/text.hpp>
#include "../support/mistake.hpp"

namespace rz = razbor;

constexpr std::string_view sound = R"(
  list = item+;
  item = "x" | "y";)";
constexpr auto item = rz::on<"item">([] {}, [] {});

// mistake 1: line 3, column 16 of the grammar | unexpected `]`
#if MAKES(1)
constexpr std::string_view malformed = R"(
  list = item+;
  item = ("x" |];)";
constexpr auto first = rz::grammar_from<malformed>(item);
#else
constexpr auto first = rz::grammar_from<sound>(item);
#endif

// mistake 2: line 2, column 10 of the grammar | items is undefined | add a rule or a %token
#if MAKES(2)
constexpr std::string_view misspelt = R"(
  list = items+;
  item = "x" | "y";)";
constexpr auto second = rz::grammar_from<misspelt>(item);
#else
constexpr const auto& second = first;
#endif

// mistake 3: rule item has 2 alternatives, but razbor::on gives it 3 actions
#if MAKES(3)
constexpr auto third = rz::grammar_from<sound>(rz::on<"item">([] {}, [] {}, [] {}));
#else
constexpr const auto& third = first;
#endif

int main() {
  return rz::parse<first>("xy") && rz::parse<second>("xy") && rz::parse<third>("xy") ? 0 : 1;
}
