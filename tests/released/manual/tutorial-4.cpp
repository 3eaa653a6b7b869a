#include <razbor/razbor.hpp>
#include <iostream>
namespace rz = razbor;

constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<> declarations{"declarations"};
constexpr rz::rule<void(std::string_view)> variable{"variable"};

constexpr auto program = rz::grammar(
    rz::skip(" +"),
    declarations = *(name >> variable([](auto&, std::string_view type) { return type; }) % "," >> ";"),
    variable = name.map_with([](auto& at, std::string_view own) {
      std::cout << own << ": " << at.inherited << "\n";
    }));

int main() { return rz::parse<program>("int a, b; real c;") ? 0 : 1; }
