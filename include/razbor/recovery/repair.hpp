// Searches for the cheapest few insertions and deletions that let a parse go on.
//
// The mistake is often a little before the token that shows it, so single edits are also tried at
// earlier tokens (Burke and Fisher, 1987). All candidates then race over the rest of the input, as
// in Diekmann and Tratt (2020), and the cheapest of those that get furthest wins. Every bound is a
// number of steps, so the outcome does not depend on the machine.
#pragma once

#include <razbor/grammar/lexicon.hpp>
#include <razbor/support/shared_stacks.hpp>
#include <algorithm>
#include <unordered_set>
#include <vector>

namespace razbor::detail {

struct repair_limits {
  static constexpr size_t edits = 4;
  static constexpr size_t look_back = 48;    // tokens
  static constexpr size_t confirmation = 3;  // tokens that must follow any repair
  static constexpr size_t confidence = 32;   // tokens after which no dearer repair is sought
  static constexpr size_t search_steps = 400000;
  static constexpr size_t race_steps = 2000000;
};

// Goes `back` tokens from the error, deletes some, and inserts others there.
struct repair {
  size_t back;
  size_t deleted;
  size_t inserted;
  token_index tokens[repair_limits::edits];
  size_t cost;
  configuration reached;
  size_t next;       // the token that it reads next, counting from the error
  size_t place = 0;  // breaks ties when sorting
};

inline bool is_keyword(const token_definition& token) {
  return token.is_literal() &&
         (byte_at(token.name.data) >= 0x80 || (byte_at(token.name.data) | 0x20) - 'a' < 26);
}

inline bool is_separator(const token_definition& token) {
  return token.is_literal() &&
         std::string_view(",;:)]}").find(token.name[0]) != std::string_view::npos;
}

// Separators are the likeliest to be forgotten, and a made-up value is the least wanted.
inline size_t edit_cost(const token_definition& token, bool inserts) {
  if (token.form == token_form::marker) return 12;
  if (!token.is_literal()) return !inserts ? 17 : token.form == token_form::pattern ? 16 : 40;
  if (is_keyword(token)) return inserts ? 15 : 14;
  return !inserts ? 11 : token.name[0] == ',' ? 9 : is_separator(token) ? 10 : 13;
}

// `Tokens` gives `ahead(n)`, the kind `n` tokens after the error, and for `n` from 1 `behind(n)`
// and `before(n)`, the kind `n` tokens earlier and the configuration there.
template <class Tokens>
class repair_search {
 public:
  repair_search(recogniser& parser, const lexicon& lexical, Tokens& tokens)
      : parser_(parser), lexical_(lexical), tokens_(tokens) {}

  // A repair with no `reached` if there is none. It may go up to `reach` tokens back.
  repair find(size_t reach) {
    size_t stop = parser_.steps + repair_limits::search_steps;
    std::vector<repair> level{repair{0, 0, 0, {}, 0, tokens_.before(0), 0}};
    finisher best{};
    for (size_t edits = 1;
         edits <= repair_limits::edits && best.distance < repair_limits::confidence; ++edits) {
      level = extend(level, stop);
      std::vector<repair> runners = level;
      for (size_t back = 1; edits == 1 && back <= (std::min)(reach, repair_limits::look_back);
           ++back)
        add_earlier(back, runners);
      const size_t before = parser_.steps;
      const finisher first = race(std::move(runners));
      stop += edits == 1 ? parser_.steps - before : 0;
      if (first.distance >= (std::max)(repair_limits::confirmation, best.distance + 2))
        best = first;
    }
    return best.how;
  }

 private:
  struct finisher {
    repair how;
    size_t distance;  // tokens read after the repair and the error
  };

  bool is_insertable(token_index t) const {
    return !lexical_.tokens[t].skipped && t != lexical_.error_symbol;
  }

