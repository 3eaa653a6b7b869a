// Follows a top-down plan one token at a time, for recovery. Where the engine would backtrack, it
// follows every alternative at once, so it may take a little more than the engine, which has the
// last word.
//
// A reading is a stack with an entry for every part that is still open, and not only for every rule
// as in the machine. After `(` in `"(" x % "," ")"` it holds the list and then `)`. So an error
// rule can tell whether its part is open, and panic mode can give up one part.
#pragma once

#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/support/shared_stacks.hpp>
#include <razbor/top_down/analysis/prediction.hpp>

namespace razbor::detail {

class top_down_recogniser final : public recogniser {
 public:
  static constexpr size_t reading_limit = 256;

  top_down_recogniser(const analysed_rules& analysed, const decisions& taken)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        taken_(taken),
        shortest_(analysed.syntax, analysed.graph) {}

  // A configuration is a stack of the stacks of its readings, the preferred one on top.
  configuration start() override {
    return stacks.push(0, stacks.push(stacks.push(0, pack({0, 0, task::finish})),
                                      pack({analysed_.syntax.rules[0].root, 0, task::start_rule})));
  }
  stack_index stack_of(configuration known) const override {
    return static_cast<stack_index>(stacks.top(known));
  }

  configuration take(configuration from, token_index token) override {
    survivors_.size = 0;
    for (size_t forks = 0; from != 0; from = stacks.below(from))
      for (forks_.push(stack_of(from)); forks_.size != 0;) {
        base_ = forks_.pop();
        above_.size = 0;
        if (++forks > 16 * reading_limit || survivors_.size == reading_limit)
          overwhelmed = true;
        else if (advance(token))
          survive();
      }
    configuration made = 0;
    while (survivors_.size != 0) made = stacks.push(made, survivors_.pop());
    return made;
  }

  void complete(configuration from, buffer<token_index>& tokens, size_t limit) override {
    for (stack_index s = stack_of(from); s != 0 && tokens.size < limit; s = stacks.below(s))
      fill(unpack(stacks.top(s)), tokens);
  }

  // Textbook panic mode, up to the next token that fits. Before a rule or decision it skips to a
  // token in FIRST or FOLLOW; whatever it then cannot read, it makes up. Gives how many it skipped.
  template <class KindAt>
  size_t panic(configuration from, KindAt kind_at, buffer<token_index>& made_up) {
    base_ = stack_of(from);
    above_.size = 0;
    for (size_t skipped = 0;;) {
      const goal next = pop();
      const node& at = nodes_[next.node];
      if (next.what == task::finish) {
        while (kind_at(skipped) != end_token) ++skipped;
        return skipped;
      }
      if (next.what == task::siblings ||
          (next.what == task::expand && at.kind == node_kind::sequence)) {
        step(next, unreadable_token);
        continue;
      }
      const node_index cell = at.kind == node_kind::call && next.what == task::expand
                                  ? analysed_.syntax.rules[at.symbol].root
                                  : next.node;
      const bool decides = next.what == task::start_rule || at.kind == node_kind::call ||
                           at.kind == node_kind::choice || at.kind == node_kind::loop;
      const auto starts = [&](token_index t) {
        return next.what == task::turn ? turn_level(next.node, t) > next.level
                                       : has_bit(analysed_.first[cell], t);
      };
      const auto is_safe = [&](token_index t) {
        return t == end_token || starts(t) || has_bit(analysed_.follow[cell], t) ||
               (at.has(flag::ranked) && turn_level(next.node, t) != 0);
      };
      while (decides && !is_safe(kind_at(skipped))) ++skipped;
      if (starts(kind_at(skipped))) return skipped;
      if (next.what == task::expand &&
          (at.kind == node_kind::apply || at.kind == node_kind::collect))
        step(next, unreadable_token);
      else
        fill(next, made_up);
    }
  }

 private:
  enum class task : unsigned char {
    expand,
    start_rule,
    siblings,  // the node and those after it
    turn,      // of a loop
    anything,  // that a hand-written rule declares
    finish,
  };
  struct goal {
    node_index node;
    size_t level;
    task what;
  };
  enum class progress : unsigned char { goes_on, took, stuck };

  static word pack(goal analysed) {
    return word{analysed.node} << 24 | analysed.level << 8 | static_cast<word>(analysed.what);
  }
  static goal unpack(word packed) {
    return {static_cast<node_index>(packed >> 24), static_cast<size_t>(packed >> 8 & 0xFFFF),
            static_cast<task>(packed & 0xFF)};
  }

  void push(node_index n, size_t level, task what = task::expand) {
    above_.push(pack({n, level, what}));
  }
  goal pop() {
    if (above_.size != 0) return unpack(above_.pop());
    const word top = stacks.top(base_);
    base_ = stacks.below(base_);
    return unpack(top);
  }
  stack_index settle() {
    for (const word packed : above_) base_ = stacks.push(base_, packed);
    above_.size = 0;
    return base_;
  }
  // Another reading, which has `n` to expand first unless that is 0.
  void fork(node_index n, size_t level) {
    forks_.push(n != 0 ? stacks.push(settle(), pack({n, level, task::expand})) : settle());
  }

