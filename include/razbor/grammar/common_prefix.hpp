// Compares expressions by their form, and takes a common start off two of them.
#pragma once

#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

// Whatever their values.
constexpr bool same_form(const rule_set& syntax, node_index a, node_index b) {
  constexpr unsigned significant = flag::ordered | flag::optional | flag::greedy |
                                   flag::at_least_once | flag::negated | flag::operand;
  if (a == b) return true;
  const node& x = syntax.nodes[syntax.syntax_of(a)];
  const node& y = syntax.nodes[syntax.syntax_of(b)];
  if (x.kind != y.kind || x.symbol != y.symbol || x.kind == node_kind::hand_written ||
      ((x.flags | y.flags) & (flag::counted | flag::framing)) != 0 ||
      ((x.flags ^ y.flags) & significant) != 0 || (x.child == 0 && x.level != y.level))
    return false;
  for (a = x.child, b = y.child; a != 0 && b != 0;
       a = syntax.nodes[a].next, b = syntax.nodes[b].next)
    if (!same_form(syntax, a, b)) return false;
  return a == b;
}

// What is left to read of a sequence, with the next item last.
class remaining_items {
 public:
  // `first`, and then `second` if there is one.
  constexpr remaining_items(const rule_set& syntax, node_index first, node_index second = 0)
      : syntax_(syntax) {
    if (second != 0) put_in_front(second);
    put_in_front(first);
  }

  buffer<node_index> items;

  // Replaces a call at the front by its rule.
  constexpr bool expand() {
    if (items.size == 0) return false;
    const node& front = syntax_.nodes[items.back()];
    if (front.kind != node_kind::call || front.has(flag::operand)) return false;
    --items.size;
    put_in_front(syntax_.rules[front.symbol].root);
    return true;
  }

  // Tells whether all of it is nullable.
  constexpr bool add_first(word* into, const first_sets& first) const {
    for (size_t i = items.size; i-- != 0;) {
      merge_bits(into, first[items.data[i]], first.words);
      if (!first.nullable(items.data[i])) return false;
    }
    return true;
  }

 private:
  constexpr void put_in_front(node_index n) {
    const node& at = syntax_.nodes[n = syntax_.syntax_of(n)];
    if (at.kind == node_kind::sequence) {
      buffer<node_index> parts;
      for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next) parts.push(c);
      while (parts.size != 0) put_in_front(parts.pop());
    } else if (at.kind != node_kind::empty && at.kind != node_kind::recursion_head) {
      items.push(n);
    }
  }

  const rule_set& syntax_;
};

constexpr void strip_common_prefix(const rule_set& syntax, remaining_items& a, remaining_items& b) {
  for (size_t expansions = 0; a.items.size != 0 && b.items.size != 0;) {
    if (same_form(syntax, a.items.back(), b.items.back())) {
      --a.items.size, --b.items.size;
      continue;
    }
    if (++expansions > 12) return;
    const bool expanded = a.expand();
    if (!b.expand() && !expanded) return;
  }
}

}  // namespace razbor::detail
