// Reads lines "GRAMMAR<tab>INPUT<tab>INPUT...". For LALR(1) and then LR(1), prints a line with the
// numbers of states and of cells with each kind of conflict, and how each input was parsed.
#include <support/runtime_bottom_up.hpp>
#include <support/written_grammar.hpp>
#include <iostream>
#include <string>

using namespace testing;

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    const std::vector<std::string_view> fields = split(line, '\t');
    const written_grammar written(fields[0]);
    runtime_bnf grammar(written.model);
    if (!grammar.fault.empty()) {
      std::cerr << fields[0] << ": " << grammar.fault << '\n';
      return 1;
    }
    for (const auto method : {detail::lr_method::lalr1, detail::lr_method::lr1}) {
      const runtime_lr parser(grammar, method);
      std::cout << parser.automaton.states.size << ' ' << parser.actions.shift_reduce_count << ' '
                << parser.actions.reduce_reduce_count;
      for (std::size_t i = 1; parser.fits() && i != fields.size(); ++i) {
        tracer trace;
        const razbor::result<void> parsed = parser.parse(fields[i], trace);
        if (parsed)
          std::cout << '\t' << trace.reductions();
        else if (trace.moves.size() == tracer::move_limit)
          std::cout << "\tendless";
        else
          std::cout << "\terror at " << parsed.error().offset;
      }
      std::cout << '\n';
    }
  }
}
