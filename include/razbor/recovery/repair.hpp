// Searches for the edits that let a parse go on. Each candidate has its own lexer and parser.
//
// One slip is often a little before the token that shows it, so single edits are also tried at
// earlier tokens (Burke and Fisher, 1987). All candidates then race over the rest of the input, as
// in Diekmann and Tratt (2020), and the cheapest of those that get furthest wins. If none gets far,
// there are several slips: a beam of candidates then edits wherever each is stuck, and the cheapest
// in all wins. Every bound is a number of steps, so the outcome does not depend on the machine.
#pragma once

#include <razbor/recovery/beam_search.hpp>
#include <razbor/recovery/layout_hints.hpp>

namespace razbor::detail {

class repair_search : beam_search {
 public:
  // With `only_lexical`, it makes one edit that gets the lexer going, and leaves the rest.
  repair_search(token_source& source, mended_trail& trail, bool only_lexical)
      : beam_search(source, trail), only_lexical_(only_lexical) {}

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

  bool only_lexical_;
  std::vector<runner> runners_;
};

}  // namespace razbor::detail
