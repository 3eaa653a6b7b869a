// How a top-down engine takes each choice and each turn of a loop: proved by one token, or tried.
#pragma once

#include <razbor/grammar/first_follow.hpp>
#include <razbor/lexer/analysis/steering_tables.hpp>

namespace razbor::detail {

enum class strategy : unsigned char {
  textbook,      // LL(1) to the letter
  predictive,    // LL(1) with greedy
  backtracking,  // the same, with ordered choice and lookahead where they are written
  packrat,       // everything ordered, and memoised
};

// Whether the choice or loop at `n` takes the first way that succeeds, so needs no proof.
constexpr bool is_ordered(const analysed_rules& analysed, strategy method, node_index n) {
  if (analysed.syntax.nodes.data[n].has(flag::counted)) return false;
  if (method != strategy::backtracking) return method == strategy::packrat;
  const node& at = analysed.syntax.nodes.data[n];
  if (at.has(flag::ordered)) return true;
  if (at.kind == node_kind::loop)
    return (turn_traits(analysed.syntax, analysed.first, n) & trait::guarded) != 0;
  return at.has(flag::optional) && analysed.first.guarded(at.child);
}

// Under razbor::directed each alternative of `||` looks for its first token by itself.
constexpr bool is_relexed(const analysed_rules& analysed, node_index n) {
  return analysed.lexical.is_directed && analysed.syntax.nodes.data[n].kind == node_kind::choice &&
         analysed.syntax.nodes.data[n].has(flag::ordered);
}

namespace decision {
inline constexpr unsigned ordered = 1;          // a choice
inline constexpr unsigned tentative = 2;        // an alternative that may be abandoned
inline constexpr unsigned tentative_turns = 4;  // a loop whose turns may be
inline constexpr unsigned memoised_rule = 8;    // on the root of a rule
inline constexpr unsigned memoised_loop = 16;
inline constexpr unsigned speculated = 32;  // can run within an attempt
// On what is tried only when it runs within another attempt.
inline constexpr unsigned tried_within_only = 64;
}  // namespace decision

struct decisions {
  view<unsigned> marks;  // by node; empty if no node has any
  bool backtracks;
  bool memoises;

  constexpr bool has(node_index n, unsigned mark) const {
    return marks.size != 0 && (marks.data[n] & mark) != 0;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(marks);
  }
};

// An ordered alternative needs an attempt only if another can take its first token. The empty
// alternative can take any token, but outside all attempts that helps only if the token is in
// FOLLOW, since otherwise the parse fails either way.
class attempt_finder {
 public:
  constexpr attempt_finder(const analysed_rules& analysed, const token_rivals& rivals,
                           strategy method)
      : marks(analysed.syntax.nodes.size),
        analysed_(analysed),
        rivals_(rivals),
        method_(method),
        tokens_(analysed.first.words) {
    for (const node& at : analysed.syntax.nodes)
      if (at.kind == node_kind::hand_written)
        for (node_index c = at.child; c != 0; c = analysed.syntax.nodes.data[c].next)
          called_by_hand_ =
              called_by_hand_ || analysed.syntax.nodes.data[c].kind != node_kind::token;
    for (node_index n = 1; n != marks.size; ++n) examine(n);
    while (pending_.size != 0) {
      const node_index n = pending_.pop();
      const node& at = analysed.syntax.nodes.data[n];
      examine(n);
      if (at.kind == node_kind::call) speculate(analysed.syntax.rules.data[at.symbol].root);
      for (node_index c = at.child; c != 0; c = analysed.syntax.nodes.data[c].next) speculate(c);
    }
  }

  buffer<unsigned> marks;
  bool backtracks = false;

 private:
  constexpr void speculate(node_index n) {
    if ((marks.data[n] & decision::speculated) == 0) pending_.push(n);
    marks.data[n] |= decision::speculated;
  }

