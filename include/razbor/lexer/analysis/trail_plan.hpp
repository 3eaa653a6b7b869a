// What the notes of a generated parser stand for; see lexer/failure_trail.hpp.
#pragma once

#include <razbor/lexer/analysis/scan_plan.hpp>

namespace razbor::detail {

// A decision after which the trail may not tell all. Code goes by one byte, so unreadable text can
// lead it where tables would have taken the default.
struct trail_doubt {
  size_t set;
  size_t after;    // the set that follows the default; `unlimited` if only a stack could tell
  byte_set bytes;  // with which such text starts
  bool is_always;  // it holds for readable text too, and `after` is what the decision refuses
};

struct trail_plan {
  view<size_t> set_of;  // by node or row; `unlimited` if it leaves no note
  view<word> sets;
  view<trail_doubt> doubts;
  size_t slot_count;  // the first sets, which have a place each
  size_t set_count;   // the numbers after these stand for single tokens
  size_t token_count;
  bool tells_all;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(set_of, sets, doubts);
  }
};

// The bytes that make code take unreadable text for one of `tokens`.
constexpr byte_set misleading_bytes(const scan_plan& plan, const word* tokens, size_t words) {
  byte_set found{};
  for (token_index t = next_bit(tokens, words, first_user_token); t != unlimited;
       t = next_bit(tokens, words, t + 1))
    if (const size_t group = plan.group_of_token.data[t];
        group != unlimited && !plan.groups.data[group].first_byte_matches)
      found = found | plan.first_bytes.data[t];
  return found;
}

}  // namespace razbor::detail
