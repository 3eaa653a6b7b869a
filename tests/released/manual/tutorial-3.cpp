#include <razbor/razbor.hpp>
#include <cmath>
#include <functional>
#include <iostream>
#include <map>
namespace rz = razbor;

using variables = std::map<std::string_view, double>;

constexpr auto number = rz::token("number", R"([0-9]+(\.[0-9]+)?)").as<double>();
constexpr auto variable = rz::token("name", "[a-z]+").map_with([](auto& at, std::string_view name) {
  if (!at.state.contains(name)) at.fail("unknown variable");
  return at.state[name];
});
constexpr rz::rule<double> formula{"formula"}, atom{"atom"};

constexpr auto formulas = rz::grammar(
    rz::skip(" +"),
    formula = rz::operators(atom,
        rz::left(rz::op("+", std::plus{}), rz::op("-", std::minus{})),
        rz::left(rz::op("*", std::multiplies{})),
        rz::prefix(rz::op("-", std::negate{})),
        rz::right(rz::op("^", [](double a, double b) { return std::pow(a, b); }))),
    atom = number | variable | "(" >> formula >> ")");

int main() {
  variables known{{"x", 3}};
  std::cout << rz::parse_with<formulas>("1 + x * 2^-1", known).value() << "\n";
  // The same grammar and actions on another engine.
  const auto failed = rz::parse_with<formulas, rz::lalr1>("1 + y", known);
  std::cout << failed.error().column << ": " << failed.error().message() << "\n";
}
