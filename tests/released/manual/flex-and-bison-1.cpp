#include <razbor/recovery.hpp>
#include <functional>
#include <iostream>
namespace rz = razbor;

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr rz::rule<> lines{"lines"}, line{"line"};
constexpr rz::rule<int> e{"e"};

constexpr auto calculator = rz::grammar(
    rz::skip(" +"),
    rz::precedence(rz::left("+", "-"), rz::left("*"), rz::right("UMINUS")),
    lines = rz::empty | lines >> line,
    line  = (e >> "\n").map([](int value) { std::cout << value << "\n"; })
          | (rz::error_token >> "\n" >> rz::resume_reports).map([] { std::cout << "?\n"; }),
    e = (e >> "+" >> e).map(std::plus{})
      | (e >> "-" >> e).map(std::minus{})
      | (e >> "*" >> e).map(std::multiplies{})
      | rz::prec("-" >> e, "UMINUS").map(std::negate{})
      | "(" >> e >> ")"
      | number);

int main() {
  const auto parsed = rz::parse<calculator, rz::recovering<rz::lalr1, rz::error_rules>>("1+2*3\n4+*5\n-2-3\n");
  std::cout << parsed.errors().size() << " error\n";
}
