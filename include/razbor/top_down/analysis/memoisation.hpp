// Finds the rules and loops that a backtracking parser can enter twice at one position: those that
// can run within an attempt, and also after that attempt has been abandoned.
#pragma once

#include <razbor/top_down/analysis/decisions.hpp>

namespace razbor::detail {

class reentry_finder {
 public:
  constexpr reentry_finder(const analysed_rules& analysed, buffer<unsigned>& marks)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        marks_(marks),
        unit_of_loop_(analysed.syntax.nodes.size) {
    size_t units = analysed.syntax.rules.size;
    for (node_index n = 1; n != marks.size; ++n)
      if (nodes_[n].kind == node_kind::loop) unit_of_loop_.data[n] = units++;
    words_ = words_for(units);
    within_ = buffer<word>(marks.size * words_);
    after_ = buffer<word>(marks.size * words_);
    reentered_ = buffer<word>(words_);
    scratch_ = buffer<word>(words_);
    solve_upwards(analysed.graph, [this](rule_index r) { return update_within(r); });
    solve_downwards(analysed.graph,
                    [this](rule_index r, bool* changed) { update_after(r, changed); });
  }

  // Tells whether it marked anything.
  constexpr bool mark() {
    for (node_index n = 1; n != marks_.size; ++n) {
      if ((marks_.data[n] & decision::tentative) != 0) abandon(n, n, nodes_[n].next);
      if (nodes_[n].kind == node_kind::lookahead) abandon(nodes_[n].child, n, 0);
      if ((marks_.data[n] & decision::tentative_turns) != 0)
        for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) abandon(c, n, 0);
    }
    bool any = false;
    for (rule_index r = 0; r != analysed_.syntax.rules.size; ++r) {
      // A rule that holds only tokens is quicker to run again than to look up.
      const node_index root = analysed_.syntax.rules.data[r].root;
      if (has_bit(reentered_.data, r) && next_bit(within(root), words_, 0) != unlimited)
        marks_.data[root] |= decision::memoised_rule, any = true;
    }
    for (node_index n = 1; n != marks_.size; ++n)
      if (nodes_[n].kind == node_kind::loop && has_bit(reentered_.data, unit_of_loop_.data[n]))
        marks_.data[n] |= decision::memoised_loop, any = true;
    return any;
  }

 private:
  constexpr word* within(node_index n) const { return within_.data + n * words_; }
  constexpr word* after(node_index n) const { return after_.data + n * words_; }

  constexpr bool update_within(rule_index r) {
    const rule_definition& rule = analysed_.syntax.rules.data[r];
    for (size_t i = 0; i != words_; ++i) scratch_.data[i] = within(rule.root)[i];
    for (node_index n = rule.first; n <= rule.root; ++n) {
      if (nodes_[n].kind == node_kind::token) continue;
      word* const units = within_.data + n * words_;
      if (nodes_[n].kind == node_kind::loop) set_bit(units, unit_of_loop_.data[n]);
      if (nodes_[n].kind == node_kind::call) {
        set_bit(units, nodes_[n].symbol);
        merge_bits(units, within(analysed_.syntax.rules.data[nodes_[n].symbol].root), words_);
      }
      for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next)
        if (nodes_[c].kind != node_kind::token)
          merge_bits(units, within_.data + c * words_, words_);
    }
    return merge_bits(scratch_.data, within(rule.root), words_);
  }

  constexpr void update_after(rule_index r, bool* changed) {
    for (node_index n = analysed_.syntax.rules.data[r].root;
         n >= analysed_.syntax.rules.data[r].first; --n) {
      const node& at = nodes_[n];
      if (at.kind == node_kind::token) continue;
      if (at.kind == node_kind::call &&
          merge_bits(after(analysed_.syntax.rules.data[at.symbol].root), after(n), words_))
        changed[at.symbol] = true;
      for (node_index c = at.child; c != 0; c = nodes_[c].next)
        if (nodes_[c].kind != node_kind::token) children_.push(c);
      if (children_.size == 0) continue;
      for (size_t i = 0; i != words_; ++i) scratch_.data[i] = after_.data[n * words_ + i];
      if (at.kind == node_kind::loop || at.kind == node_kind::hand_written)
        merge_bits(scratch_.data, within(n), words_);
      while (children_.size != 0) {
        const node_index c = children_.data[--children_.size];
        merge_bits(after_.data + c * words_, scratch_.data, words_);
        if (at.kind == node_kind::sequence) merge_bits(scratch_.data, within(c), words_);
      }
    }
  }

  // After `attempt` fails come the `later` alternatives, and whatever follows `decision`.
  constexpr void abandon(node_index attempt, node_index decision, node_index later) {
    for (size_t i = 0; i != words_; ++i) scratch_.data[i] = after(decision)[i];
    for (; later != 0; later = nodes_[later].next) merge_bits(scratch_.data, within(later), words_);
    for (size_t i = 0; i != words_; ++i)
      reentered_.data[i] |= within(attempt)[i] & scratch_.data[i];
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  buffer<unsigned>& marks_;
  buffer<size_t> unit_of_loop_;  // rules are the first units
  size_t words_ = 0;
  buffer<word> within_;  // by node: the units that it can run
  buffer<word> after_;   // by node: the units that can run later
  buffer<word> reentered_;
  buffer<word> scratch_;
  buffer<node_index> children_;
};

// Marks every loop that can run within an attempt, and every such rule that holds more than tokens.
// Without `marks`, it only tells whether there is any.
constexpr bool mark_speculated_units(const rule_set& syntax, const buffer<unsigned>& known,
                                     unsigned* marks) {
  bool any = false;
  for (const rule_definition& rule : syntax.rules)
    for (node_index n = rule.first; n <= rule.root; ++n) {
      if ((known.data[n] & decision::speculated) == 0) continue;
      const node_kind kind = syntax.nodes.data[n].kind;
      const bool in_whole_rule = (known.data[rule.root] & decision::speculated) != 0;
      if (kind != node_kind::loop && (kind != node_kind::call || !in_whole_rule)) continue;
      if (marks == nullptr) return true;
      any = true;
      if (kind == node_kind::loop) marks[n] |= decision::memoised_loop;
      if (in_whole_rule) marks[rule.root] |= decision::memoised_rule;
    }
  return any;
}

constexpr bool mark_memoised_units(const analysed_rules& analysed, strategy method,
                                   buffer<unsigned>& marks) {
  // The exact search takes nodes times rules, which descent's largest grammars cannot afford.
  constexpr size_t exact_limit = 1500;
  if (!mark_speculated_units(analysed.syntax, marks, nullptr)) return false;
  if (method == strategy::packrat || marks.size <= exact_limit)
    return reentry_finder(analysed, marks).mark();
  return mark_speculated_units(analysed.syntax, marks, marks.data);
}

constexpr decisions make_decisions(const analysed_rules& analysed, const token_rivals& rivals,
                                   strategy method, arena& memory) {
  bool any_order = method == strategy::packrat;
  for (size_t n = 1; method == strategy::backtracking && n != analysed.syntax.nodes.size; ++n)
    if ((analysed.syntax.nodes.data[n].flags & flag::ordered) != 0 ||
        analysed.syntax.nodes.data[n].kind == node_kind::lookahead)
      any_order = true;
  if (!any_order) return {};
  attempt_finder attempts(analysed, rivals, method);
  const bool memoises =
      attempts.backtracks && mark_memoised_units(analysed, method, attempts.marks);
  return {memory.keep(attempts.marks), attempts.backtracks, memoises};
}

}  // namespace razbor::detail
