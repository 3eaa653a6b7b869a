#include <razbor/razbor.hpp>
#include <iostream>
namespace rz = razbor;

constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<> call{"call"}, argument{"argument"};

constexpr auto calls = rz::grammar(
    rz::skip(" +"),
    call     = name >> "(" >> -(argument % ",") >> ")",
    argument = name >> "=" >> name || name);

int main() { std::cout << rz::to_sexpr(rz::parse_tree<calls>("f(a, b = c)").value()) << "\n"; }
