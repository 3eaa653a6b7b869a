// What a lexer must know to tell that a mode or a long token is left unfinished.
#pragma once

#include <razbor/lexer/analysis/token_dfa.hpp>
#include <razbor/regex/minimize.hpp>

namespace razbor::detail {

// All empty for a lexer with one mode.
struct mode_facts {
  view<word> tokens;  // by mode: those that can be read in it
  view<chars> names;
  word to_close;  // the input must not end in these, if skipped text has entered them

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(tokens, names);
  }
};

// Whether `token` leaves a mode for good, given the modes that are known to have a way out.
constexpr bool leaves_mode(const token_definition& token, word passable) {
  return token.change == mode_change::pop ||
         (token.change == mode_change::begin &&
          (token.target_mode == 0 || !token.skipped || (passable >> token.target_mode & 1) != 0));
}

constexpr mode_facts make_mode_facts(const lexicon& lexical, const token_dfa& source,
                                     const dfa& automaton, class_index line_feed,
                                     class_index carriage_return, arena& memory) {
  if (lexical.modes.size == 1) return {};
  const size_t words = words_for(lexical.tokens.size);
  const size_t per_mode = source.condition_count / lexical.modes.size;
  buffer<word> tokens(lexical.modes.size * words);
  for (size_t c = 0; c != source.condition_count; ++c)
    merge_bits(tokens.data + c / per_mode * words, source.active.data + c * words, words);
  for (token_index t = end_token; t != lexical.tokens.size; ++t)
    for (size_t m = 0; lexical.tokens.data[t].form == token_form::marker && m != lexical.modes.size;
         ++m)
      set_bit(tokens.data + m * words, t);

  const auto after = [&](state_index s, class_index c) -> state_index {
    return automaton.next[s * automaton.class_count + c];
  };
  // For a token with a start of its own, or none.
  const auto takes_line_end = [&](token_index t) {
    const std::string_view text = to_string_view(lexical.tokens[t].pattern);
    if (source.traits[t].own_start == 0) return text == "\n" || text == "\r" || text == "\r\n";
    const state_index start = automaton.starts[source.traits[t].own_start];
    const state_index returned = after(start, carriage_return);
    return automaton.labels[after(start, line_feed)] + automaton.labels[returned] +
               automaton.labels[after(returned, line_feed)] !=
           0;
  };
  word closable = 0;
  word closed_by_line = 0;
  word entered_by_skip = 0;
  for (bool again = true; again;) {
    const word before[] = {closable, closed_by_line};
    for (token_index t = first_user_token; t != lexical.tokens.size; ++t) {
      const token_definition& token = lexical.tokens.data[t];
      if (token.change == mode_change::none) continue;
      if (token.skipped && token.change != mode_change::pop)
        entered_by_skip |= word{1} << token.target_mode;
      for (size_t m = 0; m != lexical.modes.size; ++m)
        if (has_bit(tokens.data + m * words, t) && leaves_mode(token, closable))
          closable |= word{1} << m;
    }
    for (size_t c = 0; c != source.condition_count; ++c) {
      const state_index returned = after(automaton.starts[c], carriage_return);
      for (const state_index s :
           {after(automaton.starts[c], line_feed), returned, after(returned, line_feed)})
        if (leaves_mode(lexical.tokens[automaton.labels[s]], closed_by_line))
          closed_by_line |= word{1} << c / per_mode;
      for (token_index t = first_user_token; lexical.is_directed && t != lexical.tokens.size; ++t)
        if (has_bit(source.active.data + c * words, t) &&
            leaves_mode(lexical.tokens[t], closed_by_line) && takes_line_end(t))
          closed_by_line |= word{1} << c / per_mode;
    }
    again = closable != before[0] || closed_by_line != before[1];
  }
  return {memory.keep(tokens), lexical.modes,
          entered_by_skip != 0 ? closable & ~closed_by_line : 0};
}

// A run that fails this far past its token was most likely meant as a longer one.
inline constexpr size_t telling_overshoot = 3;

// The bytes that lead from a match to no match, and on to a pattern's that is far off or another
// token's. So the `.` after `1` is left out, and the `*` after `/` is not.
constexpr byte_set find_prolonging_bytes(const lexicon& lexical, const dfa& automaton,
                                         view<byte_set> class_bytes) {
  const size_t width = automaton.class_count;
  const std::uint16_t* const labels = automaton.labels.data;
  buffer<token_index> searched_for(automaton.state_count());
  buffer<bool> leads_on(automaton.state_count());
  const auto search = [&](const auto& self, state_index s, token_index from, size_t depth) -> bool {
    if (depth == telling_overshoot) return true;
    state_index previous = 0;
    for (const std::uint16_t *to = automaton.next.data + s * width, *const end = to + width;
         to != end; ++to) {
      if (*to == 0 || *to == previous) continue;
      previous = *to;
      if (labels[*to] == 0 ? self(self, *to, from, depth + 1)
                           : labels[*to] != from && !lexical.tokens.data[labels[*to]].is_literal())
        return true;
    }
    return false;
  };
  byte_set found{};
  for (state_index s = 1; s != automaton.state_count(); ++s) {
    if (labels[s] == 0) continue;
    for (const std::uint16_t *const row = automaton.next.data + s * width, *to = row;
         to != row + width; ++to) {
      if (*to == 0 || labels[*to] != 0) continue;
      if (searched_for.data[*to] != labels[s])
        searched_for.data[*to] = labels[s], leads_on.data[*to] = search(search, *to, labels[s], 1);
      if (!leads_on.data[*to]) continue;
      const byte_set& bytes = class_bytes.data[to - row];
      found = found | (bytes.any() ? bytes : byte_set{{0, 0, ~word{0}, ~word{0}}});
    }
  }
  return found;
}

}  // namespace razbor::detail
