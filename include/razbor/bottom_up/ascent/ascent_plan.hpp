// How an LR automaton is laid out as code.
//
// A state has a *row*, which acts on the next token, and *gotos*, which act on a nonterminal that
// has been reduced. States with equal rows share one. States and rows are the vertices of a call
// graph: those that close its cycles are functions, and the others are inlined while that stays
// small.
#pragma once

#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <razbor/grammar/call_graph.hpp>
#include <cstdint>

namespace razbor::detail {

// What a state gives its caller: the nonterminal that is reduced, plus this for each state that
// must still be left.
inline constexpr std::uint32_t one_pop = std::uint32_t{1} << 16;

constexpr std::uint32_t ascent_result(symbol_index left, size_t length) {
  return static_cast<std::uint32_t>(left + one_pop * length);
}

struct ascent_choice {
  lr_action action;
  token_index token;  // the first that has it
};

struct ascent_row {
  lr_state_index state;  // the first that has it
  size_t first_choice;
  size_t choice_count;  // without the fallback
  bool has_token_per_choice;
};

struct ascent_goto {
  symbol_index symbol;
  lr_state_index target;
  bool repeats;  // the target can give the same nonterminal again
};

struct ascent_state {
  size_t row;
  size_t first_goto;  // in an order where most results lead forwards
  size_t goto_count;
  bool goes_back;             // some result does not
  std::uint32_t only_result;  // 0 if it has several
  size_t longest_item;        // how many symbols on the stack its productions hold ...
  size_t oldest_text;         // ... and how many up to the oldest token that gives its text
};

struct ascent_plan {
  view<ascent_state> states;
  view<ascent_row> rows;
  view<ascent_choice> choices;
  view<ascent_goto> gotos;
  view<bool> inlined;      // by vertex: the states, and then the rows
  view<size_t> functions;  // the other vertices
  size_t weight;           // of all the code, in about the size of one call

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(states, rows, choices, gotos, inlined, functions);
  }
};

class ascent_planner {
 public:
  constexpr ascent_planner(const lexicon& lexical, const rule_set& syntax, const bnf& grammar,
                           const lr_automaton& automaton, const lr_tables& tables)
      : lexical_(lexical),
        grammar_(grammar),
        automaton_(automaton),
        tables_(tables),
        text_before_(grammar.symbols.size),
        row_of_base_(tables.cells.size) {
    for (const bnf_production& p : grammar.productions)
      for (size_t i = p.first_step + p.step_count; i-- != p.first_step;)
        if (const bnf_step& step = grammar.steps.data[i];
            step.kind == bnf_step::symbol &&
            syntax.nodes.data[step.node].kind == node_kind::token &&
            syntax.nodes.data[step.node].has(flag::gives_text))
          for (size_t dot = step.to; dot <= p.length; ++dot)
            text_before_.data[p.first_item + dot] = dot - step.from;
  }

  constexpr ascent_plan build(arena& memory) {
    for (lr_state_index s = 0; s != tables_.states.size; ++s) {
      states_.push({row_of(s), gotos_.size, 0, false, 0, 0, 0});
      read_kernel(s);
      order_gotos(s);
    }
    buffer<bool> inlined(states_.size + rows_.size, true);
    buffer<size_t> functions;
    const size_t weight = choose_functions(inlined, functions);
    return {memory.keep(states_),
            memory.keep(rows_),
            memory.keep(choices_),
            memory.keep(gotos_),
            memory.keep(inlined),
            memory.keep(functions),
            weight};
  }

 private:
  // Copies of a vertex may add this much, and one function may weigh this much.
  static constexpr size_t copy_allowance = 48;
  static constexpr size_t function_allowance = 240;
  // Compilers limit how deeply instantiations nest.
  static constexpr size_t inlining_depth = 32;

