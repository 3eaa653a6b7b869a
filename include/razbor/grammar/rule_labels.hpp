// The words that stand in errors for the first tokens of a rule.
#pragma once

#include <razbor/grammar/first_follow.hpp>
#include <razbor/support/token_set.hpp>
#include <bit>

namespace razbor::detail {

struct rule_labels {
  view<token_group> groups;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(groups);
  }
};

// The largest FIRST sets come first.
constexpr rule_labels make_rule_labels(const rule_set& syntax, const first_sets& first,
                                       arena& memory) {
  buffer<token_group> groups;
  for (const rule_definition& rule : syntax.rules) {
    if (rule.label.size == 0) continue;
    token_group made{rule.label, 0, {}};
    merge_bits(made.tokens, first[rule.root], first.words);
    for (size_t i = 0; i != first.words; ++i)
      made.size += static_cast<size_t>(std::popcount(made.tokens[i]));
    size_t at = groups.size;
    for (groups.push(made); at != 0 && groups.data[at - 1].size < made.size; --at)
      groups.data[at] = groups.data[at - 1], groups.data[at - 1] = made;
  }
  return {memory.keep(groups)};
}

constexpr bool has_labels(const rule_set& syntax) {
  for (const rule_definition& rule : syntax.rules)
    if (rule.label.size != 0) return true;
  return false;
}

}  // namespace razbor::detail
