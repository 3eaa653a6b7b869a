// Decides what each state does on each token, and lists the conflicts.
#pragma once

#include <razbor/bottom_up/analysis/lr_automaton.hpp>
#include <razbor/bottom_up/analysis/settling.hpp>
#include <cstdint>

namespace razbor::detail {

// 0 is an error; then even numbers shift, and odd ones reduce. Reducing production 0 accepts.
using lr_action = std::uint32_t;
constexpr lr_action shift_action(lr_state_index target) {
  return static_cast<lr_action>(2 * target);
}
constexpr lr_action reduce_action(production_index p) { return static_cast<lr_action>(2 * p + 1); }

struct lr_conflict {
  lr_state_index state;
  token_index token;
  production_index reduction;
  production_index rival;  // `unlimited` for a shift
  size_t shift_reduce_count;
  size_t reduce_reduce_count;
};

struct lr_cell {
  symbol_index symbol;
  lr_action action;
};

struct lr_row {
  size_t first_cell;
  size_t cell_count;
  lr_action fallback;  // the commonest reduction stands in for errors, which show a little later
};

struct lr_actions {
  view<lr_row> rows;
  view<lr_cell> cells;          // these overrule the transitions
  view<lr_conflict> conflicts;  // one for each cell, in the states that can be reached
  size_t shift_reduce_count;    // these two as Bison counts them
  size_t reduce_reduce_count;
  size_t settled_count;
  view<lr_cell> contenders;  // for glr: each open action, under `state * token_count + token`

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(rows, cells, conflicts, contenders);
  }
};

// The first conflict of a kind that there are too many of, or else the first.
constexpr const lr_conflict& telling_conflict(const lr_actions& actions,
                                              const expected_conflicts& expected) {
  for (const lr_conflict& each : actions.conflicts)
    if ((each.shift_reduce_count != 0 && actions.shift_reduce_count > expected.shift_reduce) ||
        (each.reduce_reduce_count != 0 && actions.reduce_reduce_count > expected.reduce_reduce))
      return each;
  return actions.conflicts[0];
}

// By state: whether it can still be entered, now that precedence has overruled some shifts.
constexpr buffer<bool> find_reachable_states(const bnf& grammar, const lr_automaton& automaton,
                                             const lr_actions& actions) {
  buffer<bool> reached(automaton.states.size);
  buffer<size_t> overruled_in(grammar.symbol_count());
  buffer<lr_state_index> pending(automaton.states.size);
  reached.data[0] = true;
  for (size_t done = 0, count = 1; done != count; ++done) {
    const lr_state_index s = pending.data[done];
    const lr_row& row = actions.rows.data[s];
    for (size_t c = row.first_cell; c != row.first_cell + row.cell_count; ++c)
      if (actions.cells.data[c].action != reduce_action(0))
        overruled_in.data[actions.cells.data[c].symbol] = s + 1;
    const view<lr_transition> leaving = automaton.transitions_of(s);
    for (const lr_transition *t = leaving.data, *const end = t + leaving.size; t != end; ++t)
      if (!reached.data[t->target] && overruled_in.data[t->symbol] != s + 1)
        reached.data[t->target] = true, pending.data[count++] = t->target;
  }
  return reached;
}

// Leaves out the conflicts that cannot be reached, and counts the others into `actions`.
constexpr void count_conflicts(const bnf& grammar, const lr_automaton& automaton, bool drops_shifts,
                               buffer<lr_conflict>& conflicts, lr_actions& actions) {
  if (drops_shifts && conflicts.size != 0) {
    const buffer<bool> reachable = find_reachable_states(grammar, automaton, actions);
    size_t kept = 0;
    for (const lr_conflict& each : conflicts)
      if (reachable.data[each.state]) conflicts.data[kept++] = each;
    conflicts.size = kept;
  }
  for (const lr_conflict& each : conflicts)
    actions.shift_reduce_count += each.shift_reduce_count,
        actions.reduce_reduce_count += each.reduce_reduce_count;
}

// The rows of some states. Unless these are all, its conflicts are not yet counted.
struct lr_action_slice {
  lr_actions part;
  lr_state_index next_state;
  bool drops_shifts;  // this slice or an earlier one
  bool is_last;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(part);
  }
};

class lr_action_builder {
 public:
  constexpr lr_action_builder(const analysed_rules& analysed, const bnf& grammar,
                              const lr_automaton& automaton, const node_sets& lookaheads,
                              size_t conflict_limit)
      : grammar_(grammar),
        automaton_(automaton),
        lookaheads_(lookaheads),
        settler_(analysed, grammar),
        settles_as_yacc_(analysed.lexical.expected.is_declared),
        conflict_limit_(settles_as_yacc_ ? unlimited : conflict_limit),
        words_(grammar.words()),
        error_symbol_(analysed.lexical.error_symbol),
        shifts_(words_),
        contested_(words_),
        errors_(words_) {}

