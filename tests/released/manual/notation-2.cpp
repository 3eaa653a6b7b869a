#include <razbor/text.hpp>
#include <iostream>
namespace rz = razbor;

int main() {
  const auto loaded = rz::read_grammar("E -> E + T | T \n T -> ( E ) | a");
  if (!loaded) return std::cerr << loaded.error().message() << "\n", 1;
  const rz::any_grammar grammar = loaded.value();
  std::cout << rz::to_text(grammar);
  std::cout << rz::to_sexpr(grammar.parse_tree("a + a", rz::engine_kind::lalr1).value()) << "\n";
}
