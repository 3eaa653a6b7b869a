// Tells whether a text that the end of the input has cut short could still become a token.
#pragma once

#include <razbor/lexer/unreadable.hpp>

namespace razbor::detail {

// Only an error this near the end can come of an earlier token that is cut short.
inline constexpr std::ptrdiff_t shortly_before_end = 64;

constexpr bool is_cut_byte_order_mark(std::string_view input) {
  return input.size() <= 2 && (input.empty() || input[0] == '\xEF') &&
         (input.size() < 2 || input[1] == '\xBB');
}

// Leaves out a last character of which only the start has come.
constexpr const char* end_of_characters(const token_tables& tables, const char* begin,
                                        const char* end) {
  for (std::ptrdiff_t back = 1; !tables.raw_bytes && back != 4 && back <= end - begin; ++back)
    if (const unsigned lead = byte_at(end - back); !is_continuation(end - back))
      return lead >= 0xC0 && back < (lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4) ? end - back : end;
  return end;
}

// Calls `visit` on each state that one more character leads to from `s`, until it gives true. The
// text from `stop` to `end`, if there is any, must be the start of that character.
template <class Visitor>
RAZBOR_INLINE constexpr bool any_next_state(const token_tables& tables, state_index s,
                                            const char* stop, const char* end, Visitor visit) {
  if (stop == end) {
    for (class_index c = 1; c != tables.automaton.class_count; ++c)
      if (const state_index next = next_state(tables, s, c); next != 0 && visit(next)) return true;
    return false;
  }
  if (end_of_characters(tables, stop, end) != stop || byte_at(stop) > 0xF4) return false;
  const int length = byte_at(stop) < 0xE0 ? 2 : byte_at(stop) < 0xF0 ? 3 : 4;
  char32_t first = byte_at(stop) & (0x7FU >> length);
  for (int i = 1; i != length; ++i)
    first = first << 6 | (i < end - stop ? byte_at(stop + i) & 0x3F : 0);
  const char32_t last = first | ((char32_t{1} << 6 * (length - (end - stop))) - 1);
  const char32_t lowest = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  class_index previous = 0;
  for (char32_t code = first < lowest ? lowest : first; code <= last && code <= last_code_point;
       ++code) {
    const class_index c = is_surrogate(code) ? previous : tables.wide.class_of(code);
    if (c != previous && next_state(tables, s, c) != 0 && visit(next_state(tables, s, c)))
      return true;
    if ((previous = c) != 0 && tables.wide.rows.size == 0) break;
  }
  return false;
}

// Whether more input could let a run go on that has stopped at `stop`, in state `s`.
RAZBOR_COLD constexpr bool can_go_on(const token_tables& tables, state_index s, const char* stop,
                                     const char* end) {
  return any_next_state(tables, s, stop, end, [](state_index) { return true; });
}

// Whether `text` and `literal` are alike for `length` bytes.
constexpr bool starts_alike(const char* text, chars literal, size_t length, bool any_case) {
  for (size_t i = 0; i != length; ++i)
    if (const unsigned wanted = byte_at(literal.data + i);
        byte_at(text + i) != wanted &&
        (!any_case || wanted >= 0x80 || byte_at(text + i) != other_case(wanted)))
      return false;
  return true;
}

constexpr bool will_do(const token_tables& tables, token_index t, const word* wanted) {
  return t != 0 && (has_bit(wanted, t) || tables.effects.data[t].skipped);
}

RAZBOR_NOINLINE constexpr bool could_become_keyword(const token_tables& tables, size_t condition,
                                                    std::string_view text, const word* wanted) {
  for (const keyword& known : tables.keywords.keywords)
    if (text.size() < known.text.size && will_do(tables, known.token, wanted) &&
        tables.is_active(condition, known.token) &&
        starts_alike(text.data(), known.text, text.size(), known.any_case))
      return true;
  return false;
}

RAZBOR_COLD constexpr bool could_become_function_token(const token_tables& tables, size_t condition,
                                                       std::string_view text, const word* wanted) {
  const char* const end = text.data() + text.size();
  for (const function_token& candidate : tables.functions) {
    if (!will_do(tables, candidate.token, wanted) || !tables.is_active(condition, candidate.token))
      continue;
    const ended_run opening =
        follow_run(tables, tables.automaton.starts[tables.effects[candidate.token].own_start],
                   text.data(), end);
    if (opens(tables, candidate.token, text.data(), end) ? candidate.function(text) >= text.size()
                                                         : opening.stop == end)
      return true;
  }
  return false;
}

// The same for a run of the DFA that has stopped at the end, or in its last character.
RAZBOR_COLD constexpr bool could_reach_match(const token_tables& tables, ended_run run,
                                             const char* end, const word* wanted) {
  state_search search(tables);
  const auto reach = [&](state_index s) {
    if (s != run.state || run.stop != end) search.add(s);
    return will_do(tables, tables.automaton.labels.data[s], wanted);
  };
  while (!any_next_state(tables, run.state, run.stop, end, reach))
    if (run = {search.next(), end}; run.state == 0) return false;
  return true;
}

// Whether the text from `begin` to `end` is the start of a longer token that is skipped or
// `wanted`.
RAZBOR_INLINE constexpr bool could_become(const token_tables& tables, size_t condition,
                                          const char* begin, const char* end, const word* wanted) {
  const std::string_view text(begin, static_cast<size_t>(end - begin));
  if ((tables.keywords.keywords.size != 0 &&
       could_become_keyword(tables, condition, text, wanted)) ||
      (tables.functions.size != 0 && could_become_function_token(tables, condition, text, wanted)))
    return true;
  const ended_run run = follow_run(tables, tables.automaton.starts[condition], begin, end);
  return (run.stop == end || (byte_at(run.stop) >= 0xC0 && end - run.stop <= 3)) &&
         could_reach_match(tables, run, end, wanted);
}

}  // namespace razbor::detail
