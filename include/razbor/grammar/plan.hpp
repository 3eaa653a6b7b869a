// Rewrites a grammar into the plan that engines run. Every step that makes or drops a value becomes
// a node, and direct left recursion `A = A x | y` becomes `y {x}`.
#pragma once

#include <razbor/grammar/unrolling.hpp>

namespace razbor::detail {

struct plan {
  rule_set syntax;
  bool has_context_actions;
  bool uses_spans;
  chars fault;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(syntax, fault);
  }
};

enum class left_recursion : bool { keep, as_loop };

class plan_builder {
 public:
  constexpr plan_builder(const rule_set& source, left_recursion treatment, arena& memory)
      : source_(source), from_(source.nodes.data), treatment_(treatment), memory_(memory) {}

  constexpr plan build() {
    nodes_.reserve(2 * source_.nodes.size);
    nodes_.push({});
    buffer<rule_definition> rules;
    for (rule_ = 0; rule_ != source_.rules.size; ++rule_) {
      rules.push(source_.rules.data[rule_]);
      rules.back().first = nodes_.size;
      rules.back().root = build_rule(source_.rules.data[rule_]);
    }
    return {{memory_.keep(nodes_), memory_.keep(rules), source_.token_count},
            has_context_actions_,
            uses_spans_ || has_context_actions_,
            fault_};
  }

 private:
  // Which derivations to keep: those that start with the rule itself (tails), the others (seeds),
  // or, away from the left edge, everything.
  enum part : unsigned { whole = 0, seed = 1, tail = 2 };

  constexpr node_index build_rule(const rule_definition& rule) {
    keeps_left_values_ = false;
    for (node_index n = rule.first; n <= rule.root; ++n)
      if ((from_[n].flags & flag::computed) != 0) keeps_left_values_ = true;
    const bool wanted = rule.has_value || keeps_left_values_;
    const auto body = [&](part kept) {
      const node_index made = build(rule.root, kept, wanted);
      return wanted ? apply(value_step::to_rule, rule.site, made) : made;
    };
    const unsigned parts = treatment_ == left_recursion::keep ? seed : parts_of(rule.root);
    if (parts == seed) return body(whole);
    node_list items{};
    items.add(nodes_, parts == tail ? add(node_kind::choice, 0, rule.site, 0) : body(seed));
    tail_flags_ = flag::recursion | (rule.greedy ? flag::greedy : 0);
    const node_index tails = body(tail);
    items.add(nodes_, add(node_kind::loop, tail_flags_, rule.site, tails));
    return add(node_kind::sequence, flag::recursion, rule.site, items.head);
  }

  constexpr unsigned parts_of(node_index n) const {
    const node& from = from_[n];
    if (from.kind == node_kind::call) return from.symbol == rule_ ? tail : seed;
    if ((from.flags & flag::gathers) != 0) return seed;
    if (from.kind == node_kind::sequence ||
        (from.kind == node_kind::apply && from.step != value_step::count))
      return parts_of(from.child);
    if (from.kind != node_kind::choice) return seed;
    unsigned parts = 0;
    for (node_index c = from.child; c != 0; c = from_[c].next) parts |= parts_of(c);
    return parts;
  }

  constexpr node_index add(node_kind kind, unsigned flags, site_index site, node_index child,
                           size_t symbol = 0) {
    if (child != 0) flags |= nodes_.data[child].flags & flag::holds_head;
    for (node_index c = child; keeps_left_values_ && c != 0; c = nodes_.data[c].next)
      flags |= nodes_.data[c].flags & flag::needs_left;
    nodes_.push({kind, value_step::none, flags, symbol, child, 0, site, 0, 0});
    return nodes_.size - 1;
  }

  constexpr node_index apply(value_step step, site_index site, node_index child, unsigned flags = 0,
                             size_t symbol = 0) {
    const node_index made = add(node_kind::apply, flags, site, child, symbol);
    nodes_.data[made].step = step;
    return made;
  }

  constexpr node_index unless_wanted_drop(bool wanted, node_index n) {
    return wanted ? n : apply(value_step::drop, nodes_.data[n].site, n);
  }

  // Where no value is `wanted`, none is made, though actions and conversions still run.
  constexpr node_index build(node_index n, part kept, bool wanted) {
    const node_index made = build_unnumbered(from_[n], kept, wanted);
    if (from_[n].production == 0) return made;
    nodes_.data[made].production = from_[n].production;
    if (from_[n].level != 0 && from_[n].kind != node_kind::call) {
      nodes_.data[made].level = from_[n].level;
      if (kept == tail) tail_flags_ |= flag::ranked;
    }
    return made;
  }

