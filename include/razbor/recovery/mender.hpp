// Turns a broken input into the tokens of a valid one, and reports what it changed. The ordinary
// engine then parses the result, so recovery adds nothing to any engine's own code.
#pragma once

#include <razbor/recovery/error_rule_follower.hpp>
#include <razbor/recovery/repair.hpp>

namespace razbor::detail {

// What to do where no error rule is open.
struct recovery_method {
  enum class sort : unsigned char { repair, panic, panic_to, error_rules };
  sort what;
  symbol_index symbol = 0;  // for `panic_to`: of the LR grammar, and a token that it can start with
  token_index first = 0;
};

class mender : public error_rule_follower {
 public:
  enum class status : unsigned char { ended, stopped, deep };
  // How far along the shortest way to the end it looks for a place to take up the input again.
  static constexpr size_t completion_horizon = 64;

  using error_rule_follower::error_rule_follower;

  // It pauses once the input nests deeper than `depth`.
  status run(const recovery_method& method, size_t depth) {
    for (bool may_hurry = true; parser_.deepest <= depth;) {
      const lexed_token next = source_.next(trail.now);
      parser_.resumed_reports = false;
      if (take(next)) {
        if (next.token.kind == end_token) return status::ended;
        count_token();
        may_hurry = may_hurry && (quiet_ != 0 || !trail.hurry(depth));
        trail.tidy();
        continue;
      }
      may_hurry = true;
      if (reread()) continue;
      if (!get_past(next, method) || is_full_) return trail.end_here(), status::stopped;
    }
    return status::deep;
  }

 private:
  static constexpr size_t patience = 16;
  static constexpr size_t long_run = 24;

  bool try_repair(bool only_lexical) {
    const edit_script found = repair_search(source_, trail, only_lexical).find();
    // The words of a hand-written rule say more than those of any repair.
    const bool is_reported = !complaint().empty();
    if (is_reported) report();
    apply(found, is_reported);
    delete_more(found);
    return !found.moves.empty();
  }

  // A long run of deletions goes on without a search, for as long as it meets the same tokens.
  void delete_more(const edit_script& found) {
    word deleted[token_limit / 64] = {};
    size_t count = 0;
    for (auto each = found.moves.rbegin();
         each != found.moves.rend() && each->change.what == edit::sort::deletion; ++each) {
      set_bit(deleted, each->change.token.kind), ++count;
      if (each->passed != 0) break;
    }
    while (count >= long_run && !is_full_ && !fits()) {
      const lexed_token next = source_.examine(trail.now);
      if (next.token.kind == unreadable_token || !has_bit(deleted, next.token.kind)) break;
      trail.now.place = source_.after_deleting(trail.now, next);
    }
  }

  // Panic mode for any engine: skips to a token that fits somewhere on the shortest way to the end,
  // and makes up that way so far.
  bool skip_to_anchor() {
    buffer<token_index> way;
    parser_.complete(parsed(), way, completion_horizon);
    std::vector<configuration> stops;
    for (configuration reached = parsed(); reached != 0 && stops.size() <= completion_horizon;)
      stops.push_back(reached),
          reached = stops.size() <= way.size ? parser_.take(reached, way[stops.size() - 1]) : 0;
    for (;; skip()) {
      for (size_t i = 0; i != stops.size(); ++i)
        if (const raw_token next = source_.next({trail.now.place, stops[i]}).token;
            parser_.take(stops[i], next.kind, next.text()) != 0)
          return make_up({way.data, i});
      if (ahead().kind == end_token)
        return make_up(way_out(parser_, lexical_, parsed()).items()) && fits();
    }
  }

  // Textbook panic mode, or else skip_to_anchor.
  bool follow_sets() {
    if (top_down == nullptr) return skip_to_anchor();
    buffer<token_index> made_up;
    size_t skipped = 0;
    const auto kind_at = [&](size_t n) {
      for (; skipped != n; ++skipped) skip();
      return ahead().kind;
    };
    top_down->panic(parsed(), kind_at, made_up);
    return (make_up(made_up.items()) && fits()) || skip_to_anchor();
  }

