// Follows LR tables one token at a time. A configuration is the stack of states.
#pragma once

#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <razbor/bottom_up/lr_trial.hpp>
#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/support/recogniser.hpp>

namespace razbor::detail {

class lr_recogniser final : public recogniser {
 public:
  lr_recogniser(const analysed_rules& analysed, const bnf& grammar, view<lr_state> states,
                view<item_index> kernels, const lr_tables& tables)
      : analysed_(analysed),
        grammar_(grammar),
        states_(states),
        kernels_(kernels),
        tables_(tables),
        shortest_(analysed.syntax, analysed.graph) {}

  configuration start() override { return stacks.push(0, 0); }
  stack_index stack_of(configuration known) override { return known; }
  size_t depth_of(configuration known) const override { return stacks.depth(known); }

  configuration advance(configuration from, token_index token, std::string_view) override {
    lr_trial<shared_tail> trial(tables_, {&stacks, from});
    ++steps;
    if (token >= forced_reduction) return trial.reduce(token - forced_reduction), settle(trial);
    const auto reduce = [&] {
      return trial.reduce_before(token, [this](production_index p) { return note(p); });
    };
    lr_action action = reduce();
    // The end stays after razbor::at_end has read it.
    for (size_t left = (stacks.depth(from) + 1) * tables_.states.size;
         token == end_token && action != 0 && action % 2 == 0; --left)
      trial.above.push(action / 2), action = left != 0 ? reduce() : 0;
    if (action == reduce_action(0)) return from;
    if (action == 0) return 0;
    trial.above.push(action / 2);
    return settle(trial);
  }

  // Adds to `moves` the forced reductions that lead from `from` to `goal` where `token` is next.
  bool retrace(configuration from, token_index token, stack_index goal,
               buffer<token_index>& moves) {
    for (size_t left = (stacks.depth(from) + 1) * tables_.states.size; from != goal; --left) {
      const lr_action action =
          token >= forced_reduction ? 0 : tables_.action(state_of(from), token);
      if (left == 0 || action <= reduce_action(0) || action % 2 == 0) return false;
      moves.push(forced_reduction + action / 2);
      from = take(from, moves.back());
    }
    return true;
  }

  // The stack on which a parser that makes its default reductions finds that `token` does not fit.
  // `grown` is called with the depth at which each shift or empty production begins a symbol.
  template <class Grown>
  stack_index follow(stack_index stack, token_index token, Grown grown) {
    const size_t room = (stacks.depth(stack) + 1) * tables_.states.size;
    for (size_t moves = 0; moves != room; ++moves) {
      const lr_action action = tables_.action(state_of(stack), token);
      if (action <= reduce_action(0) || (action % 2 == 0 && token != end_token)) break;
      stack = action % 2 == 0 ? (grown(stacks.depth(stack)), stacks.push(stack, action / 2))
                              : reduced(stack, action / 2, grown);
    }
    return stack;
  }

  // Pops `stack` as yacc does, until its top shifts `token`; 0 if none does.
  stack_index pop_to_shift(stack_index stack, token_index token) const {
    while (stack != 0 && !shifts(stack, token)) stack = stacks.below(stack);
    return stack;
  }

  // Where the last symbol that `take(from, token)` begins on a stack of `depth` stands: 0 if it
  // begins none, 1 at the token, and 2 after it.
  size_t start_of_symbol(configuration from, token_index token, size_t depth) {
    size_t side = 1;
    size_t found = 0;
    const auto grown = [&](size_t at) { found = at == depth ? side : found; };
    stack_index stack = token >= forced_reduction ? reduced(from, token - forced_reduction, grown)
                                                  : follow(from, token, grown);
    if (token < forced_reduction) {
      grown(stacks.depth(stack));
      stack = stacks.push(stack, tables_.action(state_of(stack), token) / 2);
    }
    side = 2;
    for (const size_t most = stacks.depth(stack) + tables_.states.size;
         !tables_.states.data[state_of(stack)].reads_token && stacks.depth(stack) <= most;)
      stack = reduced(stack, tables_.states.data[state_of(stack)].fallback / 2, grown);
    return found;
  }

  // In each state it finishes the item that has come furthest.
  void complete(configuration from, buffer<token_index>& tokens, size_t limit) override {
    lr_trial<shared_tail> trial(tables_, {&stacks, from});
    for (size_t idle = 0; tokens.size < limit && idle <= tables_.states.size;) {
      item_index best = unlimited;
      size_t best_passed = 0;
      for (const item_index item :
           view<item_index>{kernels_.data + states_[trial.top()].first_kernel,
                            states_[trial.top()].kernel_size}) {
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
      trial.reduce(p, passed);
      idle = passed > 1 ? 0 : idle + 1;
    }
  }

  void spell(symbol_index s, buffer<token_index>& tokens) const {
    if (s < grammar_.token_count) return tokens.push(s);
    shortest_.spell(shortest_node_of(analysed_.syntax, grammar_.nonterminal(s)), tokens, unlimited);
  }

  // Whether the nonterminal `s` can start at `from`; `first` is a token that it can start with.
  bool can_start(configuration from, symbol_index s, token_index first) {
    lr_trial<shared_tail> trial(tables_, {&stacks, from});
    trial.reduce_before(
        first, [&](production_index p) { return !tables_.can_go(trial.top(), s) && note(p); });
    return tables_.can_go(trial.top(), s);
  }

 private:
  struct shared_tail {
    const shared_stacks* all;
    stack_index stack;

    size_t top() const { return static_cast<size_t>(all->top(stack)); }
    void pop() { stack = all->below(stack); }
  };

  // Makes the reductions that need no token.
  configuration settle(lr_trial<shared_tail>& trial) {
    while (!tables_.states.data[trial.top()].reads_token && !trial.runs_away()) {
      const production_index p = tables_.states.data[trial.top()].fallback / 2;
      note(p), trial.reduce(p);
    }
    stack_index reached = trial.below.stack;
    for (size_t i = 0; i != trial.above.size; ++i)
      reached = stacks.push(reached, trial.above.data[i]);
    return reached;
  }

  size_t state_of(stack_index stack) const { return static_cast<size_t>(stacks.top(stack)); }

  bool shifts(stack_index stack, token_index token) const {
    const lr_action action = tables_.action(state_of(stack), token);
    return action != 0 && action % 2 == 0;
  }

  template <class Grown>
  stack_index reduced(stack_index stack, production_index p, Grown grown) {
    const packed_production shape = tables_.productions.data[p];
    note(p);
    if (shape.length == 0) grown(stacks.depth(stack));
    for (size_t i = 0; i != shape.length; ++i) stack = stacks.below(stack);
    return stacks.push(stack, tables_.go(state_of(stack), shape.left));
  }

  bool note(production_index production) {
    ++steps;
    if (grammar_.productions.data[production].resumes_reports) resumed_reports = true;
    return true;
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  view<lr_state> states_;
  view<item_index> kernels_;
  const lr_tables& tables_;
  shortest_inputs shortest_;
};

}  // namespace razbor::detail
