// Turns the tokens of a broken input into those of a valid one, and reports what it changed. The
// ordinary engine then parses the result, so recovery adds nothing to any engine's own code.
#pragma once

#include <razbor/bottom_up/lr_recogniser.hpp>
#include <razbor/lexer/syntax_error.hpp>
#include <razbor/recovery/repair.hpp>
#include <razbor/recovery/token_supply.hpp>
#include <razbor/support/result.hpp>
#include <algorithm>

namespace razbor::detail {

class mender {
 public:
  static constexpr size_t quiet_tokens = 3;
  // How far along the shortest way to the end it looks for a place to take up the input again.
  static constexpr size_t completion_horizon = 64;

  mender(std::string_view text, const lexicon& lexical, recogniser& parser, token_supply& supply,
         const options& limits)
      : text_(text),
        lexical_(lexical),
        parser_(parser),
        supply_(supply),
        max_errors_(limits.max_errors),
        max_depth_(limits.max_depth),
        configurations_{parser.start()} {}

  lr_recogniser* bottom_up = nullptr;  // the parser, if it is one
  // Unreadable text is then a token that fits nowhere, and an LR parser makes just yacc's moves.
  bool is_like_yacc = false;

  std::vector<raw_token> tokens;  // a made-up one is empty
  std::vector<error> errors;

  // `recover(*this)` must report the error at hand and get past it, or return false. Tells whether
  // it has reached the end.
  template <class Recover>
  bool run(Recover recover) {
    while (errors.size() < max_errors_ && !parser_.overwhelmed && !is_too_deep()) {
      const raw_token token = supply_.at(next_);
      if (is_like_yacc && is_at_unreadable()) {
        if (!(bottom_up != nullptr ? recover_as_yacc() : pass_unreadable_by_rule())) return false;
        continue;
      }
      if (take_unreadable()) continue;
      parser_.resumed_reports = false;
      if (put(token)) {
        if (token.kind == end_token) return true;
        ++next_;
        quiet_ = parser_.resumed_reports || quiet_ == 0 ? 0 : quiet_ - 1;
      } else if (is_like_yacc && bottom_up != nullptr) {
        if (!recover_as_yacc()) return false;
      } else if (parser_.overwhelmed || (!use_error_rule() && !recover(*this))) {
        return false;
      } else {
        parser_.overwhelmed = false;  // by a candidate, which is no loss
      }
    }
    return false;
  }

  token_index ahead(size_t n) { return supply_.at(next_ + n).kind; }
  token_index behind(size_t n) const { return tokens[tokens.size() - n].kind; }
  configuration before(size_t n) const { return configurations_[tokens.size() - n]; }

  // Says what was expected at the token at hand.
  void report() {
    if (is_muted()) return;
    word expected[token_limit / 64] = {};
    for (token_index t = end_token; t != lexical_.tokens.size; ++t)
      if (parser_.take(before(0), t) != 0) set_bit(expected, t);
    error made =
        unexpected_token_error(text_, lexical_.labels, expected, supply_.at(next_), places_);
    error_access::expect_only(made, supply_.competing_at(next_));
    add(made);
  }

  bool try_repair() {
    const repair found =
        repair_search<mender>(parser_, lexical_, *this).find(tokens.size() - untouchable_);
    if (found.reached == 0) return false;
    const bool is_guess = is_one_of_many(found);
    if (is_guess) report();
    const bool muted = is_guess || is_muted();
    next_ -= found.back;
    truncate(tokens.size() - found.back);
    if (!muted) report(found);
    next_ += found.deleted;
    make_up({found.tokens, found.inserted});
    return true;
  }

  // Panic mode for any engine: skips to a token that fits somewhere on the shortest way to the end,
  // and makes up that way so far.
  bool skip_to_anchor() {
    buffer<token_index> way;
    parser_.complete(before(0), way, completion_horizon);
    std::vector<size_t> place_of(lexical_.tokens.size, unlimited);
    configuration reached = before(0);
    for (size_t i = 0; reached != 0 && i <= completion_horizon;
         reached = i != way.size ? parser_.take(reached, way[i++]) : 0)
      for (token_index t = end_token; t != place_of.size(); ++t)
        if (place_of[t] == unlimited && parser_.take(reached, t) != 0) place_of[t] = i;
    while (place_of[ahead(0)] == unlimited && ahead(0) != end_token) ++next_;
    if (place_of[ahead(0)] == unlimited) way.size = 0, parser_.complete(before(0), way, unlimited);
    return make_up({way.data, (std::min)(way.size, place_of[ahead(0)])}) && fits();
  }

