// Reads the notation at run time.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <razbor/text/ebnf/notation_lowering.hpp>

namespace razbor {

/// The grammar that `text` describes in the notation of docs/notation.md, or the first mistake in
/// it. Whether an engine takes the grammar is for `any_grammar::check` to say.
inline result<any_grammar> read_grammar(std::string_view text) {
  namespace notation = detail::notation;
  detail::session run(text.empty() ? "" : text, notation::reading_limits);
  detail::arena memory;
  const notation::document items = notation::parse_document(run, memory);
  if (run.failure) return result<any_grammar>(*run.failure);
  const notation::lowered_document made = notation::lower_document({run, items}, memory);
  if (!run.failure) notation::check_patterns({run, items}, made.patterns, made.grammar.lexical);
  if (run.failure) return result<any_grammar>(*run.failure);
  return {std::in_place, detail::grammar_access::make(made.grammar, made.equations)};
}

}  // namespace razbor
