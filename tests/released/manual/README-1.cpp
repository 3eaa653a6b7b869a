#include <razbor/razbor.hpp>
#include <functional>
#include <iostream>
namespace rz = razbor;

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr rz::rule<int> sum{"sum"}, product{"product"}, atom{"atom"};

constexpr auto calc = rz::grammar(
    rz::skip(R"([ \t\r\n]+)"),
    sum     = (sum >> "+" >> product).map(std::plus{}) | product,
    product = (product >> "*" >> atom).map(std::multiplies{}) | atom,
    atom    = number | "(" >> sum >> ")");

static_assert(rz::parse<calc>("1 + 2 * (3 + 4)").value() == 15);

int main() { std::cout << rz::parse<calc>("1 + (2 3").error().message() << "\n"; }
