// Mistakes in a grammar that is given as text, and in its actions.
#include <razbor/razbor.hpp>
#include <razbor/text/grammar_from.hpp>

namespace rz = razbor;

// mistake 1: line 3, column 16 of the grammar | unexpected `]`
// mistake 2: line 2, column 10 of the grammar | items is undefined | add a rule or a %token
// mistake 3: rule item has 2 alternatives, but razbor::on gives it 3 actions
constexpr std::string_view text = MISTAKE == 1   ? R"(
  list = item+;
  item = ("x" |];)"
                                  : MISTAKE == 2 ? R"(
  list = items+;
  item = "x" | "y";)"
                                                 : R"(
  list = item+;
  item = "x" | "y";)";

#if MISTAKE == 3
constexpr auto item = rz::on<"item">([] {}, [] {}, [] {});
#else
constexpr auto item = rz::on<"item">([] {}, [] {});
#endif

constexpr auto grammar = rz::grammar_from<text>(item);

int main() { return rz::parse<grammar>("xy") ? 0 : 1; }
