// A grammar as plain productions, for bottom-up engines.
#pragma once

#include <razbor/grammar/model.hpp>
#include <razbor/support/bits.hpp>

namespace razbor::detail {

using nonterminal_index = size_t;  // 0 is the added start symbol, then the rules, then helpers
using production_index = size_t;   // 0 is `start' = start`
using item_index = size_t;         // a place in `bnf::symbols`: a production with a dot

enum class nonterminal_role : unsigned char {
  rule,
  group,  // stands for the expression `origin`
  list,   // one or more turns of the loop at `origin`
};

struct bnf_nonterminal {
  nonterminal_role role;
  rule_index rule;
  node_index origin;
  production_index first_production;
  size_t production_count;
  bool nullable;
};

// The expression whose shortest input is the nonterminal's.
constexpr node_index shortest_node_of(const rule_set& syntax, const bnf_nonterminal& of) {
  return of.role == nonterminal_role::list ? syntax.nodes[syntax.syntax_of(of.origin)].child
                                           : of.origin;
}

struct bnf_production {
  nonterminal_index left;
  item_index first_item;
  size_t length;
  size_t number;      // of the alternative that it came from; 0 in a helper
  size_t first_step;  // into `bnf::steps`
  size_t step_count;
  node_index last_operand;  // if it ends in the operand of an operator table
  size_t declared_level;    // from razbor::precedence
  bool resumes_reports;
  node_index gives_way;  // the greedy optional or loop that it ends
  size_t preference;     // how often razbor::prefer is given
};

// What a production does with values, in order.
struct bnf_step {
  enum kind_type : unsigned char { symbol, list, open, close };
  kind_type kind;
  node_index node;
  size_t from;  // the symbols that it covers
  size_t to;
};

struct bnf {
  view<symbol_index> symbols;  // each right side, then `symbol_count()` plus its production
  view<bnf_production> productions;
  view<bnf_nonterminal> nonterminals;
  view<bnf_step> steps;
  view<word> first_bits;  // by nonterminal
  size_t token_count;

  constexpr size_t symbol_count() const { return token_count + nonterminals.size; }
  constexpr size_t words() const { return words_for(token_count); }
  constexpr const bnf_nonterminal& nonterminal(symbol_index s) const {
    return nonterminals.data[s - token_count];
  }
  constexpr const word* first(symbol_index s) const {
    return first_bits.data + (s - token_count) * words();
  }
  constexpr view<symbol_index> right_side(production_index p) const {
    return {symbols.data + productions.data[p].first_item, productions.data[p].length};
  }

  constexpr production_index production_of(item_index item) const {
    while (symbols.data[item] < symbol_count()) ++item;
    return symbols.data[item] - symbol_count();
  }

  // Adds FIRST of what stands from `item` on, and tells whether that is nullable.
  constexpr bool add_first(word* into, item_index item) const {
    for (const size_t end = symbol_count(); symbols.data[item] < end; ++item) {
      const symbol_index s = symbols.data[item];
      if (s < token_count) return set_bit(into, s), false;
      merge_bits(into, first(s), words());
      if (!nonterminal(s).nullable) return false;
    }
    return true;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(symbols, productions, nonterminals, steps, first_bits);
  }
};

}  // namespace razbor::detail
