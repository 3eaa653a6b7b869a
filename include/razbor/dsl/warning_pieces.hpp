// Has the compiler print a warning with a computed message, as the use of a deprecated function.
#pragma once

#include <razbor/dsl/compile_message.hpp>

#if defined(__GNUC__)
// Compilers keep quiet about system headers. The line marker says that what follows is in none,
// and the pragma keeps -Wpedantic from objecting to the marker.
#if __INCLUDE_LEVEL__ != 0
#pragma GCC system_header
// clang-format off
# 13 __FILE__
// clang-format on
#endif
#pragma GCC diagnostic push
// Also under -Werror, so that a new warning breaks nobody's build.
#pragma GCC diagnostic warning "-Wdeprecated-declarations"
#endif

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

#if defined(__GNUC__)
#pragma GCC diagnostic pop
#endif
