// Fuzzes read_yacc and port_yacc, and all that is done with the grammar afterwards.
#include <razbor/text/port_yacc.hpp>
#include <cstdint>
#include "loaded_grammar.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const testing::grammar_and_text input({reinterpret_cast<const char*>(data), size});
  if (const auto grammar = razbor::read_yacc(input.grammar)) {
    testing::examine(grammar.value(), input.text);
    if (const auto port = razbor::port_yacc(input.grammar))
      testing::examine(port.value().settled, input.text);
  } else if (const auto port =
                 razbor::port_yacc("%token A B %% s: %empty | s A | s B 'c'", input.grammar)) {
    testing::examine(port.value().grammar, input.text);
  }
  return 0;
}