  // Skips `count` tokens and makes up `way`, or else falls back on skip_to_anchor.
  bool resume_after(size_t count, view<token_index> way) {
    next_ += count;
    return (make_up(way) && fits()) || skip_to_anchor();
  }

  // Gives up the tokens since the latest place, still open, where `try_at` leads somewhere.
  template <class TryAt>
  bool go_back(TryAt try_at) {
    const shared_stacks& stacks = parser_.stacks;
    std::vector<stack_index> tails{parser_.stack_of(before(0))};
    const auto is_open = [&](stack_index tail) {
      while (stacks.depth(tails.back()) > stacks.depth(tail))
        tails.push_back(stacks.below(tails.back()));
      return stacks.depth(tail) <= stacks.depth(tails[0]) &&
             tails[stacks.depth(tails[0]) - stacks.depth(tail)] == tail;
    };
    // A part that has been open all along has kept the stack above what lies under it.
    size_t lowest = unlimited;
    for (size_t back = 0; back <= tokens.size(); ++back) {
      const stack_index stack = parser_.stack_of(before(back));
      const configuration after = try_at(before(back));
      const stack_index tail = after != 0 ? stacks.common_tail(stack, parser_.stack_of(after)) : 0;
      if (after != 0 && stacks.depth(tail) < lowest && is_open(tail)) {
        given_up_from_ = back != 0 ? tokens[tokens.size() - back].begin : supply_.at(next_).begin;
        return truncate(tokens.size() - back), true;
      }
      lowest = (std::min)(lowest, stacks.depth(stack));
    }
    return false;
  }

  bool make_up(view<token_index> kinds) {
    const char* const at = tokens.empty() ? supply_.at(0).begin : tokens.back().end;
    bool taken = true;
    for (size_t i = 0; i != kinds.size && taken && kinds[i] != end_token; ++i)
      taken = put({kinds[i], at, at});
    untouchable_ = tokens.size();
    return taken;
  }

  // False at the end of the input, if that does not fit either.
  bool skip_until_fitting() {
    while (!fits() && ahead(0) != end_token) ++next_;
    return fits();
  }

 private:
  // By far, so that the engine, which counts levels and not symbols, is sure to stop before this.
  bool is_too_deep() const {
    return parser_.stacks.depth(parser_.stack_of(before(0))) / 128 > max_depth_;
  }

  bool fits() { return parser_.take(before(0), ahead(0)) != 0; }

  bool put(const raw_token& token) {
    const configuration reached = parser_.take(before(0), token.kind);
    if (reached != 0) tokens.push_back(token), configurations_.push_back(reached);
    return reached != 0;
  }

  void truncate(size_t size) {
    tokens.resize(size);
    configurations_.resize(size + 1);
    untouchable_ = (std::min)(untouchable_, size);
  }

  void add(const error& found) {
    if (errors.size() < max_errors_) errors.push_back(found);
  }

  // Whether the repair makes up a token where another would do as well. Of several separators, the
  // cheapest is a good guess.
  bool is_one_of_many(const repair& found) {
    if (found.back != 0 || found.inserted != 1) return false;
    if (found.deleted == 0 && is_separator(lexical_.tokens[found.tokens[0]])) return false;
    const token_index after = ahead(found.deleted);
    const configuration reached = parser_.take(parser_.take(before(0), found.tokens[0]), after);
    for (token_index t = first_user_token; t != lexical_.tokens.size; ++t)
      if (const configuration other = t != found.tokens[0] ? parser_.take(before(0), t) : 0;
          other != 0 && parser_.take(other, after) == reached)
        return true;
    return false;
  }

  // Just after unreadable text, a syntax error is only its echo.
  bool is_muted() const { return quiet_ != 0 || next_ == after_unreadable_; }

