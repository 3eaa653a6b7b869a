// Removes unproductive and unreachable rules. What stays keeps its form, so this takes EBNF,
// ordered choice and precedence. A grammar never grows by it.
#pragma once

#include <razbor/grammar/first_follow.hpp>
#include <razbor/grammar/plain_grammar.hpp>

namespace razbor::detail {

enum class pruned_rules : bool { unproductive, unreachable };

constexpr model refused_model(model source, chars fault) { return source.fault = fault, source; }

class pruner {
 public:
  constexpr pruner(const model& source, pruned_rules which, arena& memory)
      : source_(source),
        nodes_(source.syntax.nodes.data),
        memory_(memory),
        out_(memory),
        kept_(source.syntax.nodes.size, true),
        place_(source.syntax.rules.size) {
    const call_graph graph = make_call_graph(source.syntax, memory);
    if (which == pruned_rules::unreachable) {
      for (size_t i = graph.reachable_count; i != graph.order.size; ++i)
        kept_.data[source.syntax.rules[graph.order[i]].root] = false;
    } else {
      const first_sets first = make_first_sets(source.syntax, graph, memory);
      for (node_index n = 1; n != kept_.size; ++n)
        kept_.data[n] = (first.traits.data[n] & trait::productive) != 0;
    }
  }

  constexpr model build() {
    const view<rule_definition> rules = source_.syntax.rules;
    if (!kept_.data[rules[0].root])
      return refused_model(source_, compose(memory_, "the start rule ", printable{rules[0].name},
                                            " is unproductive, so the language is empty"));
    for (rule_index r = 0, count = 0; r != rules.size; ++r)
      if (kept_.data[rules[r].root]) place_.data[r] = count++;
    const name_source names(source_, memory_);
    for (rule_index r = 0; r != rules.size; ++r) {
      if (!kept_.data[rules[r].root]) continue;
      for (node_index n = rules[r].first; n <= rules[r].root; ++n)
        if (nodes_[n].kind == node_kind::lookahead && !kept_.data[nodes_[n].child])
          return refused_model(source_, compose(memory_, "rule ", printable{rules[r].name},
                                                " uses lookahead at something unproductive"));
      out_.begin_rule({names.of_rule(r), 0, false, false, rules[r].label});
      out_.end_rule(copy(rules[r].root), 0, rules[r].greedy);
    }
    return finish_over_tokens(out_, source_, memory_);
  }

 private:
  constexpr node_index copy(node_index n) {
    const node_index made = copy_syntax(nodes_[source_.syntax.syntax_of(n)]);
    if (nodes_[n].level != 0) out_.nodes.data[made].level = nodes_[n].level;
    return made;
  }

  constexpr node_index copy_syntax(const node& at) {
    if (at.kind == node_kind::loop && !kept_.data[at.child]) return out_.add(node_kind::empty, 0);
    node_list children{};
    bool whole = true;
    for (node_index c = at.child; c != 0; c = nodes_[c].next)
      if (kept_.data[c])
        children.add(out_.nodes, copy(c));
      else
        whole = false;
    // With no separator to be had, a list has at most one element.
    if (!whole && at.kind == node_kind::loop && !at.has(flag::at_least_once))
      return out_.optional(0, children.head, at.flags & flag::greedy);
    if (!whole && children.count == 1) return children.head;
    // A repeat has lost the marks on its items, and a list may have lost its separator.
    const bool keeps_list = at.kind == node_kind::loop ||
                            (whole && at.kind == node_kind::choice && at.has(flag::trailing) &&
                             kept_.data[nodes_[nodes_[nodes_[at.child].child].child].next]);
    return out_.add(at.kind, 0, children.head,
                    at.flags & ~(flag::folded | flag::gives_text |
                                 (keeps_list ? 0 : flag::gathers | flag::trailing)),
                    at.kind == node_kind::call ? place_.data[at.symbol] : at.symbol);
  }

  const model& source_;
  const node* nodes_;
  arena& memory_;
  model_builder out_;
  buffer<bool> kept_;  // by node
  buffer<rule_index> place_;
};

// Needs a grammar with no hand-written rule.
constexpr model prune(const model& source, pruned_rules which, arena& memory) {
  return source.fault.size != 0 ? source : pruner(source, which, memory).build();
}

}  // namespace razbor::detail