  // One more edit at the error. Deletions come before insertions, which loses nothing.
  std::vector<repair> extend(const std::vector<repair>& from, size_t stop) {
    std::vector<repair> made;
    for (const repair& known : from) {
      if (known.inserted == 0 && tokens_.ahead(known.next) != end_token) {
        made.push_back(known);
        made.back().cost += edit_cost(lexical_.tokens[tokens_.ahead(known.next)], false);
        ++made.back().deleted, ++made.back().next;
      }
      for (token_index t = first_user_token; t != lexical_.tokens.size && parser_.steps < stop; ++t)
        if (const configuration reached = is_insertable(t) ? parser_.take(known.reached, t) : 0) {
          made.push_back(known);
          made.back().tokens[made.back().inserted++] = t;
          made.back().cost += edit_cost(lexical_.tokens[t], true);
          made.back().reached = reached;
        }
    }
    keep_cheapest(made);
    return made;
  }

  void add_earlier(size_t back, std::vector<repair>& runners) {
    const auto enter = [&](repair candidate) {
      for (size_t n = back - candidate.deleted; n != 0 && candidate.reached != 0; --n)
        candidate.reached = parser_.take(candidate.reached, tokens_.behind(n));
      if (candidate.reached != 0) runners.push_back(candidate);
    };
    const size_t penalty = back == 1 ? 2 : 3;
    enter({back,
           1,
           0,
           {},
           edit_cost(lexical_.tokens[tokens_.behind(back)], false) + penalty,
           tokens_.before(back),
           0});
    for (token_index t = first_user_token; t != lexical_.tokens.size; ++t)
      if (is_insertable(t))
        enter({back,
               0,
               1,
               {t},
               edit_cost(lexical_.tokens[t], true) + penalty,
               parser_.take(tokens_.before(back), t),
               0});
  }

  // Sorts by cost, and keeps one of those that have the same future.
  void keep_cheapest(std::vector<repair>& repairs) {
    for (size_t i = 0; i != repairs.size(); ++i) repairs[i].place = i;
    std::sort(repairs.begin(), repairs.end(), [](const repair& a, const repair& b) {
      return a.cost != b.cost ? a.cost < b.cost : a.place < b.place;
    });
    drop_repeats(repairs);
  }
  void drop_repeats(std::vector<repair>& repairs) {
    seen_.clear();
    std::erase_if(repairs, [this](const repair& r) {
      return r.reached == 0 || !seen_.insert(word{r.next} << 32 | r.reached).second;
    });
  }

  finisher race(std::vector<repair> runners) {
    keep_cheapest(runners);
    const size_t stop = parser_.steps + repair_limits::race_steps;
    std::vector<repair> before;
    size_t at = 0;
    for (; !runners.empty(); ++at) {
      if ((runners.size() == 1 || parser_.steps > stop) &&
          at >= repair_limits::confidence + repair_limits::edits)
        return {runners[0], at};
      const token_index token = tokens_.ahead(at);
      before = runners;
      for (repair& runner : runners)
        if (runner.next == at) runner.reached = parser_.take(runner.reached, token), ++runner.next;
      drop_repeats(runners);
      if (token == end_token && !runners.empty()) return {runners[0], unlimited - 2};
    }
    if (before.empty()) return {};
    // They have all met another mistake. Deleting a keyword here may unbalance what comes after it.
    const auto keeps_all = std::find_if(before.begin(), before.end(), [this](const repair& r) {
      return r.deleted == 0 && is_keyword(lexical_.tokens[r.tokens[0]]);
    });
    const bool deletes_keyword = before[0].back == 0 && before[0].deleted != 0 &&
                                 is_keyword(lexical_.tokens[tokens_.ahead(0)]);
    const repair& chosen = deletes_keyword && keeps_all != before.end() ? *keeps_all : before[0];
    return {chosen, at - 1 - (chosen.back == 0 ? chosen.deleted : 0)};
  }

  recogniser& parser_;
  const lexicon& lexical_;
  Tokens& tokens_;
  std::unordered_set<word> seen_;
};

}  // namespace razbor::detail