  void fill(goal next, buffer<token_index>& tokens) const {
    for (node_index n = next.node; n != 0 && next.what <= task::siblings;
         n = next.what == task::siblings ? nodes_[n].next : 0)
      shortest_.spell(n, tokens, unlimited);
  }

  void survive() {
    // What needs no token is passed at once, so that equal readings meet and reports resume in
    // time.
    while (above_.size != 0 || base_ != 0) {
      const goal next = unpack(above_.size != 0 ? above_.back() : stacks.top(base_));
      if (next.what != task::siblings &&
          (next.what != task::expand || nodes_[next.node].kind != node_kind::empty))
        break;
      step(pop(), unreadable_token);
    }
    const stack_index reached = settle();
    for (const stack_index known : survivors_)
      if (known == reached) return;
    survivors_.push(reached);
  }

  bool advance(token_index token) {
    progress made = progress::goes_on;
    for (; made == progress::goes_on; ++steps) made = step(pop(), token);
    return made == progress::took;
  }

  size_t turn_level(node_index loop, token_index token) const {
    size_t level = 0;
    for_each_outcome(analysed_, taken_, loop, 0, [&](const word* tokens, size_t outcome) {
      if (level == 0 && has_bit(tokens, token)) level = outcome;
    });
    return level;
  }

  progress step(goal next, token_index token) {
    const node& at = nodes_[next.node];
    switch (next.what) {
      case task::finish:
        push(0, 0, task::finish);
        return token == end_token ? progress::took : progress::stuck;
      case task::siblings:
        if (at.next != 0) push(at.next, next.level, task::siblings);
        push(next.node, next.level);
        return progress::goes_on;
      case task::turn:
        if (!has_bit(analysed_.first[next.node], token) && nodes_[at.child].next == 0)
          return progress::goes_on;
        if (turn_level(next.node, token) <= (at.has(flag::ranked) ? next.level : 0))
          return progress::goes_on;
        if (taken_.has(next.node, decision::tentative_turns)) fork(0, 0);
        push(next.node, next.level, task::turn);
        push(at.child, next.level);
        if (nodes_[at.child].next != 0) push(nodes_[at.child].next, next.level);
        return progress::goes_on;
      case task::anything:
        fork(0, 0);
        return declared_symbols(next.node, unlimited, token);
      default:
        return expand(next.node, next.level, token);
    }
  }

  progress expand(node_index n, size_t level, token_index token) {
    const node& at = nodes_[n];
    switch (at.kind) {
      case node_kind::token:
        // The end stays after razbor::at_end has read it.
        return at.symbol != token   ? progress::stuck
               : token == end_token ? progress::goes_on
                                    : progress::took;
      case node_kind::call:
        push(analysed_.syntax.rules.data[at.symbol].root, at.has(flag::operand) ? at.level : 0);
        break;
      case node_kind::choice:
        return choose(n, level, token);
      case node_kind::loop:
        push(n, level, task::turn);
        if (at.has(flag::at_least_once)) push(at.child, level);
        break;
      case node_kind::lookahead:
        return may_pass(at, token) ? progress::goes_on : progress::stuck;
      case node_kind::forbid:
        return turn_level(ranked_loop_of(analysed_.syntax, n), token) == at.level
                   ? progress::stuck
                   : progress::goes_on;
      case node_kind::hand_written:
        return declared_symbols(n, at.symbol, token);
      default:
        if (at.child != 0)
          push(at.child, level, at.kind == node_kind::sequence ? task::siblings : task::expand);
        if (at.has(flag::resumes_reports)) resumed_reports = true;
        if (at.kind == node_kind::empty && at.has(flag::trailing)) pop();  // the loop's next turn
    }
    return progress::goes_on;
  }

  progress choose(node_index n, size_t level, token_index token) {
    const bool ordered = taken_.has(n, decision::ordered);
    node_index chosen = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      const bool starts = has_bit(analysed_.first[c], token);
      if (!starts && !analysed_.first.nullable(c)) continue;
      if (ordered && chosen != 0)
        fork(c, level);
      else
        chosen = c;
      if (ordered ? !taken_.has(c, decision::tentative) : starts) break;
    }
    if (chosen == 0) return progress::stuck;
    push(chosen, level);
    return progress::goes_on;
  }

  progress declared_symbols(node_index n, size_t count, token_index token) {
    push(n, 0, task::anything);
    for (node_index c = nodes_[n].child; c != 0 && count-- != 0; c = nodes_[c].next)
      if (has_bit(analysed_.first[c], token)) fork(c, 0);
    return progress::stuck;
  }

  // As far as one token tells.
  bool may_pass(const node& lookahead, token_index token) const {
    const bool starts = has_bit(analysed_.first[lookahead.child], token);
    return lookahead.has(flag::negated) ? !starts || !analysed_.syntax.is_one_token(lookahead.child)
                                        : starts || analysed_.first.nullable(lookahead.child);
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  const decisions& taken_;
  shortest_inputs shortest_;
  stack_index base_ = 0;  // the reading being followed is this, with `above_` on top
  buffer<word> above_;
  buffer<stack_index> forks_;
  buffer<stack_index> survivors_;
};

}  // namespace razbor::detail
