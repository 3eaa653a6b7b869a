// Finds the parts of a plan that can never match, because a greedy or an ordered decision before
// them always takes their first token. It flows forward the tokens that may come next.
#pragma once

#include <razbor/grammar/sure_matches.hpp>
#include <razbor/support/stage.hpp>

namespace razbor::detail {

// In visits of one word of a node's sets.
inline constexpr stage_limit dead_part_work{18000, 50'000'000};

struct dead_part {
  rule_index rule;
  node_index part;
  node_index hidden_by;  // an earlier alternative, or 0 if something takes its first token
};

template <class BacksOut>
class dead_part_finder {
 public:
  constexpr dead_part_finder(const analysed_rules& analysed, BacksOut backs_out)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        rules_(analysed.syntax.rules.data),
        first_(analysed.first.bits.data),
        words_(analysed.first.words),
        backs_out_(backs_out),
        sure_(analysed, backs_out, work_) {}

  // The first of each rule.
  constexpr buffer<dead_part> find() {
    buffer<dead_part> found;
    if (4 * analysed_.first.bits.size > work_.left || !has_contested_decision()) return found;
    find_final_decisions();
    sure_.solve();
    ways_out_ = buffer<way_out>(analysed_.first.bits.size);
    next_ = buffer<word>(analysed_.first.bits.size);
    for (i_ = 0; i_ != words_; ++i_) {
      solve_upwards(analysed_.graph, [this](rule_index r) { return update_ways_out(rules_[r]); });
      next_.data[rules_[0].root * words_ + i_] = every_token;
      solve_downwards(analysed_.graph,
                      [this](rule_index r, bool* changed) { update_next(rules_[r], changed); });
    }
    if (work_.left == 0) return found;
    for (rule_index r = 0; r != analysed_.syntax.rules.size; ++r)
      if (dead_part dead{r, 0, 0}; is_reached(rules_[r].root) && search(rules_[r].root, dead))
        found.push(dead);
    return found;
  }

 private:
  // The tokens that may be next once a node has matched.
  struct way_out {
    word in_place;  // having read nothing
    word moved;
  };

  constexpr bool overlap(const word* a, const word* b) const {
    return common_bit(a, b, words_) != unlimited;
  }

  // Most greedy and ordered decisions are never put to the test.
  constexpr bool has_contested_decision() const {
    for (const rule_definition& rule : analysed_.syntax.rules)
      if (rule.greedy) return true;
    for (node_index n = 1; n != analysed_.syntax.nodes.size; ++n) {
      const node& at = nodes_[n];
      if ((at.kind != node_kind::choice && at.kind != node_kind::loop) ||
          (!at.has(flag::greedy) && !backs_out_(n)))
        continue;
      for (size_t i = 0; i != words_; ++i)
        if (is_contested(n, i)) return true;
    }
    return false;
  }

  constexpr bool is_contested(node_index n, size_t i) const {
    const word follow = analysed_.follow[n][i];
    if (nodes_[n].kind == node_kind::loop) return (sure_.first_of_turn(n, i) & follow) != 0;
    word taken = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      const bool nullable = analysed_.first.nullable(c);
      if ((taken & (first_[c * words_ + i] | (nullable ? follow : 0))) != 0 ||
          (nullable && nodes_[c].next != 0))
        return true;
      taken |= first_[c * words_ + i];
    }
    return false;
  }

  // An LR parser must pass over a greedy part that starts with itself, to get into it at all.
  constexpr void find_final_decisions() {
    is_final_ = buffer<bool>(analysed_.syntax.nodes.size);
    buffer<node_index> searched_for(analysed_.syntax.rules.size);
    for (node_index n = 1; n != is_final_.size; ++n)
      if ((nodes_[n].flags & flag::greedy) != 0)
        is_final_.data[n] = !starts_with_itself(n, searched_for);
  }

  constexpr bool starts_with_itself(node_index part, buffer<node_index>& searched_for) {
    for (buffer<node_index> pending(1, part); pending.size != 0 && work_.spend(1);) {
      const node& at = nodes_[pending.pop()];
      if (at.kind == node_kind::call && searched_for[at.symbol] != part) {
        if (rules_[at.symbol].root == part) return true;
        searched_for[at.symbol] = part;
        pending.push(rules_[at.symbol].root);
      }
      for (node_index c = at.child; c != 0; c = nodes_[c].next) {
        if (c == part) return true;
        pending.push(c);
        if (at.kind != node_kind::choice && !analysed_.first.nullable(c)) break;
      }
    }
    return false;
  }

  // The tokens on which no alternative after `c` is taken.
  constexpr word taken_by(node_index choice, node_index c) const {
    if (backs_out_(choice)) return sure_.of(c, i_);
    return is_final_.data[choice] ? first_[c * words_ + i_] : 0;
  }

  // The tokens on which a loop does not end.
  constexpr word taken_by(node_index loop) const {
    if (backs_out_(loop)) return sure_.of_turn(loop, i_);
    return is_final_.data[loop] ? sure_.first_of_turn(loop, i_) : 0;
  }

  // The same for a greedy table that has kept its left recursion.
  constexpr word operators_of(const rule_definition& table) const {
    word found = 0;
    for (node_index n = table.first; n <= table.root; ++n) {
      if (nodes_[n].kind != node_kind::sequence) continue;
      const node_index head = nodes_[n].child;
      if (nodes_[analysed_.syntax.syntax_of(head)].has(flag::operand))
        found |= first_[nodes_[head].next * words_ + i_];
    }
    return found;
  }

