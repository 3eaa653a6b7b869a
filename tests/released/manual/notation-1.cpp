#include <razbor/text.hpp>
#include <functional>
namespace rz = razbor;

constexpr auto calculator = rz::grammar_from<R"ebnf(
  %skip / +/;
  %token number = /[0-9]+/;
  sum     = sum "+" product | sum "-" product | product;
  product = product "*" atom | atom;
  atom    = number | "(" sum ")";
)ebnf">(rz::on<"sum", int>(std::plus{}, std::minus{}, nullptr),
        rz::on<"product", int>(std::multiplies{}, nullptr),
        rz::on<"atom", int>(),
        rz::on<"number", int>());

static_assert(rz::parse<calculator>("9 - 4 - 2 * (1 + 1)").value() == 1);

int main() { return rz::parse<calculator, rz::lalr1>("2 * 3").value() == 6 ? 0 : 1; }
