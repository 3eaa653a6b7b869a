// The candidates of a search for a repair: how they are made, and how they race. Each has its own
// lexer and parser, and a chain of the edits that it has made.
#pragma once

#include <razbor/recovery/edit_costs.hpp>
#include <razbor/recovery/mended_trail.hpp>
#include <tuple>

namespace razbor::detail {

struct repair_limits {
  static constexpr size_t look_back = 64;   // tokens
  static constexpr size_t confidence = 24;  // tokens after which a candidate has done its job
  static constexpr size_t race_steps = 100'000;
  static constexpr size_t race_depth = 1024;      // deeper than ever before
  static constexpr size_t layout_reach = 32'768;  // tokens in which margins are compared ...
  static constexpr size_t layout_text = 1 << 20;  // ... in a text of up to this size
  static constexpr size_t insertions = 4;         // in a row, unless they only finish what is open
  static constexpr size_t beam = 16;
  static constexpr size_t beam_margin = 60;  // in cost, behind the best
  static constexpr size_t beam_rounds = 48;
  static constexpr size_t beam_steps = 400'000;
  static constexpr size_t apart = 3;  // tokens between two mistakes
  static constexpr size_t calm = 8;   // tokens without an edit, which end the beam
};

// Goes `back` tokens from the error, and makes the edits.
struct edit_script {
  struct move {
    size_t passed;  // tokens to take before it
    edit change;
    bool is_same_slip = false;  // as the insertion one token earlier
  };
  size_t back = 0;
  std::vector<move> moves;
};

class repair_candidates {
 protected:
  repair_candidates(token_source& source, mended_trail& trail)
      : source_(source),
        parser_(source.parser),
        lexical_(source.lexical),
        trail_(trail),
        fault_(source.next(trail.now).start) {}

  struct runner {
    standing now;  // with no configuration once it has failed
    size_t cost;
    size_t back;
    size_t last;    // of its links, or 0
    size_t passed;  // tokens since that
    size_t read;    // tokens from the error on
    bool is_done;
  };
  struct link {
    size_t earlier;
    edit_script::move move;
  };

  runner origin(size_t back) const {
    return {trail_.at(back), edit_costs::of_going(back), back, 0, 0, 0, false};
  }
  static bool is_confident(const runner& r) {
    return r.is_done || r.read >= repair_limits::confidence;
  }
  size_t work() const { return parser_.steps + steps_; }

  edit_script repair_of(const runner& winner) const {
    edit_script found{winner.back, {}};
    for (size_t i = winner.last; i != 0; i = links_[i].earlier)
      found.moves.push_back(links_[i].move);
    std::reverse(found.moves.begin(), found.moves.end());
    return found;
  }

  // False, and no change, if the runner is stuck.
  bool step(runner& r, const lexed_token& next) {
    ++steps_;
    const configuration reached = parser_.take(r.now.parsed, next.token.kind, next.token.text());
    if (reached == 0) return false;
    r.now = {next.after, reached};
    r.is_done = next.token.kind == end_token;
    r.read += next.start >= fault_ ? 1 : 0;
    return ++r.passed, true;
  }
  bool step(runner& r) { return step(r, source_.next(r.now)); }

  runner edited(runner r, const edit& change) {
    if (r.now.parsed != 0 && source_.is_taken(change))
      r.now.parsed = parser_.take(r.now.parsed, change.token.kind, change.token.text());
    if (r.now.parsed == 0) return r;
    links_.push_back({r.last, {r.passed, change}});
    r.now.place = change.after, r.cost += change.cost;
    r.last = links_.size() - 1, r.passed = 0;
    return r;
  }

  runner inserting(runner r, token_index t, size_t cost = unlimited) {
    ++steps_;
    if (parser_.take(r.now.parsed, t) == 0) return r.now.parsed = 0, r;
    return edited(r, {edit::sort::insertion,
                      {t, nullptr, nullptr},
                      source_.after_inserting(r.now, t),
                      cost != unlimited ? cost : edit_costs::of_inserting(lexical_.tokens[t])});
  }

  runner deleting(runner r) {
    const lexed_token found = source_.examine(r.now);
    if (found.token.kind == end_token) return r.now.parsed = 0, r;
    // Where no lexer has vouched for it, a long stretch is likelier to be good input.
    const bool is_vague = found.token.kind == unreadable_token || lexical_.is_directed;
    const size_t cost = (found.token.kind == unreadable_token
                             ? edit_costs::unreadable
                             : edit_costs::of_deleting(lexical_.tokens[found.token.kind])) +
                        (is_vague ? (std::min)(found.token.text().size() / 4, size_t{8}) : 0);
    return edited(r,
                  {edit::sort::deletion, found.token, source_.after_deleting(r.now, found), cost});
  }

  // Calls `visit` on `r` after each insertion that the parser takes.
  template <class Visit>
  void for_each_insertion(const runner& r, bool only_modes, Visit visit) {
    for (token_index t = first_user_token; r.now.parsed != 0 && t != lexical_.tokens.size; ++t) {
      const token_definition& token = lexical_.tokens[t];
      if (token.skipped || t == lexical_.error_symbol ||
          (only_modes && token.change == mode_change::none))
        continue;
      if (const runner grown = inserting(r, t); grown.now.parsed != 0) visit(grown, t);
    }
  }