  constexpr size_t row_of(lr_state_index s) {
    const packed_state& state = tables_.states.data[s];
    size_t& newest = row_of_base_.data[state.token_base];
    for (size_t r = state.reads_token ? newest : 0; r != 0; r = older_row_.data[r - 1])
      if (tables_.states.data[rows_.data[r - 1].state].fallback == state.fallback) return r - 1;
    const size_t first = choices_.size;
    size_t cell_count = 0;
    const std::uint32_t* const cells = tables_.cells.data + state.token_base;
    for (token_index t = 0, count = state.reads_token ? grammar_.token_count : 0; t != count; ++t)
      if ((cells[t] & column_limit) == t + 1) {
        const lr_action action = cells[t] >> column_bits;
        ++cell_count;
        size_t known = action % 2 == 0 && action != 0 ? choices_.size : first;
        while (known != choices_.size && choices_.data[known].action != action) ++known;
        if (known == choices_.size) choices_.push({action, t});
      }
    rows_.push({s, first, choices_.size - first, cell_count == choices_.size - first});
    older_row_.push(newest);
    if (state.reads_token) newest = rows_.size;
    return rows_.size - 1;
  }

  constexpr void read_kernel(lr_state_index s) {
    ascent_state& made = states_.back();
    bool is_first = true;
    for (const item_index item : automaton_.kernel(s)) {
      const bnf_production& p = grammar_.productions.data[grammar_.production_of(item)];
      const size_t dot = item - p.first_item;
      // Accepting leaves the first state too.
      const std::uint32_t result =
          ascent_result(grammar_.token_count + p.left, dot + (p.left == 0 ? 1 : 0));
      made.only_result = is_first || made.only_result == result ? result : 0;
      if (dot > made.longest_item) made.longest_item = dot;
      if (text_before_.data[item] > made.oldest_text) made.oldest_text = text_before_.data[item];
      is_first = false;
    }
  }

  constexpr void order_gotos(lr_state_index s) {
    const size_t first = gotos_.size;
    for (const lr_transition& t : automaton_.transitions_of(s))
      if (t.symbol >= grammar_.token_count) gotos_.push({t.symbol, t.target, false});
    const size_t count = states_.back().goto_count = gotos_.size - first;
    if (count == 0) return;
    buffer<ascent_goto> found;
    found.append(gotos_.data + first, count);
    buffer<size_t> starts;
    buffer<size_t> leads_to;
    for (ascent_goto& each : found) {
      starts.push(leads_to.size);
      for (const item_index item : automaton_.kernel(each.target)) {
        const bnf_production& p = grammar_.productions.data[grammar_.production_of(item)];
        if (item != p.first_item + 1 || p.left == 0) continue;
        size_t next = 0;
        while (found.data[next].symbol != grammar_.token_count + p.left) ++next;
        if (found.data + next == &each)
          each.repeats = true;
        else
          leads_to.push(next);
      }
    }
    starts.push(leads_to.size);
    const rule_graph graph{starts.items(), leads_to.items()};
    depth_first_search search(graph);
    for (size_t i = 0; i != count; ++i)
      search.visit(i, [this](view<size_t>) { states_.back().goes_back = true; });
    for (size_t i = 0; i != count; ++i) gotos_.data[first + i] = found.data[search.finished.pop()];
  }

  // Gives the weight of all the code.
  constexpr size_t choose_functions(buffer<bool>& inlined, buffer<size_t>& functions) const {
    buffer<size_t> starts;
    buffer<size_t> callees;
    buffer<size_t> weights(inlined.size, 1);
    for (const ascent_state& state : states_) {
      starts.push(callees.size);
      callees.push(states_.size + state.row);
      for (size_t i = 0; i != state.goto_count; ++i)
        callees.push(gotos_.data[state.first_goto + i].target);
    }
    for (const ascent_row& row : rows_) {
      starts.push(callees.size);
      for (const ascent_choice& choice :
           view<ascent_choice>{choices_.data + row.first_choice, row.choice_count}) {
        const bool shifts = choice.action % 2 == 0 && choice.action != 0;
        if (shifts) callees.push(choice.action / 2);
        weights.data[starts.size - 1] +=
            shifts && !lexical_.tokens.data[choice.token].is_literal() ? 4 : 1;
      }
    }
    starts.push(callees.size);
    const rule_graph graph{starts.items(), callees.items()};
    return weigh(graph, cut_cycles(graph, inlined), weights, inlined, functions);
  }

