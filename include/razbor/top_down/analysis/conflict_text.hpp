// Explains a top-down conflict: the rule, the cause, an input that reaches it, and the cure.
#pragma once

#include <razbor/grammar/describe.hpp>
#include <razbor/grammar/greed_proof.hpp>
#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/top_down/analysis/conflicts.hpp>
#include <razbor/top_down/analysis/order_proof.hpp>

namespace razbor::detail {

constexpr void write_conflict_example(message& out, const analysed_rules& analysed,
                                      const conflict& found) {
  const prefix_search search(analysed, found.token);
  const node& decision = analysed.syntax.nodes[found.decision];
  buffer<token_index> prefix =
      search.prefix(found.decision, found.kind != conflict_kind::first_first);
  if (decision.has(flag::at_least_once)) search.append(decision.child, prefix);
  write_example(out << ". ", analysed.lexical, prefix.items(), found.token);
  out << " . ";
}

// A cure other than left-factoring is named only where it is proved to lose no sentence.

constexpr void write_first_cure(message& out, const analysed_rules& analysed,
                                const conflict& found) {
  out << "Left-factor the common start out of the alternatives";
  order_proof proof(analysed, found.decision);
  const buffer<node_index> order = proof.find();
  if (order.size == 0) return;
  out << (found.can_backtrack ? ", or" : ", or use razbor::descent and") << " order them with ||";
  bool moves = false;
  for (size_t i = 1; i != order.size; ++i) moves = moves || order[i] < order[i - 1];
  if (!moves) return void(out << " as they stand");
  std::string_view before = ": first ( ";
  for (const node_index each : order) {
    if (!proof.is_contested(each) && !analysed.first.nullable(each)) continue;
    out << (analysed.first.nullable(each) ? ", last of all ( " : before)
        << expression_text(analysed.lexical, analysed.syntax, each) << " )";
    before = ", then ( ";
  }
}

constexpr void write_follow_cure(message& out, const analysed_rules& analysed,
                                 const conflict& found) {
  const node& decision = analysed.syntax.nodes[found.decision];
  greed_proof proof(analysed, found.decision);
  if (proof.greed_keeps_language()) {
    out << (decision.has(flag::ranked)
                ? "To always take the operator, wrap the table in razbor::greedy"
            : decision.has(flag::recursion)
                ? "Give each precedence level its own rule, or use razbor::operators"
            : decision.kind == node_kind::loop || decision.has(flag::optional)
                ? "To always consume it, wrap that part in razbor::greedy; or left-factor"
                : "To always consume it, write razbor::greedy(-x) for x | empty; or left-factor");
    return;
  }
  out << "Left-factor, so that the token is read before the two ways part";
  if (decision.has(flag::recursion) || !proof.trying_keeps_language()) return;
  out << (found.can_backtrack ? "; or" : "; or use razbor::descent and")
      << (decision.kind == node_kind::loop
              ? " try each further turn x first, with *(razbor::followed_by(x) >> x)"
              : " try that part x, with x || empty");
}

constexpr chars explain(const analysed_rules& analysed, const conflict& found, arena& memory) {
  if (found.kind == conflict_kind::none) return {};
  const node& decision = analysed.syntax.nodes[found.decision];
  const printable rule{analysed.syntax.rules[analysed.syntax.rule_of(found.decision)].name};
  const token_label& token = analysed.lexical.labels[found.token];
  const auto text = [&](node_index n) {
    return expression_text(analysed.lexical, analysed.syntax, n);
  };
  message out;
  switch (found.kind) {
    case conflict_kind::first_first:
      out << "FIRST/FIRST conflict in rule " << rule << " on " << token << ": it can start both ( "
          << text(found.earlier) << " ) and ( " << text(found.later) << " )";
      write_conflict_example(out, analysed, found);
      write_first_cure(out, analysed, found);
      break;
    case conflict_kind::first_follow:
      out << "FIRST/FOLLOW conflict in rule " << rule << " on " << token << ": it can start ( "
          << text(found.earlier) << " ), or come after it when that is "
          << (decision.kind == node_kind::loop ? "over" : "left out");
      write_conflict_example(out, analysed, found);
      write_follow_cure(out, analysed, found);
      break;
    case conflict_kind::both_empty:
      out << "FIRST/FIRST conflict in rule " << rule << " on " << token << ": both ( "
          << text(found.earlier) << " ) and ( " << text(found.later) << " ) can match empty input";
      write_conflict_example(out, analysed, found);
      out << (decision.has(flag::optional) ? "Remove the minus: its operand is optional already"
                                           : "Let only one alternative be nullable");
      break;
    case conflict_kind::hidden_alternative:
      out << "in rule " << rule << " the alternative ( " << text(found.later)
          << " ) is hidden by the earlier ( " << text(found.earlier)
          << " ), which matches wherever it would; put the longer one first";
      break;
    case conflict_kind::shared_operator:
      out << "conflict in rule " << rule << " on " << token
          << ": it starts operators of two levels, ( " << text(found.earlier) << " ) and ( "
          << text(found.later) << " ); keep one, or give each its own first token";
      break;
    default:
      out << "rule " << rule << " uses "
          << (decision.kind != node_kind::lookahead ? "ordered choice ||"
              : decision.has(flag::negated)         ? "the lookahead not_followed_by"
                                                    : "the lookahead followed_by")
          << ", which a table engine cannot run; use razbor::descent or razbor::peg, or "
             "left-factor "
             "and write |";
  }
  return memory.keep(out.text);
}

}  // namespace razbor::detail