  bool is_at_unreadable() const {
    return unreadable_taken_ != supply_.unreadable.size() &&
           supply_.unreadable[unreadable_taken_].before <= next_;
  }

  bool take_unreadable() {
    if (!is_at_unreadable()) return false;
    const unreadable_stretch& stretch = supply_.unreadable[unreadable_taken_++];
    add(stretch.report);
    if (stretch.before != next_) return true;
    const configuration with_meant = parser_.take(before(0), stretch.meant.kind);
    if (with_meant != 0 && (!fits() || parser_.take(with_meant, ahead(0)) != 0)) put(stretch.meant);
    after_unreadable_ = next_;
    untouchable_ = tokens.size();
    return true;
  }

  bool pass_unreadable_by_rule() {
    const unreadable_stretch stretch = supply_.unreadable[unreadable_taken_++];
    if (stretch.before != next_) return true;  // an error rule has skipped it
    if (quiet_ == 0) add(stretch.report);
    after_unreadable_ = next_;
    return use_error_rule(stretch.meant.begin);
  }

  // Where yacc would shift the error token after `stuck_on`.
  struct landing {
    stack_index stack;  // 0 if nowhere
    size_t back;        // the tokens that are given up
    bool has_resumed;
    buffer<token_index> reductions{};  // that lead there once those tokens are gone
  };

  landing find_landing(token_index stuck_on) {
    const token_index symbol = lexical_.error_symbol;
    std::vector<size_t> grown_at;
    parser_.resumed_reports = false;
    const stack_index stuck = bottom_up->follow(before(0), stuck_on, [&](size_t depth) {
      while (!grown_at.empty() && grown_at.back() >= depth) grown_at.pop_back();
      grown_at.push_back(depth);
    });
    landing found{stuck, 0, parser_.resumed_reports};
    for (; symbol != 0 && (found.stack = bottom_up->pop_to_shift(found.stack, symbol)) != 0;
         found.stack = parser_.stacks.below(found.stack)) {
      const size_t depth = parser_.stacks.depth(found.stack);
      if (found.stack != stuck && !std::binary_search(grown_at.begin(), grown_at.end(), depth))
        for (; found.back != tokens.size(); ++found.back)
          if (const size_t side = bottom_up->start_of_symbol(before(found.back + 1),
                                                             behind(found.back + 1), depth)) {
            found.back += side == 1 ? 1 : 0;
            break;
          }
      if (is_like_yacc &&
          bottom_up->retrace(before(found.back), found.back != 0 ? behind(found.back) : stuck_on,
                             found.stack, found.reductions))
        return found;
      found.reductions.size = 0;
      // Only a conflict that is settled on the error token itself can stand in the way.
      if (parser_.take(before(found.back), symbol) != 0) return found;
    }
    return {0, 0, found.has_resumed};
  }

  void give_up(size_t back, const char* fault) {
    given_up_from_ = back != 0 ? tokens[tokens.size() - back].begin : fault;
    truncate(tokens.size() - back);
  }

  // Ends the error token after all that has been read.
  void stretch_error_token() {
    const char* end = given_up_from_;
    if (next_ != 0) end = (std::max)(end, supply_.at(next_ - 1).end);
    if (unreadable_taken_ != 0 && is_like_yacc)
      end = (std::max)(end, supply_.unreadable[unreadable_taken_ - 1].end);
    tokens.back().end = end;
    untouchable_ = tokens.size();
  }

  void put_error_token() {
    parser_.resumed_reports = false;
    put({lexical_.error_symbol, given_up_from_, given_up_from_});
    quiet_ = parser_.resumed_reports ? 0 : quiet_tokens;
  }

  // With resume_reports straight after the error token, yacc can meet one token for ever.
  bool goes_in_circles(stack_index stack) {
    if (landings_end_ != tokens.size()) landings_.clear(), is_circling_ = false;
    for (const stack_index earlier : landings_)
      if (parser_.stacks.top(earlier) == parser_.stacks.top(stack) &&
          parser_.stacks.depth(earlier) <= parser_.stacks.depth(stack))
        is_circling_ = true;
    landings_.push_back(stack);
    return is_circling_;
  }