  // Makes a function of a state on each cycle, as only a state can go over to the tables. Gives the
  // vertices that are reached, each after those that it inlines.
  constexpr buffer<size_t> cut_cycles(const rule_graph& graph, buffer<bool>& inlined) const {
    const auto cut = [&](view<size_t> cycle) {
      inlined.data[cycle.data[cycle.data[0] < states_.size ? 0 : cycle.size - 1]] = false;
    };
    depth_first_search reached(graph);
    reached.visit(0, [&](view<size_t> cycle) {
      for (const size_t vertex : cycle)
        if (!inlined.data[vertex]) return;
      cut(cycle);
    });
    // The first of these searches cuts what was missed, so the second meets no cycle.
    buffer<size_t> order;
    for (size_t pass = 0; pass != 2; ++pass) {
      depth_first_search search(graph);
      buffer<size_t> cuts;
      for (const size_t vertex : reached.finished)
        if (!inlined.data[vertex]) search.exclude(vertex), cuts.push(vertex);
      for (const size_t vertex : reached.finished) search.visit(vertex, cut);
      search.finished.append(cuts.data, cuts.size);
      order.swap(search.finished);
    }
    return order;
  }

  static constexpr size_t weigh(const rule_graph& graph, const buffer<size_t>& order,
                                buffer<size_t>& weights, buffer<bool>& inlined,
                                buffer<size_t>& functions) {
    buffer<size_t> uses(inlined.size);
    for (const size_t vertex : order)
      for (const size_t callee : graph[vertex]) ++uses.data[callee];
    buffer<size_t> depths(inlined.size);
    size_t total = 0;
    for (const size_t vertex : order) {
      size_t& weight = weights.data[vertex];
      size_t& depth = depths.data[vertex];
      for (const size_t callee : graph[vertex]) {
        weight += inlined.data[callee] ? weights.data[callee] : 1;
        if (inlined.data[callee] && depths.data[callee] >= depth) depth = depths.data[callee] + 1;
      }
      if (vertex == 0 || depth == inlining_depth || weight > function_allowance ||
          (weight > 2 && weight * (uses.data[vertex] - 1) > copy_allowance))
        inlined.data[vertex] = false;
      if (!inlined.data[vertex]) functions.push(vertex), total += weight;
    }
    return total;
  }

  const lexicon& lexical_;
  const bnf& grammar_;
  const lr_automaton& automaton_;
  const lr_tables& tables_;
  buffer<size_t> text_before_;  // by item
  buffer<size_t> row_of_base_;  // plus one, as in the next
  buffer<size_t> older_row_;
  buffer<ascent_state> states_;
  buffer<ascent_row> rows_;
  buffer<ascent_choice> choices_;
  buffer<ascent_goto> gotos_;
};

// A row as `fused_source::predict` reads it. An outcome is a choice, from 1.
template <size_t TokenCount>
struct ascent_prediction {
  std::uint16_t outcomes[TokenCount];
  word tokens[words_for(TokenCount)];
  bool has_default;
};

template <size_t TokenCount>
constexpr ascent_prediction<TokenCount> make_ascent_prediction(const lr_tables& tables,
                                                               const ascent_plan& plan,
                                                               size_t number) {
  const ascent_row& row = plan.rows.data[number];
  const packed_state& state = tables.states.data[row.state];
  const std::uint32_t* const cells = tables.cells.data + state.token_base;
  ascent_prediction<TokenCount> made{{}, {}, state.fallback != 0};
  for (token_index t = 0; t != TokenCount; ++t)
    if ((cells[t] & column_limit) == t + 1) {
      size_t i = 0;
      while (plan.choices.data[row.first_choice + i].action != cells[t] >> column_bits) ++i;
      made.outcomes[t] = static_cast<std::uint16_t>(i + 1);
      set_bit(made.tokens, t);
    }
  return made;
}

}  // namespace razbor::detail
