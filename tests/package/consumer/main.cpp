#include <razbor/razbor.hpp>
#include <functional>

namespace rz = razbor;

constexpr rz::rule<int> sum{"sum"};
constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr auto grammar = rz::grammar(sum = (number % "+").fold(0, std::plus{}));

int main() { return rz::parse<grammar>("1+2+39").value() == 42 ? 0 : 1; }
