// Pushdown automata: their text form, the one that a grammar has, and a simulator.
#pragma once

#include <razbor/grammar/transformations.hpp>
#include <razbor/questions/refusal.hpp>
#include <razbor/questions/words.hpp>
#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace razbor {

/// In `state`, with `top` on the stack, reads `input` and replaces `top`.
struct pushdown_move {
  std::string state;
  std::string input;  ///< empty to read nothing
  std::string top;
  std::string next_state;
  std::vector<std::string> replacement;  ///< the new top first

  friend bool operator==(const pushdown_move&, const pushdown_move&) = default;
};

/// It may be nondeterministic. It accepts by final state, or by empty stack if it has no final
/// state.
struct pushdown_automaton {
  std::string start_state;
  std::string start_symbol;
  std::vector<std::string> final_states;
  std::vector<pushdown_move> moves;

  friend bool operator==(const pushdown_automaton&, const pushdown_automaton&) = default;
};

struct pushdown_run {
  enum outcome_type { rejected, accepted, undecided };
  outcome_type outcome = rejected;
  /// If accepted: a shortest run, as places in the automaton's `moves`.
  std::vector<std::size_t> moves;
};

/// Reads the lines `start STATE SYMBOL`, `final STATE...` and
/// `STATE INPUT TOP -> STATE SYMBOL...`, with `ε` or `empty` for nothing.
inline result<pushdown_automaton> read_pushdown_automaton(std::string_view text) {
  using namespace detail;
  const result<std::vector<word_line>> lines = read_word_lines(text);
  if (!lines) return result<pushdown_automaton>(lines.error());
  const auto fail = [&](size_t offset, std::string_view note) {
    return result<pushdown_automaton>(error_at(text, offset, note));
  };
  pushdown_automaton made;
  bool has_start = false;
  for (const word_line& line : lines.value()) {
    const auto words_from = [&](size_t place, std::vector<std::string>& into) {
      for (; place != line.size(); ++place)
        if (!line[place].is_epsilon()) into.push_back(line[place].text);
    };
    if (line[0].is("start")) {
      if (has_start || line.size() != 3)
        return fail(line[0].offset, "expected one line `start STATE SYMBOL`");
      has_start = true, made.start_state = line[1].text, made.start_symbol = line[2].text;
    } else if (line[0].is("final")) {
      words_from(1, made.final_states);
    } else if (line.size() < 5 || !line[3].is("->")) {
      return fail(line[0].offset, "expected `STATE INPUT TOP -> STATE SYMBOL...`");
    } else if (line[2].is_epsilon()) {
      return fail(line[2].offset, "a move must take one symbol off the stack");
    } else {
      made.moves.push_back(
          {line[0].text, line[1].is_epsilon() ? "" : line[1].text, line[2].text, line[4].text, {}});
      words_from(5, made.moves.back().replacement);
    }
  }
  if (!has_start) return fail(text.size(), "expected a line `start STATE SYMBOL`");
  return {std::in_place, std::move(made)};
}

/// What `read_pushdown_automaton` reads.
inline std::string to_text(const pushdown_automaton& automaton) {
  using detail::written_word;
  std::string text = "start " + written_word(automaton.start_state);
  text += " " + written_word(automaton.start_symbol);
  if (!automaton.final_states.empty()) text += "\nfinal";
  for (const std::string& state : automaton.final_states) text += " " + written_word(state);
  for (const pushdown_move& move : automaton.moves) {
    text += "\n" + written_word(move.state) + " " + written_word(move.input) + " " +
            written_word(move.top) + " -> " + written_word(move.next_state);
    for (const std::string& symbol : move.replacement) text += " " + written_word(symbol);
  }
  return text + "\n";
}

/// The automaton of one state that makes leftmost derivations, and accepts by empty stack. Its
/// input symbols are the names of tokens; a name that is taken gets a prime.
inline result<pushdown_automaton> to_pushdown_automaton(const any_grammar& grammar) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (const std::string fault = productions_fault(analysed); !fault.empty())
    return refused<pushdown_automaton>(fault);
  detail::arena memory;
  const plain_grammar plain(analysed.written(), memory);
  if (plain.overgrown())
    return refused<pushdown_automaton>(finish_plain(plain, analysed.written(), memory).fault);
  std::vector<std::string> names(plain.token_count + plain.rules.size);
  std::vector<bool> is_used(names.size());
  for (const symbol_index s : plain.symbols) is_used[s] = true;
  std::set<std::string> taken;
  for (symbol_index s = 0; s != names.size(); ++s) {
    if (s < plain.token_count && !is_used[s]) continue;
    names[s] = to_string_view(s < plain.token_count ? analysed.written().lexical.labels[s].name
                                                    : plain.rules[s - plain.token_count].name);
    while (!taken.insert(names[s]).second) names[s] += '\'';
  }
  pushdown_automaton made{"q", names[plain.token_count], {}, {}};
  for (rule_index r = 0; r != plain.rules.size; ++r)
    for (const right_side side : plain.alternatives(r)) {
      made.moves.push_back({"q", "", names[plain.token_count + r], "q", {}});
      for (const symbol_index s : plain[side]) made.moves.back().replacement.push_back(names[s]);
    }
  for (token_index t = 0; t != plain.token_count; ++t)
    if (is_used[t]) made.moves.push_back({"q", names[t], names[t], "q", {}});
  return {std::in_place, std::move(made)};
}

