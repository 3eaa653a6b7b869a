// Runs a grammar as a PEG, with no tables, no memo and no shortcut.
#pragma once

#include <support/ebnf.hpp>
#include <support/recogniser.hpp>
#include <utility>
#include <vector>

namespace testing {

// Direct left recursion grows from a seed; any other must be absent.
class peg_interpreter {
 public:
  peg_interpreter(const ebnf_grammar& grammar, const sentence& input)
      : grammar_(grammar), input_(input) {
    if (call(0) && read(grammar.terminals.size())) verdict = acceptance;
  }

  judgement verdict;  // a failure is the furthest outside negative lookaheads

  // The tokens that each action covers, in the order in which the actions are due.
  std::vector<std::pair<std::size_t, std::size_t>> actions;

 private:
  // At the left edge of a rule, a seed must not start with the rule and a tail must.
  struct edge {
    enum { passed, seed, tail } wanted;
    std::size_t rule;
    std::size_t start;
  };
  static constexpr edge inside{edge::passed, 0, 0};

  bool read(std::size_t terminal) {
    if ((at_ < input_.size() ? input_[at_] : grammar_.terminals.size()) == terminal)
      return ++at_, true;
    if (muted_ || at_ < verdict.position) return false;
    verdict = {false, at_, (at_ == verdict.position ? verdict.expected : 0) | only(terminal)};
    return false;
  }

  bool call(std::size_t rule) {
    const std::size_t start = at_;
    if (!attempt(grammar_.rules[rule], {edge::seed, rule, start})) return false;
    while (attempt(grammar_.rules[rule], {edge::tail, rule, start})) {
    }
    return true;
  }

  bool attempt(const expression& x, edge left = inside) {
    const std::size_t start = at_;
    const std::size_t done = actions.size();
    return run(x, left) || back_to(start, done);
  }

  bool back_to(std::size_t start, std::size_t done) {
    at_ = start;
    actions.resize(done);
    return false;
  }

  bool run(const expression& x, edge left) {
    const bool may_start = left.wanted != edge::tail;
    const std::size_t start = may_start ? at_ : left.start;
    switch (x.kind) {
      case form::terminal:
        return may_start && read(x.index);
      case form::call:
        if (left.wanted != edge::passed && x.index == left.rule) return !may_start;
        return may_start && call(x.index);
      case form::sequence:
        for (const expression& part : x.parts)
          if (!run(part, std::exchange(left, inside))) return false;
        return may_start || !x.parts.empty();
      case form::choice:
      case form::ordered_choice:
        for (const expression& part : x.parts)
          if (attempt(part, left)) return true;
        return false;
      case form::optional:
        return attempt(x.parts[0], left) || may_start;
      case form::action:
        return run(x.parts[0], left) && (actions.emplace_back(start, at_), true);
      case form::followed_by:
      case form::not_followed_by:
        return may_start && look_ahead(x.parts[0], x.kind == form::not_followed_by);
      default:
        return may_start && repeat(x);
    }
  }

  bool repeat(const expression& x) {
    if (x.kind != form::star && !run(x.parts[0], inside)) return false;
    for (;;) {
      const std::size_t start = at_;
      const std::size_t done = actions.size();
      if ((x.kind == form::separated && !run(x.parts[1], inside)) || !run(x.parts[0], inside))
        return !back_to(start, done);
    }
  }

  bool look_ahead(const expression& x, bool negated) {
    const std::size_t start = at_;
    const std::size_t done = actions.size();
    const bool was_muted = std::exchange(muted_, muted_ || negated);
    const bool found = run(x, inside);
    muted_ = was_muted;
    back_to(start, done);
    return found != negated;
  }

  const ebnf_grammar& grammar_;
  const sentence& input_;
  std::size_t at_ = 0;
  bool muted_ = false;
};

}  // namespace testing
