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

RAZBOR_NOINLINE constexpr ended_run follow_run(const token_tables& tables, state_index s,
                                               const char* stop, const char* end) {
  for (const char* p = stop; p != end; stop = p) {
    const state_index next = next_state(tables, s, read_class(tables, p, end));
    if (next == 0) break;
    s = next;
  }
  return {s, stop};
}

// The states that a search has reached, each once, nearest first.
class state_search {
 public:
  constexpr explicit state_search(const token_tables& tables) {
    for (size_t i = words_for(tables.automaton.state_count()); i != 0; --i) seen_.push(0);
  }

  RAZBOR_NOINLINE constexpr void add(state_index s) {
    if (!has_bit(seen_.data, s)) set_bit(seen_.data, s), states_.push(s);
  }
  // 0 if there are no more.
  constexpr state_index next() {
    return next_ != states_.size ? static_cast<state_index>(states_.data[next_++]) : 0;
  }

 private:
  small_stack<word, 16> seen_;
  small_stack<word, 16> states_;
  size_t next_ = 0;
};

RAZBOR_NOINLINE constexpr failed_match examine_dfa_failure(const token_tables& tables, size_t start,
                                                           const raw_token& token,
                                                           const char* end) {
  auto [s, stop] = follow_run(tables, tables.automaton.starts[start], token.begin, end);
  if (stop == token.begin) return {0, stop};
  // The nearest token that could still have come of it.
  const std::uint16_t* const labels = tables.automaton.labels.data;
  for (state_search search(tables); labels[s] == 0 && s != 0; s = search.next())
    for (class_index c = 1, last = s; c != tables.automaton.class_count; ++c)
      if (const state_index next = next_state(tables, s, c);
          next != 0 && next != s && next != last) {
        if (labels[next] != 0) return {labels[next], stop};
        search.add(last = next);
      }
  return {labels[s], stop};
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

// Fills in a new error. `origin` is the place at which `input` starts, and `whole` is what the
// message calls it.
RAZBOR_INLINE constexpr void word_unreadable(error& made, const token_tables& tables,
                                             failed_match failure, std::string_view input,
                                             const raw_token& token, location origin,
                                             locator& places, const char* whole = "input") {
  const char* const end = input.data() + input.size();
  const auto [meant, stop] = failure;
  const size_t refused = stop != end ? decode_character(stop, end, tables.raw_bytes).length : 0;
  const auto offset = [&](const char* at) { return static_cast<size_t>(at - input.data()); };
  const bool malformed = stop != end && refused == 0;
  const bool cut_short = stop == end || *stop == '\n' || *stop == '\r';
  const token_label& label = tables.labels[meant];
  const bool named = meant != 0 && !label.is_literal && label.name.size != 0;
  error_access::fill(made, malformed ? error_kind::invalid_encoding : error_kind::unreadable_token,
                     input,
                     {offset(token.begin), offset(stop) + (malformed            ? 1
                                                           : named && cut_short ? 0
                                                                                : refused)},
                     named ? label.name : chars{}, places);
  token_fault& fault = error_access::word_as(
      made, malformed ? wording::invalid_utf8
            : !named  ? (stop == end ? wording::unfinished_token : wording::unreadable_text)
            : token.end != token.begin ? wording::refused_by_function
            : cut_short                ? (stop == end ? wording::cut_by_end : wording::cut_by_line)
                                       : wording::misfit);
  if (malformed || named) fault.place = moved_to(origin, locator(places).find(input, offset(stop)));
  fault.whole = whole;
  for (; fault.size != refused; ++fault.size) fault.text[fault.size] = stop[fault.size];
  error_access::quote_found(made);
  if (stop != end) error_access::place_fault(made, static_cast<size_t>(stop - token.begin));
}

RAZBOR_COLD constexpr error unreadable_error(const token_tables& tables, failed_match failure,
                                             std::string_view input, const raw_token& token,
                                             location origin, locator& places,
                                             const char* whole = "input") {
  error made;
  word_unreadable(made, tables, failure, input, token, origin, places, whole);
  return made;
}

// For the one token that `spell_tokens` adds to a grammar.
RAZBOR_COLD inline error unknown_name_error(std::string_view input, const raw_token& token,
                                            locator& places) {
  const auto begin = static_cast<size_t>(token.begin - input.data());
  error made =
      error_access::make(error_kind::unreadable_token, input, {begin, begin + token.text().size()},
                         to_chars("unknown name "), places);
  error_access::quote_found(made);
  return made;
}

}  // namespace razbor::detail
