// Finds one token by walking the DFA's table. This is the reference for the code scanner, and what
// runs when a grammar is not known at compile time.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>
#include <razbor/lexer/overshoot_memory.hpp>
#include <razbor/support/config.hpp>
#include <bit>
#include <cstring>

namespace razbor::detail {

// The longest match from state `s`. `stop` is left at the character that the DFA refused.
constexpr token_match run_dfa(const token_tables& tables, state_index s, const char* p,
                              const char* end, const char*& stop) {
  token_match best{unreadable_token, p};
  for (stop = p; p != end && (s = next_state(tables, s, read_class(tables, p, end))) != 0; stop = p)
    if (const token_index label = tables.automaton.labels.data[s]) best = {label, p};
  return stop == end ? match_at_end(tables, s, end, best) : best;
}

constexpr bool same_keyword_tail(const keyword& known, const char* p) {
  for (size_t i = 8; i < known.text.size; ++i)
    if (p[i] != known.text.data[i] &&
        (!known.any_case || byte_at(p + i) != other_case(byte_at(known.text.data + i))))
      return false;
  return true;
}

RAZBOR_NOINLINE constexpr token_index search_keywords(const keyword_table& table, const char* p,
                                                      token_match match) {
  const auto length = static_cast<size_t>(match.end - p);
  word head = 0;
  for (size_t i = 0; i != length && i != 8; ++i) head |= word{byte_at(p + i)} << 8 * i;
  for (size_t k = table.buckets.data[table.hash(head)]; k != 0; k = table.keywords.data[k].next) {
    const keyword& known = table.keywords.data[k];
    if ((head | known.case_bits) == known.head && known.text.size == length &&
        known.host == match.kind && same_keyword_tail(known, p))
      return known.token;
  }
  return match.kind;
}

// The keyword that the text from `p` to `match.end` spells, or else `match.kind`.
RAZBOR_INLINE constexpr token_index find_keyword(const keyword_table& table, const char* p,
                                                 token_match match, const char* end) {
  if (std::is_constant_evaluated() || std::endian::native != std::endian::little ||
      RAZBOR_UNLIKELY(end - p < 8))
    return search_keywords(table, p, match);
  const auto length = static_cast<size_t>(match.end - p);
  word head = 0;
  std::memcpy(&head, p, 8);
  head &= ~word{0} >> (64 - 8 * (length < 8 ? length : 8));
  const size_t k = table.buckets.data[table.hash(head)];
  if (k == 0) return match.kind;
  const keyword& known = table.keywords.data[k];
  const bool alike = (head | known.case_bits) == known.head && known.text.size == length &&
                     known.host == match.kind;
  if (RAZBOR_LIKELY(alike && length <= 8)) return known.token;
  return alike || known.next != 0 ? search_keywords(table, p, match) : match.kind;
}

// A malformed byte counts as a character here.
constexpr const char* after_character(const token_tables& tables, const char* p, const char* end) {
  const size_t length = decode_character(p, end, tables.raw_bytes).length;
  return p + (length != 0 ? length : 1);
}

constexpr token_match without_trailing_context(const token_tables& tables, const char* p,
                                               token_match match) {
  const size_t unread = match.kind / ends_input;
  match.kind %= ends_input;
  const token_effects& effects = tables.effects.data[match.kind];
  for (size_t n = effects.tail_length; n > unread; --n)
    for (--match.end; !tables.raw_bytes && is_continuation(match.end);) --match.end;
  if (effects.head_length == 0) return match;
  for (size_t n = effects.head_length; n != 0; --n)
    p += decode_character(p, match.end, tables.raw_bytes).length;
  return {match.kind, p};
}

constexpr bool opens(const token_tables& tables, token_index token, const char* p,
                     const char* end) {
  state_index s = tables.automaton.starts.data[tables.effects.data[token].own_start];
  while (p != end && (s = next_state(tables, s, read_class(tables, p, end))) != 0)
    if (tables.automaton.labels.data[s] != 0) return true;
  return false;
}

// Lets the function tokens compete with what the DFA found.
constexpr token_match try_functions(const token_tables& tables, size_t condition, const char* p,
                                    const char* end, token_match best) {
  const std::string_view rest(p, static_cast<size_t>(end - p));
  for (const function_token& candidate : tables.functions) {
    if (!opens(tables, candidate.token, p, end) || !tables.is_active(condition, candidate.token))
      continue;
    const size_t length = candidate.function(rest);
    if (length > rest.size()) return {unreadable_token, end};
    const char* const reach = tables.has_trailing_context && tables.effects[best.kind].peeks
                                  ? without_trailing_context(tables, p, best).end
                                  : best.end;
    if (length != 0 &&
        (p + length > reach || (p + length == reach && tables.effects[candidate.token].rank <
                                                           tables.effects[best.kind].rank)))
      best = {candidate.token, p + length};
  }
  return best;
}

// From the DFA's longest match to the token.
RAZBOR_INLINE constexpr token_match settle_match(const token_tables& tables, size_t condition,
                                                 const char* p, const char* end, token_match best) {
  if (tables.has_end_anchors() && best.kind >= ends_input)
    return without_trailing_context(tables, p, best);
  if (tables.keywords.buckets.size != 0 && tables.effects.data[best.kind].hosts_keywords)
    best.kind = find_keyword(tables.keywords, p, best, end);
  if (tables.functions.size != 0) best = try_functions(tables, condition, p, end, best);
  if (tables.has_trailing_context && best.kind != unreadable_token)
    best = without_trailing_context(tables, p, best);
  return best;
}

class table_scanner {
 public:
  constexpr table_scanner(const token_tables& tables, const char* input)
      : overshoots(input), tables_(&tables) {}

  constexpr const token_tables& tables() const { return *tables_; }

  // Needs p != end.
  RAZBOR_NOINLINE constexpr token_match scan(size_t condition, const char* p, const char* end) {
    return scan_with(*tables_, condition, p, end);
  }

  // For searches, which go on after text that nothing matches, and may have read far into it.
  RAZBOR_INLINE constexpr bool is_retracing(const char* p) const { return overshoots.covers(p); }
  RAZBOR_NOINLINE constexpr token_match retrace(size_t condition, const char* p, const char* end) {
    return settle_match(*tables_, condition, p, end,
                        overshoots.run(*tables_, tables_->automaton.starts[condition], p, end));
  }

  // Called where nothing has matched.
  RAZBOR_INLINE constexpr void note_mismatch(size_t condition, const char* p, const char* end) {
    const char* stop = p;
    if (is_retracing(p)) return;
    run_dfa(*tables_, tables_->automaton.starts.data[condition], p,
            end - p > 2 * overshoot_memory::tolerance ? p + 2 * overshoot_memory::tolerance : end,
            stop);
    if (stop - p >= overshoot_memory::tolerance) retrace(condition, p, end);
  }

 protected:
  RAZBOR_INLINE constexpr token_match scan_with(const token_tables& tables, size_t condition,
                                                const char* p, const char* end) {
    const state_index start = tables.automaton.starts.data[condition];
    for (bool remember = tables.can_overshoot && overshoots.covers(p);; remember = true) {
      const char* stop = p;
      const token_match longest =
          remember ? overshoots.run(tables, start, p, end) : run_dfa(tables, start, p, end, stop);
      const token_match best = settle_match(tables, condition, p, end, longest);
      if (!tables.can_overshoot || stop - best.end < overshoot_memory::tolerance) return best;
    }
  }

  overshoot_memory overshoots;

 private:
  const token_tables* tables_;
};

}  // namespace razbor::detail
