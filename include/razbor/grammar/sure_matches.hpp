// For each node, the next tokens on which it is sure to succeed, whatever comes after them.
#pragma once

#include <razbor/grammar/common_prefix.hpp>

namespace razbor::detail {

inline constexpr word every_token = ~word{0};

// Steps that a search may still take. One that runs out finds nothing.
struct work_allowance {
  size_t left;

  constexpr bool spend(size_t steps) { return (left = steps < left ? left - steps : 0) != 0; }
};

// Sets are worked out one word at a time; `i` is the number of that word. `backs_out(n)` tells
// whether the choice or loop `n` gives back what a failed way has read.
template <class BacksOut>
class sure_matches {
 public:
  constexpr sure_matches(const analysed_rules& analysed, BacksOut backs_out, work_allowance& work)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        first_(analysed.first.bits.data),
        words_(analysed.first.words),
        backs_out_(backs_out),
        work_(work) {}

  // The rest need this to have run.
  constexpr void solve() {
    sure_ = buffer<word>(analysed_.first.bits.size);
    never_fails_ = buffer<bool>(analysed_.syntax.nodes.size);
    solve_upwards(analysed_.graph, [this](rule_index r) {
      const rule_definition& rule = analysed_.syntax.rules.data[r];
      if (!work_.spend((rule.root - rule.first + 1) * words_)) return false;
      bool changed = false;
      for (node_index n = rule.first; n <= rule.root; ++n) {
        word all = every_token;
        for (size_t i = 0; i != words_; ++i) {
          const word found = compute(n, i);
          changed = changed || (n == rule.root && found != sure_.data[n * words_ + i]);
          all &= sure_.data[n * words_ + i] = found;
        }
        never_fails_.data[n] = all == every_token;
      }
      return changed;
    });
  }

  constexpr word of(node_index n, size_t i) const { return sure_.data[n * words_ + i]; }

  // Of a further turn of a loop.
  constexpr word of_turn(node_index loop, size_t i) const {
    const node_index body = nodes_[loop].child;
    if (nodes_[body].next == 0) return of(body, i);
    const progress made = after(after({}, nodes_[body].next, i), body, i);
    return made.in_place | made.moved;
  }

  constexpr word first_of_turn(node_index loop, size_t i) const {
    const node_index body = nodes_[loop].child;
    const node_index separator = nodes_[body].next;
    if (separator == 0) return first_[body * words_ + i];
    return first_[separator * words_ + i] |
           (analysed_.first.nullable(separator) ? first_[body * words_ + i] : 0);
  }

  // Whether `earlier` succeeds wherever `later` would.
  constexpr bool hides(node_index earlier, node_index later, size_t depth = 0) const {
    if (!work_.spend(60 + 4 * words_)) return false;
    remaining_items mine(analysed_.syntax, earlier);
    remaining_items theirs(analysed_.syntax, later);
    strip_common_prefix(analysed_.syntax, mine, theirs);
    buffer<word> needed(words_);
    const bool needs_all = theirs.add_first(needed.data, analysed_.first);
    bool covered = true;
    for (size_t i = 0; i != words_ && covered; ++i) {
      progress made{};
      for (size_t k = mine.items.size; k-- != 0;) made = after(made, mine.items.data[k], i);
      covered = ((needs_all ? every_token : needed.data[i]) & ~(made.in_place | made.moved)) == 0;
    }
    return covered || (depth < 3 && hides_by_cases(earlier, later, depth + 1));
  }

 private:
  // The first tokens on which a sequence has surely got this far.
  struct progress {
    word in_place = every_token;  // having read nothing
    word moved = 0;
  };

  constexpr progress after(progress before, node_index item, size_t i) const {
    const word sure = before.in_place & sure_.data[item * words_ + i];
    const word first = first_[item * words_ + i];
    return {sure & ~first, (never_fails_.data[item] ? before.moved : 0) | (sure & first)};
  }

  constexpr word compute(node_index n, size_t i) const {
    const node& at = nodes_[n];
    switch (at.kind) {
      case node_kind::token:
        return first_[n * words_ + i];
      case node_kind::apply:
      case node_kind::collect:
        return sure_.data[at.child * words_ + i];
      case node_kind::call:
        return sure_.data[analysed_.syntax.rules.data[at.symbol].root * words_ + i];
      case node_kind::sequence: {
        progress made{};
        for (node_index c = at.child; c != 0; c = nodes_[c].next) made = after(made, c, i);
        return made.in_place | made.moved;
      }
      case node_kind::choice:
        return of_choice(n, i);
      case node_kind::loop:
        return of_loop(n, i);
      default:
        return at.kind == node_kind::empty || at.kind == node_kind::recursion_head ? every_token
                                                                                   : 0;
    }
  }

  constexpr word of_choice(node_index n, size_t i) const {
    word some = 0;
    word doomed = 0;  // a prediction commits to a way that may fail
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next)
      some |= of(c, i), doomed |= first_[c * words_ + i] & ~of(c, i);
    return backs_out_(n) ? some : some & ~doomed;
  }

  constexpr word of_loop(node_index n, size_t i) const {
    bool turns_never_fail = work_.spend(2 * words_);
    for (size_t k = 0; k != words_ && turns_never_fail && !backs_out_(n); ++k)
      turns_never_fail = (first_of_turn(n, k) & ~of_turn(n, k)) == 0;
    if (nodes_[n].has(flag::at_least_once)) return turns_never_fail ? of(nodes_[n].child, i) : 0;
    return turns_never_fail ? every_token : ~first_[n * words_ + i];
  }

  // The first alternative, if `n` is a choice or only calls one; else 0.
  constexpr node_index alternatives_of(node_index n) const {
    remaining_items whole(analysed_.syntax, n);
    for (size_t i = 0; i != 4 && whole.items.size == 1 && whole.expand();) ++i;
    if (whole.items.size != 1) return 0;
    const node& at = nodes_[whole.items[0]];
    return at.kind == node_kind::choice ? at.child : 0;
  }

  constexpr bool hides_by_cases(node_index earlier, node_index later, size_t depth) const {
    for (node_index c = alternatives_of(earlier); c != 0 && work_.spend(1); c = nodes_[c].next)
      if (!analysed_.first.nullable(c) &&
          common_bit(analysed_.first[c], analysed_.first[later], words_) != unlimited &&
          hides(c, later, depth))
        return true;
    const node_index cases = alternatives_of(later);
    for (node_index c = cases; c != 0; c = nodes_[c].next)
      if (!hides(earlier, c, depth)) return false;
    return cases != 0;
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  const word* first_;
  size_t words_;
  BacksOut backs_out_;
  work_allowance& work_;
  buffer<word> sure_;
  buffer<bool> never_fails_;
};

}  // namespace razbor::detail
