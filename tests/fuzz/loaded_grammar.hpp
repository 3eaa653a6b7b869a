// What must hold for any grammar that a reader gives.
#pragma once

#include <razbor/text/read_grammar.hpp>
#include <razbor/text/to_cpp.hpp>
#include <razbor/text/to_text.hpp>
#include <cstdio>
#include <cstdlib>

namespace testing {

inline void require(bool holds, const char* what, const std::string& text) {
  if (holds) return;
  std::fprintf(stderr, "%s:\n%s\n", what, text.c_str());
  std::abort();
}

// A fuzzer's input is a grammar, then perhaps a form feed and a text for it.
struct grammar_and_text {
  explicit grammar_and_text(std::string_view all)
      : grammar(all.substr(0, all.find('\f'))), text(all.substr(grammar.size())) {
    if (!text.empty()) text.remove_prefix(1);
  }
  std::string_view grammar;
  std::string_view text;
};

// It reads again as itself, and every engine parses or refuses it.
inline void examine(const razbor::any_grammar& grammar, std::string_view text) {
  const std::string written = to_text(grammar);
  const auto again = razbor::read_grammar(written);
  require(bool(again), "its text is refused", written);
  require(to_text(again.value()) == written, "its text changes", written);
  require(to_cpp(again.value()) == to_cpp(grammar), "its text is another grammar", written);
  for (const razbor::engine_kind engine : razbor::engine_kinds) {
    const auto parsed = grammar.parse_tree(text, engine);
    require(bool(parsed) == bool(grammar.match(text, engine)), "match disagrees", written);
    require(parsed || !parsed.error().message().empty(), "an error says nothing", written);
  }
}

}  // namespace testing
