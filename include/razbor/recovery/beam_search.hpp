// The search for several slips that lie close together. A beam of candidates moves through the text
// in step, and each edits wherever it is stuck. The one that has paid least in all wins.
#pragma once

#include <razbor/recovery/repair_candidates.hpp>
#include <razbor/recovery/way_out.hpp>

namespace razbor::detail {

class beam_search : protected repair_candidates {
 protected:
  beam_search(token_source& source, mended_trail& trail) : repair_candidates(source, trail) {}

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
      // A single edit keeps its place for as long as it needs no other, however many are cheaper.
      for (size_t rank = 0; rank != moving.size(); ++rank) {
        runner& r = moving[rank];
        const bool is_in_beam =
            rank < repair_limits::beam && r.cost <= moving[0].cost + repair_limits::beam_margin;
        if (!is_in_beam && links_[r.last].earlier != 0) continue;
        if (step(r)) runners.push_back(r);
        // An edit before the error is believable only if it mends that alone.
        else if (is_in_beam && (r.back == 0 || r.read >= repair_limits::apart))
          add_ways_on(r, rank < 2, runners);
      }
    }
    return {};
  }

 private:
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
};

}  // namespace razbor::detail
