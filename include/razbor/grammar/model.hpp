// The flat grammar model: every expression is a node in one array, and refers to others by index.
#pragma once

#include <razbor/grammar/lexicon.hpp>
#include <razbor/support/buffer.hpp>

namespace razbor::detail {

using node_index = size_t;  // 0 is none
using rule_index = size_t;  // 0 is the start rule
using site_index = size_t;
using symbol_index = size_t;  // of a grammar in BNF: tokens, then nonterminals

enum class node_kind : unsigned char {
  empty,
  token,           // `symbol` is the token
  call,            // `symbol` is the rule
  sequence,        //
  choice,          //
  loop,            // the body, then perhaps a separator
  apply,           // does `step` to the values of its child
  lookahead,       //
  hand_written,    // children: `symbol` things that it starts with, then those that it uses
  recursion_head,  // in plans: the `A` that was read already in `A = A x`
  collect,         // in plans: owns the accumulator of the loop that is its child
  forbid,          // in plans: fails before an operator of `level`
};

enum class value_step : unsigned char {
  none,
  action,
  action_with_context,
  number,
  text,
  locate,     // puts the span of its child before the values of that
  inherit,    // around a call: gives it an inherited attribute
  count,      // says how many turns or bytes come next
  tally,      // checks the items of the loop that is its child
  arrange,    // gives the values of an any_order in the order written
  to_choice,  // this and the rest are in plans only, but for unrolling.hpp
  to_rule,
  present,
  absent,
  accumulate,
  drop,
};

namespace flag {
inline constexpr unsigned ordered = 1;        // choice, or the loop made from its left recursion
inline constexpr unsigned optional = 2;       // choice between x and nothing
inline constexpr unsigned greedy = 4;         // optional or loop
inline constexpr unsigned at_least_once = 8;  // loop
inline constexpr unsigned folded = 16;        // loop
inline constexpr unsigned negated = 32;       // lookahead
inline constexpr unsigned gives_text = 64;    // token
inline constexpr unsigned operand = 128;      // call: takes only operators above `level`
inline constexpr unsigned nonassoc = 256;     // operand: no operator of `level` may follow
inline constexpr unsigned computed = 512;     // inherit: from the values to the left
inline constexpr unsigned recursion = 1024;   // the sequence and loop made from left recursion
inline constexpr unsigned holds_head = 2048;  // starts with a recursion_head
inline constexpr unsigned ranked = 4096;      // loop over operators
inline constexpr unsigned needs_left = 8192;  // holds a computed inherit
inline constexpr unsigned overrides = 16384;  // sequence: has the declared level `symbol`
inline constexpr unsigned resumes_reports = 32768;  // empty
inline constexpr unsigned floating = 65536;         // number: not an integer
inline constexpr unsigned big_endian = 1 << 17;     // number
inline constexpr unsigned little_endian = 1 << 18;  // number
inline constexpr unsigned counted = 1 << 19;  // loop: turns as often as the count before it says
inline constexpr unsigned payload = 1 << 20;  // token: as many bytes as the count before it says
inline constexpr unsigned opens_window = 1 << 21;   // token: those bytes are all the input ...
inline constexpr unsigned closes_window = 1 << 22;  // ... up to this token, which is their end
inline constexpr unsigned preferred = 1 << 23;      // sequence: razbor::prefer of its one child
inline constexpr unsigned gathers = 1 << 24;        // the root of a list, a repeat or an any_order
inline constexpr unsigned unrolled =
    1 << 25;  // in plans: a choice above its items, or a part that is tallied
// Of a list whose last item may have a separator: its root and loop, and in top-down plans the
// empty node that ends the loop in place of an item.
inline constexpr unsigned trailing = 1 << 26;
inline constexpr unsigned tallied = 1 << 27;     // loop
inline constexpr unsigned on_scratch = 1 << 28;  // with `folded`: the fold only fills the arena
inline constexpr unsigned framing = payload | opens_window | closes_window;
}  // namespace flag

// The `symbol` of an action.
namespace action_trait {
inline constexpr size_t pure = 1;  // nothing can tell when it runs
inline constexpr size_t may_fail = 2;
inline constexpr size_t in_arena = 4;
}  // namespace action_trait

// The `symbol` of a number is its base, or 0 for ten. This one stands for a copy of the text.
inline constexpr size_t as_string = 1;

// Left recursion that is not an operator binds tighter than all that are.
inline constexpr size_t tightest_level = 0xFFFF;

struct node {
  node_kind kind;
  value_step step;
  unsigned flags;
  size_t symbol;
  node_index child;
  node_index next;    // sibling
  site_index site;    // the typed expression that it came from
  size_t level;       // of an operator's alternative, from 1 at the loosest
  size_t production;  // on the alternatives of a rule: their number in the grammar, from 1

