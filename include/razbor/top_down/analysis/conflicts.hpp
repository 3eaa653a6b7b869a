// Proves that a top-down engine can take every decision, or finds the first one that it cannot.
#pragma once

#include <razbor/top_down/analysis/decisions.hpp>

namespace razbor::detail {

enum class conflict_kind : unsigned char {
  none,
  first_first,
  first_follow,
  both_empty,
  hidden_alternative,
  shared_operator,
  needs_backtracking,
};

struct conflict {
  conflict_kind kind;
  node_index decision;
  node_index earlier;  // the two alternatives
  node_index later;
  token_index token;
  bool can_backtrack = false;  // the engine can
};

// Whether `earlier || later` can never reach `later`, judged by their form alone.
class hiding_test {
 public:
  constexpr hiding_test(const rule_set& syntax, strategy method)
      : syntax_(syntax), method_(method) {}

  constexpr bool hides(node_index earlier, node_index later) const {
    const node& options = syntax_.nodes[syntax_.syntax_of(earlier)];
    if (options.kind == node_kind::choice && !options.has(flag::optional))
      for (node_index c = options.child; c != 0; c = syntax_.nodes[c].next)
        if (hides(c, later)) return true;
    buffer<node_index> mine;
    buffer<node_index> theirs;
    flatten(earlier, mine);
    flatten(later, theirs);
    while (mine.size != 0 && never_fails(mine.back(), 0)) --mine.size;
    if (mine.size > theirs.size) return false;
    for (size_t i = 0; i != mine.size; ++i)
      if (!same(mine[i], theirs[i])) return false;
    return true;
  }

 private:
  constexpr void flatten(node_index n, buffer<node_index>& items) const {
    const node& at = syntax_.nodes[n = syntax_.syntax_of(n)];
    if (at.kind == node_kind::sequence)
      for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next) flatten(c, items);
    else if (at.kind != node_kind::empty)
      items.push(n);
  }

  constexpr bool same(node_index a, node_index b) const {
    constexpr unsigned significant = flag::ordered | flag::at_least_once | flag::negated;
    const node& x = syntax_.nodes[syntax_.syntax_of(a)];
    const node& y = syntax_.nodes[syntax_.syntax_of(b)];
    if (x.kind != y.kind || x.symbol != y.symbol || x.kind == node_kind::hand_written ||
        ((x.flags | y.flags) & (flag::counted | flag::framing | flag::tallied | flag::trailing)) !=
            0 ||
        ((x.flags ^ y.flags) & significant) != 0)
      return false;
    for (a = x.child, b = y.child; a != 0 && b != 0;
         a = syntax_.nodes[a].next, b = syntax_.nodes[b].next)
      if (!same(a, b)) return false;
    return a == b;
  }

  constexpr bool never_fails(node_index n, size_t depth) const {
    const node& at = syntax_.nodes[syntax_.syntax_of(n)];
    if (at.kind == node_kind::call)
      return depth < 3 && never_fails(syntax_.rules[at.symbol].root, depth + 1);
    if (at.kind != node_kind::sequence && at.kind != node_kind::choice &&
        at.kind != node_kind::loop)
      return at.kind == node_kind::empty || at.kind == node_kind::recursion_head;
    if (at.has(flag::counted)) return false;
    // A predictive decision commits at its first token, and can then fail.
    const bool backs_out = method_ == strategy::packrat || at.has(flag::ordered);
    bool any = at.kind == node_kind::loop &&
               (!at.has(flag::at_least_once) || never_fails(at.child, depth));
    for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next) {
      const bool safe = never_fails(c, depth);
      const bool single = syntax_.nodes[syntax_.syntax_of(c)].kind == node_kind::token;
      if (!safe && (at.kind == node_kind::sequence || !(backs_out || single))) return false;
      any = any || (safe && at.kind != node_kind::loop);
    }
    return any;
  }

  const rule_set& syntax_;
  strategy method_;
};

class conflict_finder {
 public:
  constexpr conflict_finder(const analysed_rules& analysed, strategy method, size_t limit)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        method_(method),
        limit_(limit),
        tokens_(analysed.first.words) {}

  constexpr buffer<conflict> find() {
    const bool only_predicts = method_ == strategy::textbook || method_ == strategy::predictive;
    for (node_index n = 1; n != analysed_.syntax.nodes.size; ++n) {
      if ((nodes_[n].flags & flag::ranked) != 0) check_operators(n);
      if (only_predicts && (nodes_[n].kind == node_kind::lookahead ||
                            (nodes_[n].kind == node_kind::choice && nodes_[n].has(flag::ordered) &&
                             method_ == strategy::predictive)))
        note({conflict_kind::needs_backtracking, n, 0, 0, 0});
    }
    for (node_index n = 1; n != analysed_.syntax.nodes.size && found_.size < limit_; ++n) {
      if (nodes_[n].kind == node_kind::loop)
        check_loop(n);
      else if (nodes_[n].kind == node_kind::choice)
        is_ordered(analysed_, method_, n) ? check_order(n) : check_choice(n);
    }
    return found_;
  }