  constexpr node_index build_unnumbered(const node& from, part kept, bool wanted) {
    if ((from.flags & flag::gathers) != 0) return build_gathering(from, wanted);
    switch (from.kind) {
      case node_kind::token:
        return add(from.kind, wanted ? from.flags : from.flags & flag::framing, from.site, 0,
                   from.symbol);
      case node_kind::call:
        return build_call(from, kept, wanted, false);
      case node_kind::sequence:
        return build_sequence(from, kept, wanted);
      case node_kind::choice:
        return build_choice(from, kept, wanted);
      case node_kind::loop:
        return build_loop(from, wanted);
      case node_kind::apply:
        return build_apply(from, kept, wanted);
      case node_kind::lookahead:
        return add(from.kind, from.flags, from.site, build(from.child, whole, false));
      case node_kind::hand_written:
        return build_hand_written(from, wanted);
      default:
        return add(node_kind::empty, from.flags, from.site, 0);
    }
  }

  constexpr node_index build_call(const node& from, part kept, bool wanted, bool has_argument) {
    const rule_definition& callee = source_.rules.data[from.symbol];
    if (callee.takes_inherited && !from.has(flag::operand) && has_argument == (kept == tail))
      fault_ = compose(memory_, "rule ", printable{callee.name},
                       has_argument
                           ? " gives an inherited attribute to its own left recursion, "
                             "which runs as a loop and shares that of the rule; write the bare name"
                           : " calls itself without its inherited attribute; write "
                             "name(value) or name(function)");
    const node_index made =
        kept == tail ? add(node_kind::recursion_head, flag::holds_head, from.site, 0, rule_)
                     : add(node_kind::call, from.flags, from.site, 0, from.symbol);
    if (kept != tail) nodes_.data[made].level = from.level;
    return unless_wanted_drop(wanted || !callee.has_value, made);
  }

  constexpr node_index build_sequence(const node& from, part kept, bool wanted) {
    node_list items{};
    for (node_index c = from.child; c != 0; c = from_[c].next) {
      items.add(nodes_, build(c, c == from.child ? kept : whole, wanted));
      if ((from_[c].flags & flag::nonassoc) == 0 || kept != tail) continue;
      items.add(nodes_, add(node_kind::forbid, 0, from.site, 0));
      nodes_.back().level = from_[c].level;
    }
    return add(node_kind::sequence, from.flags, from.site, items.head, from.symbol);
  }

  constexpr node_index build_choice(const node& from, part kept, bool wanted) {
    if (kept == tail) tail_flags_ |= from.flags & flag::ordered;
    node_list alternatives{};
    for (node_index c = from.child; c != 0; c = from_[c].next) {
      if (kept != whole && (parts_of(c) & kept) == 0) continue;
      const node_index made = build(c, kept, wanted);
      const value_step step = !from.has(flag::optional) ? value_step::to_choice
                              : c == from.child         ? value_step::present
                                                        : value_step::absent;
      alternatives.add(nodes_, wanted ? apply(step, from.site, made) : made);
    }
    if (alternatives.count == 1) return alternatives.head;
    return add(node_kind::choice, from.flags, from.site, alternatives.head);
  }

  constexpr node_index build_loop(const node& from, bool wanted) {
    const bool collects = wanted || from.has(flag::folded);
    node_index body = build(from.child, whole, collects);
    if (collects) body = apply(value_step::accumulate, from.site, body);
    if (const node_index separator = from_[from.child].next) follow(body, build_dropped(separator));
    const node_index loop = add(node_kind::loop, from.flags, from.site, body);
    return collects ? unless_wanted_drop(wanted, add(node_kind::collect, 0, from.site, loop))
                    : loop;
  }

  constexpr node_index follow(node_index first, node_index second) {
    return nodes_.data[first].next = second, first;
  }

  constexpr node_index build_dropped(node_index separator) {
    return unless_wanted_drop(!keeps_left_values_, build(separator, whole, keeps_left_values_));
  }

  // See unrolling.hpp for what `root` holds.
  constexpr node_index build_gathering(const node& root, bool wanted) {
    const bool collects = wanted || root.has(flag::folded | flag::tallied);
    const bool is_list = root.kind == node_kind::choice;
    node_index made = is_list ? build_list(root, collects) : build_unrolled(root, root, collects);
    if (!collects) return made;
    if (!is_list) made = add(node_kind::collect, 0, root.site, made);
    if (root.has(flag::tallied))
      made = apply(value_step::tally, root.site, made), uses_spans_ = true;
    if (root.kind == node_kind::loop ? from_[root.child].kind == node_kind::choice
                                     : !is_list && root.symbol == 0)
      made = apply(value_step::arrange, root.site, made);
    return unless_wanted_drop(wanted, made);
  }

