// Which decisions a parser that is fused with its lexer can take on one byte.
#pragma once

#include <razbor/lexer/analysis/scan_plan.hpp>
#include <cstdint>

namespace razbor::detail {

// Which decisions must not go by a byte that might start an unreadable token, as an action could
// then run before that is noticed.
enum class exactness : unsigned char { none, with_default, all };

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
    if (group == unlimited) continue;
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

inline constexpr std::uint16_t unclear_outcome = 0xFFFE;

struct outcome_table {
  std::uint16_t outcomes[256];
};

constexpr outcome_table make_outcome_table(view<byte_set> first_bytes,
                                           const std::uint16_t* outcomes, const byte_set& unclear) {
  outcome_table table{};
  for (token_index t = first_user_token; t != first_bytes.size; ++t)
    if (outcomes[t] != 0) fill_cells(table.outcomes, first_bytes.data[t], outcomes[t]);
  fill_cells(table.outcomes, unclear, unclear_outcome);
  return table;
}

}  // namespace razbor::detail