namespace detail {

// Breadth first over configurations. Equal stacks are one chain of cells, so that a configuration
// is three numbers.
class pushdown_simulator {
 public:
  pushdown_simulator(const pushdown_automaton& automaton, const std::vector<std::string>& input)
      : automaton_(automaton), input_(input) {
    for (size_t m = 0; m != automaton.moves.size(); ++m)
      moves_[{number(automaton.moves[m].state), number(automaton.moves[m].top)}].push_back(m);
    find_erasable_symbols();
  }

  pushdown_run run(size_t max_steps) {
    std::set<size_t> final_states;
    for (const std::string& state : automaton_.final_states) final_states.insert(number(state));
    reach({number(automaton_.start_state), 0, push(automaton_.start_symbol, 0)}, 0, 0);
    for (size_t i = 0, steps = 0; i != reached_.size(); ++i) {
      const auto [state, read, stack] = reached_[i].where;
      if (read == input_.size() &&
          (final_states.empty() ? stack == 0 : final_states.contains(state)))
        return {pushdown_run::accepted, moves_to(i)};
      if (stack == 0) continue;
      for (const size_t m : moves_[{state, cells_[stack].symbol}]) {
        const pushdown_move& move = automaton_.moves[m];
        if ((steps += 1 + move.replacement.size()) > max_steps)
          return {pushdown_run::undecided, {}};
        if (!move.input.empty() && (read == input_.size() || input_[read] != move.input)) continue;
        size_t after = cells_[stack].below;
        for (size_t k = move.replacement.size(); k-- != 0;)
          after = push(move.replacement[k], after);
        const size_t now_read = read + (move.input.empty() ? 0 : 1);
        if (!final_states.empty() || cells_[after].cost <= input_.size() - now_read)
          reach({number(move.next_state), now_read, after}, i, m);
      }
    }
    return {};
  }

 private:
  using configuration = std::array<size_t, 3>;  // the state, how much is read, and the stack
  struct arrival {
    configuration where;
    size_t from;
    size_t move;
  };
  struct cell {
    size_t symbol;
    size_t below;
    size_t cost;  // emptying the stack from here takes at least this much input
  };

  size_t number(std::string_view name) {
    return numbers_.emplace(name, numbers_.size()).first->second;
  }

  // Knowing which symbols cannot go without input makes the search end on left recursion.
  void find_erasable_symbols() {
    std::map<std::string_view, std::vector<size_t>> users;
    std::vector<size_t> obstacles;
    std::vector<size_t> ready;
    for (const pushdown_move& move : automaton_.moves) {
      for (const std::string& symbol : move.replacement) users[symbol].push_back(obstacles.size());
      obstacles.push_back(move.replacement.size() + (move.input.empty() ? 0 : 1));
      if (obstacles.back() == 0) ready.push_back(obstacles.size() - 1);
    }
    for (size_t i = 0; i != ready.size(); ++i)
      if (const std::string& top = automaton_.moves[ready[i]].top; erasable_.insert(top).second)
        for (const size_t m : users[top])
          if (--obstacles[m] == 0) ready.push_back(m);
  }

  size_t push(std::string_view symbol, size_t below) {
    const auto [place, is_new] = stacks_.try_emplace({number(symbol), below}, cells_.size());
    if (is_new)
      cells_.push_back(
          {place->first.first, below, cells_[below].cost + (erasable_.contains(symbol) ? 0 : 1)});
    return place->second;
  }

  void reach(const configuration& where, size_t from, size_t move) {
    if (seen_.insert(where).second) reached_.push_back({where, from, move});
  }

  std::vector<size_t> moves_to(size_t last) const {
    std::vector<size_t> moves;
    for (; last != 0; last = reached_[last].from) moves.push_back(reached_[last].move);
    std::reverse(moves.begin(), moves.end());
    return moves;
  }

  const pushdown_automaton& automaton_;
  const std::vector<std::string>& input_;
  std::map<std::string_view, size_t> numbers_;
  std::map<std::pair<size_t, size_t>, std::vector<size_t>> moves_;  // by state and top
  std::set<std::string_view> erasable_;
  std::map<std::pair<size_t, size_t>, size_t> stacks_;
  std::vector<cell> cells_{1};
  std::set<configuration> seen_;
  std::vector<arrival> reached_;
};

}  // namespace detail

/// Follows every run at once. Trying a move is a step, and so is each symbol that it pushes; past
/// `max_steps` the outcome is `undecided`.
inline pushdown_run simulate(const pushdown_automaton& automaton,
                             const std::vector<std::string>& input,
                             std::size_t max_steps = 1'000'000) {
  return detail::pushdown_simulator(automaton, input).run(max_steps);
}

}  // namespace razbor
