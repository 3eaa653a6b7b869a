// Proves that a cure for a decision which clashes with what follows it loses no sentence.
//
// Greed loses none if whatever can follow with a contested token is itself an optional turn of the
// same form: the decision can then take that turn instead, as the inner `if` takes an `else`.
#pragma once

#include <razbor/grammar/common_prefix.hpp>

namespace razbor::detail {

class greed_proof {
  // Whether `holds(n, is_turn)` for each part, and each further turn of a loop, that can come
  // straight after the decision. Clang 16 cannot evaluate it unless it stands before its callers.
  template <class Predicate>
  constexpr bool all_that_follows(Predicate holds) {
    steps_left_ = 300;
    buffer<bool> left(syntax_.rules.size);
    buffer<node_index> pending(1, decision_);
    while (pending.size != 0) {
      const node_index n = pending.pop();
      if (!is_contested(analysed_.follow[n])) continue;
      if (!spend()) return false;
      const rule_index r = rule_holding(n);
      if (n == syntax_.rules[r].root) {
        if (!left.data[r]) add_calls_of(r, pending);
        left.data[r] = true;
        continue;
      }
      node_index parent = n + 1;
      while (nodes_[parent].child == 0 || nodes_[parent].child > n) ++parent;
      const node& outer = nodes_[parent];
      bool passes = true;
      if (outer.kind == node_kind::sequence) {
        for (node_index c = nodes_[n].next; c != 0 && passes; c = nodes_[c].next) {
          if (!holds(c, false) || analysed_.first.guarded(c)) return false;
          passes = analysed_.first.nullable(c);
        }
      } else if (outer.kind == node_kind::loop) {
        if (n != outer.child && !holds(outer.child, false)) return false;
        passes = n == outer.child || analysed_.first.nullable(outer.child);
        if (passes && !holds(parent, true)) return false;
      }
      if (passes) pending.push(parent);
    }
    return true;
  }

 public:
  // `decision` is a loop, or a choice with a nullable alternative.
  constexpr greed_proof(const analysed_rules& analysed, node_index decision)
      : analysed_(analysed),
        syntax_(analysed.syntax),
        nodes_(analysed.syntax.nodes.data),
        decision_(decision),
        is_loop_(nodes_[decision].kind == node_kind::loop),
        words_(analysed.first.words),
        contested_(words_) {
    if (is_loop_)
      add_turn_first(contested_.data, syntax_, analysed.first, decision);
    else
      merge_bits(contested_.data, analysed.first[decision], words_);
    for (size_t i = 0; i != words_; ++i) contested_.data[i] &= analysed.follow[decision][i];
  }

  constexpr bool contests(token_index token) const { return has_bit(contested_.data, token); }

  constexpr bool greed_keeps_language() {
    return has_plain_way_out() && all_that_follows([this](node_index n, bool is_turn) {
             return is_turn ? gives_up_turn(n, 0) : gives_up(n, 0);
           });
  }

  // Whether to try a turn, and give it back if it fails, loses none: its second token tells.
  constexpr bool trying_keeps_language() {
    if (!has_plain_way_out() || (!is_loop_ && syntax_.child_count(decision_) != 2)) return false;
    remaining_items turn = only_turn();
    for (size_t i = 0; i != depth_limit && turn.expand();) ++i;
    buffer<word> second(words_);
    if (turn.items.size == 0 || !syntax_.is_one_token(turn.items.pop()) ||
        turn.add_first(second.data, analysed_.first))
      return false;
    return all_that_follows([&](node_index n, bool is_turn) {
      if (!is_turn) return !goes_on_with(n, second.data, 0);
      const node_index body = nodes_[n].child;
      const node_index separator = nodes_[body].next;
      return (separator == 0 || !goes_on_with(separator, second.data, 0)) &&
             ((separator != 0 && !analysed_.first.nullable(separator)) ||
              !goes_on_with(body, second.data, 0));
    });
  }

 private:
  static constexpr size_t depth_limit = 8;

  constexpr bool spend() { return steps_left_ != 0 && --steps_left_ != 0; }

  constexpr bool is_contested(const word* tokens) const {
    return common_bit(tokens, contested_.data, words_) != unlimited;
  }

  // A chain of nonassoc operators fails where two tables would each have taken one.
  constexpr bool has_plain_way_out() const {
    const rule_definition& rule = syntax_.rules[syntax_.rule_of(decision_)];
    for (node_index n = rule.first; nodes_[decision_].has(flag::ranked) && n <= rule.root; ++n)
      if (nodes_[n].has(flag::nonassoc)) return false;
    for (node_index c = nodes_[decision_].child; c != 0 && !is_loop_; c = nodes_[c].next)
      if (analysed_.first.nullable(c) && remaining_items(syntax_, c).items.size != 0) return false;
    return true;
  }

  constexpr remaining_items turn_of(node_index loop) const {
    const node_index body = nodes_[loop].child;
    if (nodes_[body].next == 0) return {syntax_, body};
    return {syntax_, nodes_[body].next, body};
  }

