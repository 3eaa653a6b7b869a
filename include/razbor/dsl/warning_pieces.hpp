// Has the compiler print a warning with a computed message, as the use of a deprecated function.
#pragma once

#include <razbor/dsl/compile_message.hpp>

// Compilers keep quiet about system headers. The line marker says that what follows is in none,
// and the macro keeps -Wpedantic from objecting to the marker.
#if RAZBOR_HAS_LINE_MARKER
RAZBOR_SYSTEM_HEADER
// clang-format off
# 12 __FILE__
// clang-format on
#endif
RAZBOR_PUSH_WARNINGS
// Also under -Werror, so that a new warning breaks nobody's build.
RAZBOR_WARN_OF_DEPRECATION

namespace razbor::detail {

template <bool>
struct doubtful {
  [[deprecated("razbor warns of this grammar; search for say")]] static constexpr void grammar() {}
};

template <say... Message>
constexpr void warning() {
#if defined(RAZBOR_DETAIL_FATAL_WARNINGS)
  static_assert(no_mistake<Message...>, "razbor warns of this grammar");
#else
  doubtful<sizeof...(Message) != 0>::grammar();  // NOLINT(clang-diagnostic-deprecated-declarations)
#endif
}

}  // namespace razbor::detail

RAZBOR_POP_WARNINGS
