// Backtracking for recursive descent.
//
// An alternative that may be abandoned is first only recognised, and the trail notes how each
// attempt within it came out. If it matches, it runs again with its actions, reading the trail
// instead of trying. So no action runs in vain, and nothing is read more than twice for it.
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
