// From EBNF to productions, adding as few conflicts as it can.
//
// A helper nonterminal makes the parser commit where the helper ends. So an optional or a choice
// with more to its right is written out, one production for each way, unless the parser has
// committed already. An action waits for the end of its production unless others would overtake it.
// Equal lists and actions share one helper. Lists are left-recursive, and take constant stack.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <razbor/grammar/first_follow.hpp>

namespace razbor::detail {

// Two value steps do the same if both are `known` and have one `tag`.
struct step_identity {
  bool known;
  const char* tag;
};

class bnf_builder {
 public:
  // `identities` is by node, and may be empty if the rules have no value steps.
  constexpr bnf_builder(const analysed_rules& analysed, view<step_identity> identities)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        identities_(identities),
        acts_(analysed.syntax.nodes.size),
        mentions_(analysed.syntax.token_count),
        helper_of_(2 * analysed.syntax.nodes.size),
        scratch_(analysed.first.words) {}

  constexpr bnf build(arena& memory) {
    survey();
    add_nonterminal(nonterminal_role::rule, 0, analysed_.syntax.rules[0].root);
    for (rule_index r = 0; r != analysed_.syntax.rules.size; ++r)
      add_nonterminal(nonterminal_role::rule, r, analysed_.syntax.rules.data[r].root);
    add_symbol(analysed_.syntax.token_count + 1, bnf_step::symbol, 0);
    finish_production({});
    for (left_ = 1; left_ != nonterminals_.size; ++left_) define();
    for (production_index p = 0; p != productions_.size; ++p)
      symbols_.data[productions_.data[p].first_item + productions_.data[p].length] =
          analysed_.syntax.token_count + nonterminals_.size + p;
    return {memory.keep(symbols_), memory.keep(productions_), memory.keep(nonterminals_),
            memory.keep(steps_),   memory.keep(first_bits_),  analysed_.syntax.token_count};
  }

 private:
  static constexpr size_t variant_limit = 64;

  // What is left to write of a production, as a linked list; 0 is the end.
  struct goal {
    node_index node;
    size_t from;  // `unlimited` to expand the node; else its step closes, having begun there
    size_t next;
    bool has_symbols;  // this goal or a later one
    bool has_actions;
  };

  // What is known of the production being written.
  struct progress {
    size_t variants;
    size_t number;
    size_t declared_level;
    node_index gives_way;
    bool resumes_reports;
    bool overridden;
    bool committed;  // it has passed a token that stands nowhere else
    size_t preference;
  };

  struct shareable {
    nonterminal_index helper;
    size_t older;  // with a like start, plus one
  };

  static constexpr bool is_ordered_action(const node& at) {
    return at.step == value_step::action && (at.symbol & action_trait::pure) == 0;
  }

  constexpr void survey() {
    solve_upwards(analysed_.graph, [this](rule_index r) {
      const rule_definition& rule = analysed_.syntax.rules.data[r];
      const bool before = acts_.data[rule.root];
      for (node_index n = rule.first; n <= rule.root; ++n) {
        const node& at = nodes_[n];
        bool acts =
            is_ordered_action(at) || at.may_fail() ||
            (at.flags & (flag::folded | flag::on_scratch)) == flag::folded ||
            (at.kind == node_kind::call && acts_.data[analysed_.syntax.rules.data[at.symbol].root]);
        for (node_index c = at.child; c != 0 && !acts; c = nodes_[c].next) acts = acts_.data[c];
        acts_.data[n] = acts;
      }
      return acts_.data[rule.root] != before;
    });
    for (const node& at : analysed_.syntax.nodes)
      if (at.kind == node_kind::token) ++mentions_.data[at.symbol];
  }

  constexpr node_index loop_of(node_index n) const {
    return nodes_[n].kind == node_kind::collect ? nodes_[n].child : n;
  }

  constexpr symbol_index add_nonterminal(nonterminal_role role, rule_index rule,
                                         node_index origin) {
    const bool is_list = role == nonterminal_role::list;
    nonterminals_.push(
        {role, rule, origin, 0, 1,
         analysed_.first.nullable(is_list ? nodes_[loop_of(origin)].child : origin)});
    first_bits_.append(analysed_.first[origin], analysed_.first.words);
    return analysed_.syntax.token_count + nonterminals_.size - 1;
  }