  constexpr bool has(unsigned flag) const { return (flags & flag) != 0; }
  constexpr bool is_action(size_t trait) const {
    return step == value_step::action && (symbol & trait) != 0;
  }
  // Whether the step can end the parse, conversions aside.
  constexpr bool may_fail() const {
    return step == value_step::action_with_context || step == value_step::tally ||
           is_action(action_trait::may_fail);
  }
};

// Its nodes are `first` to `root`, children before parents.
struct rule_definition {
  chars name;
  node_index first;
  node_index root;
  site_index site;
  size_t type_code;  // tells apart rules of one name and different types
  bool has_value;
  bool takes_inherited;
  bool greedy;  // an operator table that consumes any operator that it can
  chars label;  // for "expected ..."
};

struct rule_set {
  view<node> nodes;
  view<rule_definition> rules;
  size_t token_count;

  constexpr rule_index rule_of(node_index n) const {
    rule_index r = 0;
    while (rules.data[r].root < n) ++r;
    return r;
  }

  // `unlimited` if there is none.
  constexpr rule_index find_rule(chars name) const {
    for (rule_index r = 0; r != rules.size; ++r)
      if (same_text(rules.data[r].name, name)) return r;
    return unlimited;
  }

  constexpr bool has(node_kind kind) const {
    for (const node *at = nodes.data, *const end = at + nodes.size; at != end; ++at)
      if (at->kind == kind) return true;
    return false;
  }

  constexpr bool is_one_token(node_index n) const {
    const node& at = nodes.data[syntax_of(n)];
    if (at.kind != node_kind::choice) return at.kind == node_kind::token;
    for (node_index c = at.child; c != 0; c = nodes.data[c].next)
      if (!is_one_token(c)) return false;
    return true;
  }

  constexpr size_t child_count(node_index n) const {
    size_t count = 0;
    for (node_index c = nodes.data[n].child; c != 0; c = nodes.data[c].next) ++count;
    return count;
  }

  constexpr node_index nth_child(node_index n, size_t position) const {
    node_index c = nodes.data[n].child;
    for (; position != 0; --position) c = nodes.data[c].next;
    return c;
  }

  // Passes over nodes that only handle values.
  constexpr node_index syntax_of(node_index n) const {
    while (nodes.data[n].kind == node_kind::apply || nodes.data[n].kind == node_kind::collect)
      n = nodes.data[n].child;
    return n;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(nodes, rules);
  }
};

// Calls `visit` on each node at or under `n` that has a production's number, and so its level.
template <class Visitor>
constexpr void for_each_production(const rule_set& syntax, node_index n, Visitor&& visit) {
  if (syntax.nodes[n].production != 0) return visit(n);
  for (node_index c = syntax.nodes[n].child; c != 0; c = syntax.nodes[c].next)
    for_each_production(syntax, c, visit);
}

// The way from a typed expression to the one that holds it.
struct site_link {
  site_index parent;  // `unlimited` for the body of a rule
  size_t branch;      // which child of the parent, or which part of the grammar
};

struct model {
  lexicon lexical;
  rule_set syntax;
  view<site_link> sites;
  chars fault;  // what is wrong with the grammar; empty if nothing is
  // Only of ABNF, which is read at run time. By node: the string or range that it stands for.
  view<chars> spellings = {};

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(lexical, syntax, sites, fault);
  }
};

// Siblings that are waiting for their parent.
struct node_list {
  node_index head;
  node_index tail;
  size_t count;

  constexpr void add(buffer<node>& nodes, node_index n) {
    (count++ == 0 ? head : nodes.data[tail].next) = n;
    tail = n;
  }
};

}  // namespace razbor::detail
