// The tables of `glr`: LALR(1) tables in which every conflict is an error, so that the ordinary
// machine stops there, and beside them the actions of those cells.
#pragma once

#include <razbor/bottom_up/analysis/lr_tables.hpp>

namespace razbor::detail {

struct glr_production {
  std::uint32_t preference;
  std::uint32_t number;  // of its alternative; 0 in a helper
};

struct glr_nonterminal {
  chars rule_name;  // of a helper, the rule that holds it
  nonterminal_role role;
};

// What `glr` needs beyond LR tables.
struct fork_tables {
  view<lr_cell> actions;             // by state, and then in the order of their tokens
  view<std::uint32_t> starts;        // into `actions`: by state, and one more
  view<std::uint32_t> last_symbols;  // by state: the symbol that leads to it
  view<glr_production> productions;
  view<glr_nonterminal> nonterminals;

  // Empty unless there is a conflict.
  constexpr view<lr_cell> at(size_t state, token_index token) const {
    size_t first = starts.data[state];
    const size_t limit = starts.data[state + 1];
    for (size_t above = limit; first != above;)
      if (const size_t middle = (first + above) / 2; actions.data[middle].symbol < token)
        first = middle + 1;
      else
        above = middle;
    size_t end = first;
    while (end != limit && actions.data[end].symbol == token) ++end;
    return {actions.data + first, end - first};
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(actions, starts, last_symbols, productions, nonterminals);
  }
};

struct glr_tables {
  lr_tables plain;
  fork_tables forks;

  // The depth of a stack after `state` is put on it. As in `lr_machine`, a state that is left at
  // once adds nothing.
  constexpr std::uint32_t depth_after(size_t state, std::uint32_t below) const {
    const packed_state& row = plain.states.data[state];
    return row.reads_token || row.reduces.length == 0 ? row.depth.after(below) : below;
  }
};

constexpr fork_tables make_fork_tables(const rule_set& syntax, const bnf& grammar,
                                       const lr_automaton& automaton, const lr_actions& settled,
                                       arena& memory) {
  buffer<lr_cell> actions;
  buffer<std::uint32_t> starts;
  for (const lr_cell& each : settled.contenders) {
    while (starts.size <= each.symbol / grammar.token_count)
      starts.push(static_cast<std::uint32_t>(actions.size));
    actions.push({each.symbol % grammar.token_count, each.action});
  }
  while (starts.size <= automaton.states.size)
    starts.push(static_cast<std::uint32_t>(actions.size));
  buffer<std::uint32_t> last_symbols(automaton.states.size);
  for (lr_state_index s = 1; s != last_symbols.size; ++s)
    last_symbols.data[s] = static_cast<std::uint32_t>(
        grammar.symbols.data[automaton.kernels.data[automaton.states.data[s].first_kernel] - 1]);
  buffer<glr_production> productions;
  for (const bnf_production& p : grammar.productions)
    productions.push(
        {static_cast<std::uint32_t>(p.preference), static_cast<std::uint32_t>(p.number)});
  buffer<glr_nonterminal> nonterminals;
  for (const bnf_nonterminal& each : grammar.nonterminals)
    nonterminals.push({syntax.rules.data[each.rule].name, each.role});
  return {memory.keep(actions), memory.keep(starts), memory.keep(last_symbols),
          memory.keep(productions), memory.keep(nonterminals)};
}

// `settled` with an error in each cell that has a conflict. No empty production stays a default:
// under hidden left recursion, a wrong token could call for it again and again.
constexpr lr_actions stop_at_forks(const bnf& grammar, const lr_automaton& automaton,
                                   const node_sets& lookaheads, const lr_actions& settled,
                                   const fork_tables& forks, arena& memory) {
  buffer<lr_row> rows;
  buffer<lr_cell> cells;
  buffer<size_t> taken_in(grammar.symbol_count());
  for (lr_state_index s = 0; s != automaton.states.size; ++s) {
    lr_row row = settled.rows.data[s];
    const size_t first_cell = cells.size;
    const auto add = [&](token_index token, lr_action action) {
      if (taken_in.data[token] != s + 1) taken_in.data[token] = s + 1, cells.push({token, action});
    };
    for (size_t i = forks.starts.data[s]; i != forks.starts.data[s + 1]; ++i)
      add(forks.actions.data[i].symbol, 0);
    for (size_t i = row.first_cell; i != row.first_cell + row.cell_count; ++i)
      add(settled.cells.data[i].symbol, settled.cells.data[i].action);
    if (row.fallback != 0 && grammar.productions.data[row.fallback / 2].length == 0) {
      for (const lr_transition& t : automaton.transitions_of(s)) taken_in.data[t.symbol] = s + 1;
      size_t r = automaton.states.data[s].first_reduction;
      while (automaton.reductions.data[r] != row.fallback / 2) ++r;
      for (token_index t = next_bit(lookaheads[r], grammar.words(), 0); t != unlimited;
           t = next_bit(lookaheads[r], grammar.words(), t + 1))
        add(t, row.fallback);
      row.fallback = 0;
    }
    rows.push({first_cell, cells.size - first_cell, row.fallback});
  }
  lr_actions made{};
  made.rows = memory.keep(rows);
  made.cells = memory.keep(cells);
  return made;
}

}  // namespace razbor::detail
