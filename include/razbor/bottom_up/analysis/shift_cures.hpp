// Tells a shift/reduce conflict that comes of ambiguity, which may be settled, from one that only
// needs more lookahead, where settling would lose sentences.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <razbor/grammar/greed_proof.hpp>

namespace razbor::detail {

enum class shift_cure : unsigned char { none, greedy_part, greedy_table, optional_tail, levels };

class shift_cure_finder {
 public:
  constexpr shift_cure_finder(const analysed_rules& analysed, const bnf& grammar,
                              production_index reduction, item_index shift, token_index token)
      : analysed_(analysed),
        grammar_(grammar),
        reduced_(grammar.productions[reduction]),
        rule_(analysed.syntax.rules[grammar.nonterminals[reduced_.left].rule]),
        shift_(shift),
        token_(token) {}

  constexpr shift_cure find() {
    if (find_greedy_part()) return shift_cure::greedy_part;
    if (has_dangling_tail()) return shift_cure::optional_tail;
    if (!is_between_operators()) return shift_cure::none;
    unsigned flags = 0;
    for (node_index n = rule_.first; n <= rule_.root; ++n) flags |= analysed_.syntax.nodes[n].flags;
    if ((flags & flag::operand) == 0) return shift_cure::levels;
    return (flags & flag::nonassoc) == 0 && !rule_.greedy ? shift_cure::greedy_table
                                                          : shift_cure::none;
  }

  node_index part = 0;  // for `greedy_part`

 private:
  // Productions do not show which optional they leave out, so all that could be it must be safe.
  constexpr bool find_greedy_part() {
    size_t proofs_left = 4;
    for (node_index n = rule_.first; n <= rule_.root; ++n) {
      const node& at = analysed_.syntax.nodes[n];
      if (at.has(flag::greedy) || !has_bit(analysed_.follow[n], token_) ||
          (at.kind != node_kind::loop &&
           (at.kind != node_kind::choice || !analysed_.first.nullable(n))))
        continue;
      greed_proof proof(analysed_, n);
      if (!proof.contests(token_)) continue;
      if (proofs_left-- == 0 || !proof.greed_keeps_language()) return false;
      if (part == 0) part = n;
    }
    return part != 0;
  }

  // `a = x | x t y`, where `t` stands nowhere else.
  constexpr bool has_dangling_tail() const {
    const bnf_production& longer = grammar_.productions[grammar_.production_of(shift_)];
    if (longer.left != reduced_.left || shift_ != longer.first_item + reduced_.length) return false;
    for (size_t i = 0; i != reduced_.length; ++i)
      if (grammar_.symbols[longer.first_item + i] != grammar_.symbols[reduced_.first_item + i])
        return false;
    size_t mentions = 0;
    for (const symbol_index s : grammar_.symbols) mentions += s == token_ ? 1U : 0U;
    return mentions == 1;
  }

  // `operand` and the symbols that it derives alone.
  constexpr buffer<bool> forms_of(symbol_index operand) const {
    buffer<bool> found(grammar_.symbol_count());
    for (buffer<symbol_index> pending(1, operand); pending.size != 0;) {
      const symbol_index s = pending.pop();
      if (s < grammar_.token_count || found[s]) continue;
      found[s] = true;
      const bnf_nonterminal& named = grammar_.nonterminal(s);
      for (size_t i = 0; i != named.production_count; ++i)
        if (const view<symbol_index> right = grammar_.right_side(named.first_production + i);
            right.size == 1)
          pending.push(right[0]);
    }
    return found;
  }

  // The reduction is an expression that ends in an operand, and after an expression the token is
  // always an operator.
  constexpr bool is_between_operators() const {
    if (reduced_.length < 2) return false;
    const symbol_index operand = grammar_.symbols[reduced_.first_item + reduced_.length - 1];
    const buffer<bool> forms = forms_of(operand);
    if (!forms[grammar_.token_count + reduced_.left]) return false;
    bool is_operator = false;
    buffer<word> next(grammar_.words());
    for (const bnf_production& p : grammar_.productions)
      for (item_index item = p.first_item; item + 1 < p.first_item + p.length; ++item) {
        if (!forms.data[grammar_.symbols.data[item]]) continue;
        next[token_ / 64] = 0;
        grammar_.add_first(next.data, item + 1);
        if (!has_bit(next.data, token_)) continue;
        if (item != p.first_item || !forms[grammar_.token_count + p.left]) return false;
        is_operator = true;
      }
    return is_operator;
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  const bnf_production& reduced_;
  const rule_definition& rule_;
  item_index shift_;
  token_index token_;
};

}  // namespace razbor::detail