  constexpr word after(node_index n, word before) const {
    const way_out& out = ways_out_.data[n * words_ + i_];
    return (before & out.in_place) | out.moved;
  }

  constexpr way_out way_out_of_choice(node_index n) const {
    way_out made{0, 0};
    word open = every_token;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      made.in_place |= open & ways_out_.data[c * words_ + i_].in_place;
      made.moved |= ways_out_.data[c * words_ + i_].moved;
      open &= ~taken_by(n, c);
    }
    return made;
  }

  constexpr way_out way_out_of(node_index n) const {
    const node& at = nodes_[n];
    way_out made{every_token, 0};
    switch (at.kind) {
      case node_kind::token:
      case node_kind::hand_written:
        return {0, every_token};
      case node_kind::apply:
      case node_kind::collect:
        return ways_out_.data[at.child * words_ + i_];
      case node_kind::call:
        // An operand leaves the looser operators.
        if ((at.flags & flag::operand) != 0) return {every_token, every_token};
        return ways_out_.data[rules_[at.symbol].root * words_ + i_];
      case node_kind::sequence:
        for (node_index c = at.child; c != 0; c = nodes_[c].next)
          made = {made.in_place & ways_out_.data[c * words_ + i_].in_place, after(c, made.moved)};
        return made;
      case node_kind::choice:
        return way_out_of_choice(n);
      case node_kind::loop:
        made = ways_out_.data[at.child * words_ + i_];
        if (const node_index separator = nodes_[at.child].next)
          made.moved = after(at.child, after(separator, made.moved));
        if (!at.has(flag::at_least_once)) made.in_place = every_token;
        return {made.in_place & ~taken_by(n), made.moved & ~taken_by(n)};
      default:
        return made;
    }
  }

  constexpr bool update_ways_out(const rule_definition& rule) {
    if (!work_.spend(rule.root - rule.first + 1)) return false;
    way_out& whole = ways_out_.data[rule.root * words_ + i_];
    const way_out before = whole;
    for (node_index n = rule.first; n <= rule.root; ++n)
      ways_out_.data[n * words_ + i_] = way_out_of(n);
    if (rule.greedy) whole.moved &= ~operators_of(rule);
    return whole.in_place != before.in_place || whole.moved != before.moved;
  }

  constexpr void update_next(const rule_definition& rule, bool* changed) {
    if (!work_.spend(rule.root - rule.first + 1)) return;
    word* const next = next_.data + i_;
    for (node_index n = rule.root; n >= rule.first; --n) {
      const node& at = nodes_[n];
      word open = next[n * words_];
      if (at.kind == node_kind::call) {
        word& callee = next[rules_[at.symbol].root * words_];
        if ((open & ~callee) != 0) callee |= open, changed[at.symbol] = true;
      } else if (at.kind == node_kind::loop) {
        const word turned = after(at.child, open);
        const node_index separator = nodes_[at.child].next;
        next[at.child * words_] = open | (separator != 0 ? after(separator, turned) : turned);
        if (separator != 0) next[separator * words_] = after(at.child, next[at.child * words_]);
      } else {
        for (node_index c = at.child; c != 0; c = nodes_[c].next) {
          next[c * words_] = at.kind == node_kind::hand_written ? every_token : open;
          if (at.kind == node_kind::sequence)
            open = after(c, open);
          else if (at.kind == node_kind::choice)
            open &= ~taken_by(n, c);
        }
      }
    }
  }

  constexpr bool is_reached(node_index n) const {
    return overlap(next_.data + n * words_, next_.data + n * words_);
  }

  // Recovery puts the error token where it likes.
  constexpr bool is_dead(node_index n) const {
    if (overlap(first_ + n * words_, next_.data + n * words_)) return false;
    if (analysed_.first.nullable(n)) return false;
    return !has_bit(first_ + n * words_, analysed_.lexical.error_symbol);
  }

  constexpr node_index hider_of(node_index choice, node_index later) {
    for (node_index c = nodes_[choice].child; c != later && work_.spend(1); c = nodes_[c].next)
      if ((analysed_.first.nullable(c) || overlap(first_ + c * words_, first_ + later * words_)) &&
          sure_.hides(c, later))
        return c;
    return 0;
  }

  constexpr bool search(node_index n, dead_part& found) {
    const node& at = nodes_[n];
    if (is_dead(n)) return found.part = n, true;
    if (at.kind == node_kind::lookahead || at.kind == node_kind::hand_written) return false;
    const bool is_ordered =
        at.kind == node_kind::choice && !at.has(flag::optional) && backs_out_(n);
    for (node_index c = at.child; c != 0; c = nodes_[c].next) {
      if (is_ordered && (found.hidden_by = hider_of(n, c)) != 0) return found.part = c, true;
      if (search(c, found)) return true;
    }
    return false;
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  const rule_definition* rules_;
  const word* first_;
  size_t words_;
  BacksOut backs_out_;
  work_allowance work_{dead_part_work.get()};
  sure_matches<BacksOut> sure_;
  size_t i_ = 0;           // the word of the sets that is being solved
  buffer<bool> is_final_;  // by node: it is greedy, and never passes over its first tokens
  buffer<way_out> ways_out_;
  buffer<word> next_;  // the tokens that may be next where a node starts
};

}  // namespace razbor::detail
