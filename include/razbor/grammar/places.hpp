// Exactly which tokens can come at each place in a grammar, where FOLLOW tells which can somewhere.
//
// That depends on the callers. So a parser keeps a *scope*, the tokens that can follow the rule at
// hand, and a place is two sets: the tokens there are `local | (scope & kept)`. In
//
//   list = item "," item     item = "x" ["y"]
//
// the place after `x` has the local token `y` and keeps the whole scope. The first call of `item`
// makes that scope `,`, and the second passes on the scope of `list`.
//
// The scope of an operator table also holds the operators that this call of it may take. A turn of
// a counted loop has a scope of its own, since the count says what follows it.
#pragma once

#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

enum class place_kind : unsigned char {
  before,  // a node
  after,
  onwards,  // before an alternative or one of those after it
  turn,     // where a loop goes on or ends
  callee,   // the scope that a call gives its rule; node 0 is the call of the start rule
  further,  // the scope of a counted loop's turn that is not the last
};

// Adds the first tokens of the operators of `rule` from level `lowest` to `highest`.
constexpr void add_operators(word* into, const rule_set& syntax, const first_sets& first,
                             rule_index rule, size_t lowest, size_t highest) {
  const node& root = syntax.nodes.data[syntax.rules.data[rule].root];
  if (!root.has(flag::recursion)) return;
  const node& loop = syntax.nodes.data[syntax.nodes.data[root.child].next];
  if (!loop.has(flag::ranked)) return;
  for_each_production(syntax, loop.child, [&](node_index n) {
    const size_t level =
        syntax.nodes.data[n].level != 0 ? syntax.nodes.data[n].level : tightest_level;
    if (level >= lowest && level <= highest) merge_bits(into, first[n], first.words);
  });
}

// A place is a row of its local tokens, and then one of those that it keeps.
struct places {
  view<word> after;  // by node
  size_t words;

  constexpr const word* operator[](node_index n) const { return after.data + 2 * n * words; }

  // Turns the place after `n` into the one before it.
  static constexpr void step_back(word* place, const first_sets& first, node_index n) {
    if (!first.nullable(n))
      for (size_t i = 0; i != 2 * first.words; ++i) place[i] = 0;
    merge_bits(place, first[n], first.words);
  }

  constexpr void write(word* out, const analysed_rules& analysed, place_kind kind,
                       node_index n) const {
    const node* const nodes = analysed.syntax.nodes.data;
    for (size_t i = 0; i != 2 * words; ++i) out[i] = (*this)[n][i];
    if (kind == place_kind::before || kind == place_kind::further) {
      step_back(out, analysed.first, kind == place_kind::before ? n : nodes[n].child);
    } else if (kind == place_kind::onwards) {
      node_index widest = n;
      for (node_index c = n; c != 0; c = nodes[c].next)
        if (analysed.first.nullable(c)) widest = c;
      step_back(out, analysed.first, widest);
      for (node_index c = n; c != 0; c = nodes[c].next) merge_bits(out, analysed.first[c], words);
    } else if (kind == place_kind::turn) {
      add_turn_first(out, analysed.syntax, analysed.first, n);
    } else if (kind == place_kind::callee) {
      if (n == 0) set_bit(out, end_token);
      add_operators(out, analysed.syntax, analysed.first, nodes[n].symbol,
                    nodes[n].has(flag::operand) ? nodes[n].level + 1 : 1, tightest_level);
    }
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(after);
  }
};

class place_finder {
 public:
  constexpr place_finder(const rule_set& syntax, const first_sets& first)
      : syntax_(syntax),
        first_(first),
        nodes_(syntax.nodes.data),
        words_(first.words),
        after_(2 * words_ * syntax.nodes.size),
        scratch_(2 * words_) {}

  constexpr places build(arena& memory) {
    for (rule_ = 0; rule_ != syntax_.rules.size; ++rule_) {
      const rule_definition& rule = syntax_.rules.data[rule_];
      keep_all(after(rule.root));
      for (node_index n = rule.root; n >= rule.first; --n)
        if (nodes_[n].kind == node_kind::sequence)
          visit_sequence(n);
        else if (nodes_[n].kind == node_kind::loop)
          visit_loop(n);
        else if (nodes_[n].kind != node_kind::lookahead)
          for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) copy(after(n), after(c));
    }
    return {memory.keep(after_), words_};
  }

 private:
  constexpr word* after(node_index n) const { return after_.data + 2 * n * words_; }
  constexpr void copy(const word* from, word* to) const {
    for (size_t i = 0; i != 2 * words_; ++i) to[i] = from[i];
  }
  constexpr void keep_all(word* place) const {
    for (size_t i = 0; i != words_; ++i) place[words_ + i] = ~word{0};
  }

  constexpr void visit_sequence(node_index n) {
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) items_.push(c);
    word* const place = scratch_.data;
    for (copy(after(n), place); items_.size != 0;) {
      const node_index item = items_.pop();
      copy(place, after(item));
      if (nodes_[item].kind == node_kind::forbid) {
        buffer<word> forbidden(words_);
        add_operators(forbidden.data, syntax_, first_, rule_, nodes_[item].level,
                      nodes_[item].level);
        for (size_t i = 0; i != 2 * words_; ++i) place[i] &= ~forbidden.data[i % words_];
      } else if (!nodes_[item].has(flag::ranked)) {
        places::step_back(place, first_, item);
      }
    }
  }

  constexpr void visit_loop(node_index n) {
    const node_index body = nodes_[n].child;
    if (nodes_[n].has(flag::counted)) return keep_all(after(body));
    copy(after(n), after(body));
    if (!nodes_[n].has(flag::ranked)) add_turn_first(after(body), syntax_, first_, n);
    if (const node_index separator = nodes_[body].next) {
      copy(after(ends_early(syntax_, n) ? n : body), after(separator));
      places::step_back(after(separator), first_, body);
    }
  }

  const rule_set& syntax_;
  const first_sets& first_;
  const node* nodes_;
  size_t words_;
  buffer<word> after_;
  buffer<word> scratch_;
  buffer<node_index> items_;
  rule_index rule_ = 0;
};

}  // namespace razbor::detail