  // One round of yacc's recovery: it may drop the token, and then pops and shifts the error token.
  bool recover_as_yacc() {
    const bool is_unreadable = is_at_unreadable();
    const raw_token token =
        is_unreadable ? supply_.unreadable[unreadable_taken_].meant : supply_.at(next_);
    const landing found = find_landing(is_unreadable ? unreadable_token : token.kind);
    if (found.has_resumed) quiet_ = 0;
    if (found.stack != 0 && goes_in_circles(found.stack)) quiet_ = quiet_tokens;
    if (!is_unreadable)
      report();
    else if (quiet_ == 0)
      add(supply_.unreadable[unreadable_taken_].report);
    if (found.stack == 0) return false;
    if (quiet_ == quiet_tokens) {
      if (!is_unreadable && token.kind == end_token) return false;
      ++(is_unreadable ? unreadable_taken_ : next_);
      landings_.clear();
    }
    give_up(found.back, token.begin);
    for (const token_index forced : found.reductions) put({forced, given_up_from_, given_up_from_});
    put_error_token();
    stretch_error_token();
    landings_end_ = tokens.size();
    return true;
  }

  bool go_back_to_error_rule() {
    if (bottom_up == nullptr)
      return go_back([&](configuration from) { return parser_.take(from, lexical_.error_symbol); });
    const landing found = find_landing(ahead(0));
    if (found.stack != 0) give_up(found.back, supply_.at(next_).begin);
    return found.stack != 0;
  }

  // Makes one error token of all up to a token that fits. Unreadable text may start at `from`.
  bool use_error_rule(const char* from = nullptr) {
    if (lexical_.error_symbol == 0) return false;
    const size_t error_count = errors.size();
    report();
    if (!go_back_to_error_rule()) {
      errors.resize(error_count);
      return quiet_ = 0, false;
    }
    if (from != nullptr) given_up_from_ = (std::min)(given_up_from_, from);
    put_error_token();
    const bool found = skip_until_fitting();
    stretch_error_token();
    if (!found) quiet_ = quiet_tokens;
    return found;
  }

  void report(const repair& found) {
    const raw_token first = supply_.at(next_);
    const auto offset = [this](const char* p) { return static_cast<size_t>(p - text_.data()); };
    message note;
    span where{offset(first.begin), offset(first.begin)};
    if (found.deleted != 0) {
      where.end = offset(supply_.at(next_ + found.deleted - 1).end);
      note << "unexpected ";
      if (where.size() == 0 || lexical_.tokens[first.kind].form == token_form::marker)
        note << lexical_.labels[first.kind];
      else
        note << quoted{{first.begin, where.size()}, 32};
    } else if (!tokens.empty() && !is_keyword(lexical_.tokens[found.tokens[0]])) {
      where = {offset(tokens.back().end), offset(tokens.back().end)};
    }
    for (size_t i = 0; i != found.inserted; ++i)
      note << (i != 0               ? " "
               : found.deleted != 0 ? " in place of "
                                    : "missing ")
           << lexical_.labels[found.tokens[i]];
    error made =
        error_access::make(found.deleted != 0 ? error_kind::extra_token : error_kind::missing_token,
                           text_, where, note.text.items(), places_);
    word expected[token_limit / 64] = {};
    if (found.inserted != 0) set_bit(expected, found.tokens[0]);
    error_access::expect(made, token_set_access::make(lexical_.labels, expected));
    add(made);
  }

  std::string_view text_;
  const lexicon& lexical_;
  recogniser& parser_;
  token_supply& supply_;
  locator places_;
  size_t max_errors_;
  size_t max_depth_;
  std::vector<configuration> configurations_;  // before each of `tokens`, and after the last
  size_t next_ = 0;                            // in the supply
  size_t untouchable_ = 0;  // after these, `tokens` are just as the supply gave them
  size_t quiet_ = 0;
  size_t unreadable_taken_ = 0;
  size_t after_unreadable_ = unlimited;
  const char* given_up_from_ = nullptr;
  std::vector<stack_index> landings_;  // since a token was last read or dropped
  size_t landings_end_ = 0;            // the number of tokens after the last of them
  bool is_circling_ = false;
};

}  // namespace razbor::detail
