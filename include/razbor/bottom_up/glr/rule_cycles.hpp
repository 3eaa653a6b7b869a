// Finds a rule that derives itself without reading input, which gives some texts endless readings.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

// By symbol: whether it can match without reading a byte, as razbor::at_end does too.
constexpr buffer<bool> find_hollow_symbols(const analysed_rules& analysed, const bnf& grammar) {
  buffer<bool> hollow(grammar.symbol_count());
  hollow.data[end_token] = true;
  for (symbol_index s = grammar.token_count; s != hollow.size; ++s)
    hollow.data[s] =
        analysed.first.hollow(shortest_node_of(analysed.syntax, grammar.nonterminal(s)));
  return hollow;
}

// From each nonterminal to those that can be all the text of one of its productions.
constexpr rule_graph whole_parts(const bnf& grammar, const buffer<bool>& hollow, arena& memory) {
  buffer<size_t> starts;
  buffer<nonterminal_index> targets;
  for (const bnf_production& p : grammar.productions) {
    while (starts.size <= p.left) starts.push(targets.size);
    const symbol_index* const right = grammar.symbols.data + p.first_item;
    size_t solid = 0;
    for (size_t i = 0; i != p.length && solid < 2; ++i) solid += hollow.data[right[i]] ? 0U : 1U;
    for (size_t i = 0; i != p.length && solid < 2; ++i)
      if (right[i] >= grammar.token_count && (solid == 0 || !hollow.data[right[i]]))
        targets.push(right[i] - grammar.token_count);
  }
  starts.push(targets.size);
  return {memory.keep(starts), memory.keep(targets)};
}

constexpr chars find_rule_cycle(const analysed_rules& analysed, const bnf& grammar, arena& memory) {
  buffer<rule_index> rules;
  const auto note = [&](view<nonterminal_index> cycle) {
    if (rules.size != 0) return;
    for (const nonterminal_index n : cycle)
      if (grammar.nonterminals[n].role == nonterminal_role::rule)
        rules.push(grammar.nonterminals[n].rule);
    if (rules.size == 0) rules.push(grammar.nonterminals[cycle[0]].rule);
  };
  const rule_graph graph = whole_parts(grammar, find_hollow_symbols(analysed, grammar), memory);
  depth_first_search search(graph);
  for (nonterminal_index n = 0; n != graph.size(); ++n) search.visit(n, note);
  if (rules.size == 0) return {};
  const printable name{analysed.syntax.rules[rules[0]].name};
  message out;
  out << "rule " << name << " derives itself in a cycle that reads no input: ";
  for (size_t i = 0; i != rules.size; ++i)
    if (i < 8 || i + 1 == rules.size)
      out << printable{analysed.syntax.rules[rules[i]].name, 30} << " -> ";
    else if (i == 8)
      out << "... -> ";
  out << name << ", so some texts have endless readings; make one of these steps read a token";
  return memory.keep(out.text);
}

}  // namespace razbor::detail