  // Gives up the innermost LR `symbol`, which can start with `first`.
  bool give_up_symbol(symbol_index symbol, token_index first) {
    buffer<token_index> way;
    bottom_up->spell(symbol, way);
    const bool found =
        first != unlimited && go_back([&](configuration from) {
          return bottom_up->can_start(from, symbol, first) ? parser_.take(from, first) : 0;
        });
    return (found && make_up(way.items()) && skip_until_fitting()) || skip_to_anchor();
  }

  bool recover(const recovery_method& method) {
    using enum recovery_method::sort;
    if (method.what == repair && try_repair(false)) return true;
    report();
    return method.what == panic_to ? give_up_symbol(method.symbol, method.first)
           : method.what == panic  ? follow_sets()
                                   : skip_to_anchor();
  }

  // Reports the error at hand and gets past it, or returns false.
  bool get_past(const lexed_token& next, const recovery_method& method) {
    const bool is_unreadable = ahead().kind == unreadable_token;
    if (is_like_yacc)
      return bottom_up != nullptr ? recover_as_yacc() : use_error_rule() || (report(), false);
    // Made-up tokens that lead nowhere must not be made up for ever.
    tries_ = next.start == stuck_at_ ? tries_ + 1 : 0;
    stuck_at_ = next.start;
    if (tries_ > patience && ahead().kind != end_token) return skip(), true;
    const bool has_rules = lexical_.error_symbol != 0;
    if (tries_ <= patience &&
        (is_unreadable ? try_repair(has_rules || method.what != recovery_method::sort::repair)
                       : use_error_rule() || recover(method)))
      return true;
    if (is_unreadable && ahead().kind != end_token) return skip(), true;
    return add(error_access::make(error_kind::unexpected_end, source_.text,
                                  {source_.text.size(), source_.text.size()},
                                  to_chars("end of input, where recovery finds no way to finish "
                                           "what is open, and stops"),
                                  places_)),
           false;
  }

  // Under razbor::directed each alternative of `||` reads its own token, and the recogniser has
  // followed only the longest.
  bool reread() {
    if (!rereads) return false;
    const edit_script found =
        repair_search(source_, trail, true)
            .find_rereading([this](configuration from, const raw_token& other) {
              return top_down->rereads(from, other.kind, other.text());
            });
    return apply(found), !found.moves.empty();
  }

  void apply(const edit_script& found, bool is_reported = false) {
    if (found.back != 0) trail.go_back(found.back), is_echo_ = false;
    is_echo_ = is_echo_ || is_reported;
    for (size_t first = 0, end = 0; first != found.moves.size() && !is_full_; first = end) {
      // The search has not known where the engine would read again.
      if (first != 0 && rereads) return;
      for (size_t n = found.moves[first].passed; n != 0; --n) take(source_.next(trail.now));
      if (found.moves[first].is_same_slip) is_echo_ = true;
      if (first + 1 != found.moves.size() && found.moves[first + 1].is_same_slip)
        report_around(found.moves[first].change.token.kind,
                      found.moves[first + 1].change.token.kind);
      for (end = first + 1; end != found.moves.size() && found.moves[end].passed == 0;) ++end;
      apply_together({found.moves.data() + first, end - first});
    }
  }

  // Edits with no token between them are one mistake, but each unreadable stretch is reported.
  void apply_together(view<edit_script::move> moves) {
    for (size_t i = 0; i != moves.size; ++i) {
      const edit& change = moves[i].change;
      if (is_of_syntax(change)) {
        size_t end = i;
        while (end != moves.size && is_of_syntax(moves[end].change)) ++end;
        report_edits({moves.data + i, end - i});
      } else if (change.what == edit::sort::deletion) {
        add(source_.explain(trail.now, places_));
      } else if (!change.is_silent()) {
        add(source_.explain_mend(trail.now, change, places_));
        mends.push_back(change);
      }
      is_echo_ = is_echo_ || !change.is_silent();
      if (change.what == edit::sort::insertion)
        make_up(change.token.kind, change.after);
      else if (source_.is_taken(change))
        trail.put(change.token, change.after, true);
      else
        trail.now.place = change.after;
    }
  }

  static bool is_of_syntax(const edit& change) {
    return change.what == edit::sort::insertion ||
           (change.what == edit::sort::deletion && change.token.kind != unreadable_token);
  }

