// What the user has said about a choice between shifting and reducing: by an operator table, by
// razbor::precedence or by razbor::greedy. What these leave open is a conflict.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

enum class settlement : unsigned char { none, shift, reduce, error };

class conflict_settler {
 public:
  constexpr conflict_settler(const analysed_rules& analysed, const bnf& grammar)
      : analysed_(analysed),
        grammar_(grammar),
        levels_at_(analysed.syntax.rules.size),
        scratch_(grammar.words()) {}

  constexpr settlement by_precedence(production_index p, token_index token) {
    const bnf_production& production = grammar_.productions.data[p];
    if (production.last_operand != 0) {
      const node& operand = analysed_.syntax.nodes.data[production.last_operand];
      if (const size_t level = operator_level(operand.symbol, token))
        return level > operand.level ? settlement::shift
               : level == operand.level && (operand.flags & flag::nonassoc) != 0
                   ? settlement::error
                   : settlement::reduce;
    }
    const size_t level = analysed_.lexical.precedence.level_of(token);
    if (level == 0 || production.declared_level == 0) return settlement::none;
    // With razbor::expect, the finished tables are searched for endless reductions instead.
    if (!analysed_.lexical.expected.is_declared && derives_itself(p)) return settlement::none;
    if (level != production.declared_level)
      return level > production.declared_level ? settlement::shift : settlement::reduce;
    const fixity kind = analysed_.lexical.precedence.levels[level - 1];
    if (kind == fixity::prefix) return settlement::none;
    return kind == fixity::left    ? settlement::reduce
           : kind == fixity::right ? settlement::shift
                                   : settlement::error;
  }

  // Whether `p` ends a greedy optional or loop that could take `token` instead.
  constexpr bool gives_way(production_index p, token_index token) {
    const node_index greedy = grammar_.productions.data[p].gives_way;
    if (greedy == 0) return false;
    if (analysed_.syntax.nodes[greedy].kind != node_kind::loop ||
        grammar_.productions.data[p].length == 0)
      return has_bit(analysed_.first[greedy], token);
    for (word& bits : scratch_) bits = 0;
    add_turn_first(scratch_.data, analysed_.syntax, analysed_.first, greedy);
    return has_bit(scratch_.data, token);
  }

  // Whether `item` stands before the operator `token` of a greedy table.
  constexpr bool takes_operator(item_index item, token_index token) {
    const bnf_production& production = grammar_.productions[grammar_.production_of(item)];
    const bnf_nonterminal& left = grammar_.nonterminals[production.left];
    return left.role == nonterminal_role::rule && analysed_.syntax.rules[left.rule].greedy &&
           item == production.first_item + 1 &&
           grammar_.symbols[item - 1] == grammar_.token_count + production.left &&
           operator_level(left.rule, token) != 0;
  }

  // Yacc's order. A helper stands just before the alternative that needs it, like an action in
  // mid-rule.
  constexpr bool is_earlier(production_index a, production_index b) const {
    if (!analysed_.lexical.expected.is_declared || place_of(a) == place_of(b)) return a < b;
    return place_of(a) < place_of(b);
  }

 private:
  constexpr size_t place_of(production_index p) const {
    const bnf_production& production = grammar_.productions.data[p];
    const bnf_nonterminal& left = grammar_.nonterminals.data[production.left];
    if (left.role == nonterminal_role::rule) return p == 0 ? 0 : 2 * production.number + 1;
    node_index n = left.origin;
    while (n != analysed_.syntax.rules.data[left.rule].root &&
           analysed_.syntax.nodes.data[n].production == 0)
      ++n;
    return 2 * analysed_.syntax.nodes.data[n].production;
  }

  // Reducing such a production could go on for ever without reading a token.
  constexpr bool derives_itself(production_index start) const {
    for (const symbol_index s : grammar_.right_side(start))
      if (s < grammar_.token_count) return false;
    buffer<bool> seen(grammar_.symbol_count());
    buffer<production_index> pending(1, start);
    while (pending.size != 0) {
      const view<symbol_index> right = grammar_.right_side(pending.pop());
      const auto vanishes = [this](symbol_index s) {
        return s >= grammar_.token_count && grammar_.nonterminal(s).nullable;
      };
      size_t solid = 0;
      for (const symbol_index s : right) solid += vanishes(s) ? size_t{0} : 1;
      for (const symbol_index s : right) {
        if (s < grammar_.token_count || seen[s] || solid > (vanishes(s) ? 0 : 1)) continue;
        seen[s] = true;
        for (size_t i = 0; i != grammar_.nonterminal(s).production_count; ++i)
          pending.push(grammar_.nonterminal(s).first_production + i);
      }
    }
    return seen[grammar_.token_count + grammar_.productions[start].left];
  }

  // The level at which `token` continues an expression of the table `rule`, or 0.
  constexpr size_t operator_level(rule_index rule, token_index token) {
    if (levels_at_.data[rule] == 0) list_operators(rule);
    return levels_.data[levels_at_.data[rule] - 1 + token];
  }

  constexpr void list_operators(rule_index rule) {
    const size_t start = levels_.size;
    levels_at_.data[rule] = start + 1;
    for (size_t i = 0; i != grammar_.token_count; ++i) levels_.push(0);
    const bnf_nonterminal& table = grammar_.nonterminals[rule + 1];
    for_each_production(analysed_.syntax, table.origin, [&](node_index n) {
      const node& alternative = analysed_.syntax.nodes[n];
      for (production_index p = table.first_production;
           p != table.first_production + table.production_count; ++p) {
        const bnf_production& production = grammar_.productions.data[p];
        if (production.number != alternative.production || production.length == 0 ||
            grammar_.symbols.data[production.first_item] != grammar_.token_count + rule + 1)
          continue;
        for (word& bits : scratch_) bits = 0;
        grammar_.add_first(scratch_.data, production.first_item + 1);
        for (size_t t = next_bit(scratch_.data, scratch_.size, 0); t != unlimited;
             t = next_bit(scratch_.data, scratch_.size, t + 1)) {
          size_t& level = levels_.data[start + t];
          const size_t mine = alternative.level != 0 ? alternative.level : tightest_level;
          level = level == 0 || level == mine ? mine : unlimited;
        }
      }
    });
    // A token that starts operators of two levels settles nothing.
    for (size_t t = start; t != levels_.size; ++t)
      if (levels_.data[t] == unlimited) levels_.data[t] = 0;
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  buffer<size_t> levels_at_;  // by rule: where its levels are, plus one
  buffer<size_t> levels_;
  buffer<word> scratch_;
};

}  // namespace razbor::detail
