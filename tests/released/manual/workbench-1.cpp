#include <razbor/questions.hpp>
#include <razbor/razbor.hpp>
#include <razbor/report.hpp>
#include <razbor/transform.hpp>
#include <iostream>
namespace rz = razbor;

constexpr rz::rule<> list{"list"};
constexpr auto commas = rz::grammar(list = list >> "," >> "x" | "x");
constexpr auto& predictive = rz::transformed<commas, rz::transformation::remove_left_recursion>;
static_assert(!rz::is_ll1<commas> && rz::is_ll1<predictive>);

int main() {
  const auto grammar = rz::any_grammar::of<predictive>();
  std::cout << rz::sets_text(grammar).value();
  std::cout << rz::all_parses(grammar, "x,x").value().count() << " tree\n";
}
