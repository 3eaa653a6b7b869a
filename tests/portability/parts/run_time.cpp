// The analyses as they run on the processor itself, on sets that take several words.
#include <razbor/text.hpp>
#include <string>
#include "../checks.hpp"

namespace {

namespace rz = razbor;

const part listed([] {
  std::string source = "%skip / +/; %token name = /[\\p{L}]+/; all = {item}; item = name \";\"";
  for (int i = 0; i != 70; ++i)
    source += " | \"k" + std::to_string(i) + "\" (\"(\" all \")\" | \"=\" name)";
  const auto grammar = rz::read_grammar(source + ";");
  check(static_cast<bool>(grammar), "a grammar is read");
  for (const rz::engine_kind engine :
       {rz::engine_kind::descent, rz::engine_kind::ll1, rz::engine_kind::peg,
        rz::engine_kind::lalr1, rz::engine_kind::lr1}) {
    const auto tree = grammar.value().parse_tree("k69 (k33 = 解析 я;)", engine);
    check(
        tree &&
            rz::to_sexpr(tree.value()) ==
                R"tree((all (item "k69" "(" (all (item "k33" "=" (name "解析")) (item (name "я") ";")) ")")))tree",
        "each engine gives its tree");
    const auto bad = grammar.value().match("k64 ( =", engine);
    check(!bad && bad.error().offset == 6 && bad.error().expected().size() == 72 &&
              bad.error().expected().contains("k69"),
          "and its error");
  }
});

}  // namespace