  template <class Visit>
  void for_each_mend(const runner& r, size_t fault, Visit visit) {
    mends_.clear();
    source_.add_mends(r.now, fault, mends_);
    steps_ += mends_.size();
    for (const edit& mend : mends_)
      if (mend.what != edit::sort::cut)
        visit(edited(r, mend), mend);
      else
        for_each_insertion(edited(r, mend), true,
                           [&](const runner& closed, token_index) { visit(closed, mend); });
  }

  // Only tokens without text are left.
  bool is_at_end(const runner& r) {
    return source_.offset_of(source_.next(r.now).token.begin) == source_.text.size();
  }

  // Most candidates fail at once.
  void drop_dead_links(std::vector<runner>& alive) {
    if (links_.size() < 2 * live_links_ + 256) return;
    std::vector<size_t> moved(links_.size());
    for (const std::vector<runner>* list : {&alive, &swallowers_})
      for (const runner& r : *list)
        for (size_t i = r.last; i != 0 && moved[i] == 0; i = links_[i].earlier) moved[i] = 1;
    live_links_ = 1;
    for (size_t i = 1; i != links_.size(); ++i)
      if (moved[i] != 0)
        links_[moved[i] = live_links_++] = {moved[links_[i].earlier], links_[i].move};
    links_.resize(live_links_);
    for (std::vector<runner>* list : {&alive, &swallowers_})
      for (runner& r : *list) r.last = moved[r.last];
  }

  // A slip in these is one of a margin.
  bool is_block_marker(token_index t) const {
    return lexical_.indentation.enabled &&
           (t == lexical_.indentation.indent || t == lexical_.indentation.dedent);
  }

  // Of equals, the one that was made first.
  static bool is_cheaper(const runner& a, const runner& b) {
    return a.cost != b.cost ? a.cost < b.cost : a.last < b.last;
  }
  static void sort_by_cost(std::vector<runner>& runners) {
    std::sort(runners.begin(), runners.end(), is_cheaper);
  }
  // Sorts by place, and keeps one of those that have the same future.
  static void drop_repeats(std::vector<runner>& runners) {
    const auto future = [](const runner& r) {
      return std::tuple(r.is_done, r.now.place.at, r.now.place.memory, r.now.parsed);
    };
    std::sort(runners.begin(), runners.end(), [&](const runner& a, const runner& b) {
      return future(a) != future(b) ? future(a) < future(b) : is_cheaper(a, b);
    });
    runners.erase(
        std::unique(runners.begin(), runners.end(),
                    [&](const runner& a, const runner& b) { return future(a) == future(b); }),
        runners.end());
  }
  static runner cheapest(const std::vector<runner>& runners) {
    return *std::min_element(runners.begin(), runners.end(), is_cheaper);
  }

  // Moves those that are furthest behind out of `runners`, which are sorted.
  static std::vector<runner>& split_last(std::vector<runner>& runners, std::vector<runner>& last) {
    const auto others = std::find_if(runners.begin(), runners.end(), [&](const runner& r) {
      return r.is_done || r.now.place.at != runners[0].now.place.at;
    });
    last.assign(runners.begin(), others);
    runners.erase(runners.begin(), others);
    return last;
  }

  // The cheapest of those that get furthest; one with no link if there is none.
  runner race(std::vector<runner> runners) {
    const size_t stop = work() + repair_limits::race_steps;
    const size_t too_deep = parser_.deepest + repair_limits::race_depth;
    runner fallen{};
    size_t fallen_at = 0;
    for (std::vector<runner> moving; drop_repeats(runners), !runners.empty();) {
      if (runners[0].is_done ||
          (runners.size() == 1 && is_confident(runners[0]) && runners[0].now.place.at > fallen_at))
        return cheapest(runners);
      if (work() > stop || parser_.deepest > too_deep) {
        runner best = cheapest(runners);
        return best.read = repair_limits::confidence, best;
      }
      for (runner& r : split_last(runners, moving))
        if (const lexed_token next = source_.next(r.now); step(r, next))
          runners.push_back(r);
        else if (next.start > fallen_at || (next.start == fallen_at && is_safer(r, fallen)))
          fallen = r, fallen_at = next.start;
    }
    return fallen;
  }

  // Of two that meet the same later mistake. Deleting a keyword may unbalance what comes after
  // that.
  bool is_safer(const runner& a, const runner& b) const {
    const auto weight = [this](const runner& r) {
      const edit& change = links_[r.last].move.change;
      const bool drops_keyword =
          change.what == edit::sort::deletion && is_keyword(lexical_.tokens[change.token.kind]);
      return std::pair(r.cost + (drops_keyword ? 3 : 0), r.last);
    };
    return b.last == 0 || weight(a) < weight(b);
  }

  token_source& source_;
  recogniser& parser_;
  const lexicon& lexical_;
  mended_trail& trail_;
  size_t fault_;
  size_t steps_ = 0;
  size_t live_links_ = 0;
  std::vector<link> links_ = std::vector<link>(1);
  std::vector<runner> swallowers_;
  std::vector<edit> mends_;
};

}  // namespace razbor::detail
