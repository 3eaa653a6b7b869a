// Shortest inputs that reach a place in a grammar. Runs only once a conflict has been found.
#pragma once

#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

// The shortest input that each node matches.
class shortest_inputs {
 public:
  static constexpr size_t never = size_t{1} << 30;

  constexpr shortest_inputs(const rule_set& syntax, const call_graph& graph)
      : syntax_(syntax), lengths_(syntax.nodes.size, never), best_child_(syntax.nodes.size) {
    solve_upwards(graph, [this](rule_index r) {
      const rule_definition& rule = syntax_.rules.data[r];
      const size_t before = lengths_.data[rule.root];
      for (node_index n = rule.first; n <= rule.root; ++n) lengths_.data[n] = measure(n);
      return lengths_.data[rule.root] != before;
    });
  }

  static constexpr size_t sum(size_t a, size_t b) { return a + b < never ? a + b : never; }
  constexpr size_t length(node_index n) const { return lengths_.data[n]; }

  // Appends its tokens, as long as `out` has fewer than `limit`.
  constexpr void spell(node_index root, buffer<token_index>& out, size_t limit) const {
    struct task {
      node_index n;
      bool with_siblings;
    };
    buffer<task> pending;
    for (pending.push({root, false}); pending.size != 0 && out.size < limit;) {
      const task next = pending.pop();
      const node& at = syntax_.nodes[next.n];
      if (next.with_siblings && at.next != 0) pending.push({at.next, true});
      if (lengths_[next.n] == 0) continue;
      if (at.kind == node_kind::token)
        out.push(at.symbol);
      else if (at.kind == node_kind::call)
        pending.push({syntax_.rules[at.symbol].root, false});
      else
        pending.push({at.kind == node_kind::choice ? best_child_[next.n] : at.child,
                      at.kind == node_kind::sequence});
    }
  }

 private:
  constexpr size_t measure(node_index n) {
    const node& at = syntax_.nodes.data[n];
    // Nothing can come after the end, so any other token is a better way on.
    if (at.kind == node_kind::token) return at.symbol == end_token ? 3 : 1;
    if (at.kind == node_kind::call) return lengths_.data[syntax_.rules.data[at.symbol].root];
    if (at.kind == node_kind::lookahead ||
        (at.kind == node_kind::loop && !at.has(flag::at_least_once)))
      return 0;
    // Only a strictly shorter alternative replaces the best, so that `spell` cannot go round.
    size_t length = at.kind == node_kind::choice ? lengths_.data[n] : 0;
    for (node_index c = at.child; c != 0; c = syntax_.nodes.data[c].next) {
      if (at.kind == node_kind::sequence)
        length = sum(length, lengths_.data[c]);
      else if (at.kind != node_kind::choice)
        return lengths_.data[c];
      else if (lengths_.data[c] < length)
        length = lengths_.data[c], best_child_.data[n] = c;
    }
    return length;
  }

  const rule_set& syntax_;
  buffer<size_t> lengths_;
  buffer<node_index> best_child_;
};

// Shortest paths over pairs of a node and whether `wanted` can follow it on that path.
class prefix_search {
 public:
  static constexpr size_t shown_limit = 24;

  constexpr prefix_search(const analysed_rules& analysed, token_index wanted)
      : analysed_(analysed),
        wanted_(wanted),
        shortest_(analysed.syntax, analysed.graph),
        steps_(2 * analysed.syntax.nodes.size) {
    steps_.data[2 * analysed.syntax.rules[0].root + (wanted == end_token ? 1 : 0)].distance = 1;
    solve_downwards(analysed.graph, [this](rule_index r, bool* changed) {
      const rule_definition& rule = analysed_.syntax.rules.data[r];
      for (size_t place = 2 * rule.root + 1; place >= 2 * rule.first; --place)
        if (steps_.data[place].distance != 0) expand(place, changed);
    });
  }

