// The rows of the LL(1) table: what each token means at a decision.
#pragma once

#include <razbor/top_down/analysis/decisions.hpp>
#include <cstdint>

namespace razbor::detail {

// Calls `visit(tokens, outcome)` for each way out of a choice or loop; the first that holds a token
// counts, and a token in none takes the default. A choice's outcome is the number of its
// alternative, from 1, and the first `passed` are left out. A loop's is 1, or the operator's level.
template <class Visitor>
constexpr void for_each_outcome(const analysed_rules& analysed, const decisions& taken,
                                node_index n, size_t passed, Visitor visit) {
  const node& at = analysed.syntax.nodes.data[n];
  if (at.kind == node_kind::choice) {
    size_t number = 1;
    for (node_index c = at.child; c != 0; c = analysed.syntax.nodes.data[c].next, ++number) {
      if (number <= passed) continue;
      visit(analysed.first[c], number);
      if ((analysed.first.nullable(c) && taken.has(n, decision::ordered)) ||
          is_relexed(analysed, n))
        return;
    }
  } else if (at.kind == node_kind::lookahead) {
    visit(analysed.first[at.child], size_t{1});
  } else if (at.has(flag::ranked)) {
    for_each_production(analysed.syntax, at.child, [&](node_index alternative) {
      const size_t level = analysed.syntax.nodes[alternative].level;
      visit(analysed.first[alternative], level != 0 ? level : tightest_level);
    });
  } else {
    const node_index separator = analysed.syntax.nodes.data[at.child].next;
    if (separator != 0) visit(analysed.first[separator], size_t{1});
    if (separator == 0 || analysed.first.nullable(separator))
      visit(analysed.first[at.child], size_t{1});
  }
}

// The number of the alternative to take when no token predicts one; 0 if there is none.
constexpr size_t default_outcome(const analysed_rules& analysed, node_index choice, size_t passed) {
  size_t number = 1;
  for (node_index c = analysed.syntax.nodes.data[choice].child; c != 0;
       c = analysed.syntax.nodes.data[c].next, ++number)
    if (number > passed && analysed.first.nullable(c) &&
        (number == passed + 1 || !is_relexed(analysed, choice)))
      return number;
  return 0;
}

template <size_t TokenCount>
struct prediction_row {
  std::uint16_t outcomes[TokenCount];  // 0 for the default
  word tokens[words_for(TokenCount)];  // those with an outcome
  size_t count;
  token_index some_token;
  size_t fallback;  // the outcome that the default stands for
  bool has_default;
};

template <size_t TokenCount>
constexpr prediction_row<TokenCount> make_prediction_row(const analysed_rules& analysed,
                                                         const decisions& taken, node_index n,
                                                         size_t passed) {
  prediction_row<TokenCount> row{};
  const bool is_choice = analysed.syntax.nodes.data[n].kind == node_kind::choice;
  row.fallback = is_choice ? default_outcome(analysed, n, passed) : 0;
  row.has_default = !is_choice || row.fallback != 0 || is_relexed(analysed, n);
  for_each_outcome(analysed, taken, n, passed, [&row](const word* tokens, size_t outcome) {
    for (size_t i = 0; i != words_for(TokenCount); row.tokens[i] |= tokens[i], ++i)
      for (word bits = tokens[i] & ~row.tokens[i]; bits != 0; bits &= bits - 1, ++row.count)
        row.outcomes[row.some_token = 64 * i + lowest_bit(bits)] =
            static_cast<std::uint16_t>(outcome);
  });
  return row;
}

}  // namespace razbor::detail
