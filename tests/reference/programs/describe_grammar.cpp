// Reads a yacc file or a .ebnf file, and prints its LALR(1) state count and conflicts, its `text`
// or its `cpp`; see ../bison_examples.py.
#include <razbor/text.hpp>
#include <fstream>
#include <iostream>
#include <iterator>

int main(int count, char** arguments) {
  if (count != 3) return 2;
  const std::string_view path = arguments[1], wanted = arguments[2];
  std::ifstream file(arguments[1]);
  const std::string text{std::istreambuf_iterator<char>(file), {}};
  const auto grammar =
      path.ends_with(".ebnf") ? razbor::read_grammar(text) : razbor::read_yacc(text);
  if (!grammar) {
    std::cerr << path << ":" << grammar.error().line << ": " << grammar.error().message() << "\n";
    return 1;
  }
  if (wanted == "text") {
    std::cout << to_text(grammar.value());
  } else if (wanted == "cpp") {
    std::cout << to_cpp(grammar.value(), "generated");
  } else {
    using razbor::detail::lr_method;
    const auto& analyses = razbor::detail::grammar_access::analyses(grammar.value());
    std::cout << analyses.automaton(lr_method::lalr1).states.size << " "
              << analyses.actions(lr_method::lalr1).shift_reduce_count << " "
              << analyses.actions(lr_method::lalr1).reduce_reduce_count << "\n";
  }
}