  // The tokens before node `n`; with `followed`, on a path where `wanted` can come after it.
  constexpr buffer<token_index> prefix(node_index n, bool followed) const {
    const size_t plain = steps_[2 * n].distance;
    const size_t with_wanted = steps_[2 * n + 1].distance;
    const bool use_wanted = with_wanted != 0 && (followed || plain == 0 || with_wanted < plain);
    buffer<size_t> path;
    for (size_t place = 2 * n + (use_wanted ? 1 : 0); place != 0; place = steps_[place].from)
      path.push(place / 2);
    buffer<token_index> tokens;
    for (size_t i = path.size - 1; i != 0; --i) {
      const node& parent = analysed_.syntax.nodes[path[i]];
      if (parent.kind != node_kind::sequence && parent.kind != node_kind::loop) continue;
      for (node_index c = parent.child; c != path[i - 1]; c = analysed_.syntax.nodes[c].next)
        append(c, tokens);
    }
    return tokens;
  }

  constexpr void append(node_index n, buffer<token_index>& tokens) const {
    shortest_.spell(n, tokens, shown_limit + 1);
  }

 private:
  struct step {
    size_t distance;  // plus one; 0 if unreached
    size_t from;
  };

  constexpr bool reach(node_index n, bool followed, size_t distance, size_t from) {
    step& known = steps_.data[2 * n + (followed ? 1 : 0)];
    if (known.distance != 0 && known.distance <= distance) return false;
    known = {distance, from};
    return true;
  }

  // Whether `wanted` can start `item` and its later siblings, or come after them all.
  constexpr bool can_start(node_index item, bool after_all) const {
    for (; item != 0; item = analysed_.syntax.nodes.data[item].next) {
      if (has_bit(analysed_.first[item], wanted_)) return true;
      if (!analysed_.first.nullable(item)) return false;
    }
    return after_all;
  }

  constexpr void expand(size_t place, bool* changed) {
    const node* const nodes = analysed_.syntax.nodes.data;
    const node& at = nodes[place / 2];
    const bool followed = place % 2 != 0;
    size_t distance = steps_.data[place].distance;
    if (at.kind == node_kind::call) {
      // What follows an operand is for the levels to settle, and is no conflict.
      if (reach(analysed_.syntax.rules.data[at.symbol].root, followed && !at.has(flag::operand),
                distance, place))
        changed[at.symbol] = true;
    } else if (at.kind == node_kind::loop) {
      const node_index separator = nodes[at.child].next;
      const bool starts_body = has_bit(analysed_.first[at.child], wanted_);
      const bool after_body = followed || can_start(separator, starts_body);
      reach(at.child, after_body, distance, place);
      if (separator != 0)
        reach(separator, starts_body || (after_body && analysed_.first.nullable(at.child)),
              shortest_inputs::sum(distance, shortest_.length(at.child)), place);
    } else {
      const bool in_order = at.kind == node_kind::sequence;
      for (node_index c = at.child; c != 0; c = nodes[c].next) {
        if (nodes[c].kind != node_kind::token)
          reach(c, in_order ? can_start(nodes[c].next, followed) : followed, distance, place);
        if (in_order) distance = shortest_inputs::sum(distance, shortest_.length(c));
      }
    }
  }

  const analysed_rules& analysed_;
  token_index wanted_;
  shortest_inputs shortest_;
  buffer<step> steps_;
};

// "shortest input: if b then a else"
constexpr void write_example(message& out, const lexicon& lexical, view<token_index> prefix,
                             token_index next) {
  out << "Shortest input:";
  const size_t start = out.text.size;
  for (size_t i = 0; i != prefix.size; ++i) {
    if (i == prefix_search::shown_limit || out.text.size - start > 160) {
      out << " ...";
      break;
    }
    out << " " << printable{lexical.labels[prefix[i]].name, 24};
  }
  if (next != end_token)
    out << " " << printable{lexical.labels[next].name, 24};
  else if (prefix.size == 0)
    out << " (empty)";
}

}  // namespace razbor::detail