  constexpr bool same_expression(node_index a, node_index b, bool same_rule_type,
                                 unsigned ignored) const {
    const node& x = nodes_[a];
    const node& y = nodes_[b];
    if (x.kind != y.kind || x.step != y.step || x.symbol != y.symbol || x.level != y.level ||
        ((x.flags ^ y.flags) & ~ignored) != 0 ||
        (x.step == value_step::to_choice && !same_rule_type))
      return false;
    if (x.step == value_step::action || x.step == value_step::action_with_context ||
        x.step == value_step::number ||
        (x.kind == node_kind::collect && nodes_[x.child].has(flag::folded)))
      if (!identities_[a].known || !identities_[b].known ||
          !same_address(identities_[a].tag, identities_[b].tag))
        return false;
    if (x.kind != node_kind::collect) ignored = 0;
    for (a = x.child, b = y.child; a != 0 && b != 0; a = nodes_[a].next, b = nodes_[b].next)
      if (!same_expression(a, b, same_rule_type, ignored)) return false;
    return a == b;
  }

  constexpr symbol_index helper(nonterminal_role role, node_index n) {
    const bool is_list = role == nonterminal_role::list;
    symbol_index& known = helper_of_.data[2 * n + (is_list ? 1 : 0)];
    if (known != 0) return known;
    const rule_index rule = nonterminals_.data[left_].rule;
    if (!is_list && nodes_[n].kind != node_kind::apply)
      return known = add_nonterminal(role, rule, n);
    node_index leaf = n;
    while (nodes_[leaf].child != 0) leaf = nodes_[leaf].child;
    size_t& newest = shareable_by_leaf_[nodes_[leaf].symbol % 256];
    for (size_t i = newest; i != 0; i = shareable_.data[i - 1].older)
      if (const bnf_nonterminal& made = nonterminals_.data[shareable_.data[i - 1].helper];
          made.role == role && same_expression(made.origin, n,
                                               analysed_.syntax.rules[made.rule].type_code ==
                                                   analysed_.syntax.rules[rule].type_code,
                                               is_list ? flag::at_least_once | flag::greedy : 0))
        return known = analysed_.syntax.token_count + shareable_.data[i - 1].helper;
    shareable_.push({nonterminals_.size, newest});
    newest = shareable_.size;
    return known = add_nonterminal(role, rule, n);
  }

  constexpr size_t then(node_index n, size_t next) {
    node_index inner = n;
    while (nodes_[inner].step == value_step::locate) inner = nodes_[inner].child;
    goals_.push({n, unlimited, next,
                 nodes_[inner].kind != node_kind::empty || goals_.data[next].has_symbols,
                 acts_.data[n] || goals_.data[next].has_actions});
    return goals_.size - 1;
  }
  constexpr size_t then_close(node_index n, size_t next) {
    goals_.push(
        {n, right_.size, next, goals_.data[next].has_symbols, goals_.data[next].has_actions});
    return goals_.size - 1;
  }

  constexpr void add_symbol(symbol_index s, bnf_step::kind_type kind, node_index n) {
    trace_.push({kind, n, right_.size, right_.size + 1});
    right_.push(s);
  }
  constexpr void open_list(node_index n) {
    if (nodes_[n].kind == node_kind::collect)
      trace_.push({bnf_step::open, n, right_.size, right_.size});
  }

  constexpr void finish_production(const progress& made) {
    size_t last = trace_.size;
    while (last != 0 && trace_.data[last - 1].kind > bnf_step::list) --last;
    const node_index last_node = last != 0 ? trace_.data[last - 1].node : 0;
    productions_.push({left_, symbols_.size, right_.size, made.number, steps_.size, trace_.size,
                       nodes_[last_node].has(flag::operand) ? last_node : 0, made.declared_level,
                       made.resumes_reports, made.gives_way, made.preference});
    symbols_.append(right_.data, right_.size);
    symbols_.push(0);
    steps_.append(trace_.data, trace_.size);
  }

