// Recovery by the grammar's own error rules: gives up an open part, and puts one error token in
// place of that and of what it then skips.
#pragma once

#include <razbor/recovery/mending_reader.hpp>

namespace razbor::detail {

class error_rule_follower : public mending_reader {
 public:
  static constexpr size_t quiet_tokens = 3;

  using mending_reader::mending_reader;

 protected:
  // After each token of the input.
  void count_token() {
    quiet_ = parser_.resumed_reports || quiet_ == 0 ? 0 : quiet_ - 1;
    landings_.clear(), is_circling_ = false;
  }

  // Gives up the tokens since the latest place, still open, where `try_at` leads somewhere.
  template <class TryAt>
  bool go_back(TryAt try_at) {
    const shared_stacks& stacks = parser_.stacks;
    std::vector<stack_index> tails{parser_.stack_of(parsed())};
    const auto is_open = [&](stack_index tail) {
      while (stacks.depth(tails.back()) > stacks.depth(tail))
        tails.push_back(stacks.below(tails.back()));
      return stacks.depth(tail) <= stacks.depth(tails[0]) &&
             tails[stacks.depth(tails[0]) - stacks.depth(tail)] == tail;
    };
    // A part that has been open all along has kept the stack above what lies under it.
    size_t lowest = unlimited;
    for (size_t back = 0; trail.reaches(back); ++back) {
      const stack_index stack = parser_.stack_of(before(back));
      const configuration after = try_at(before(back));
      const stack_index tail = after != 0 ? stacks.common_tail(stack, parser_.stack_of(after)) : 0;
      if (after != 0 && stacks.depth(tail) < lowest && is_open(tail)) return give_up(back), true;
      lowest = (std::min)(lowest, stacks.depth(stack));
    }
    return false;
  }

  // Makes one error token of all up to a token that fits.
  bool use_error_rule() {
    if (lexical_.error_symbol == 0) return false;
    const size_t error_count = errors.size();
    report();
    if (!go_back_to_error_rule()) {
      errors.resize(error_count);
      return quiet_ = 0, is_full_ = false;
    }
    put_error_token();
    const bool found = skip_until_fitting();
    stretch_error_token();
    if (!found) quiet_ = quiet_tokens;
    return found;
  }

  // One round of yacc's recovery: it may drop the token, and then pops and shifts the error token.
  bool recover_as_yacc() {
    const raw_token token = ahead();
    const landing found = find_landing(token.kind);
    if (found.has_resumed) quiet_ = 0;
    if (found.stack != 0 && goes_in_circles(found.stack)) quiet_ = quiet_tokens;
    report();
    const bool drops = quiet_ == quiet_tokens;
    if (found.stack == 0 || (drops && token.kind == end_token)) return false;
    give_up(found.back);
    if (drops) skip(), landings_.clear();
    for (const token_index forced : found.reductions)
      trail.put({forced, given_up_from_, given_up_from_}, trail.now.place, true);
    put_error_token();
    stretch_error_token();
    return true;
  }

 private:
  // Where yacc would shift the error token after `stuck_on`.
  struct landing {
    stack_index stack;  // 0 if nowhere
    size_t back;        // the tokens that are given up
    bool has_resumed;
    buffer<token_index> reductions{};  // that lead there once those tokens are gone
  };

  configuration before(size_t back) const { return trail.before(back).parsed; }

  landing find_landing(token_index stuck_on) {
    const token_index symbol = lexical_.error_symbol;
    std::vector<size_t> grown_at;
    parser_.resumed_reports = false;
    const stack_index stuck = bottom_up->follow(parsed(), stuck_on, [&](size_t depth) {
      while (!grown_at.empty() && grown_at.back() >= depth) grown_at.pop_back();
      grown_at.push_back(depth);
    });
    landing found{stuck, 0, parser_.resumed_reports};
    for (; symbol != 0 && (found.stack = bottom_up->pop_to_shift(found.stack, symbol)) != 0;
         found.stack = parser_.stacks.below(found.stack)) {
      const size_t depth = parser_.stacks.depth(found.stack);
      if (found.stack != stuck && !std::binary_search(grown_at.begin(), grown_at.end(), depth))
        for (; trail.reaches(found.back + 1); ++found.back)
          if (const size_t side = bottom_up->start_of_symbol(
                  before(found.back + 1), trail.behind(found.back + 1).kind, depth)) {
            found.back += side == 1 ? 1 : 0;
            break;
          }
      // A steered LR machine makes no forced moves.
      if (is_like_yacc && !lexical_.is_directed &&
          bottom_up->retrace(before(found.back),
                             found.back != 0 ? trail.behind(found.back).kind : stuck_on,
                             found.stack, found.reductions))
        return found;
      found.reductions.size = 0;
      // Only a conflict that is settled on the error token itself can stand in the way.
      if (parser_.take(before(found.back), symbol) != 0) return found;
    }
    return {0, 0, found.has_resumed};
  }

  // A bracket that is given up no longer hides line ends.
  void give_up(size_t back) {
    given_up_from_ = back != 0 ? trail.behind(back).begin : ahead().begin;
    given_up_end_ = back != 0 ? trail.behind(1).end : given_up_from_;
    trail.now.place = source_.with_brackets_of(trail.now.place, trail.at(back).place);
    trail.give_up(back);
  }

  void put_error_token() {
    parser_.resumed_reports = false;
    trail.put({lexical_.error_symbol, given_up_from_, given_up_from_}, trail.now.place, true);
    quiet_ = parser_.resumed_reports ? 0 : quiet_tokens;
  }

  // Ends the error token after all that has been read.
  void stretch_error_token() {
    const char* const end = (std::max)(given_up_from_, given_up_end_);
    trail.stretch_last(skipped_end_ != nullptr ? (std::max)(end, skipped_end_) : end);
  }

  // With resume_reports straight after the error token, yacc can meet one token for ever.
  bool goes_in_circles(stack_index stack) {
    for (const stack_index earlier : landings_)
      if (parser_.stacks.top(earlier) == parser_.stacks.top(stack) &&
          parser_.stacks.depth(earlier) <= parser_.stacks.depth(stack))
        is_circling_ = true;
    landings_.push_back(stack);
    return is_circling_;
  }

  bool go_back_to_error_rule() {
    if (bottom_up == nullptr)
      return go_back([&](configuration from) { return parser_.take(from, lexical_.error_symbol); });
    const landing found = find_landing(ahead().kind);
    if (found.stack != 0) give_up(found.back);
    return found.stack != 0;
  }

  const char* given_up_from_ = nullptr;
  const char* given_up_end_ = nullptr;
  std::vector<stack_index> landings_;  // since a token was last read or dropped
  bool is_circling_ = false;
};

}  // namespace razbor::detail
