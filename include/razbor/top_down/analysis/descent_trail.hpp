// What each decision of recursive descent tells of an error; see lexer/failure_trail.hpp.
#pragma once

#include <razbor/lexer/analysis/trail_plan.hpp>
#include <razbor/top_down/analysis/prediction.hpp>

namespace razbor::detail {

// A lookahead of several tokens has rules of its own for which failures count.
constexpr bool can_leave_trail(const rule_set& syntax) {
  for (const node *at = syntax.nodes.data, *const end = at + syntax.nodes.size; at != end; ++at)
    if (at->kind == node_kind::lookahead && !syntax.is_one_token(at->child)) return false;
  return true;
}

class descent_trail_planner {
 public:
  constexpr descent_trail_planner(const analysed_rules& analysed, const decisions& taken,
                                  const scan_plan& scanning)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        words_(analysed.first.words),
        taken_(taken),
        scanning_(scanning),
        set_of_(analysed.syntax.nodes.size),
        parents_(analysed.syntax.nodes.size),
        callers_(analysed.syntax.rules.size) {}

  constexpr trail_plan build(arena& memory) {
    size_t slots_used = 0;
    for (node_index n = 1; n != set_of_.size; ++n) {
      const node& at = nodes_[n];
      for (node_index c = at.child; c != 0; c = nodes_[c].next) parents_.data[c] = n;
      if (at.kind == node_kind::call)
        callers_.data[at.symbol] = callers_.data[at.symbol] == 0 ? n : unlimited;
      const bool decides = at.kind == node_kind::choice || at.kind == node_kind::loop ||
                           at.kind == node_kind::lookahead || at.kind == node_kind::forbid ||
                           at.kind == node_kind::hand_written;
      set_of_.data[n] = decides ? slots_used++ : unlimited;
    }
    sets_ = buffer<word>(slots_used * words_);
    for (node_index n = 1; n != set_of_.size; ++n)
      if (set_of_.data[n] != unlimited) plan_decision(n);
    bool tells_all = !taken_.backtracks && !analysed_.lexical.reads_end;
    for (const trail_doubt& doubt : doubts_)
      tells_all = tells_all && doubt.after != unlimited && !doubt.is_always;
    const size_t count = sets_.size / words_;
    return {
        memory.keep(set_of_),         memory.keep(sets_), memory.keep(doubts_), slots_used, count,
        analysed_.syntax.token_count, tells_all};
  }

 private:
  constexpr void plan_decision(node_index n) {
    const node& at = nodes_[n];
    const size_t slot = set_of_.data[n];
    if (at.kind == node_kind::forbid || at.kind == node_kind::hand_written)
      return doubts_.push({slot, unlimited, {}, true});
    if (at.has(flag::negated)) {
      const word* const refused = analysed_.first[at.child];
      doubts_.push({slot, sets_.size / words_, misleading_bytes(scanning_, refused, words_), true});
      return sets_.append(refused, words_);
    }
    word* const set = sets_.data + slot * words_;
    for_each_outcome(analysed_, taken_, n, 0,
                     [&](const word* tokens, size_t) { merge_bits(set, tokens, words_); });
    if (at.kind == node_kind::choice && !analysed_.first.nullable(n)) return;
    const byte_set bytes = misleading_bytes(scanning_, set, words_);
    if (!bytes.any()) return;
    buffer<word> after(words_);
    const bool is_known = at.kind != node_kind::lookahead && !at.has(flag::ranked) &&
                          !(at.kind == node_kind::choice && analysed_.first.guarded(n)) &&
                          add_tokens_after(n, after.data);
    doubts_.push({slot, is_known ? sets_.size / words_ : unlimited, bytes, false});
    if (is_known) sets_.append(after.data, words_);
  }

  // False if they depend on the callers, or on a guard.
  constexpr bool add_tokens_after(node_index n, word* into) const {
    // The default of this choice leaves its list.
    if (parents_.data[n] != 0 && ends_early(analysed_.syntax, parents_.data[n]) &&
        nodes_[parents_.data[n]].child == n)
      n = parents_.data[n];
    for (size_t calls = 0; calls <= callers_.size;) {
      const node_index parent = parents_.data[n];
      if (parent == 0) {
        const rule_index rule = analysed_.syntax.rule_of(n);
        n = callers_.data[rule];
        if (rule == 0 || n == 0 || n == unlimited)
          return set_bit(into, end_token), rule == 0 && n == 0;
        ++calls;
        continue;
      }
      const node& outer = nodes_[parent];
      if (outer.kind == node_kind::lookahead || outer.kind == node_kind::hand_written ||
          outer.has(flag::ranked))
        return false;
      if (outer.kind == node_kind::loop) {
        const node_index next = nodes_[n].next != 0 ? nodes_[n].next : outer.child;
        if (analysed_.first.guarded(next) || analysed_.first.nullable(next)) return false;
        merge_bits(into, analysed_.first[next], words_);
        if (n != outer.child) return true;
      }
      for (node_index c = outer.kind == node_kind::sequence ? nodes_[n].next : 0; c != 0;
           c = nodes_[c].next) {
        if (analysed_.first.guarded(c) || nodes_[c].kind == node_kind::forbid ||
            nodes_[c].has(flag::ranked))
          return false;
        merge_bits(into, analysed_.first[c], words_);
        if (!analysed_.first.nullable(c)) return true;
      }
      n = parent;
    }
    return false;
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  size_t words_;
  const decisions& taken_;
  const scan_plan& scanning_;
  buffer<size_t> set_of_;
  buffer<node_index> parents_;
  buffer<node_index> callers_;  // by rule: its only call; `unlimited` if it has several
  buffer<word> sets_;
  buffer<trail_doubt> doubts_;
};

}  // namespace razbor::detail