 private:
  constexpr void note(conflict clash) {
    clash.can_backtrack = method_ >= strategy::backtracking;
    if (found_.size < limit_) found_.push(clash);
  }

  constexpr bool is_greedy(node_index n) const {
    return method_ != strategy::textbook && nodes_[n].has(flag::greedy);
  }

  constexpr node_index alternative_with(node_index choice, token_index token) const {
    node_index c = nodes_[choice].child;
    while (!has_bit(analysed_.first[c], token)) c = nodes_[c].next;
    return c;
  }

  constexpr void check_choice(node_index n) {
    const size_t words = tokens_.size;
    for (size_t i = 0; i != words; ++i) tokens_.data[i] = 0;
    node_index empty = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      const word* const first = analysed_.first.bits.data + c * words;
      if (const token_index t = common_bit(tokens_.data, first, words); t != unlimited)
        note({conflict_kind::first_first, n, alternative_with(n, t), c, t});
      merge_bits(tokens_.data, first, words);
      if ((analysed_.first.traits.data[c] & trait::nullable) == 0) continue;
      if (empty != 0) {
        const token_index t = next_bit(analysed_.follow[n], words, 0);
        note({conflict_kind::both_empty, n, empty, c, t != unlimited ? t : end_token});
      }
      empty = c;
    }
    // A list's last, empty item is judged with its loop.
    if (empty == 0 || is_greedy(n) ||
        (nodes_[empty].kind == node_kind::empty && nodes_[empty].has(flag::trailing)))
      return;
    for (size_t i = 0; i != words; ++i) tokens_.data[i] &= ~analysed_.first[empty][i];
    if (const token_index t = common_bit(tokens_.data, analysed_.follow[n], words); t != unlimited)
      note({conflict_kind::first_follow, n, alternative_with(n, t), empty, t});
  }

  constexpr void check_order(node_index n) {
    if (nodes_[n].has(flag::optional)) return;
    const hiding_test test(analysed_.syntax, method_);
    // In a huge choice only neighbours are compared, to keep the cost linear.
    const size_t reach = 4 + 4096 / analysed_.syntax.child_count(n);
    for (node_index a = nodes_[n].child; a != 0 && found_.size < limit_; a = nodes_[a].next)
      for (node_index b = nodes_[a].next, left = reach; b != 0 && left-- != 0; b = nodes_[b].next)
        if ((analysed_.first.nullable(a) ||
             common_bit(analysed_.first[a], analysed_.first[b], tokens_.size) != unlimited) &&
            test.hides(a, b))
          note({conflict_kind::hidden_alternative, n, a, b, 0});
  }

  constexpr void check_loop(node_index n) {
    if (method_ == strategy::predictive && nodes_[n].has(flag::ordered))
      note({conflict_kind::needs_backtracking, n, 0, 0, 0});
    if (is_greedy(n) || nodes_[n].has(flag::counted) || is_ordered(analysed_, method_, n)) return;
    for (word& bits : tokens_) bits = 0;
    add_turn_first(tokens_.data, analysed_.syntax, analysed_.first, n);
    // After a separator that may be the last, an item competes with what follows the whole list.
    const bool trails = nodes_[n].has(flag::trailing);
    const node_index last =
        trails && !ends_early(analysed_.syntax, n) && nodes_[n].next != 0 ? nodes_[n].next : n;
    if (trails) merge_bits(tokens_.data, analysed_.first[nodes_[n].child], tokens_.size);
    if (const token_index t = common_bit(tokens_.data, analysed_.follow[last], tokens_.size);
        t != unlimited)
      note({conflict_kind::first_follow, n, n, 0, t});
  }

  // The next token alone must tell an operator's level, on every engine.
  constexpr void check_operators(node_index loop) {
    buffer<node_index> seen;
    for_each_production(analysed_.syntax, nodes_[loop].child, [&](node_index later) {
      for (const node_index earlier : seen)
        if (const token_index t =
                common_bit(analysed_.first[earlier], analysed_.first[later], tokens_.size);
            t != unlimited && nodes_[earlier].level != nodes_[later].level)
          note({conflict_kind::shared_operator, loop, earlier, later, t});
      seen.push(later);
    });
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  strategy method_;
  size_t limit_;
  buffer<word> tokens_;
  buffer<conflict> found_;
};

// At most `limit`: one for each alternative that clashes with an earlier one, and one for each
// decision that clashes with what follows it.
constexpr buffer<conflict> find_conflicts(const analysed_rules& analysed, strategy method,
                                          size_t limit) {
  return conflict_finder(analysed, method, limit).find();
}

constexpr conflict find_conflict(const analysed_rules& analysed, strategy method) {
  const buffer<conflict> found = find_conflicts(analysed, method, 1);
  return found.size != 0 ? found[0] : conflict{};
}

}  // namespace razbor::detail
