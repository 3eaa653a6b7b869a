#include <razbor/glr.hpp>
#include <razbor/recovery.hpp>
#include <string>
#include "grammar.hpp"

namespace rz = razbor;
using script::grammar;

std::size_t script::measure_comment(std::string_view rest) { return rest.find('#', 1) + 1; }
int script::negated(int value) { return -value; }

int main(int count, char** arguments) {
  const std::string keyword = count > 1 ? arguments[1] : "print";
  const std::string good = keyword + " -2 + #two# 4; " + keyword + " 40;";
  const std::string bad = keyword + " 1 + ; " + keyword + " 2;";
  const bool holds = rz::parse<grammar>(good).value() == 42 &&
                     rz::parse<grammar, rz::glr>(good).value() == 42 &&
                     rz::parse<grammar, rz::slr1>(good).value() == 42 &&  // not precomputed
                     rz::parse_tree<grammar>(good).value().root().name() == "lines" &&
                     rz::match<grammar>(bad).error().message() == "expected a sum, found `;`" &&
                     rz::parse<grammar, rz::recovering<>>(bad).has_value();
  return holds ? 0 : 1;
}