  // Of a loop, or of a choice between one thing and nothing.
  constexpr remaining_items only_turn() const {
    if (is_loop_) return turn_of(decision_);
    const node_index child = nodes_[decision_].child;
    return {syntax_, analysed_.first.nullable(child) ? nodes_[child].next : child};
  }

  constexpr bool are_alike(remaining_items a, remaining_items b) const {
    strip_common_prefix(syntax_, a, b);
    return a.items.size == 0 && b.items.size == 0;
  }

  constexpr bool is_own_turn(const remaining_items& other) const {
    if (is_loop_) return are_alike(turn_of(decision_), other);
    for (node_index c = nodes_[decision_].child; c != 0; c = nodes_[c].next)
      if (!analysed_.first.nullable(c) && are_alike({syntax_, c}, other)) return true;
    return false;
  }

  // Whether the decision could read all that `n` reads from a contested token.
  constexpr bool can_take(node_index n, size_t depth) {
    if (!is_contested(analysed_.first[n])) return true;
    if (!spend()) return false;
    if (is_own_turn({syntax_, n})) return true;
    const node& at = nodes_[syntax_.syntax_of(n)];
    if (at.kind == node_kind::call)
      return depth < depth_limit && can_take(syntax_.rules[at.symbol].root, depth + 1);
    if (at.kind == node_kind::loop)
      return is_loop_ && nodes_[at.child].next == 0 && is_own_turn({syntax_, at.child});
    for (node_index c = at.child; c != 0 && at.kind == node_kind::choice; c = nodes_[c].next)
      if (!can_take(c, depth)) return false;
    return at.kind == node_kind::choice;
  }

  // Whether `n`, where it starts with a contested token, still matches once the decision has
  // taken that start.
  constexpr bool gives_up(node_index n, size_t depth) {
    if (!is_contested(analysed_.first[n])) return true;
    if (!spend()) return false;
    const node& at = nodes_[n = syntax_.syntax_of(n)];
    if (at.kind == node_kind::call)
      return depth < depth_limit && gives_up(syntax_.rules[at.symbol].root, depth + 1);
    if (at.kind == node_kind::loop && !at.has(flag::at_least_once)) return gives_up_turn(n, depth);
    if (at.kind == node_kind::loop)
      return !analysed_.first.nullable(at.child) && gives_up(at.child, depth);
    if (at.kind != node_kind::choice && at.kind != node_kind::sequence) return false;
    const bool is_optional = at.kind == node_kind::choice && analysed_.first.nullable(n);
    for (node_index c = at.child; c != 0; c = nodes_[c].next) {
      if (!(is_optional && can_take(c, depth)) && !gives_up(c, depth)) return false;
      if (at.kind == node_kind::sequence && !analysed_.first.nullable(c)) break;
    }
    return true;
  }

  // The same for a further turn of a loop.
  constexpr bool gives_up_turn(node_index loop, size_t depth) {
    const node_index body = nodes_[loop].child;
    const node_index separator = nodes_[body].next;
    if (separator == 0) return can_take(body, depth) || gives_up(body, depth);
    return is_own_turn(turn_of(loop)) ||
           (gives_up(separator, depth) &&
            (!analysed_.first.nullable(separator) || gives_up(body, depth)));
  }

  // Whether `n` may start with a contested token and then one of `second`.
  constexpr bool goes_on_with(node_index n, const word* second, size_t depth) {
    if (!is_contested(analysed_.first[n])) return false;
    const node& at = nodes_[n];
    if (!spend() || at.kind == node_kind::hand_written) return true;
    if (at.kind == node_kind::token)
      return common_bit(analysed_.follow[n], second, words_) != unlimited;
    if (at.kind == node_kind::call)
      return depth == depth_limit || goes_on_with(syntax_.rules[at.symbol].root, second, depth + 1);
    for (node_index c = at.child; c != 0; c = nodes_[c].next) {
      if (goes_on_with(c, second, depth)) return true;
      if (at.kind != node_kind::choice && !analysed_.first.nullable(c)) break;
    }
    return false;
  }

  constexpr rule_index rule_holding(node_index n) const {
    rule_index low = 0;
    for (rule_index high = syntax_.rules.size - 1; low != high;) {
      const rule_index middle = (low + high) / 2;
      if (syntax_.rules.data[middle].root < n)
        low = middle + 1;
      else
        high = middle;
    }
    return low;
  }

  constexpr void add_calls_of(rule_index r, buffer<node_index>& calls) const {
    for (const rule_index caller : analysed_.graph.callers[r])
      for (node_index n = syntax_.rules[caller].first; n <= syntax_.rules.data[caller].root; ++n)
        if (nodes_[n].kind == node_kind::call && nodes_[n].symbol == r) calls.push(n);
  }

  const analysed_rules& analysed_;
  const rule_set& syntax_;
  const node* nodes_;
  node_index decision_;
  bool is_loop_;
  size_t words_;
  buffer<word> contested_;
  size_t steps_left_ = 0;  // a proof that needs more is not found
};

}  // namespace razbor::detail
