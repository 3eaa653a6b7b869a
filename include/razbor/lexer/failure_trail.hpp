// What a generated parser notes as it goes, so that a failure needs no second parse.
//
// Each decision stores where it was last taken, and a token that does not come stores where it was
// wanted. The error is at the furthest of these places, and expects all that was wanted there. On
// `[1 x`, the loop of `"[" (number % ",") "]"` is decided at `x`, and `]` is missed at `x`.
#pragma once

#include <razbor/lexer/analysis/trail_plan.hpp>
#include <razbor/lexer/brackets.hpp>
#include <utility>

namespace razbor::detail {

struct no_trail {
  static constexpr bool is_kept = false;
};

// The brackets that are open, as `bracket_tracker` would find them. A valid parse must not
// allocate, so it gives up on very deep ones.
class open_brackets {
 public:
  constexpr open_brackets() { *top_ = ""; }
  open_brackets(const open_brackets&) = delete;
  open_brackets& operator=(const open_brackets&) = delete;

  template <size_t Number>
  RAZBOR_INLINE constexpr void take(const char* at) {
    if constexpr (Number % 2 == 0) {
      if (RAZBOR_LIKELY(**top_ == "()[]{}"[Number - 2])) keep_branch(), --top_;
    } else if (RAZBOR_LIKELY(top_ != places_ + capacity)) {
      *++top_ = at;
    } else {
      has_overflowed = true;
    }
  }

  // Null if none is.
  constexpr const char* innermost() const { return top_ != places_ ? *top_ : nullptr; }

  bool has_overflowed = false;

 private:
  static constexpr size_t capacity = 64;

  const char* places_[capacity + 1];
  const char** top_ = places_;
};

// With `GoesBack`, the parser may come to a place again.
template <const trail_plan& Plan, bool GoesBack>
struct failure_trail {
  static constexpr bool is_kept = true;
  static constexpr const trail_plan& plan = Plan;
  static constexpr bool goes_back = GoesBack;

  template <size_t Set, bool MayBeBehind = GoesBack>
  RAZBOR_INLINE constexpr void note([[maybe_unused]] const char* at) {
    if constexpr (Set == unlimited) {
    } else if constexpr (Set >= Plan.slot_count && !GoesBack) {
      missed = Set, missed_at = at;
    } else if constexpr (MayBeBehind) {
      const char*& place = places[Set];
      place = (std::is_constant_evaluated() && !place) || at > place ? at : place;
    } else {
      places[Set] = at;
    }
  }

  template <token_index Token>
  RAZBOR_INLINE constexpr void miss(const char* at) {
    note<(GoesBack ? Plan.slot_count : Plan.set_count) + Token>(at);
  }

  template <size_t Bracket>
  RAZBOR_INLINE constexpr void take([[maybe_unused]] const char* at) {
    if constexpr (Bracket != 0) {
      if constexpr (GoesBack) {
        if (last_bracket != nullptr && at <= last_bracket) return;
        last_bracket = at;
      }
      brackets.template take<Bracket>(at);
    }
  }

  constexpr void take(size_t bracket, const char* at) {
    [&]<size_t... Number>(std::index_sequence<Number...>) {
      ((bracket == Number ? this->take<Number>(at) : void()), ...);
    }(std::make_index_sequence<7>{});
  }

  // After it has gone back, each token has a place too.
  const char* places[Plan.slot_count + (GoesBack ? Plan.token_count : 0) + 1] = {};
  const char* missed_at = nullptr;
  size_t missed = 0;
  const char* last_bracket = nullptr;
  bool is_lost = false;
  open_brackets brackets;
};

}  // namespace razbor::detail
