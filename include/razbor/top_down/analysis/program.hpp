// What the top-down machine runs: an LL(1) table, and right-hand sides as instructions.
#pragma once

#include <razbor/grammar/model.hpp>
#include <razbor/support/bits.hpp>
#include <cstdint>

namespace razbor::detail {

enum class opcode : std::uint8_t {
  token,         // reads the token `operand`
  token_text,    // the same, and pushes its text
  predict,       // goes where row `operand` says
  turn,          // goes to `second` unless row `operand` gives a level above the rule's
  jump,          // to `operand`
  call,          // the code at `operand`, for operators above level `second`
  call_nested,   // the same, one level deeper
  tail_call,     // goes on at `operand`, in place of the current rule
  leave,         //
  forbid,        // fails if row `operand` gives the level `second`, the tightest for a lookahead
  fail,          //
  finish,        // at the end of the input, or with `operand` anywhere
  hand_written,  // runs function `operand`, whose rules start at the calls from `second` on
  mark,          // pushes the position; `operand` if the input from there on is needed
  mark_rule,     // pushes the position at which the rule began
  unmark,        //
  effect,        // runs value step `operand`
  record,        // adds `operand` to the log from which a tree is built
  attempt,       // until the commit, a failure goes on from here at `operand`; `second` is its sort
  commit,        //
  rewind,        // commits, but goes back in the input
  memo_begin,    //
  recall,        // if unit `operand` has run here before, repeats that and goes to `second`
  remember,      // stores the outcome of every recall since memo_begin
  // The rest are for a steered reader. A place is an offset into `sets`; see grammar/places.hpp.
  direct,        // the next token is one of those at the place `operand`
  enter_scope,   // of the place `operand`; with `second`, in place of the current one
  leave_scope,   //
  begin_count,   // of node `operand`, which with `second` can run within an attempt
  end_count,     // the same
  begin_turns,   //
  next_turn,     // enters the scope `second`, or the next for the last turn; or goes to `operand`
  take_bytes,    // as the token `operand`; with `second`, pushes their text
  open_window,   //
  close_window,  //
};

enum class attempt_sort : std::uint8_t {
  plain,
  muted,  // what it fails to find was not expected
  idle,   // outside other attempts, recursive descent does not make it
};

struct instruction {
  opcode op;
  std::uint32_t operand;
  std::uint32_t second;
};

struct table_option {
  std::uint32_t tokens;  // offset into `sets`
  std::uint32_t outcome;
};

struct table_row {
  std::uint32_t first_option;
  std::uint32_t option_count;
  std::uint32_t fallback;
};

// The entries of a tree log. All but a token have their production times `logged_sorts` added.
inline constexpr size_t logged_token = 0;  // then its kind and two offsets
inline constexpr size_t logged_start = 1;
inline constexpr size_t logged_recursion = 2;  // a start that takes in the node before it
inline constexpr size_t logged_reduction = 3;
inline constexpr size_t logged_sorts = 4;

struct effect_site {
  node_index node;
  bool closes;  // the second effect of a collect or an inherit
};

struct program {
  view<instruction> code;
  view<table_row> rows;
  view<table_option> options;
  view<word> sets;
  view<token_label> labels;

  // Address 0 fails and address 1 starts the parse.
  static constexpr std::uint32_t failure = 0;
  static constexpr std::uint32_t entry = 1;

  constexpr const word* set_of(const table_option& option) const {
    return sets.data + option.tokens;
  }
  constexpr view<table_option> options_of(size_t row) const {
    return {options.data + rows.data[row].first_option, rows.data[row].option_count};
  }

  constexpr std::uint32_t look_up(size_t row, token_index token) const {
    for (const table_option& option : options_of(row))
      if (has_bit(set_of(option), token)) return option.outcome;
    return rows.data[row].fallback;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(code, rows, options, sets, labels);
  }
};

struct compiled_program {
  program runnable;
  view<effect_site> effects;
  view<node_index> hand_written;
  bool forbids;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(runnable, effects, hand_written);
  }
};

// The table of a program with a cell for every row and token.
struct dense_table {
  view<std::uint16_t> cells;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(cells);
  }
};

constexpr dense_table make_dense_table(const program& source, arena& memory) {
  const size_t width = source.labels.size;
  buffer<std::uint16_t> cells(source.rows.size * width);
  for (size_t row = 0; row != source.rows.size; ++row)
    if (const auto fallback = static_cast<std::uint16_t>(source.rows.data[row].fallback))
      for (std::uint16_t *cell = cells.data + row * width, *const end = cell + width; cell != end;)
        *cell++ = fallback;
  for (size_t row = 0; row != source.rows.size; ++row)
    for (const table_option& option : source.options_of(row))
      for (size_t i = 0; i != words_for(width); ++i)
        for (word bits = source.sets.data[option.tokens + i]; bits != 0; bits &= bits - 1)
          cells.data[row * width + 64 * i + lowest_bit(bits)] =
              static_cast<std::uint16_t>(option.outcome);
  return {memory.keep(cells)};
}

}  // namespace razbor::detail