  // Whether one text can start with a token of `these` and with one of `those`, at the decision
  // `n`.
  constexpr bool may_meet(node_index n, const word* these, const word* those) const {
    const size_t words = tokens_.size;
    if (rivals_.of_skips.size == 0 || !analysed_.syntax.nodes.data[n].has(flag::ordered))
      return common_bit(these, those, words) != unlimited;
    buffer<word> met(words);
    rivals_.add_to(met.data, these, words);
    return common_bit(met.data, those, words) != unlimited ||
           common_bit(rivals_.of_skips.data, these, words) != unlimited ||
           common_bit(rivals_.of_skips.data, those, words) != unlimited;
  }

  // Whether `tried`, which starts with `tokens`, needs an attempt before the empty way through `n`.
  constexpr bool needs_attempt_before_empty(node_index n, node_index tried, const word* tokens) {
    if (may_meet(n, tokens, analysed_.follow[n])) return true;
    if ((marks.data[n] & decision::speculated) == 0) return false;
    if (!called_by_hand_) marks.data[tried] |= decision::tried_within_only;
    return true;
  }

  constexpr void examine(node_index n) {
    const node& at = analysed_.syntax.nodes.data[n];
    if (at.kind == node_kind::lookahead || at.kind == node_kind::hand_written) {
      // FOLLOW says nothing of what a hand-written rule does next, so no shortcut holds in it.
      backtracks = backtracks || at.kind == node_kind::lookahead;
      for (node_index c = at.child; c != 0; c = analysed_.syntax.nodes.data[c].next) speculate(c);
    } else if (at.kind == node_kind::choice && is_ordered(analysed_, method_, n)) {
      examine_choice(n);
    } else if (at.kind == node_kind::loop && is_ordered(analysed_, method_, n)) {
      for (word& bits : tokens_) bits = 0;
      add_turn_first(tokens_.data, analysed_.syntax, analysed_.first, n);
      if ((turn_traits(analysed_.syntax, analysed_.first, n) & trait::guarded) == 0 &&
          !needs_attempt_before_empty(n, at.child, tokens_.data))
        return;
      marks.data[n] |= decision::tentative_turns;
      backtracks = true;
      for (node_index c = at.child; c != 0; c = analysed_.syntax.nodes.data[c].next) speculate(c);
    }
  }

  constexpr void examine_choice(node_index n) {
    marks.data[n] |= decision::ordered;
    backtracks = backtracks || is_relexed(analysed_, n);
    for (node_index c = analysed_.syntax.nodes.data[n].child; c != 0;
         c = analysed_.syntax.nodes.data[c].next)
      alternatives_.push(c);
    for (word& bits : tokens_) bits = 0;
    bool empty_later = false;
    for (bool last = true; alternatives_.size != 0; last = false) {
      const node_index c = alternatives_.pop();
      // Once its token is found, such an alternative cannot fail.
      const bool is_settled =
          last || (is_relexed(analysed_, n) && analysed_.syntax.is_one_token(c));
      if (!is_settled &&
          (analysed_.first.nullable(c) || may_meet(n, analysed_.first[c], tokens_.data) ||
           (empty_later && (analysed_.first.guarded(c) ||
                            needs_attempt_before_empty(n, c, analysed_.first[c]))))) {
        marks.data[c] |= decision::tentative;
        backtracks = true;
        speculate(c);
      }
      merge_bits(tokens_.data, analysed_.first[c], tokens_.size);
      empty_later = empty_later || analysed_.first.nullable(c);
    }
  }

  const analysed_rules& analysed_;
  const token_rivals& rivals_;
  strategy method_;
  bool called_by_hand_ = false;  // some rule is
  buffer<word> tokens_;
  buffer<node_index> pending_;
  buffer<node_index> alternatives_;
};

// The loop of the operator table that holds node `n`.
constexpr node_index ranked_loop_of(const rule_set& syntax, node_index n) {
  return syntax.nth_child(syntax.rules[syntax.rule_of(n)].root, 1);
}

}  // namespace razbor::detail
