// Whether an NFA matches any text that `as<T>()` can read.
#pragma once

#include <razbor/regex/nfa.hpp>
#include <string_view>

namespace razbor::detail {

struct decimal_move {
  size_t from;
  std::string_view characters;
  size_t to;
};

// States: 0 start, 1 sign, 2 digits, 3 a bare point, 4 fraction, 5 to 7 exponent, 8 to 12 inf or
// nan. An integer has only the first four moves.
inline constexpr std::string_view decimal_digits = "0123456789";
inline constexpr decimal_move decimal_moves[] = {{0, decimal_digits, 2},
                                                 {0, "+-", 1},
                                                 {1, decimal_digits, 2},
                                                 {2, decimal_digits, 2},
                                                 {0, ".", 3},
                                                 {1, ".", 3},
                                                 {2, ".", 4},
                                                 {3, decimal_digits, 4},
                                                 {4, decimal_digits, 4},
                                                 {2, "eE", 5},
                                                 {4, "eE", 5},
                                                 {5, "+-", 6},
                                                 {5, decimal_digits, 7},
                                                 {6, decimal_digits, 7},
                                                 {7, decimal_digits, 7},
                                                 {0, "iI", 8},
                                                 {1, "iI", 8},
                                                 {8, "nN", 9},
                                                 {9, "fF", 12},
                                                 {0, "nN", 10},
                                                 {1, "nN", 10},
                                                 {10, "aA", 11},
                                                 {11, "nN", 12},
                                                 {12, "iInNtTyY()", 12}};

constexpr bool matches_a_decimal(const nfa& automaton, position_index entry, bool floating) {
  struct place {
    position_index position;
    size_t state;
  };
  const view<decimal_move> moves{decimal_moves, floating ? std::size(decimal_moves) : 4};
  buffer<word> seen(automaton.positions.size);
  buffer<place> pending(1, {entry, 0});
  while (pending.size != 0) {
    const place at = pending.pop();
    for (const decimal_move& move : moves) {
      if (move.from != at.state) continue;
      word wanted[2] = {};
      for (const char c : move.characters) set_bit(wanted, static_cast<size_t>(c));
      for (size_t e = automaton.positions.data[at.position].edges; e != 0;
           e = automaton.edges.data[e].next) {
        const position_index next = automaton.edges.data[e].target;
        const nfa::stored_set& set = automaton.sets.data[automaton.positions.data[next].set];
        if (((set.low & wanted[0]) | (set.high & wanted[1])) == 0 ||
            has_bit(seen.data + next, move.to))
          continue;
        if (automaton.positions.data[next].accepts &&
            (move.to == 2 || move.to == 4 || move.to == 7 || move.to == 12))
          return true;
        set_bit(seen.data + next, move.to);
        pending.push({next, move.to});
      }
    }
  }
  return false;
}

}  // namespace razbor::detail
