// Context-free grammars in plain BNF, and their sets computed straight from the definitions.
#pragma once

#include <support/random.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace testing {

// Terminals are numbered from 0. Bit `terminal_count` of a set stands for the end of the input.
using terminal_set = std::uint64_t;
using sentence = std::vector<std::size_t>;

constexpr terminal_set only(std::size_t terminal) { return terminal_set{1} << terminal; }

struct symbol {
  bool is_rule;
  std::size_t index;
};

struct production {
  std::size_t rule;
  std::vector<symbol> right;
};

// Rule 0 is the start. Productions are sorted by rule, so razbor numbers them as they stand here.
struct bnf_grammar {
  std::size_t terminal_count = 0;
  std::size_t rule_count = 0;
  std::vector<production> productions;

  terminal_set end() const { return only(terminal_count); }
};

class bnf_sets {
 public:
  explicit bnf_sets(const bnf_grammar& grammar)
      : nullable(grammar.rule_count),
        productive(grammar.rule_count),
        reachable(grammar.rule_count),
        first(grammar.rule_count),
        follow(grammar.rule_count) {
    reachable[0] = 1;
    follow[0] = grammar.end();
    while (changed_) {
      changed_ = false;
      for (const production& each : grammar.productions) update(each);
    }
  }

  // By rule.
  std::vector<std::uint64_t> nullable, productive, reachable;
  std::vector<terminal_set> first, follow;

  // What can come next at `position` in a production, given what comes `after` all of it.
  terminal_set next(const production& within, std::size_t position, terminal_set after) const {
    if (position == within.right.size()) return after;
    const symbol here = within.right[position];
    if (!here.is_rule) return only(here.index);
    return first[here.index] | (nullable[here.index] ? next(within, position + 1, after) : 0);
  }

  terminal_set predict(const production& chosen) const {
    return next(chosen, 0, follow[chosen.rule]);
  }

  // Whether every rule takes part in some sentence.
  bool is_reduced() const {
    for (std::size_t rule = 0; rule != first.size(); ++rule)
      if (!productive[rule] || !reachable[rule]) return false;
    return true;
  }

 private:
  void add(std::uint64_t& set, std::uint64_t more) {
    changed_ = changed_ || (more & ~set) != 0;
    set |= more;
  }

  void update(const production& each) {
    std::uint64_t all_nullable = 1;
    std::uint64_t all_productive = 1;
    for (std::size_t i = 0; i != each.right.size(); ++i) {
      const symbol item = each.right[i];
      all_nullable &= item.is_rule ? nullable[item.index] : 0;
      if (!item.is_rule) continue;
      all_productive &= productive[item.index];
      add(reachable[item.index], reachable[each.rule]);
      add(follow[item.index], next(each, i + 1, follow[each.rule]));
    }
    add(nullable[each.rule], all_nullable);
    add(productive[each.rule], all_productive);
    add(first[each.rule], next(each, 0, 0));
  }

  bool changed_ = true;
};

// Needs a reduced grammar, where left recursion always shows as a conflict.
inline bool is_ll1(const bnf_grammar& grammar) {
  const bnf_sets sets(grammar);
  std::vector<terminal_set> taken(grammar.rule_count);
  for (const production& each : grammar.productions) {
    if ((taken[each.rule] & sets.predict(each)) != 0) return false;
    taken[each.rule] |= sets.predict(each);
  }
  return true;
}

// It may have useless rules, cycles and repeated productions.
inline bnf_grammar random_bnf(random_source& random) {
  bnf_grammar made{random.between(2, 5), random.between(1, 5), {}};
  for (std::size_t rule = 0; rule != made.rule_count; ++rule)
    for (std::size_t alternatives = random.between(1, 3); alternatives != 0; --alternatives) {
      made.productions.push_back({rule, {}});
      for (std::size_t length = random.below(4); length != 0; --length) {
        const bool is_rule = random.below(5) < 2;
        made.productions.back().right.push_back(
            {is_rule, random.below(is_rule ? made.rule_count : made.terminal_count)});
      }
    }
  return made;
}

inline bnf_grammar random_reduced_bnf(random_source& random) {
  for (;;)
    if (bnf_grammar made = random_bnf(random); bnf_sets(made).is_reduced()) return made;
}

}  // namespace testing