  // The nodes from `root` down to its items have no values, and only hand on the accumulator.
  constexpr node_index build_unrolled(const node& root, const node& from, bool collects) {
    if (from.step == value_step::accumulate) {
      node_index item = build(from.child, whole, collects);
      if (root.has(flag::tallied)) item = apply(value_step::locate, root.site, item);
      const bool is_part = root.has(flag::tallied) && from_[root.child].kind == node_kind::choice;
      return collects
                 ? apply(from.step, root.site, item,
                         (root.flags & flag::tallied) | (is_part ? flag::unrolled : 0), from.symbol)
                 : item;
    }
    node_list children{};
    for (node_index c = from.child; c != 0; c = from_[c].next)
      children.add(nodes_, build_unrolled(root, from_[c], collects));
    return add(from.kind,
               from.flags | (collects && from.kind == node_kind::choice ? flag::unrolled : 0),
               root.site, children.head, from.symbol);
  }

  // One token cannot tell a last separator from the others. So top-down, `[x % s [s]]` becomes
  // `(x | end) % s`, where `end` leaves the loop.
  constexpr node_index build_list(const node& root, bool collects) {
    const node& loop = from_[root.has(flag::trailing) ? from_[root.child].child : root.child];
    const unsigned folds = root.flags & (flag::folded | flag::on_scratch);
    const unsigned optional = flag::optional | (root.flags & flag::greedy);
    const bool ends_early = root.has(flag::trailing) && treatment_ == left_recursion::as_loop;
    const auto nothing = [&](unsigned flags) { return add(node_kind::empty, flags, root.site, 0); };
    const auto collected = [&](node_index n) {
      return collects ? add(node_kind::collect, 0, root.site, n) : n;
    };
    node_index body = build(loop.child, whole, collects);
    if (collects) body = apply(value_step::accumulate, root.site, body);
    if (ends_early)
      body = add(node_kind::choice, optional, root.site, follow(body, nothing(flag::trailing)));
    follow(body, build_dropped(from_[loop.child].next));
    node_index items = collected(
        add(node_kind::loop, (ends_early ? loop.flags : loop.flags & ~flag::trailing) | folds,
            root.site, body));
    if (ends_early) return items;
    if (root.has(flag::trailing)) {
      const node_index last = build_dropped(from_[loop.next].child);
      follow(items, add(node_kind::choice, optional, root.site, follow(last, nothing(0))));
      items = add(node_kind::sequence, 0, root.site, items);
    }
    return add(node_kind::choice, optional, root.site, follow(items, collected(nothing(folds))));
  }

  constexpr node_index build_apply(const node& from, part kept, bool wanted) {
    if (from.step == value_step::inherit) {
      const node_index call = build_call(from_[from.child], kept, true, true);
      const unsigned flags = from.has(flag::computed) ? flag::computed | flag::needs_left : 0;
      has_context_actions_ = has_context_actions_ || flags != 0;
      return unless_wanted_drop(wanted, apply(from.step, from.site, call, flags));
    }
    if (from.step == value_step::locate && !wanted) return build(from.child, kept, false);
    has_context_actions_ = has_context_actions_ || from.step == value_step::action_with_context;
    uses_spans_ = uses_spans_ || from.step == value_step::text || from.step == value_step::count ||
                  from.step == value_step::locate;
    const node_index child =
        build(from.child, kept, from.step != value_step::text || keeps_left_values_);
    return unless_wanted_drop(
        wanted || from.step == value_step::count,
        apply(from.step, from.site, child, from.flags & (flag::big_endian | flag::little_endian),
              from.symbol));
  }

  // The children only declare what the function may ask for; they never run as nodes.
  constexpr node_index build_hand_written(const node& from, bool wanted) {
    node_list declared{};
    for (node_index c = from.child; c != 0; c = from_[c].next) {
      declared.add(nodes_, add(from_[c].kind, 0, from_[c].site, 0, from_[c].symbol));
    }
    return unless_wanted_drop(wanted, add(from.kind, 0, from.site, declared.head, from.symbol));
  }

  const rule_set& source_;
  const node* from_;
  left_recursion treatment_;
  arena& memory_;
  buffer<node> nodes_;
  rule_index rule_ = 0;
  unsigned tail_flags_ = 0;
  bool keeps_left_values_ = false;
  bool has_context_actions_ = false;
  bool uses_spans_ = false;
  chars fault_{};
};

constexpr plan make_plan(const rule_set& source, left_recursion treatment, arena& memory) {
  return plan_builder(source, treatment, memory).build();
}

// What a value node asks of a table engine.
enum class value_role : unsigned char {
  none,
  plain,
  with_start,  // offsets alone: for razbor::located, or to free the text of pushed tokens
  with_span,   // and the input between them
};

}  // namespace razbor::detail
