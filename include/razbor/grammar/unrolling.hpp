// Writes lists, counts and options in any order with the nodes that exist, so that every analysis
// sees their exact language:
//
//   list(x, s)             [x % s]
//   list(x, s, trailing)   [x % s [s]]
//   repeat(2, 4, x)        x x [x [x]]
//   any_order(a, -b)       a [b] | b a
//
// The root of each `gathers`, and an `accumulate` stands round each item that is not in a loop.
//
// The last two grow too fast to go on so. Past their limits they are a loop that is `tallied`: it
// takes any number of items, and a step after it checks them.
#pragma once

#include <razbor/grammar/model_builder.hpp>

namespace razbor::detail {

inline constexpr size_t unrolled_count_limit = 64;
inline constexpr size_t unrolled_part_limit = 4;
inline constexpr size_t negative_count = unlimited - 1;

// The nodes from `first` to `root`, which no parent has yet.
struct loose_nodes {
  node_index first;
  node_index root;
};

struct order_part {
  loose_nodes nodes;
  bool is_optional;
};

class unroller {
 public:
  // `greedy` is that flag or 0.
  constexpr unroller(model_builder& out, site_index site, unsigned greedy)
      : out_(out), site_(site), greedy_(greedy) {}

  constexpr node_index list(node_index item, loose_nodes separator, bool trails) {
    const unsigned trailing = trails ? flag::trailing : 0;
    out_.nodes[item].next = separator.root;
    node_index items =
        out_.add(node_kind::loop, site_, item, flag::at_least_once | greedy_ | trailing);
    if (trails) {
      const node_index last = out_.optional(site_, copy(separator), greedy_);
      out_.nodes[items].next = last;
      items = out_.add(node_kind::sequence, site_, items);
    }
    return out_.optional(site_, items, flag::gathers | greedy_ | trailing);
  }

  // The root's `symbol` is one more than `least`.
  constexpr node_index repeat(loose_nodes item, size_t least, size_t most) {
    item.root = as_item(item.root, 0);
    node_list items{};
    for (size_t i = 0; i != least; ++i) items.add(out_.nodes, copy(item));
    if (most != least) items.add(out_.nodes, at_most(item, most - least));
    if (most == 0) out_.leave_out(item.root);
    // Messages find an expression by the first node at or after its site.
    if (most == 0) items.add(out_.nodes, out_.add(node_kind::empty, out_.last_site(site_)));
    return gather(items.head, least + 1);
  }

  // The loop's `symbol` is `least`, and that of its item `most`.
  constexpr node_index tallied_repeat(node_index item, size_t least, size_t most) {
    return tally(as_item(item, most), least);
  }

  // The `symbol` of each item is its position. That of a loop has a bit for each that must come.
  constexpr node_index any_order(buffer<order_part>& parts) {
    size_t required = 0;
    for (size_t i = 0; i != parts.size; ++i) {
      if (parts[i].is_optional)
        make_present(parts[i].nodes.root);
      else
        required |= size_t{1} << i;
    }
    if (parts.size <= unrolled_part_limit)
      return gather(orders(parts, (size_t{1} << parts.size) - 1, required), 0);
    node_list ways{};
    for (size_t i = 0; i != parts.size; ++i) ways.add(out_.nodes, as_item(parts[i].nodes.root, i));
    out_.has_loose_nodes = true;
    return tally(out_.add(node_kind::choice, site_, ways.head), required);
  }

 private:
  constexpr node_index copy(loose_nodes original) {
    return out_.duplicate(original.first, original.root);
  }

  constexpr node_index as_item(node_index item, size_t symbol) {
    return out_.apply(value_step::accumulate, site_, item, 0, symbol);
  }

  constexpr node_index gather(node_index first, size_t symbol) {
    out_.has_loose_nodes = true;
    return out_.add(node_kind::sequence, site_, first, flag::gathers | greedy_, symbol);
  }

  constexpr node_index tally(node_index body, size_t least) {
    return out_.add(
        node_kind::loop, site_, body,
        flag::gathers | flag::tallied | greedy_ | (least != 0 ? flag::at_least_once : 0), least);
  }

  constexpr node_index then(node_index first, node_index second) {
    out_.nodes[first].next = second;
    return out_.add(node_kind::sequence, site_, first);
  }

  constexpr node_index at_most(loose_nodes item, size_t count) {
    node_index rest = out_.optional(site_, copy(item), greedy_);
    while (--count != 0) rest = out_.optional(site_, then(copy(item), rest), greedy_);
    return rest;
  }

  // Turns `[x]` into an `x` that gives the same value.
  constexpr void make_present(node_index n) {
    while (out_.nodes[n].kind == node_kind::apply) n = out_.nodes[n].child;
    node& option = out_.nodes[n];
    option.kind = node_kind::apply, option.step = value_step::present, option.flags = 0;
    out_.nodes[option.child].next = 0;
  }

  // All orders of the parts that are `left`.
  constexpr node_index orders(const buffer<order_part>& parts, size_t left, size_t required) {
    node_list ways{};
    for (size_t i = 0; i != parts.size; ++i) {
      const size_t others = left & ~(size_t{1} << i);
      if (others == left) continue;
      const node_index first = as_item(copy(parts[i].nodes), i);
      ways.add(out_.nodes, others == 0 ? first : then(first, orders(parts, others, required)));
    }
    const node_index any =
        ways.count == 1 ? ways.head : out_.add(node_kind::choice, site_, ways.head);
    return (left & required) != 0 ? any : out_.optional(site_, any, greedy_);
  }

  model_builder& out_;
  site_index site_;
  unsigned greedy_;
};

// What `unroller::repeat` was given.
struct repeat_outline {
  node_index item;  // 0 if there can be none
  size_t least;
  size_t most;
};

constexpr bool is_unrolled_repeat(const node& at) {
  return at.kind == node_kind::sequence && at.has(flag::gathers) && at.symbol != 0;
}

constexpr repeat_outline outline_repeat(const rule_set& syntax, node_index n) {
  const node* const nodes = syntax.nodes.data;
  repeat_outline made{0, nodes[n].symbol - 1, 0};
  for (node_index at = nodes[n].child; at != 0;) {
    const bool is_item = nodes[at].step == value_step::accumulate;
    if (is_item && made.most++ == 0) made.item = nodes[at].child;
    at = is_item ? nodes[at].next : nodes[at].child;
    if (is_item && at != 0 && nodes[at].kind == node_kind::empty) break;
  }
  return made;
}

// The loop within the root of a list, which is `n`.
constexpr node_index loop_of_list(const rule_set& syntax, node_index n) {
  const node_index items = syntax.nodes.data[n].child;
  return syntax.nodes.data[n].has(flag::trailing) ? syntax.nodes.data[items].child : items;
}

// "any_order of more than 4 parts", for a loop that is tallied.
constexpr std::string_view tallied_name(const rule_set& syntax, node_index loop) {
  return syntax.nodes[syntax.nodes[loop].child].kind == node_kind::choice
             ? "razbor::any_order of more than 4 parts"
             : "razbor::repeat of more than 64 items";
}

// 0 if there is none.
constexpr node_index first_tallied(const rule_set& syntax) {
  for (node_index n = 1; n < syntax.nodes.size; ++n)
    if ((syntax.nodes.data[n].flags & flag::tallied) != 0) return n;
  return 0;
}

}  // namespace razbor::detail
