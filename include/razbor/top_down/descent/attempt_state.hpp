// What recursive descent keeps while it tries an alternative. See attempt_steps.hpp.
#pragma once

#include <razbor/top_down/backtracking.hpp>

namespace razbor::detail {

struct no_attempts {};

template <bool Records, bool Memoises>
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

  // Outside attempts nothing is entered twice, so there is nothing to store.
  constexpr size_t recall(size_t unit, size_t level, size_t at) {
    return depth != 0 ? memo.recall(memo_table::key(unit, level), at, log) : memo_table::unknown;
  }

  template <class Source>
  RAZBOR_INLINE constexpr mark begin(Source& source, typename Source::position at) {
    if (depth++ == 0) {
      source.hold(at);
      if constexpr (Records) log.truncate(0);
      if constexpr (Memoises)
        if (memo.commit(at)) log.forget_archive();
    }
    const mark made{Records ? log.size() : 0, Memoises ? memo.open_count() : 0};
    if constexpr (Records) log.add(1);
    return made;
  }

  template <class Source>
  RAZBOR_INLINE constexpr void end(Source& source, [[maybe_unused]] mark from,
                                   [[maybe_unused]] bool matched) {
    if constexpr (Memoises) memo.fail(from.open_count);
    if constexpr (Records)
      if (!matched) log.truncate(from.trail_size), log.add(0);
    if (--depth == 0) source.release();
  }
};

}  // namespace razbor::detail
