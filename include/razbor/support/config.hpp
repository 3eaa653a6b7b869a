// Compiler extensions, each behind a guard.
#pragma once

// Forced inlining would pile every local of a rule into one frame in debug builds.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define RAZBOR_INLINE [[gnu::always_inline]] inline
#define RAZBOR_INLINE_LAMBDA __attribute__((always_inline))
#else
#define RAZBOR_INLINE inline
#define RAZBOR_INLINE_LAMBDA
#endif

#if defined(__GNUC__)
#define RAZBOR_NOINLINE [[gnu::noinline]]
#define RAZBOR_COLD [[gnu::noinline, gnu::cold]]
#define RAZBOR_LIKELY(condition) __builtin_expect(static_cast<bool>(condition), true)
#define RAZBOR_UNLIKELY(condition) __builtin_expect(static_cast<bool>(condition), false)
#else
#define RAZBOR_NOINLINE
#define RAZBOR_COLD
#define RAZBOR_LIKELY(condition) (condition)
#define RAZBOR_UNLIKELY(condition) (condition)
#endif

// Has the compiler warn where a result outlives the temporary that it refers to.
#if defined(__clang__)
#define RAZBOR_LIFETIME_BOUND [[clang::lifetimebound]]
#else
#define RAZBOR_LIFETIME_BOUND
#endif

// For functions that hold a std::vector, which libstdc++'s debug mode keeps out of constants.
#if defined(_GLIBCXX_DEBUG)
#define RAZBOR_VECTOR_CONSTEXPR
#else
#define RAZBOR_VECTOR_CONSTEXPR constexpr
#endif

// g++ 12 copies a constexpr constructor in the scope that first needs it, and then warns if a
// parameter has the name of one of the user's globals, such as a rule.
#if defined(__GNUC__) && !defined(__clang__)
#define RAZBOR_BEGIN_INCLUDES \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wshadow\"")
#define RAZBOR_END_INCLUDES _Pragma("GCC diagnostic pop")
#else
#define RAZBOR_BEGIN_INCLUDES
#define RAZBOR_END_INCLUDES
#endif
