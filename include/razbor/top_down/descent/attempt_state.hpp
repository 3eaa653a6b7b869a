// What recursive descent keeps while it tries an alternative. See attempt_steps.hpp.
#pragma once

#include <razbor/top_down/backtracking.hpp>

namespace razbor::detail {

struct no_attempts {};

// Unless it is `Eager`, the memo stays off until abandoned attempts have read many times as much as
// the parse has come. Input that backtracks little then pays nothing for it, and other input at
// most that much.
template <class Source, bool Records, bool Memoises, bool Eager>
class attempt_state {
 public:
  struct mark {
    size_t trail_size;
    size_t open_count;
  };

  trail log;
  memo_table memo;
  size_t depth = 0;  // of attempts within one another
  bool replaying = false;

  RAZBOR_INLINE constexpr mark begin(Source& source, typename Source::position at) {
    if (depth++ == 0) {
      source.hold(at);
      if constexpr (Records) log.truncate(0);
      if constexpr (Memoises) {
        if (!is_on())
          memo.start_at(source.number_of(at));
        else if (memo.commit(source.number_of(at)))
          log.forget_archive(), numbers_.clear();
      }
    }
    const mark made{Records ? log.size() : 0, Memoises ? memo.open_count() : 0};
    if constexpr (Records) log.add(1);
    return made;
  }

  RAZBOR_INLINE constexpr void end(Source& source, [[maybe_unused]] mark from,
                                   [[maybe_unused]] bool matched) {
    if constexpr (Memoises) memo.fail(from.open_count);
    if constexpr (Records)
      if (!matched) log.truncate(from.trail_size), log.add(0);
    if (--depth == 0) source.release();
  }

  // `at` may stand for failure.
  RAZBOR_INLINE constexpr void note_reach([[maybe_unused]] const Source& source,
                                          [[maybe_unused]] typename Source::position at) {
    if constexpr (Memoises && !Eager)
      if (at && source.number_of(at) > reach_) reach_ = source.number_of(at);
  }

  // The parse goes back to `start`, and will read again what lies after it.
  RAZBOR_INLINE constexpr void note_return([[maybe_unused]] const Source& source,
                                           [[maybe_unused]] typename Source::position start) {
    if constexpr (Memoises && !Eager) {
      note_reach(source, start);
      wasted_ += reach_ - source.number_of(start) + 1;
      is_on_ = is_on_ || wasted_ > 8 * reach_ + 1024;
    }
  }

  // Whether `unit` has run here before; if so, `at` is now its end or stands for failure. Outside
  // attempts nothing is entered twice, so there is nothing to store.
  RAZBOR_INLINE constexpr bool recall(Source& source, size_t unit, size_t level,
                                      typename Source::position& at) {
    if (!is_on() || depth == 0) return false;
    const size_t known = memo.recall(memo_table::key(unit, numbers_.variant(source, at, level)),
                                     source.number_of(at), log);
    if (known != memo_table::unknown) at = numbers_.resume(source, known);
    return known != memo_table::unknown;
  }

  // All that was recalled in vain since there were `open` such units has ended at `end`.
  RAZBOR_INLINE constexpr void remember(Source& source, size_t open,
                                        typename Source::position end) {
    if (is_on() && open != memo.open_count()) memo.close(open, numbers_.end(source, end), log);
  }

 private:
  constexpr bool is_on() const { return Eager || is_on_; }

  [[no_unique_address]] memo_numbers<Source> numbers_;
  size_t reach_ = 0;
  size_t wasted_ = 0;
  bool is_on_ = false;
};

}  // namespace razbor::detail
