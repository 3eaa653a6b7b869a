// Tokens as the lexer finds them.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>
#include <string_view>

namespace razbor::detail {

struct raw_token {
  token_index kind;
  const char* begin;
  const char* end;

  constexpr std::string_view text() const { return {begin, static_cast<size_t>(end - begin)}; }
};

struct token_match {
  token_index kind;  // `unreadable_token` if nothing matches
  const char* end;
};

// Added to the kind of a match whose `$` is the end of the input, until the match is settled.
inline constexpr token_index ends_input = 0x8000;

// The match of a run that is in state `s` at the end of the input. That end counts as a character,
// as a line end does, so a pattern with `$` is the longest.
RAZBOR_INLINE constexpr token_match match_at_end(const token_tables& tables, state_index s,
                                                 const char* end, token_match best) {
  if (!tables.has_end_anchors() || tables.automaton.end_labels.data[s] == 0) return best;
  return {tables.automaton.end_labels.data[s] + ends_input, end};
}

}  // namespace razbor::detail
