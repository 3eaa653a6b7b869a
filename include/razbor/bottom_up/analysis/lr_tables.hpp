// LR tables as the parser reads them. Equal rows are shared, and the others are laid into one array
// so that the cells of one fill the gaps of another; each cell says which column it belongs to.
#pragma once

#include <razbor/bottom_up/analysis/lr_actions.hpp>
#include <razbor/bottom_up/analysis/lr_nesting.hpp>
#include <razbor/support/config.hpp>

namespace razbor::detail {

inline constexpr unsigned column_bits = 13;
inline constexpr size_t column_limit = (size_t{1} << column_bits) - 1;
// Of states and of productions, which share the rest of a cell.
inline constexpr size_t lr_count_limit = size_t{1} << (31 - column_bits);

struct packed_production {
  std::uint16_t left;  // as a symbol
  std::uint16_t length;
};

struct packed_state {
  std::uint32_t token_base;
  std::uint32_t goto_base;
  lr_action fallback;
  bool reads_token;  // else it always reduces
  depth_step depth;
  packed_production reduces;  // by `fallback`; here too, as the parser waits for each look-up

  // A state that only reduces what is on the stack never stays there.
  constexpr bool is_pushed() const { return reads_token || reduces.length == 0; }
};

struct lr_tables {
  view<packed_state> states;
  view<packed_production> productions;
  view<std::uint32_t> cells;  // the action, then the column plus one
  view<token_label> labels;
  bool shifts_end;

  RAZBOR_INLINE constexpr lr_action action(size_t state, token_index token) const {
    const std::uint32_t cell = cells.data[states.data[state].token_base + token];
    return (cell & column_limit) == token + 1 ? cell >> column_bits : states.data[state].fallback;
  }

  // The transition must exist.
  RAZBOR_INLINE constexpr std::uint32_t go(size_t state, symbol_index nonterminal) const {
    return go_from(states.data[state].goto_base, nonterminal);
  }
  RAZBOR_INLINE constexpr std::uint32_t go_from(size_t goto_base, symbol_index nonterminal) const {
    return cells.data[goto_base + nonterminal] >> (column_bits + 1);
  }

  constexpr bool can_go(size_t state, symbol_index nonterminal) const {
    return (cells.data[states.data[state].goto_base + nonterminal] & column_limit) ==
           nonterminal + 1;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(states, productions, cells, labels);
  }
};

class row_packer {
 public:
  constexpr explicit row_packer(size_t width) : width_(width), heads_(509) {
    grow(1);
    base_used_.data[0] = true;  // for empty rows
  }

  // Gives the base of a row whose cells are already encoded.
  constexpr std::uint32_t place(view<std::uint32_t> row, size_t hash) {
    if (row.size == 0) return 0;
    size_t& head = heads_.data[hash % heads_.size];
    for (size_t r = head; r != 0; r = placed_.data[r - 1].next)
      if (const placed_row& known = placed_.data[r - 1];
          known.hash == hash && known.size == row.size && holds(known.base, row))
        return known.base;
    const size_t column = (row.data[0] & column_limit) - 1;
    // A short row is tried in the oldest gaps, and a long one only near the end.
    if (gap_ + width_ < end_ / 2) gap_ = end_ / 2;
    while (gap_ != end_ && cells.data[gap_] != 0) ++gap_;
    size_t base = gap_ > column ? gap_ - column : 1;
    grow(end_ + width_);
    for (size_t tries = row.size <= 2 ? 12 : 0; tries != 0 && !fits(base, row); --tries) ++base;
    if (!fits(base, row)) {
      gap_ += row.size <= 2 && gap_ != end_ ? 1 : 0;
      base = end_ > column + 24 ? end_ - column - 24 : 1;
      while (!fits(base, row)) base += row.size <= 4 ? 1 : 5;
    }
    for (const std::uint32_t *cell = row.data, *const end = cell + row.size; cell != end; ++cell) {
      const size_t at = base + (*cell & column_limit) - 1;
      cells.data[at] = *cell, end_ = at >= end_ ? at + 1 : end_;
    }
    base_used_.data[base] = true;
    last_base_ = base > last_base_ ? base : last_base_;
    placed_.push({hash, row.size, static_cast<std::uint32_t>(base), head});
    head = placed_.size;
    return static_cast<std::uint32_t>(base);
  }

  // Leaves room for any column after the last base.
  constexpr void finish() { cells.size = last_base_ + width_; }

  constexpr size_t work() const { return end_ / 2 + tried_; }

  buffer<std::uint32_t> cells;

 private:
  struct placed_row {
    size_t hash;
    size_t size;
    std::uint32_t base;
    size_t next;
  };

  constexpr void grow(size_t last_base) {
    if (last_base + width_ + 8 <= cells.size) return;
    buffer<std::uint32_t> larger(2 * (last_base + width_) + 16);
    buffer<bool> bases(larger.size);
    for (size_t i = 0; i != end_; ++i) larger.data[i] = cells.data[i];
    for (const placed_row& row : placed_) bases.data[row.base] = true;
    cells.swap(larger);
    base_used_.swap(bases);
  }