  // Whether another token would do as well as the one that is made up. Of several separators, the
  // cheapest is a good guess.
  bool is_one_of_many(const edit& insertion, bool replaces) {
    const token_index chosen = insertion.token.kind;
    if (!replaces && is_separator(lexical_.tokens[chosen])) return false;
    const configuration with_it = parser_.take(parsed(), chosen);
    const raw_token after = source_.next({insertion.after, with_it}).token;
    const configuration reached = parser_.take(with_it, after.kind, after.text());
    for (token_index t = first_user_token; reached != 0 && t != lexical_.tokens.size; ++t)
      if (t != chosen &&
          parser_.take(parser_.take(parsed(), t), after.kind, after.text()) == reached)
        return true;
    return false;
  }

  void report_edits(view<edit_script::move> moves) {
    if (is_muted()) return;
    buffer<token_index> inserted;
    buffer<raw_token> deleted;
    for (const edit_script::move& each : moves)
      each.change.what == edit::sort::insertion ? inserted.push(each.change.token.kind)
                                                : deleted.push(each.change.token);
    // A whole phrase that is made up tells less than what was expected.
    const bool is_invented =
        inserted.size > 1 && is_keyword(lexical_.tokens[inserted[0]]) && ahead().kind != end_token;
    if (!fits() && ahead().kind != unreadable_token &&
        (!complaint().empty() || is_invented ||
         (inserted.size == 1 && is_one_of_many(moves[moves.size - 1].change, deleted.size != 0))))
      return report();

    const raw_token first = deleted.size != 0 ? deleted[0] : ahead();
    span where{source_.offset_of(first.begin), source_.offset_of(first.begin)};
    message note;
    if (deleted.size != 0) {
      where.end = source_.offset_of((std::max)(deleted.back().end, first.begin));
      note << "unexpected ";
      if (where.size() == 0 || lexical_.tokens[first.kind].form == token_form::marker ||
          is_line_end(*first.begin))
        note << lexical_.labels[first.kind];
      else
        note << quoted{{first.begin, where.size()}, 32};
    } else if (trail.reaches(1) && !starts_something(inserted[0]) &&
               !is_line_end_token(trail.behind(1))) {
      where.begin = where.end = source_.offset_of(trail.behind(1).end);
    }
    for (size_t i = 0; i != inserted.size && i != 8; ++i)
      note << (i != 0              ? " "
               : deleted.size != 0 ? " in place of "
                                   : "missing ")
           << lexical_.labels[inserted[i]];
    if (inserted.size > 8) note << " and " << inserted.size - 8 << " more";
    report_note(deleted.size != 0 ? error_kind::extra_token : error_kind::missing_token, where,
                note, inserted.size != 0 ? inserted[0] : 0);
  }

  void report_around(token_index before, token_index after) {
    const raw_token kept = ahead();
    message note;
    note << "missing " << lexical_.labels[before] << " before " << quoted{to_chars(kept.text()), 32}
         << ", and " << lexical_.labels[after] << " after it";
    if (!is_muted())
      report_note(error_kind::missing_token,
                  {source_.offset_of(kept.begin), source_.offset_of(kept.end)}, note, before);
    is_echo_ = true;
  }

  // `missing` may be 0.
  void report_note(error_kind kind, span where, const message& note, token_index missing) {
    error made = error_access::make(kind, source_.text, where, note.text.items(), places_);
    word expected[token_limit / 64] = {};
    if (missing != 0) set_bit(expected, missing);
    error_access::expect(made, token_set_access::make(lexical_.labels, expected));
    add(made);
  }

  // A missing token belongs after the one before, unless it is a keyword that nothing open needs.
  bool starts_something(token_index kind) {
    buffer<token_index> way;
    parser_.complete(parsed(), way, 1);
    return is_keyword(lexical_.tokens[kind]) &&
           (way.size == 0 || way[0] != kind || margin_before(source_.text, ahead()) == unlimited);
  }

  static bool is_line_end_token(const raw_token& token) {
    return token.begin != token.end && is_line_end(token.end[-1]);
  }

  size_t stuck_at_ = unlimited;
  size_t tries_ = 0;
};

}  // namespace razbor::detail
