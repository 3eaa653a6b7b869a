// Words the parts that can never match.
#pragma once

#include <razbor/grammar/dead_parts.hpp>
#include <razbor/grammar/describe.hpp>
#include <razbor/grammar/warning_stage.hpp>

namespace razbor::detail {

constexpr size_t count_symbols(const rule_set& syntax, rule_index r) {
  size_t count = 0;
  for (node_index n = syntax.rules[r].first; n <= syntax.rules[r].root; ++n) {
    const node_kind kind = syntax.nodes.data[n].kind;
    if (kind == node_kind::token || kind == node_kind::call || kind == node_kind::recursion_head)
      ++count;
  }
  return count;
}

// A plan cuts up left recursion. It has two copies of the `x` in `a = (a | y) >> x`, and leaves
// an `empty` of `-(a >> x)`; the rest of such a part may be alive.
constexpr bool is_as_written(const dead_part& dead, const rule_set& planned,
                             const rule_set& written) {
  return !planned.nodes[planned.rules[dead.rule].root].has(flag::recursion) ||
         (planned.nodes[planned.syntax_of(dead.part)].kind != node_kind::empty &&
          count_symbols(planned, dead.rule) == count_symbols(written, dead.rule));
}

template <class BacksOut>
constexpr void warn_of_dead_parts(warning_writer& out, const model& grammar,
                                  const analysed_rules& planned, BacksOut backs_out) {
  // The search knows nothing of counts, nor of a token that stays once it is read.
  if (grammar.lexical.is_framed || grammar.lexical.reads_end) return;
  dead_part_finder<BacksOut> finder(planned, backs_out);
  for (const dead_part& dead : finder.find()) {
    if (!is_as_written(dead, planned.syntax, grammar.syntax)) continue;
    const chars rule = planned.syntax.rules[dead.rule].name;
    const expression_text part(planned.lexical, planned.syntax, dead.part);
    if (dead.hidden_by != 0)
      out.about(rule, "in rule ", printable{rule}, " the alternative ( ", part,
                " ) can never match: the earlier ( ",
                expression_text(planned.lexical, planned.syntax, dead.hidden_by),
                " ) succeeds wherever it would; put the longer one first, or remove it");
    else
      out.about(rule, "in rule ", printable{rule}, " ( ", part,
                " ) can never match: a greedy or ordered part before it always takes ",
                planned.lexical.labels[next_bit(planned.first[dead.part], planned.first.words, 0)],
                " first; left-factor the two so that the token is read once, or remove this one");
  }
}

// A cheap test that spares most grammars the search.
struct has_greed_or_order : light_stage<bool, model_stage> {
  static constexpr bool compute(const model& grammar) {
    unsigned flags = 0;
    for (const node *at = grammar.syntax.nodes.data, *const end = at + grammar.syntax.nodes.size;
         at != end; ++at)
      flags |= at->flags;
    for (const rule_definition& rule : grammar.syntax.rules)
      flags |= rule.greedy ? flag::greedy : 0;
    return (flags & (flag::greedy | flag::ordered)) != 0;
  }
};

}  // namespace razbor::detail
