// Why a question about a grammar has no answer.
#pragma once

#include <razbor/grammar/plain_grammar.hpp>
#include <razbor/text/any_grammar.hpp>

namespace razbor::detail {

// An error that is about the grammar, and so has no place in any text.
template <class T, class... Pieces>
result<T> refused(const Pieces&... pieces) {
  message note;
  (void)(note << ... << pieces);
  return result<T>(error_access::make(error_kind::invalid_grammar, "", {}, note.text.items()));
}

// What keeps the productions from describing the language; empty if nothing does.
inline std::string productions_fault(const grammar_analyses& analysed) {
  if (analysed.written().fault.size != 0)
    return std::string(to_string_view(analysed.written().fault));
  arena memory;
  const chars construct = find_construct(analysed.written(), beyond_productions::guards, memory);
  if (construct.size == 0) return {};
  return std::string(to_string_view(construct)) + ", which is not context-free";
}

// What keeps text from being cut into tokens; empty if nothing does.
inline std::string tokens_fault(const grammar_analyses& analysed) {
  const chars fault = analysed.lexer_fault();
  if (fault.size != 0) return std::string(to_string_view(fault));
  if (analysed.written().lexical.is_directed)
    return "this grammar is directed, so only a parser can tell the tokens of a text";
  for (const function_token& token : analysed.lexer_tables().functions)
    if (token.function == nullptr) return "this grammar has a token that only C++ can match";
  return {};
}

inline std::string parsing_fault(const grammar_analyses& analysed) {
  const std::string fault = productions_fault(analysed);
  return fault.empty() ? tokens_fault(analysed) : fault;
}

}  // namespace razbor::detail
