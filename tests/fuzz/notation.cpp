// Fuzzes read_grammar, and all that is done with the grammar afterwards.
#include <razbor/text/attributes_of.hpp>
#include <cstdint>
#include "loaded_grammar.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const testing::grammar_and_text input({reinterpret_cast<const char*>(data), size});
  const auto grammar = razbor::read_grammar(input.grammar);
  if (!grammar) return 0;
  testing::examine(grammar.value(), input.text);
  const auto equations = attributes_of(grammar.value());
  (void)equations.classify();
  if (const auto parsed = grammar.value().parse_tree(input.text, razbor::engine_kind::lalr1))
    (void)equations.evaluate(parsed.value());
  return 0;
}