  // Goes on after `previous`, and stops early after about `allowance` steps.
  constexpr lr_action_slice build(const lr_action_slice& previous, size_t allowance,
                                  arena& memory) {
    drops_shifts_ = previous.drops_shifts;
    lr_state_index s = previous.next_state;
    for (; s != automaton_.states.size && !has_enough() && work_ < allowance; ++s, work_ += 4) {
      const lr_state& state = automaton_.states.data[s];
      if (state.reduction_count == 0)
        rows_.push({0, 0, 0});
      else if (const production_index only = automaton_.reductions.data[state.first_reduction];
               state.reduction_count == 1 && state.transition_count == 0 && only != 0)
        rows_.push({0, 0, reduce_action(only)});
      else
        decide(s);
    }
    result_.rows = memory.keep(rows_);
    result_.cells = memory.keep(cells_);
    result_.contenders = memory.keep(open_actions_);
    const bool is_last = s == automaton_.states.size || has_enough();
    if (is_last && previous.next_state == 0)
      count_conflicts(grammar_, automaton_, drops_shifts_, conflicts_, result_);
    result_.conflicts = memory.keep(conflicts_);
    return {result_, s, drops_shifts_, is_last};
  }

 private:
  constexpr word* own(size_t reduction) const { return own_.data + reduction * words_; }
  static constexpr void clear_bit(word* row, size_t bit) {
    row[bit / 64] &= ~(word{1} << bit % 64);
  }

  // Once a shift is dropped, only the whole table tells which conflicts can be reached.
  constexpr bool has_enough() const { return conflicts_.size >= conflict_limit_ && !drops_shifts_; }

  constexpr void decide(lr_state_index s) {
    const lr_state& state = automaton_.states.data[s];
    for (size_t i = 0; i != words_; ++i) shifts_.data[i] = contested_.data[i] = errors_.data[i] = 0;
    for (const lr_transition *t = automaton_.transitions.data + state.first_transition,
                             *const end = t + state.transition_count;
         t != end; ++t)
      if (t->symbol < grammar_.token_count)
        shifts_.data[t->symbol / 64] |= word{1} << t->symbol % 64;
    own_.size = 0;
    own_.append(lookaheads_[state.first_reduction], state.reduction_count * words_);
    for (size_t i = 0; i != words_; ++i) {
      word taken = shifts_.data[i];
      for (size_t r = 0; r != state.reduction_count; ++r)
        contested_.data[i] |= taken & own(r)[i], taken |= own(r)[i];
      for (word bits = contested_.data[i]; bits != 0; bits &= bits - 1)
        contest(s, 64 * i + lowest_bit(bits));
    }
    write_row(state);
    work_ += state.transition_count / 2 + (4 + 3 * state.reduction_count) * (1 + words_) +
             rows_.back().cell_count;
  }

  constexpr settlement settle(lr_state_index s, production_index p, token_index token) {
    const settlement declared = settler_.by_precedence(p, token);
    if (declared != settlement::none) return declared;
    work_ += 4 * automaton_.states.data[s].kernel_size;
    for (const item_index item : automaton_.kernel(s))
      if (settler_.takes_operator(item, token)) return settlement::shift;
    return settlement::none;
  }

  // As in Bison, each reduction in turn is weighed against the shift, while there is one.
  constexpr void contest(lr_state_index s, token_index token) {
    const lr_state& state = automaton_.states.data[s];
    const production_index* const productions = automaton_.reductions.data + state.first_reduction;
    contenders_.size = 0;
    for (size_t r = 0; r != state.reduction_count; ++r) {
      if ((own_.data[r * words_ + token / 64] >> token % 64 & 1) == 0) continue;
      size_t at = contenders_.size;
      for (contenders_.push(r);
           at != 0 && settler_.is_earlier(productions[r], productions[contenders_.data[at - 1]]);
           --at)
        contenders_.data[at] = contenders_.data[at - 1], contenders_.data[at - 1] = r;
    }
    bool shifts = has_bit(shifts_.data, token);
    size_t left = 0;
    for (size_t i = 0; i != contenders_.size; ++i) {
      const size_t r = contenders_.data[i];
      const bool has_rival = shifts || left != 0 || i + 1 != contenders_.size;
      const settlement outcome = has_rival && settler_.gives_way(productions[r], token)
                                     ? settlement::shift
                                 : shifts ? settle(s, productions[r], token)
                                          : settlement::none;
      if (outcome == settlement::none || outcome == settlement::reduce)
        contenders_.data[left++] = r;
      else
        clear_bit(own(r), token);
      if (outcome == settlement::error) set_bit(errors_.data, token);
      if (outcome == settlement::reduce || outcome == settlement::error)
        shifts = false, drops_shifts_ = true;
      if (outcome != settlement::none) ++result_.settled_count;
    }
    report(s, token, left, shifts);
    work_ += 6 + state.reduction_count + 12 * contenders_.size;
  }

