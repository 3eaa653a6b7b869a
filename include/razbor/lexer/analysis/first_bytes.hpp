// What a parser that is fused with its lexer can tell from one byte.
#pragma once

#include <razbor/lexer/analysis/scan_plan.hpp>
#include <razbor/top_down/analysis/prediction.hpp>

namespace razbor::detail {

// What the first byte of the next token says about a decision.
struct byte_verdicts {
  static constexpr size_t capacity = 8;
  byte_set unclear;  // the whole token must be scanned
  size_t count;      // of the outcomes that some byte settles; past `capacity` they are not listed
  size_t outcomes[capacity];
  byte_set bytes[capacity];
};

// A byte settles a decision if all the tokens that start with it either have one outcome or cannot
// come here. With `exact`, so does text that turns out to be unreadable.
constexpr byte_verdicts judge_bytes(const scan_plan& plan, const token_tables& lexer,
                                    const std::uint16_t* outcomes, const word* tokens,
                                    bool has_default, bool exact) {
  const size_t words = words_for(lexer.effects.size);
  byte_verdicts found{};
  byte_set seen{};
  byte_set by_outcome{};
  buffer<word> rivals(words);
  for (token_index t = next_bit(tokens, words, 0); t != unlimited;
       t = next_bit(tokens, words, t + 1)) {
    const byte_set& bytes = plan.first_bytes.data[t];
    const size_t group = plan.group_of_token.data[t];
    size_t i = 0;
    while (i != found.count && i != byte_verdicts::capacity && found.outcomes[i] != outcomes[t])
      ++i;
    by_outcome = i < found.count && i != byte_verdicts::capacity ? found.bytes[i] : byte_set{};
    if (i == found.count) ++found.count;
    if (i != byte_verdicts::capacity)
      found.outcomes[i] = outcomes[t], found.bytes[i] = by_outcome | bytes;
    if (exact && !plan.groups.data[group].first_byte_matches) found.unclear = found.unclear | bytes;
    if (plan.groups.data[group].token_count == 1) continue;
    found.unclear = found.unclear | (bytes & seen & ~by_outcome);
    seen = seen | bytes;
    if (has_default || exact)
      merge_bits(rivals.data, plan.group_tokens.data + group * words, words);
  }
  for (size_t i = 0; i != words; ++i)
    for (word bits = rivals.data[i] & ~tokens[i]; bits != 0; bits &= bits - 1)
      if (const token_index t = 64 * i + lowest_bit(bits); !lexer.effects.data[t].skipped)
        for (size_t w = 0; w != 4; ++w)
          found.unclear.words[w] |= plan.first_bytes.data[t].words[w] & seen.words[w];
  for (size_t i = 0; i != found.count && i != byte_verdicts::capacity; ++i)
    found.bytes[i] = found.bytes[i] & ~found.unclear;
  return found;
}

inline constexpr std::uint16_t unclear_outcome = tightest_level - 1;

struct outcome_table {
  std::uint16_t outcomes[256];
};

constexpr outcome_table make_outcome_table(const scan_plan& plan, const std::uint16_t* outcomes,
                                           const byte_set& unclear) {
  outcome_table table{};
  for (token_index t = first_user_token; t != plan.first_bytes.size; ++t)
    if (outcomes[t] != 0) fill_cells(table.outcomes, plan.first_bytes.data[t], outcomes[t]);
  fill_cells(table.outcomes, unclear, unclear_outcome);
  return table;
}

struct skip_summary {
  byte_set starts;  // of any skipped token
  byte_set blanks;  // these are skipped in whatever run they come
};

constexpr skip_summary summarise_skipping(const scan_plan& plan, const token_tables& lexer) {
  skip_summary found{};
  if (!lexer.is_stateless()) return found;
  for (token_index t = first_user_token; t != lexer.effects.size; ++t)
    if (lexer.effects.data[t].skipped) found.starts = found.starts | plan.first_bytes.data[t];
  for (const scan_group& group : plan.groups) {
    if (!group.all_skipped || !group.first_byte_matches || group.has_trailing_context ||
        group.state_count != 2)
      continue;
    const scan_state& state = plan.states[group.first_state + 1];
    if (state.edge_count == 0 && state.wide_target == 0 && !(state.loop & ~group.first_bytes).any())
      found.blanks = found.blanks | group.first_bytes;
  }
  return found;
}

// `unlimited` if there is none.
constexpr size_t group_with_keywords(const scan_plan& plan) {
  for (size_t g = 0; g != plan.groups.size; ++g)
    if (plan.groups[g].has_keywords) return g;
  return unlimited;
}

// The group that each of `bytes` starts; `unlimited` if there is no such one.
constexpr size_t group_starting_with(const scan_plan& plan, const byte_set& bytes) {
  for (size_t g = 0; g != plan.groups.size; ++g)
    if (!(bytes & ~plan.groups[g].first_bytes).any()) return g;
  return unlimited;
}

// The bytes after which a literal may be only the start of a longer token.
constexpr byte_set bytes_that_extend(const token_tables& lexer, view<byte_set> class_bytes,
                                     chars literal) {
  state_index s = lexer.automaton.starts[0];
  for (const char* p = literal.begin(); p != literal.end();)
    s = next_state(lexer, s, read_class(lexer, p, literal.end()));
  byte_set extending{};
  for (class_index c = 1; c != class_bytes.size; ++c)
    if (lexer.automaton.next.data[s * class_bytes.size + c] != 0)
      extending = extending |
                  (class_bytes[c].any() ? class_bytes[c] : byte_set{{0, 0, ~word{0}, ~word{0}}});
  return extending;
}

// The bytes that the opening of a function token can have, as far as all openings have some.
struct opening_bytes {
  static constexpr size_t capacity = 4;
  size_t count;
  byte_set at[capacity];
};

constexpr opening_bytes bytes_that_open(const token_tables& lexer, view<byte_set> class_bytes,
                                        token_index token) {
  opening_bytes found{};
  buffer<state_index> states(1, lexer.automaton.starts[lexer.effects[token].own_start]);
  for (; found.count != opening_bytes::capacity && states.size <= 64; ++found.count) {
    buffer<state_index> after;
    for (const state_index s : states) {
      if (lexer.automaton.labels[s] != 0) return found;
      for (class_index c = 1; c != class_bytes.size; ++c) {
        const state_index next = next_state(lexer, s, c);
        if (next == 0) continue;
        if (!class_bytes[c].any()) return found;  // a character of several bytes
        found.at[found.count] = found.at[found.count] | class_bytes[c];
        if (after.size == 0 || after.back() != next) after.push(next);
      }
    }
    states.swap(after);
  }
  return found;
}

}  // namespace razbor::detail
