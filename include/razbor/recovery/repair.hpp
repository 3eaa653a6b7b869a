// Searches for the edits that let a parse go on. Each candidate has its own lexer and parser.
//
// One slip is often a little before the token that shows it, so single edits are also tried at
// earlier tokens (Burke and Fisher, 1987). All candidates then race over the rest of the input, as
// in Diekmann and Tratt (2020), and the cheapest of those that get furthest wins. If none gets far,
// there are several slips: a beam of candidates then edits wherever each is stuck, and the cheapest
// in all wins. Every bound is a number of steps, so the outcome does not depend on the machine.
#pragma once

#include <razbor/recovery/edit_costs.hpp>
#include <razbor/recovery/layout_hints.hpp>
#include <razbor/recovery/way_out.hpp>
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

class repair_search {
 public:
  // With `only_lexical`, it makes one edit that gets the lexer going, and leaves the rest.
  repair_search(token_source& source, mended_trail& trail, bool only_lexical)
      : source_(source),
        parser_(source.parser),
        lexical_(source.lexical),
        trail_(trail),
        only_lexical_(only_lexical),
        fault_(source.next(trail.now).start) {}

  // It has no moves if the input cannot be ended.
  edit_script find() {
    for (size_t back = 0, reach = trail_.untouched(repair_limits::look_back); back <= reach; ++back)
      add_single_edits(back);
    std::vector<runner> seeds = runners_;
    const runner first = race(std::move(runners_));
    if (is_confident(first)) return repair_of(placed_by_layout(first));
    // The first line end that will do, as a later one would hide more.
    sort_by_cost(swallowers_);
    for (const runner& each : swallowers_)
      if (const runner alone = race({each}); is_confident(alone)) return repair_of(alone);
    if (only_lexical_) return repair_of(first.last != 0 ? first : deleting(origin(0)));
    seeds.push_back(origin(0));
    // A later mistake that stands apart gets a search of its own, which can look back.
    edit_script found = search_beam(std::move(seeds));
    for (size_t i = 1; i < found.moves.size(); ++i)
      if (found.moves[i].passed >= repair_limits::apart) found.moves.resize(i);
    return found;
  }

  // The same for a token that the engine would read as another by itself.
  template <class Rereads>
  edit_script find_rereading(Rereads rereads) {
    for (size_t back = 1, reach = trail_.untouched(repair_limits::look_back); back <= reach;
         ++back) {
      mends_.clear();
      source_.add_rereadings(trail_.at(back), mends_);
      for (const edit& other : mends_)
        if (rereads(trail_.at(back).parsed, other.token)) enter(edited(origin(back), other));
    }
    return repair_of(race(std::move(runners_)));
  }

 private:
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

  // Runs a candidate up to the error, and keeps it if it gets past.
  void enter(runner r, bool swallows = false) {
    while (r.now.parsed != 0 && !r.is_done) {
      const lexed_token next = source_.next(r.now);
      if (next.start > fault_) break;
      if (!step(r, next)) return;
    }
    if (r.now.parsed != 0) (swallows ? swallowers_ : runners_).push_back(r);
  }

  void add_single_edits(size_t back) {
    const runner from = origin(back);
    for_each_mend(from, fault_, [this](runner r, const edit& mend) {
      if (mend.what != edit::sort::stray_blank) return enter(r, mend.swallows);
      while (is_block_marker(source_.next(r.now).token.kind))
        if (!step(r)) return;
      if (!only_lexical_) add_token_edits(r, false);
    });
    add_token_edits(from, back == 0);
    drop_dead_links(runners_);
  }

