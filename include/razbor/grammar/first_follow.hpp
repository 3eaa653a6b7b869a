// Nullable, FIRST and FOLLOW for every node, straight from the EBNF.
#pragma once

#include <razbor/grammar/call_graph.hpp>
#include <razbor/support/bits.hpp>

namespace razbor::detail {

// One set for each node.
struct node_sets {
  view<word> bits;
  size_t words;

  constexpr const word* operator[](node_index n) const { return bits.data + n * words; }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(bits);
  }
};

namespace trait {
inline constexpr unsigned nullable = 1;
inline constexpr unsigned productive = 2;  // derives some finite input
inline constexpr unsigned guarded = 4;     // can meet a lookahead before its first token
inline constexpr unsigned hollow = 8;      // nullable, or has only tokens that may cover no text
}  // namespace trait

struct first_sets : node_sets {
  view<unsigned> traits;

  constexpr bool nullable(node_index n) const { return (traits.data[n] & trait::nullable) != 0; }
  constexpr bool hollow(node_index n) const { return (traits.data[n] & trait::hollow) != 0; }
  constexpr bool guarded(node_index n) const { return (traits.data[n] & trait::guarded) != 0; }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(bits, traits);
  }
};

// Whether `loop` is `(x | end) % separator`, where `end` leaves it.
constexpr bool ends_early(const rule_set& syntax, node_index loop) {
  const node* const nodes = syntax.nodes.data;
  if ((nodes[loop].flags & flag::trailing) == 0 || nodes[loop].kind != node_kind::loop)
    return false;
  const node& body = nodes[nodes[loop].child];
  return body.kind == node_kind::choice && nodes[nodes[body.child].next].kind == node_kind::empty &&
         nodes[nodes[body.child].next].has(flag::trailing);
}

// Whether the sets also hold what lookaheads and hand-written rules may merely look at.
enum class peeking : bool { ignored, counted };

class first_solver {
 public:
  constexpr first_solver(const rule_set& syntax, peeking peeks)
      : syntax_(syntax),
        peeks_(peeks),
        words_(words_for(syntax.token_count)),
        bits_(syntax.nodes.size * words_),
        traits_(syntax.nodes.size),
        before_(words_) {}

  constexpr first_sets solve(const call_graph& graph, arena& memory) {
    solve_upwards(graph, [this](rule_index r) { return update(syntax_.rules.data[r]); });
    return {{memory.keep(bits_), words_}, memory.keep(traits_)};
  }

 private:
  constexpr bool update(const rule_definition& rule) {
    const node* const nodes = syntax_.nodes.data;
    word* const bits = bits_.data;
    unsigned* const traits = traits_.data;
    const size_t words = words_;
    const unsigned traits_before = traits[rule.root];
    for (size_t i = 0; i != words; ++i) before_.data[i] = bits[rule.root * words + i];
    for (node_index n = rule.first; n <= rule.root; ++n) {
      const node& at = nodes[n];
      word* const first = bits + n * words;
      if (at.kind == node_kind::token) {
        first[at.symbol / 64] = word{1} << at.symbol % 64;
        traits[n] = at.symbol == end_token || (at.flags & flag::framing) != 0
                        ? trait::productive | trait::hollow
                        : trait::productive;
      } else if (at.kind == node_kind::call || at.kind == node_kind::apply ||
                 at.kind == node_kind::collect) {
        const node_index same = at.child != 0 ? at.child : syntax_.rules.data[at.symbol].root;
        for (size_t i = 0; i != words; ++i) first[i] = bits[same * words + i];
        traits[n] = traits[same];
      } else {
        traits[n] = combine(at, first);
      }
    }
    return merge_bits(before_.data, bits + rule.root * words, words) ||
           traits[rule.root] != traits_before;
  }

  constexpr unsigned combine(const node& at, word* first) const {
    constexpr unsigned nothing = trait::nullable | trait::productive | trait::hollow;
    const node* const nodes = syntax_.nodes.data;
    const unsigned* const traits = traits_.data;
    const auto take = [&](node_index c) { merge_bits(first, bits_.data + c * words_, words_); };
    unsigned found = 0;
    switch (at.kind) {
      case node_kind::sequence:
        found = nothing;
        for (node_index c = at.child; c != 0; c = nodes[c].next) {
          if ((found & trait::nullable) != 0) take(c), found |= traits[c] & trait::guarded;
          found &= traits[c] | trait::guarded;
        }
        return found;
      case node_kind::choice:
        for (node_index c = at.child; c != 0; c = nodes[c].next) take(c), found |= traits[c];
        return found;
      case node_kind::loop:
        take(at.child);
        found = traits[at.child];
        if (const node_index separator = nodes[at.child].next;
            separator != 0 && (found & trait::nullable) != 0 &&
            !ends_early(syntax_, static_cast<node_index>(&at - nodes)))
          take(separator), found |= traits[separator] & trait::guarded;
        return at.has(flag::at_least_once) ? found : found | nothing;
      case node_kind::lookahead:
        if (peeks_ == peeking::counted) take(at.child);
        return nothing | trait::guarded;
      case node_kind::hand_written:
        for (node_index c = at.child, i = 0; i != at.symbol; c = nodes[c].next, ++i) take(c);
        return trait::productive;
      default:
        return nothing;
    }
  }

  const rule_set& syntax_;
  peeking peeks_;
  size_t words_;
  buffer<word> bits_;
  buffer<unsigned> traits_;
  buffer<word> before_;
};

constexpr first_sets make_first_sets(const rule_set& syntax, const call_graph& graph, arena& memory,
                                     peeking peeks = peeking::ignored) {
  return first_solver(syntax, peeks).solve(graph, memory);
}

