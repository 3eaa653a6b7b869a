// The textbook transformations. Each keeps the language and drops the actions. A refusal is the
// `fault` of the model that it gives.
#pragma once

#include <razbor/grammar/pruning.hpp>
#include <razbor/grammar/well_formed.hpp>

namespace razbor {

/// The first three keep the form of what stays. The others give BNF, and refuse a grammar that
/// means more than its productions.
enum class transformation : unsigned char {
  remove_unproductive,    ///< rules that derive no sentence, and whatever needs them
  remove_unreachable,     ///< rules that the start rule never uses
  remove_useless,         ///< those two, in that order
  remove_empty_rules,     ///< only a start rule that nothing uses may stay nullable
  remove_unit_rules,      ///< `A = B`
  remove_left_recursion,  ///< direct, indirect and hidden
  left_factor,            ///< no two alternatives of a rule start with the same symbol
  to_bnf,                 ///< keeps an LL(1) grammar LL(1)
};

namespace detail {

constexpr model finish_plain(const plain_grammar& g, const model& source, arena& memory) {
  if (!g.overgrown()) return g.to_model();
  return refused_model(source, compose(memory, "this transformation passes its limit of ",
                                       plain_grammar::growth_limit(), " symbols and productions"));
}

constexpr model to_bnf(const model& source, arena& memory) {
  return finish_plain(plain_grammar(source, memory), source, memory);
}

// A rule can lose all its alternatives, and then has to go.
constexpr model finish_pruned(const plain_grammar& g, const model& source, arena& memory) {
  return prune(finish_plain(g, source, memory), pruned_rules::unproductive, memory);
}

// Every way to leave nullable symbols out of `side`: up to 2^k for k of them.
constexpr buffer<right_side> ways_to_shorten(plain_grammar& g, right_side side,
                                             const buffer<bool>& nullable) {
  buffer<right_side> ways(1);
  for (size_t done = 0, i = 0; done != side.length && !g.overgrown(); done = i) {
    while (i != side.length && !nullable.data[g[side][i]]) ++i;
    const right_side fixed{side.first + done, i - done};
    const right_side whole{fixed.first, i != side.length ? ++i - done : fixed.length};
    buffer<right_side> longer;
    for (const right_side way : ways) {
      longer.push(g.join(way, whole));
      if (whole.length != fixed.length) longer.push(g.join(way, fixed));
    }
    if (longer.size > 2) g.remove_repeats(longer);
    ways.swap(longer);
  }
  return ways;
}

// This and the next three need a model in BNF.
constexpr model remove_empty_rules(const model& source, arena& memory) {
  plain_grammar g(source, memory);
  const call_graph graph = make_call_graph(source.syntax, memory);
  const first_sets first = make_first_sets(source.syntax, graph, memory);
  buffer<bool> nullable(g.token_count);
  for (const rule_definition& rule : source.syntax.rules) nullable.push(first.nullable(rule.root));
  const bool has_empty_sentence = nullable.data[g.token_count];
  const bool needs_new_start = has_empty_sentence && graph.callers[0].size != 0;
  for (rule_index r = 0; r != g.rules.size; ++r) {
    buffer<right_side> sides;
    for (const right_side side : g.alternatives(r))
      for (const right_side way : ways_to_shorten(g, side, nullable))
        if (way.length > 1 || (way.length == 1 && g.leading_rule(way) != r)) sides.push(way);
    g.remove_repeats(sides);
    if (r == 0 && has_empty_sentence && !needs_new_start) sides.push({});
    g.define(r, sides);
  }
  if (needs_new_start) {
    buffer<right_side> sides(2);
    sides.data[0] = g.call(0);
    g.define(g.start = g.add_rule(0), sides);
  }
  return finish_pruned(g, source, memory);
}

// Grows at most to rules times productions.
constexpr model remove_unit_rules(const model& source, arena& memory) {
  plain_grammar g(source, memory);
  buffer<rule_index> reached_from(g.rules.size, unlimited);
  for (rule_index r = 0; r != g.rules.size && !g.overgrown(); ++r) {
    buffer<right_side> sides;
    buffer<rule_index> reached(1, r);
    reached_from.data[r] = r;
    for (size_t i = 0; i != reached.size; ++i)
      for (const right_side side : g.alternatives(reached.data[i]))
        if (const rule_index unit = g.leading_rule(side); side.length != 1 || unit == unlimited)
          sides.push(side);
        else if (g.count_step(), reached_from.data[unit] != r)
          reached_from.data[unit] = r, reached.push(unit);
    g.remove_repeats(sides);
    g.define(r, sides);
  }
  return finish_pruned(g, source, memory);
}

// Grows at most by one rule and one production for each production.
constexpr model left_factor(const model& source, arena& memory) {
  plain_grammar g(source, memory);
  for (rule_index r = 0; r != g.rules.size && !g.overgrown(); ++r) {
    buffer<right_side> sides;
    sides.append(g.alternatives(r).data, g.alternatives(r).size);
    g.remove_repeats(sides);
    const auto head = [&](size_t i) { return sides[i].length != 0 ? g[sides[i]][0] : 0; };
    hash_index by_head;  // filled from the last, so that its chains run from the first
    for (size_t i = sides.size; i-- != 0;) by_head.add(head(i));
    buffer<bool> done(sides.size);
    buffer<right_side> factored;
    for (size_t i = 0; i != sides.size; ++i) {
      if (done.data[i]) continue;
      buffer<right_side> group;
      right_side shared = sides[i];
      for (size_t link = sides.size - 1 - i; link != unlimited; link = by_head.next(link))
        if (const size_t other = sides.size - 1 - link; head(other) == head(i)) {
          done.data[other] = true;
          group.push(sides[other]);
          shared.length = g.common_length(shared, sides[other]);
        }
      if (group.size > 1) {
        for (right_side& side : group) side = side.from(shared.length);
        const rule_index rest = g.add_rule(r);
        g.define(rest, group);
        shared = g.join(shared, g.call(rest));
      }
      factored.push(shared);
    }
    g.define(r, factored);
  }
  return finish_plain(g, source, memory);
}

// For each rule, a number that it shares with the rules that are left-recursive with it. Empty if
// there is no left recursion.
constexpr buffer<size_t> left_recursive_groups(const model& source, arena& memory) {
  const call_graph graph = make_call_graph(source.syntax, memory);
  const first_sets first = make_first_sets(source.syntax, graph, memory);
  const rule_graph calls = left_calls({source.lexical, source.syntax, graph, first, {}}, memory);
  bool has_cycle = false;
  const auto note = [&](view<rule_index>) { has_cycle = true; };
  depth_first_search forwards(calls);
  for (rule_index r = 0; r != calls.size(); ++r) forwards.visit(r, note);
  if (!has_cycle) return {};
  // Kosaraju's second pass.
  const rule_graph callers = reversed(calls, memory);
  depth_first_search backwards(callers);
  buffer<size_t> groups(calls.size());
  while (forwards.finished.size != 0) {
    backwards.visit(forwards.finished.pop(), note);
    while (backwards.finished.size != 0)
      groups.data[backwards.finished.pop()] = forwards.finished.size;
  }
  return groups;
}

// `A = A x | y` becomes `A = y A'` and `A' = x A' | empty`.
constexpr void define_without_direct_recursion(plain_grammar& g, rule_index r,
                                               const buffer<right_side>& sides) {
  buffer<right_side> seeds;
  buffer<right_side> tails;
  for (const right_side side : sides)
    if (g.leading_rule(side) != r)
      seeds.push(side);
    else if (side.length > 1)
      tails.push(side.from(1));
  if (tails.size != 0 && seeds.size != 0) {
    const rule_index rest = g.add_rule(r);
    for (right_side& side : seeds) side = g.join(side, g.call(rest));
    for (right_side& side : tails) side = g.join(side, g.call(rest));
    tails.push({});
    g.define(rest, tails);
  }
  g.define(r, seeds);
}

// Paull's method, in the order of definition and only within a group. Can grow exponentially.
constexpr model substitute_left_calls(const model& source, const buffer<size_t>& groups,
                                      arena& memory) {
  plain_grammar g(source, memory);
  for (rule_index r = 0; r != groups.size && !g.overgrown(); ++r) {
    buffer<right_side> sides;
    sides.append(g.alternatives(r).data, g.alternatives(r).size);
    for (rule_index from = 0; !g.overgrown();) {
      rule_index earliest = r;
      for (const right_side side : sides)
        if (const rule_index head = g.leading_rule(side);
            head >= from && head < earliest && groups.data[head] == groups.data[r])
          earliest = head;
      if (earliest == r) break;
      buffer<right_side> replaced;
      for (const right_side side : sides)
        if (g.leading_rule(side) != earliest)
          replaced.push(side);
        else if (!g.overgrown())
          for (const right_side head : g.alternatives(earliest))
            replaced.push(g.join(head, side.from(1)));
      g.remove_repeats(replaced);
      sides.swap(replaced);
      from = earliest + 1;
    }
    define_without_direct_recursion(g, r, sides);
  }
  return finish_pruned(g, source, memory);
}

// Paull's method is sure to work only without empty rules and cycles. Removing those disfigures a
// grammar, so each is done only if the method has failed without it.
constexpr model remove_left_recursion(model source, arena& memory) {
  for (size_t attempt = 0;; ++attempt) {
    const buffer<size_t> groups = left_recursive_groups(source, memory);
    if (groups.size == 0) return source;
    const model made = substitute_left_calls(source, groups, memory);
    if (attempt == 2 || made.fault.size != 0 || left_recursive_groups(made, memory).size == 0)
      return made;
    source = attempt == 0 ? remove_empty_rules(source, memory) : remove_unit_rules(source, memory);
    if (source.fault.size != 0) return source;
  }
}

// The result refers to the tables of `source`.
constexpr model transform_model(const model& source, transformation step, arena& memory) {
  using enum transformation;
  if (source.fault.size != 0) return source;
  const chars construct = find_construct(
      source,
      step <= remove_useless ? beyond_productions::hand_written : beyond_productions::settlements,
      memory);
  if (construct.size != 0)
    return refused_model(
        source, compose(memory, construct,
                        ", which is not context-free; this transformation would lose its meaning"));
  if (step == remove_unreachable) return prune(source, pruned_rules::unreachable, memory);
  if (step <= remove_useless) {
    const model productive = prune(source, pruned_rules::unproductive, memory);
    return step == remove_useless ? prune(productive, pruned_rules::unreachable, memory)
                                  : productive;
  }
  const model plain = detail::to_bnf(source, memory);
  if (step == to_bnf || plain.fault.size != 0) return plain;
  if (step == remove_empty_rules) return detail::remove_empty_rules(plain, memory);
  if (step == remove_unit_rules) return detail::remove_unit_rules(plain, memory);
  if (step == left_factor) return detail::left_factor(plain, memory);
  return detail::remove_left_recursion(plain, memory);
}

}  // namespace detail
}  // namespace razbor
