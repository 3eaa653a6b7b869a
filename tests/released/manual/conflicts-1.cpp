#include <razbor/razbor.hpp>
namespace rz = razbor;

constexpr rz::rule<> statement{"statement"};
constexpr auto ambiguous = rz::grammar(rz::skip(" "),
    statement = "if" >> statement >> -("else" >> statement) | "x");
constexpr auto settled = rz::grammar(rz::skip(" "),
    statement = "if" >> statement >> rz::greedy(-("else" >> statement)) | "x");

static_assert(!rz::fits<ambiguous, rz::descent> && !rz::fits<ambiguous, rz::lalr1>);
static_assert(rz::match<settled>("if if x else x") && rz::fits<settled, rz::lalr1>);

int main() {}