// Adds the tokens that start another turn of `loop`.
constexpr void add_turn_first(word* into, const rule_set& syntax, const first_sets& first,
                              node_index loop) {
  const node_index body = syntax.nodes.data[loop].child;
  const node_index separator = syntax.nodes.data[body].next;
  if (separator != 0) merge_bits(into, first[separator], first.words);
  if (separator == 0 || first.nullable(separator)) merge_bits(into, first[body], first.words);
}

// The traits of another turn of `loop`.
constexpr unsigned turn_traits(const rule_set& syntax, const first_sets& first, node_index loop) {
  const node_index body = syntax.nodes.data[loop].child;
  const node_index separator = syntax.nodes.data[body].next;
  if (separator == 0) return first.traits[body];
  if (!first.nullable(separator)) return first.traits[separator];
  return first.traits[body] | (first.traits[separator] & trait::guarded);
}

class follow_solver {
 public:
  constexpr follow_solver(const rule_set& syntax, const first_sets& first, peeking peeks)
      : syntax_(syntax), first_(first), peeks_(peeks), bits_(first.bits.size) {}

  constexpr node_sets solve(const call_graph& graph, arena& memory) {
    set_bit(bits_.data + syntax_.rules[0].root * first_.words, end_token);
    solve_downwards(graph, [this](rule_index r, bool* changed) { update(r, changed); });
    return {memory.keep(bits_), first_.words};
  }

 private:
  constexpr void update(rule_index r, bool* changed) {
    const node* const nodes = syntax_.nodes.data;
    word* const bits = bits_.data;
    const size_t words = first_.words;
    for (node_index n = syntax_.rules.data[r].root, stop = syntax_.rules.data[r].first; n >= stop;
         --n) {
      const node& at = nodes[n];
      const word* const follow = bits + n * words;
      if (at.kind == node_kind::token) continue;
      if (at.kind == node_kind::call) {
        // What follows an operand is settled by the operator table's levels.
        if (((at.flags & flag::operand) == 0 || peeks_ == peeking::counted) &&
            merge_bits(bits + syntax_.rules.data[at.symbol].root * words, follow, words))
          changed[at.symbol] = true;
      } else if (at.kind == node_kind::sequence) {
        update_sequence(at, follow);
      } else if (at.kind == node_kind::loop) {
        update_loop(n, follow);
      } else if (peeks_ == peeking::counted &&
                 (at.kind == node_kind::lookahead || at.kind == node_kind::hand_written)) {
        update_peeked(at, follow);
      } else if (at.kind != node_kind::lookahead && at.kind != node_kind::hand_written) {
        for (node_index c = at.child; c != 0; c = nodes[c].next)
          for (size_t i = 0; i != words; ++i) bits[c * words + i] = follow[i];
      }
    }
  }

  constexpr void update_sequence(const node& sequence, const word* follow) {
    const size_t words = first_.words;
    word* const bits = bits_.data;
    for (node_index c = sequence.child; c != 0; c = syntax_.nodes.data[c].next) items_.push(c);
    node_index after = items_.pop();
    for (size_t i = 0; i != words; ++i) bits[after * words + i] = follow[i];
    while (items_.size != 0) {
      const node_index item = items_.data[--items_.size];
      const word passes = (first_.traits.data[after] & trait::nullable) != 0 ? ~word{0} : 0;
      for (size_t i = 0; i != words; ++i)
        bits[item * words + i] =
            first_.bits.data[after * words + i] | (bits[after * words + i] & passes);
      after = item;
    }
  }

  constexpr void update_loop(node_index loop, const word* follow) {
    const size_t words = first_.words;
    const node_index body = syntax_.nodes.data[loop].child;
    word* const after_body = bits_.data + body * words;
    merge_bits(after_body, follow, words);
    add_turn_first(after_body, syntax_, first_, loop);
    if (const node_index separator = syntax_.nodes.data[body].next) {
      merge_bits(bits_.data + separator * words, first_[body], words);
      if (first_.nullable(body))
        merge_bits(bits_.data + separator * words, ends_early(syntax_, loop) ? follow : after_body,
                   words);
    }
  }

  constexpr void update_peeked(const node& at, const word* follow) {
    const node* const nodes = syntax_.nodes.data;
    for (node_index c = at.child; c != 0; c = nodes[c].next) {
      merge_bits(bits_.data + c * first_.words, follow, first_.words);
      for (node_index d = at.child; at.kind == node_kind::hand_written && d != 0; d = nodes[d].next)
        merge_bits(bits_.data + c * first_.words, first_[d], first_.words);
    }
  }

  const rule_set& syntax_;
  const first_sets& first_;
  peeking peeks_;
  buffer<word> bits_;
  buffer<node_index> items_;
};

constexpr node_sets make_follow_sets(const rule_set& syntax, const call_graph& graph,
                                     const first_sets& first, arena& memory,
                                     peeking peeks = peeking::ignored) {
  return follow_solver(syntax, first, peeks).solve(graph, memory);
}

// Whether an action can run in an alternative before its first token is read.
constexpr bool acts_early(const rule_set& syntax, const first_sets& first) {
  for (node_index n = 1; n != syntax.nodes.size; ++n)
    if (const node& at = syntax.nodes.data[n];
        at.has(flag::computed) ||
        (at.step != value_step::none && at.step < value_step::to_choice && first.nullable(n)))
      return true;
  return false;
}

// A set of rules with all that has been worked out about it.
struct analysed_rules {
  const lexicon& lexical;
  const rule_set& syntax;
  const call_graph& graph;
  const first_sets& first;
  const node_sets& follow;
};

}  // namespace razbor::detail
