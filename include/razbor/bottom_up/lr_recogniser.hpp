// Follows LR tables one token at a time. A configuration is the stack of states.
#pragma once

#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/support/shared_stacks.hpp>

namespace razbor::detail {

class lr_recogniser final : public recogniser {
 public:
  lr_recogniser(const analysed_rules& g, const bnf& grammar, view<lr_state> states,
                view<item_index> kernels, const lr_tables& tables)
      : g_(g),
        grammar_(grammar),
        states_(states),
        kernels_(kernels),
        tables_(tables),
        shortest_(g.syntax, g.graph) {}

  configuration start() override { return stacks.push(0, 0); }
  stack_index stack_of(configuration known) const override { return known; }

  configuration take(configuration from, token_index token) override {
    begin(from);
    const lr_action action = reduce_before(token);
    if (action == reduce_action(0)) return from;
    if (action == 0) return 0;
    above_.push(action / 2);
    while (!tables_.states.data[top()].reads_token && above_.size <= tables_.states.size)
      reduce(tables_.states.data[top()].fallback / 2);
    for (const std::uint32_t state : above_) base_ = stacks.push(base_, state);
    return base_;
  }

  // In each state it finishes the item that has come furthest.
  void complete(configuration from, buffer<token_index>& tokens, size_t limit) override {
    begin(from);
    for (size_t idle = 0; tokens.size < limit && idle <= tables_.states.size;) {
      item_index best = unlimited;
      size_t best_passed = 0;
      for (const item_index item : view<item_index>{kernels_.data + states_[top()].first_kernel,
                                                    states_[top()].kernel_size}) {
        const bnf_production& p = grammar_.productions[grammar_.production_of(item)];
        const size_t passed = item - p.first_item;
        const bool circles =
            passed == 1 && grammar_.symbols[p.first_item] == grammar_.token_count + p.left;
        if (best == unlimited || (!circles && passed >= best_passed))
          best = item, best_passed = circles ? 0 : passed;
      }
      const production_index p = grammar_.production_of(best);
      const size_t passed = best - grammar_.productions[p].first_item;
      for (item_index item = best; grammar_.symbols[item] < grammar_.symbol_count(); ++item)
        spell(grammar_.symbols[item], tokens);
      if (p == 0) return;
      pop(passed);
      above_.push(tables_.go(top(), tables_.productions[p].left));
      idle = passed > 1 ? 0 : idle + 1;
    }
  }

  void spell(symbol_index s, buffer<token_index>& tokens) const {
    if (s < grammar_.token_count) return tokens.push(s);
    shortest_.spell(shortest_node_of(g_.syntax, grammar_.nonterminal(s)), tokens, unlimited);
  }

  // Whether the nonterminal `s` can start at `from`; `first` is a token that it can start with.
  bool can_start(configuration from, symbol_index s, token_index first) {
    for (begin(from); !tables_.can_go(top(), s); reduce(tables_.action(top(), first) / 2))
      if (const lr_action action = tables_.action(top(), first);
          action % 2 == 0 || action == reduce_action(0) || above_.size > tables_.states.size)
        return false;
    return true;
  }

 private:
  void begin(configuration from) { base_ = from, above_.size = 0; }
  size_t top() const {
    return above_.size != 0 ? above_.back() : static_cast<size_t>(stacks.top(base_));
  }

  void pop(size_t count) {
    for (; count != 0 && above_.size != 0; --count) --above_.size;
    for (; count != 0; --count) base_ = stacks.below(base_);
  }

  void reduce(production_index p) {
    ++steps;
    pop(tables_.productions.data[p].length);
    above_.push(tables_.go(top(), tables_.productions.data[p].left));
    if (grammar_.productions.data[p].resumes_reports) resumed_reports = true;
  }

  // Gives the first action that is no reduction.
  lr_action reduce_before(token_index token) {
    for (++steps; above_.size <= tables_.states.size;) {
      const lr_action action = tables_.action(top(), token);
      if (action % 2 == 0 || action == reduce_action(0)) return action;
      reduce(action / 2);
    }
    return 0;
  }

  const analysed_rules& g_;
  const bnf& grammar_;
  view<lr_state> states_;
  view<item_index> kernels_;
  const lr_tables& tables_;
  shortest_inputs shortest_;
  stack_index base_ = 0;  // the stack is this, with `above_` on top
  buffer<std::uint32_t> above_;
};

}  // namespace razbor::detail