  constexpr void define() {
    const bnf_nonterminal defined = nonterminals_.data[left_];
    const production_index first = productions_.size;
    const progress start{1, 0, 0, 0, false, false, false, 0};
    goals_.size = right_.size = trace_.size = 0;
    goals_.push({});
    if (defined.role == nonterminal_role::list) {
      const node_index body = nodes_[loop_of(defined.origin)].child;
      open_list(defined.origin);
      expand(then(body, 0), start);
      right_.size = trace_.size = 0;
      add_symbol(analysed_.syntax.token_count + left_, bnf_step::list, defined.origin);
      expand(nodes_[body].next != 0 ? then(nodes_[body].next, then(body, 0)) : then(body, 0),
             start);
    } else {
      expand(then(defined.origin, 0), start);
    }
    nonterminals_.data[left_].first_production = first;
    nonterminals_.data[left_].production_count = productions_.size - first;
  }

  // Whether one token tells the ways through `n` from each other and from what comes next.
  constexpr bool is_predictable(node_index n, size_t rest) {
    for (word& bits : scratch_) bits = 0;
    for (; analysed_.first.nullable(n) && rest != 0; rest = goals_.data[rest].next) {
      if (goals_.data[rest].from != unlimited) continue;
      merge_bits(scratch_.data, analysed_.first[goals_.data[rest].node], scratch_.size);
      if (!analysed_.first.nullable(goals_.data[rest].node)) break;
    }
    if (nodes_[n].kind != node_kind::choice)
      return common_bit(scratch_.data, analysed_.first[n], scratch_.size) == unlimited;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      if (common_bit(scratch_.data, analysed_.first[c], scratch_.size) != unlimited) return false;
      merge_bits(scratch_.data, analysed_.first[c], scratch_.size);
    }
    return true;
  }

  constexpr bool is_whole_group(node_index n) const {
    return nonterminals_.data[left_].role == nonterminal_role::group &&
           nonterminals_.data[left_].origin == n;
  }

  constexpr bool writes_out(node_index n, size_t ways, size_t rest, const progress& made) {
    if (is_whole_group(n) || nodes_[n].has(flag::unrolled) ||
        (nonterminals_.data[left_].role == nonterminal_role::rule && made.number == 0))
      return true;
    if (nodes_[loop_of(n)].has(flag::greedy) || made.variants * ways > variant_limit) return false;
    // A declared precedence belongs to a production's last token, which a helper would hide.
    if (analysed_.lexical.precedence.levels.size != 0) return true;
    return ways == 1 ||
           (goals_.data[rest].has_symbols && !(made.committed && is_predictable(n, rest)));
  }

  // Of the nodes between a `collect` and its items.
  constexpr size_t count_ways(node_index n) const {
    const node& at = nodes_[n];
    if (at.kind != node_kind::sequence && at.kind != node_kind::choice) return 1;
    size_t ways = at.kind == node_kind::sequence ? 1 : 0;
    for (node_index c = at.child; c != 0; c = nodes_[c].next)
      ways = at.kind == node_kind::sequence ? ways * count_ways(c) : ways + count_ways(c);
    return ways;
  }

  // Writes every production that `rest` completes.
  constexpr void expand(size_t rest, progress made) {
    while (rest != 0) {
      const goal current = goals_.data[rest];
      const node_index n = current.node;
      const node& at = nodes_[n];
      rest = current.next;
      if (current.from != unlimited) {
        trace_.push({bnf_step::close, n, current.from, right_.size});
        continue;
      }
      if (at.production != 0 && nonterminals_.data[left_].role == nonterminal_role::rule)
        made.number = at.production;
      if (at.kind == node_kind::token) {
        add_symbol(at.symbol, bnf_step::symbol, n);
        made.committed = made.committed || mentions_.data[at.symbol] == 1;
        if (!made.overridden)
          made.declared_level = analysed_.lexical.precedence.level_of(at.symbol);
      } else if (at.kind == node_kind::call) {
        add_symbol(analysed_.syntax.token_count + 1 + at.symbol, bnf_step::symbol, n);
      } else if (at.kind == node_kind::sequence) {
        if (at.has(flag::preferred)) ++made.preference;
        if (at.has(flag::overrides)) made.declared_level = at.symbol, made.overridden = true;
        for (node_index c = at.child; c != 0; c = nodes_[c].next) items_.push(c);
        while (items_.size != 0) rest = then(items_.pop(), rest);
      } else if (at.kind == node_kind::apply) {
        if (at.may_fail() ? goals_.data[rest].has_symbols
                          : is_ordered_action(at) && goals_.data[rest].has_actions)
          add_symbol(helper(nonterminal_role::group, n), bnf_step::symbol, n);
        else
          rest = then(at.child, then_close(n, rest));
      } else if (at.kind == node_kind::empty) {
        made.resumes_reports = made.resumes_reports || at.has(flag::resumes_reports);
      } else if (at.kind == node_kind::collect && nodes_[at.child].kind != node_kind::loop) {
        // Its items must be in the production that opens it, so it is written out or a helper
        // whole.
        if (const size_t ways = count_ways(at.child); ways == 1 || writes_out(n, ways, rest, made))
          open_list(n), rest = then(at.child, then_close(n, rest));
        else
          add_symbol(helper(nonterminal_role::group, n), bnf_step::symbol, n);
      } else if (branch(n, rest, made)) {
        return;
      }
    }
    finish_production(made);
  }

