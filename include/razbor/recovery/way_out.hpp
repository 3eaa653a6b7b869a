// Tokens that end the input from any configuration.
#pragma once

#include <razbor/grammar/lexicon.hpp>
#include <razbor/support/recogniser.hpp>
#include <map>
#include <set>
#include <vector>

namespace razbor::detail {

// The recogniser's own guess knows nothing of lookahead, ordered choice or hand-written rules.
// Where it fails, a search goes on from the configuration that seems nearest to the end. Gives no
// tokens if that fails too.
inline buffer<token_index> way_out(recogniser& parser, const lexicon& lexical, configuration from) {
  struct arrival {
    configuration reached;
    size_t earlier;
    token_index by;
    size_t length;
  };
  std::vector<arrival> arrivals{{from, 0, 0, 0}};
  std::multimap<size_t, size_t> pending{{0, 0}};
  std::set<configuration> seen{from};
  buffer<token_index> guess;
  // Ordered choice can let a parse into a place that has no way out.
  const size_t depth = parser.depth_of(from);
  const size_t stop = parser.steps + 50'000 + 16 * depth * (depth < 4096 ? depth : 4096);
  for (size_t left = 200 + 8 * depth; left != 0 && !pending.empty() && parser.steps < stop;
       --left) {
    const size_t index = pending.extract(pending.begin()).mapped();
    const arrival here = arrivals[index];
    guess.size = 0;
    parser.complete(here.reached, guess, unlimited);
    configuration reached = here.reached;
    size_t count = 0;
    while (reached != 0 && count != guess.size && guess[count] != end_token)
      reached = parser.take(reached, guess[count++]);
    if (parser.take(reached, end_token) != 0) {
      buffer<token_index> way(here.length);
      for (size_t i = index; i != 0; i = arrivals[i].earlier)
        way[arrivals[i].length - 1] = arrivals[i].by;
      return way.append(guess.data, count), way;
    }
    for (token_index t = first_user_token; t != lexical.tokens.size; ++t)
      if (reached = t != lexical.error_symbol ? parser.take(here.reached, t) : 0;
          reached != 0 && seen.insert(reached).second) {
        pending.emplace(here.length + 4 * parser.stacks.depth(parser.stack_of(reached)),
                        arrivals.size());
        arrivals.push_back({reached, index, t, here.length + 1});
      }
  }
  return {};
}

}  // namespace razbor::detail
