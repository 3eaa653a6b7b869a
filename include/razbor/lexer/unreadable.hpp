// Says why no token matches at a place.
#pragma once

#include <razbor/lexer/table_scanner.hpp>
#include <razbor/support/error.hpp>

namespace razbor::detail {

struct failed_match {
  token_index meant;  // the token that was being read; 0 if not even its first character fits
  const char* stop;   // the character that does not fit
};

struct ended_run {
  state_index state;  // the last that was not dead
  const char* stop;
};

constexpr ended_run follow_run(const token_tables& tables, state_index s, const char* stop,
                               const char* end) {
  for (const char* p = stop; p != end; stop = p) {
    const state_index next = next_state(tables, s, read_class(tables, p, end));
    if (next == 0) break;
    s = next;
  }
  return {s, stop};
}

RAZBOR_COLD constexpr failed_match examine_dfa_failure(const token_tables& tables, size_t start,
                                                       const raw_token& token, const char* end) {
  auto [s, stop] = follow_run(tables, tables.automaton.starts[start], token.begin, end);
  if (stop == token.begin) return {0, stop};
  // The nearest token that could still have come of it.
  buffer<bool> seen(tables.automaton.state_count());
  buffer<state_index> pending(1, s);
  for (size_t i = 0; tables.automaton.labels[s] == 0; s = pending[++i])
    for (class_index c = 1; c != tables.automaton.class_count; ++c)
      if (const state_index next = next_state(tables, s, c); next != 0 && !seen[next])
        seen[next] = true, pending.push(next);
  return {tables.automaton.labels[s], stop};
}

// `token` is empty, unless a token function has called it malformed.
RAZBOR_INLINE constexpr failed_match examine_failure(const token_tables& tables, size_t condition,
                                                     const raw_token& token, const char* end) {
  failed_match furthest = examine_dfa_failure(tables, condition, token, end);
  for (const function_token& candidate : tables.functions) {
    if (!tables.is_active(condition, candidate.token)) continue;
    if (opens(tables, candidate.token, token.begin, end)) {
      if (token.end != token.begin) return {candidate.token, end};
    } else if (const failed_match opening = examine_dfa_failure(
                   tables, tables.effects[candidate.token].own_start, token, end);
               opening.stop > furthest.stop) {
      furthest = opening;
    }
  }
  return furthest;
}

// `origin` is the place at which `input` starts, and `whole` is what the message calls it.
RAZBOR_COLD constexpr error unreadable_error(const token_tables& tables, failed_match failure,
                                             std::string_view input, const raw_token& token,
                                             location origin, locator& places,
                                             const char* whole = "input") {
  const char* const end = input.data() + input.size();
  const auto [meant, stop] = failure;
  const size_t refused = stop != end ? decode_character(stop, end, tables.raw_bytes).length : 0;
  const auto offset = [&](const char* at) { return static_cast<size_t>(at - input.data()); };
  places.find(input, offset(token.begin));
  const location place = moved_to(origin, locator(places).find(input, offset(stop)));
  const bool malformed = stop != end && refused == 0;
  const bool cut_short = stop == end || *stop == '\n' || *stop == '\r';
  const token_label& label = tables.labels[meant];
  const bool named = meant != 0 && !label.is_literal && label.name.size != 0;
  message note;
  if (malformed)
    note << "text that is not valid UTF-8 at " << place.line << ":" << place.column << ": ";
  else if (!named)
    note << (stop == end ? "unfinished token " : "unreadable text ");
  else if (token.end != token.begin)
    note << "unfinished or malformed " << label << " ";
  else if (cut_short)
    note << "unfinished " << label << " (the " << (stop == end ? whole : "line") << " ends at "
         << place.line << ":" << place.column << ") ";
  else
    note << "malformed " << label << " (" << quoted{{stop, refused}} << " at " << place.line << ":"
         << place.column << " does not fit) ";
  error made = error_access::make(
      malformed ? error_kind::invalid_encoding : error_kind::unreadable_token, input,
      {offset(token.begin), offset(stop) + (malformed            ? 1
                                            : named && cut_short ? 0
                                                                 : refused)},
      note.text.items(), places);
  error_access::quote_found(made);
  if (stop != end) error_access::place_fault(made, static_cast<size_t>(stop - token.begin));
  return made;
}

}  // namespace razbor::detail
