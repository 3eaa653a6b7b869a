// Room for one value that may not be there yet. Unlike std::optional it keeps no flag for values
// that need no destructor, and never checks before it constructs.
#pragma once

#include <razbor/support/config.hpp>
#include <new>
#include <type_traits>
#include <utility>

// Only for std::construct_at: libstdc++'s <memory> brings the whole of <ostream> with it.
#if defined(__GLIBCXX__) && __has_include(<bits/stl_construct.h>)
#include <bits/stl_construct.h>
#else
#include <memory>
#endif

namespace razbor::detail {

template <class T>
struct slot {
  union {
    char nothing;
    T value;
  };
  bool filled = false;

  RAZBOR_INLINE constexpr slot() : nothing() {}
  slot(const slot&) = delete;
  slot& operator=(const slot&) = delete;
  RAZBOR_INLINE constexpr ~slot() {
    if (filled) value.~T();
  }

  RAZBOR_INLINE constexpr void fill(T&& from) {
    std::construct_at(RAZBOR_ADDRESS_OF(value), static_cast<T&&>(from));
    filled = true;
  }
  RAZBOR_INLINE constexpr void clear() {
    filled = false;
    value.~T();
  }
};

template <class T>
  requires std::is_trivially_destructible_v<T>
struct slot<T> {
  union {
    char nothing;
    T value;
  };

  RAZBOR_INLINE constexpr slot() : nothing() {}
  slot(const slot&) = delete;
  slot& operator=(const slot&) = delete;

  RAZBOR_INLINE constexpr void fill(T&& from) {
    std::construct_at(RAZBOR_ADDRESS_OF(value), static_cast<T&&>(from));
  }
  RAZBOR_INLINE constexpr void clear() {}
};

}  // namespace razbor::detail