  void add_token_edits(const runner& from, bool is_at_fault) {
    const token_index next = source_.next(from.now).token.kind;
    for_each_insertion(from, only_lexical_, [&](runner r, token_index t) {
      if (is_block_marker(t)) return;
      enter(r);
      // The token at fault may be a good item that lacks a separator on each side.
      if (is_at_fault && !only_lexical_ &&
          (is_separator(lexical_.tokens[t]) || !lexical_.tokens[next].is_literal()) && step(r) &&
          !r.is_done)
        enter(inserting(r, t, edit_costs::repetition));
    });
    if (!is_at_fault && (only_lexical_ || is_block_marker(next))) return;
    const runner shorter = deleting(from);
    const bool swallows = next == unreadable_token && is_at_end(from);
    enter(shorter, swallows);
    if (!only_lexical_)
      for_each_insertion(shorter, false, [&](const runner& r, token_index t) {
        if (!is_block_marker(t)) enter(r, swallows);
        if (is_at_fault && is_separator(lexical_.tokens[t])) keep_in_place_of(from, r, t);
      });
  }

  // `replaced` has put a separator or closer in place of the token at fault. If that is a value, as
  // in `[1 2`, a sign before it may keep it and lead to the very same parse.
  void keep_in_place_of(const runner& from, const runner& replaced, token_index separator) {
    const token_index next = source_.next(from.now).token.kind;
    if (next < first_user_token ||
        (lexical_.tokens[next].is_literal() && !is_keyword(lexical_.tokens[next])))
      return;
    for_each_insertion(from, false, [&](runner r, token_index sign) {
      const token_definition& token = lexical_.tokens[sign];
      if (sign == separator || !token.is_literal() || is_keyword(token) || !step(r)) return;
      r = inserting(r, separator);
      if (r.now.parsed != replaced.now.parsed) return;
      r.cost = replaced.cost - (is_separator(token) ? 2 : 1);
      links_[r.last].move.is_same_slip = true;
      enter(r);
    });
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

  // If `winner` inserts a closer, the same at the place that the margins suggest.
  runner placed_by_layout(const runner& winner) {
    const link only = links_[winner.last];
    const token_index closer = only.move.change.token.kind;
    const raw_token fault = source_.next(trail_.now).token;
    if (only.earlier != 0 || only.move.change.what != edit::sort::insertion ||
        lexical_.indentation.enabled || !is_closer(lexical_.tokens[closer]) ||
        (fault.kind != end_token && margin_before(source_.text, fault) == unlimited))
      return winner;
    size_t reach = trail_.untouched(repair_limits::layout_reach);
    while (source_.text.size() <= repair_limits::layout_text &&
           reach != repair_limits::layout_reach && trail_.is_all_at_hand(reach) &&
           trail_.reaches(reach + 1))
      reach = trail_.untouched(repair_limits::layout_reach);
    const size_t stop = work() + 2 * repair_limits::race_steps;
    // A separator may stand between the closer and the end of its line.
    for (const size_t line : lines_that_lack(closer, source_, trail_, reach))
      for (size_t back = line; back <= (std::min)(line + 1, reach) && work() < stop; ++back) {
        runners_.clear();
        enter(inserting(origin(back), closer));
        if (runners_.empty()) continue;
        runners_[0].cost = 0;
        enter(edited(origin(winner.back), only.move.change));
        if (const runner first = race(runners_); first.cost == 0) return first;
      }
    return winner;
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

  edit_script search_beam(std::vector<runner> runners) {
    const size_t stop = work() + repair_limits::beam_steps;
    std::vector<runner> moving;
    for (size_t round = 0; drop_repeats(runners), !runners.empty(); ++round) {
      const runner best = cheapest(runners);
      if (best.is_done) return repair_of(best);
      if (best.last != 0 && best.passed >= repair_limits::calm &&
          best.read >= repair_limits::calm) {
        std::erase_if(runners, [&](const runner& r) { return r.cost > best.cost + 16; });
        return repair_of(race(std::move(runners)));
      }
      drop_dead_links(runners);
      sort_by_cost(split_last(runners, moving));
      const auto done =
          std::find_if(runners.begin(), runners.end(), [](const runner& r) { return r.is_done; });
      if (done != runners.end() && (round >= repair_limits::beam_rounds || work() > stop))
        return repair_of(cheapest({done, runners.end()}));
      if (round != 0 && (round >= repair_limits::beam_rounds || work() > stop))
        return settled_part(repair_of(moving[0]));
      if (round >= 2 * repair_limits::calm && has_gap(moving[0])) return repair_of(moving[0]);
      moving.resize((std::min)(moving.size(), repair_limits::beam));
      for (runner& r : moving)
        if (r.cost <= moving[0].cost + repair_limits::beam_margin) {
          if (step(r))
            runners.push_back(r);
          else
            add_ways_on(r, &r - moving.data() < 2, runners);
        }
    }
    return {};
  }

  // Whether its first mistake ended a good while ago.
  bool has_gap(const runner& r) const {
    size_t since = r.passed;
    for (size_t i = r.last; i != 0 && links_[i].earlier != 0; i = links_[i].earlier) {
      if (links_[i].move.passed >= repair_limits::apart && since >= repair_limits::apart)
        return true;
      since += links_[i].move.passed;
    }
    return false;
  }

  // The damage goes on. The last edits have not proved themselves, and are left to the next search.
  static edit_script settled_part(edit_script found) {
    for (size_t places = 0, i = found.moves.size(); i-- > 1 && places != 2;)
      if (found.moves[i].passed != 0) found.moves.resize(i), ++places;
    return found;
  }

  // Each of these takes or deletes the text at which `stuck` is.
  void add_ways_on(const runner& stuck, bool is_thorough, std::vector<runner>& into) {
    const auto keep = [&](const runner& r) {
      if (r.now.parsed != 0) into.push_back(r);
    };
    const lexed_token next = source_.next(stuck.now);
    const auto goes_on = [&](runner r) {
      // An inserted line end may let the margin bring more.
      for (lexed_token ahead{}; !r.is_done && (ahead = source_.next(r.now)).start <= next.start;)
        if (!step(r, ahead)) return r.passed != 0 && (keep(r), false);
      return keep(r), true;
    };
    keep(deleting(stuck));
    for_each_mend(stuck, next.start, [&](const runner& r, const edit& mend) {
      if (!mend.swallows && mend.what != edit::sort::stray_blank && r.now.parsed != 0)
        r.now.place.at > next.start ? keep(r) : void(goes_on(r));
    });

    std::vector<runner> level{stuck};
    bool is_found = false;
    // Past the first error, the beam only has to show which repair of that one is best.
    const size_t most = !is_thorough                               ? 1
                        : next.start == fault_ || is_at_end(stuck) ? repair_limits::insertions
                                                                   : 2;
    for (size_t n = 0; n != most; ++n) {
      const bool was_found = is_found;
      std::vector<runner> longer;
      for (const runner& r : level)
        for_each_insertion(r, false, [&](const runner& grown, token_index t) {
          if (is_block_marker(t)) return;
          if (goes_on(grown))
            is_found = true;
          else
            longer.push_back(grown);
        });
      if (was_found || n + 1 == most) break;
      drop_repeats(longer), sort_by_cost(longer);
      longer.resize(
          (std::min)(longer.size(), most == 2 ? repair_limits::beam / 2 : 3 * repair_limits::beam));
      level.swap(longer);
    }

    if (!is_thorough) return;
    runner r = stuck;
    buffer<token_index> way;
    if (is_at_end(stuck)) {
      while (source_.examine(r.now).token.kind != end_token) r = deleting(r);
      for (const token_index t : way_out(parser_, lexical_, r.now.parsed)) r = inserting(r, t);
      if (r.now.parsed != 0) goes_on(r);
      return;
    }
    parser_.complete(stuck.now.parsed, way, repair_limits::look_back);
    for (const token_index t : way)
      if (t == end_token || (r = inserting(r, t)).now.parsed == 0 || goes_on(r)) break;
  }

  token_source& source_;
  recogniser& parser_;
  const lexicon& lexical_;
  mended_trail& trail_;
  bool only_lexical_;
  size_t fault_;
  size_t steps_ = 0;
  size_t live_links_ = 0;
  std::vector<link> links_ = std::vector<link>(1);
  std::vector<runner> runners_;
  std::vector<runner> swallowers_;
  std::vector<edit> mends_;
};

}  // namespace razbor::detail