  // The table then follows yacc: the shift, or else the first reduction.
  constexpr void report(lr_state_index s, token_index token, size_t count, bool shifts) {
    const lr_state& state = automaton_.states.data[s];
    const production_index* const productions = automaton_.reductions.data + state.first_reduction;
    // Yacc accepts by shifting the end, which is then no rival of any other shift of it.
    const bool accepts = count != 0 && productions[contenders_[0]] == 0;
    if (accepts && shifts && settles_as_yacc_) shifts = false, ++result_.settled_count;
    const size_t reductions = accepts && count > 1 ? count - 1 : count;
    if (count != 0 && (shifts || count > 1))
      conflicts_.push({s, token, productions[contenders_[0]],
                       shifts ? unlimited : productions[contenders_[1]],
                       shifts || accepts ? size_t{1} : 0, reductions - 1});
    if (count + shifts > 1 && !has_bit(errors_.data, token)) {
      const size_t cell = s * grammar_.token_count + token;
      if (shifts)
        open_actions_.push(
            {cell,
             shift_action(automaton_.transitions[automaton_.transition_on(s, token)].target)});
      for (size_t i = 0; i != count; ++i)
        open_actions_.push({cell, reduce_action(productions[contenders_.data[i]])});
    }
    for (size_t i = shifts || has_bit(errors_.data, token) ? 0 : 1; i < count; ++i)
      clear_bit(own(contenders_.data[i]), token);
  }

  constexpr void write_row(const lr_state& state) {
    const production_index* const productions = automaton_.reductions.data + state.first_reduction;
    size_t commonest = unlimited;
    size_t most = 0;
    // As in yacc, a state that shifts `error` must still be on the stack when the error shows.
    const bool shifts_error = error_symbol_ != 0 && has_bit(shifts_.data, error_symbol_);
    for (size_t r = 0; r != state.reduction_count && !shifts_error; ++r) {
      size_t count = 0;
      for (size_t i = 0; i != words_; ++i) count += static_cast<size_t>(std::popcount(own(r)[i]));
      if (count != 0 && productions[r] != 0 &&
          (count > most ||
           (count == most && settler_.is_earlier(productions[r], productions[commonest]))))
        most = count, commonest = r;
    }
    const size_t first_cell = cells_.size;
    for (size_t i = 0; i != words_; ++i) {
      for (word bits = errors_.data[i]; bits != 0; bits &= bits - 1)
        cells_.push({64 * i + lowest_bit(bits), 0});
      for (size_t r = 0; r != state.reduction_count; ++r)
        for (word bits = own(r)[i] & (r == commonest ? shifts_.data[i] : ~word{0}); bits != 0;
             bits &= bits - 1)
          cells_.push({64 * i + lowest_bit(bits), reduce_action(productions[r])});
    }
    rows_.push({first_cell, cells_.size - first_cell,
                commonest != unlimited ? reduce_action(productions[commonest]) : 0});
  }

  const bnf& grammar_;
  const lr_automaton& automaton_;
  const node_sets& lookaheads_;
  conflict_settler settler_;
  bool settles_as_yacc_;
  bool drops_shifts_ = false;
  size_t conflict_limit_;
  size_t words_;
  token_index error_symbol_;
  size_t work_ = 0;
  buffer<word> shifts_;
  buffer<word> contested_;
  buffer<word> errors_;
  buffer<word> own_;  // by reduction of the state: the tokens that it still has
  buffer<size_t> contenders_;
  buffer<lr_row> rows_;
  buffer<lr_cell> cells_;
  buffer<lr_conflict> conflicts_;
  buffer<lr_cell> open_actions_;
  lr_actions result_{};
};

// May stop after the state in which it has found `conflict_limit` conflicts, unless they are
// expected.
constexpr lr_actions make_lr_actions(const analysed_rules& analysed, const bnf& grammar,
                                     const lr_automaton& automaton, const node_sets& lookaheads,
                                     arena& memory, size_t conflict_limit = unlimited) {
  return lr_action_builder(analysed, grammar, automaton, lookaheads, conflict_limit)
      .build({}, unlimited, memory)
      .part;
}

constexpr lr_actions join_lr_actions(const bnf& grammar, const lr_automaton& automaton,
                                     view<lr_action_slice> slices, arena& memory) {
  lr_actions whole{};
  buffer<lr_row> rows;
  buffer<lr_cell> cells;
  buffer<lr_conflict> conflicts;
  buffer<lr_cell> contenders;
  size_t cell_count = 0;
  for (const lr_action_slice& slice : slices) cell_count += slice.part.cells.size;
  cells.reserve(cell_count);
  for (const lr_action_slice& slice : slices) {
    for (const lr_row& row : slice.part.rows)
      rows.push({cells.size + row.first_cell, row.cell_count, row.fallback});
    cells.append(slice.part.cells.data, slice.part.cells.size);
    conflicts.append(slice.part.conflicts.data, slice.part.conflicts.size);
    contenders.append(slice.part.contenders.data, slice.part.contenders.size);
    whole.settled_count += slice.part.settled_count;
  }
  whole.rows = memory.keep(rows);
  whole.cells = memory.keep(cells);
  whole.contenders = memory.keep(contenders);
  count_conflicts(grammar, automaton, slices[slices.size - 1].drops_shifts, conflicts, whole);
  whole.conflicts = memory.keep(conflicts);
  return whole;
}

}  // namespace razbor::detail
