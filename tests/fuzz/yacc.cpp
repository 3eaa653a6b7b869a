// Fuzzes read_yacc, and all that is done with the grammar afterwards.
#include <razbor/text/read_yacc.hpp>
#include <cstdint>
#include "loaded_grammar.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const testing::grammar_and_text input({reinterpret_cast<const char*>(data), size});
  if (const auto grammar = razbor::read_yacc(input.grammar))
    testing::examine(grammar.value(), input.text);
  return 0;
}
