// Finds an order in which `||` loses no sentence of a choice whose alternatives start alike.
#pragma once

#include <razbor/grammar/common_prefix.hpp>

namespace razbor::detail {

class order_proof {
 public:
  constexpr order_proof(const analysed_rules& analysed, node_index choice)
      : analysed_(analysed), choice_(choice), words_(analysed.first.words) {}

  // All the alternatives, moved as little as may be; none if no order is found.
  constexpr buffer<node_index> find() {
    const rule_set& syntax = analysed_.syntax;
    buffer<node_index> order;
    if (syntax.child_count(choice_) > 48 || would_order_a_loop()) return order;
    for (node_index c = syntax.nodes[choice_].child; c != 0; c = syntax.nodes[c].next)
      order.push(c);
    for (size_t placed = 0; placed != order.size; ++placed) {
      size_t next = placed;
      while (next != order.size &&
             !can_lead(order[next], {order.data + placed, order.size - placed}))
        ++next;
      if (next == order.size) return {};
      const node_index leader = order[next];
      for (; next != placed; --next) order[next] = order[next - 1];
      order[placed] = leader;
    }
    return order;
  }

  // Whether the place of an alternative can matter.
  constexpr bool is_contested(node_index alternative) const {
    const node* const nodes = analysed_.syntax.nodes.data;
    for (node_index c = nodes[choice_].child; c != 0; c = nodes[c].next)
      if (c != alternative && overlap(analysed_.first[c], analysed_.first[alternative]))
        return true;
    return false;
  }

 private:
  constexpr bool overlap(const word* a, const word* b) const {
    return common_bit(a, b, words_) != unlimited;
  }

  // `||` in a left-recursive rule also settles the end of its loop, and operators take no `||`.
  constexpr bool would_order_a_loop() const {
    const rule_set& syntax = analysed_.syntax;
    const node_index root = syntax.rules[syntax.rule_of(choice_)].root;
    if (!syntax.nodes[root].has(flag::recursion)) return false;
    const node_index loop = syntax.nth_child(root, 1);
    return overlap(analysed_.first[loop], analysed_.follow[loop]) ||
           (syntax.nodes[loop].has(flag::ranked) && syntax.nodes[choice_].has(flag::holds_head));
  }

  constexpr bool can_lead(node_index leader, view<node_index> others) {
    for (const node_index other : others)
      if (other != leader && !can_precede(leader, other)) return false;
    return true;
  }

  // Whether `earlier` fails wherever `later` is needed.
  constexpr bool can_precede(node_index earlier, node_index later) {
    if (analysed_.first.nullable(earlier)) return false;
    if (!analysed_.first.nullable(later) &&
        !overlap(analysed_.first[earlier], analysed_.first[later]))
      return true;
    if (comparisons_left_ == 0) return false;
    --comparisons_left_;
    remaining_items mine(analysed_.syntax, earlier);
    remaining_items theirs(analysed_.syntax, later);
    strip_common_prefix(analysed_.syntax, mine, theirs);
    buffer<word> my_next(words_);
    buffer<word> their_next(words_);
    if (mine.add_first(my_next.data, analysed_.first)) return false;
    if (theirs.add_first(their_next.data, analysed_.first))
      merge_bits(their_next.data, analysed_.follow[choice_], words_);
    return !overlap(my_next.data, their_next.data);
  }

  const analysed_rules& analysed_;
  node_index choice_;
  size_t words_;
  size_t comparisons_left_ = 64;
};

}  // namespace razbor::detail