  constexpr bool holds(size_t base, view<std::uint32_t> row) const {
    for (const std::uint32_t *cell = row.data, *const end = cell + row.size; cell != end; ++cell)
      if (cells.data[base + (*cell & column_limit) - 1] != *cell) return false;
    return true;
  }

  constexpr bool fits(size_t base, view<std::uint32_t> row) {
    const std::uint32_t *cell = row.data, *const end = cell + row.size;
    while (cell != end && cells.data[base + (*cell & column_limit) - 1] == 0) ++cell;
    tried_ += 1 + static_cast<size_t>(cell - row.data) / 6;
    return cell == end && !base_used_.data[base];
  }

  size_t width_;
  buffer<size_t> heads_;
  buffer<placed_row> placed_;
  buffer<bool> base_used_;
  size_t end_ = 0;
  size_t gap_ = 0;
  size_t tried_ = 0;
  size_t last_base_ = 0;
};

// The tables of the states from some state on, packed by themselves.
struct lr_table_slice {
  lr_tables part;
  lr_state_index next_state;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(part);
  }
};

// Starts at state `s`, and stops early after about `allowance` cells.
constexpr lr_table_slice make_lr_table_slice(const lexicon& lexical, const bnf& grammar,
                                             const lr_automaton& automaton,
                                             const lr_actions& actions, const state_depths& depths,
                                             lr_state_index s, size_t allowance, arena& memory) {
  row_packer packer(grammar.symbol_count());
  buffer<packed_production> productions;
  for (const bnf_production& p : grammar.productions)
    productions.push({static_cast<std::uint16_t>(grammar.token_count + p.left),
                      static_cast<std::uint16_t>(p.length)});
  buffer<packed_state> states;
  buffer<size_t> overruled_in(grammar.token_count);
  buffer<std::uint32_t> tokens(grammar.token_count);
  buffer<std::uint32_t> gotos(grammar.nonterminals.size);
  for (size_t work = 0; s != automaton.states.size && work + packer.work() < allowance; ++s) {
    const lr_row& row = actions.rows.data[s];
    size_t token_hash = 0;
    size_t goto_hash = 0;
    tokens.size = gotos.size = 0;
    for (const lr_cell *cell = actions.cells.data + row.first_cell, *const end =
                                                                        cell + row.cell_count;
         cell != end; ++cell) {
      overruled_in.data[cell->symbol] = s + 1;
      if (cell->action != row.fallback)
        token_hash += tokens.data[tokens.size++] =
            static_cast<std::uint32_t>(cell->action << column_bits | (cell->symbol + 1));
    }
    const lr_state& state = automaton.states.data[s];
    for (const lr_transition *t = automaton.transitions.data + state.first_transition,
                             *const end = t + state.transition_count;
         t != end; ++t) {
      const auto cell = static_cast<std::uint32_t>(2 * t->target << column_bits | (t->symbol + 1));
      if (t->symbol >= grammar.token_count)
        goto_hash += gotos.data[gotos.size++] = cell;
      else if (overruled_in.data[t->symbol] != s + 1)
        token_hash += tokens.data[tokens.size++] = cell;
    }
    states.push({packer.place(tokens.items(), token_hash), packer.place(gotos.items(), goto_hash),
                 row.fallback, tokens.size != 0 || row.fallback == 0, depths.steps.data[s],
                 productions.data[row.fallback / 2]});
    work += 6 + row.cell_count + state.transition_count;
  }
  packer.finish();
  return {{memory.keep(states), memory.keep(productions), memory.keep(packer.cells), lexical.labels,
           lexical.reads_end},
          s};
}

constexpr lr_tables make_lr_tables(const lexicon& lexical, const bnf& grammar,
                                   const lr_automaton& automaton, const lr_actions& actions,
                                   const state_depths& depths, arena& memory) {
  return make_lr_table_slice(lexical, grammar, automaton, actions, depths, 0, unlimited, memory)
      .part;
}

constexpr size_t cell_count(view<lr_table_slice> slices) {
  size_t count = 0;
  for (const lr_table_slice& slice : slices) count += slice.part.cells.size;
  return count;
}

constexpr lr_tables join_lr_tables(view<lr_table_slice> slices, arena& memory) {
  lr_tables whole = slices[0].part;
  buffer<packed_state> states;
  buffer<std::uint32_t> cells;
  cells.reserve(cell_count(slices));
  for (const lr_table_slice& slice : slices) {
    for (packed_state state : slice.part.states) {
      state.token_base += static_cast<std::uint32_t>(cells.size);
      state.goto_base += static_cast<std::uint32_t>(cells.size);
      states.push(state);
    }
    cells.append(slice.part.cells.data, slice.part.cells.size);
  }
  whole.states = memory.keep(states);
  whole.cells = memory.keep(cells);
  return whole;
}

}  // namespace razbor::detail