  // A choice or a loop. True if it has written the productions itself.
  constexpr bool branch(node_index n, size_t rest, progress made) {
    const node& inner = nodes_[loop_of(n)];
    const bool is_choice = inner.kind == node_kind::choice;
    const size_t ways = is_choice                        ? analysed_.syntax.child_count(n)
                        : inner.has(flag::at_least_once) ? 1
                                                         : 2;
    if (!writes_out(n, ways, rest, made))
      return add_symbol(helper(nonterminal_role::group, n), bnf_step::symbol, n), false;
    if (made.number != 0 || nonterminals_.data[left_].role == nonterminal_role::list)
      made.variants *= ways;
    const size_t symbol_count = right_.size;
    const size_t step_count = trace_.size;
    node_index alternative = inner.child;
    for (size_t way = 0; way != ways; ++way, right_.size = symbol_count, trace_.size = step_count) {
      if (inner.has(flag::greedy) && (!is_choice || way == 1)) made.gives_way = loop_of(n);
      if (is_choice) {
        expand(then(alternative, rest), made);
        alternative = nodes_[alternative].next;
        continue;
      }
      const size_t after = nodes_[n].kind == node_kind::collect ? then_close(n, rest) : rest;
      if (way == 0)
        add_symbol(helper(nonterminal_role::list, n), bnf_step::list, n);
      else
        open_list(n);
      expand(after, made);
    }
    return true;
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  view<step_identity> identities_;
  buffer<bool> acts_;  // by node: it can run an action
  buffer<size_t> mentions_;
  buffer<symbol_index> helper_of_;
  buffer<shareable> shareable_;
  size_t shareable_by_leaf_[256] = {};  // by the symbol that a helper starts with
  buffer<word> scratch_;
  buffer<goal> goals_;
  buffer<node_index> items_;
  buffer<symbol_index> right_;
  buffer<bnf_step> trace_;
  nonterminal_index left_ = 0;
  buffer<symbol_index> symbols_;
  buffer<bnf_production> productions_;
  buffer<bnf_nonterminal> nonterminals_;
  buffer<bnf_step> steps_;
  buffer<word> first_bits_;
};

constexpr bnf make_bnf(const analysed_rules& analysed, view<step_identity> identities,
                       arena& memory) {
  return bnf_builder(analysed, identities).build(memory);
}

// FOLLOW of each nonterminal.
constexpr node_sets make_bnf_follow(const bnf& grammar, arena& memory) {
  const size_t words = grammar.words();
  buffer<word> follow(grammar.nonterminals.size * words);
  set_bit(follow.data, end_token);
  struct inclusion {
    nonterminal_index inner;
    nonterminal_index outer;
  };
  buffer<inclusion> inclusions;
  for (const bnf_production& p : grammar.productions)
    for (item_index item = p.first_item; item != p.first_item + p.length; ++item)
      if (const symbol_index s = grammar.symbols.data[item]; s >= grammar.token_count)
        if (grammar.add_first(follow.data + (s - grammar.token_count) * words, item + 1))
          inclusions.push({s - grammar.token_count, p.left});
  for (bool again = true; again;) {
    again = false;
    for (const inclusion each : inclusions)
      again =
          merge_bits(follow.data + each.inner * words, follow.data + each.outer * words, words) ||
          again;
  }
  return {memory.keep(follow), words};
}

}  // namespace razbor::detail
