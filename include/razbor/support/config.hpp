// Every built-in, attribute and pragma of a compiler that the library uses, each with a fallback in
// standard C++. Define RAZBOR_NO_EXTENSIONS to get the fallbacks on any compiler.
#pragma once

#if defined(__apple_build_version__)
#define RAZBOR_OLD_COMPILER (__clang_major__ < 15)  // which is clang 16
#elif defined(__clang__)
#define RAZBOR_OLD_COMPILER (__clang_major__ < 16)
#elif defined(__GNUC__)
#define RAZBOR_OLD_COMPILER (__GNUC__ < 12)
#else
#define RAZBOR_OLD_COMPILER 0
#endif

#define RAZBOR_SUPPORTED 0
#if defined(_MSVC_LANG) ? _MSVC_LANG < 202002L : __cplusplus < 202002L
#error "razbor needs C++20 (-std=c++20 or /std:c++20), and g++ 12, clang 16 or a later compiler"
#elif RAZBOR_OLD_COMPILER && !defined(RAZBOR_ANY_COMPILER)
#error "razbor needs g++ 12, clang 16 or a later compiler (RAZBOR_ANY_COMPILER lets this one try)"
#else
#undef RAZBOR_SUPPORTED
#define RAZBOR_SUPPORTED 1
#endif

#if !RAZBOR_SUPPORTED
// The public headers are empty then. A compiler goes on after #error, so the first use of the
// library stops it, in place of an error for each use.
#if defined(__GNUC__)
#define razbor _Pragma("GCC dependency \"razbor cannot be used: see the first message\"") razbor
#endif
#else

#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) && !defined(RAZBOR_NO_EXTENSIONS)
#define RAZBOR_GNU 1
#else
#define RAZBOR_GNU 0
#endif

// For where compilers differ on standard code.
#if defined(__clang__)
#define RAZBOR_CLANG 1
#else
#define RAZBOR_CLANG 0
#endif

#if defined(__OPTIMIZE__) || (defined(_MSC_VER) && defined(NDEBUG))
#define RAZBOR_OPTIMISED 1
#else
#define RAZBOR_OPTIMISED 0
#endif

// Attributes.

// Forced inlining would pile every local of a rule into one frame in debug builds.
#if RAZBOR_GNU && RAZBOR_OPTIMISED
#define RAZBOR_INLINE [[gnu::always_inline]] inline
#define RAZBOR_INLINE_LAMBDA __attribute__((always_inline))
#else
#define RAZBOR_INLINE inline
#define RAZBOR_INLINE_LAMBDA
#endif

#if RAZBOR_GNU
#define RAZBOR_NOINLINE [[gnu::noinline]]
#define RAZBOR_COLD [[gnu::noinline, gnu::cold]]
#else
#define RAZBOR_NOINLINE
#define RAZBOR_COLD
#endif

// Has the compiler warn where a result outlives the temporary that it refers to.
#if RAZBOR_GNU && RAZBOR_CLANG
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

// The result and calling convention of a function of Windows itself, which has no other spelling.
#if defined(_WIN32)
#define RAZBOR_WINDOWS_CALL(result) __declspec(dllimport) result __stdcall
#endif

// Built-ins. They need no header, and cost constant evaluation no call.

#if RAZBOR_GNU
#define RAZBOR_LIKELY(condition) __builtin_expect(static_cast<bool>(condition), true)
#define RAZBOR_UNLIKELY(condition) __builtin_expect(static_cast<bool>(condition), false)
#define RAZBOR_ADDRESS_OF(object) __builtin_addressof(object)
#define RAZBOR_MEMCMP __builtin_memcmp
#define RAZBOR_MEMCPY __builtin_memcpy
#define RAZBOR_LOWEST_BIT __builtin_ctzll
#define RAZBOR_LOWEST_BIT_OF_32 __builtin_ctz
#define RAZBOR_ATOMIC_ADD(number, change) __atomic_add_fetch(&(number), change, __ATOMIC_ACQ_REL)
#define RAZBOR_BARRIER() __asm__ volatile("")
// The name of the function, with its template arguments.
#define RAZBOR_SIGNATURE __PRETTY_FUNCTION__
#else
#include <atomic>
#include <bit>
#include <cstring>
#include <memory>
#include <source_location>
#define RAZBOR_LIKELY(condition) static_cast<bool>(condition)
#define RAZBOR_UNLIKELY(condition) static_cast<bool>(condition)
#define RAZBOR_ADDRESS_OF(object) ::std::addressof(object)
#define RAZBOR_MEMCMP ::std::memcmp
#define RAZBOR_MEMCPY ::std::memcpy
#define RAZBOR_LOWEST_BIT ::std::countr_zero<::std::uint64_t>
#define RAZBOR_LOWEST_BIT_OF_32 ::std::countr_zero<::std::uint32_t>
#define RAZBOR_ATOMIC_ADD(number, change) (::std::atomic_ref(number) += (change))
#define RAZBOR_BARRIER() static_cast<void>(0)
#if defined(_MSC_VER) && !defined(RAZBOR_NO_EXTENSIONS)
#define RAZBOR_SIGNATURE __FUNCSIG__
#else
#define RAZBOR_SIGNATURE ::std::source_location::current().function_name()
#endif
#endif

namespace razbor::detail {

// `a == b`, for pointers that constant evaluation may compare. Under -fsanitize=undefined or
// -fno-delete-null-pointer-checks, g++ fears that an inline variable or function is at null, and
// will not say that its address differs from another. It does still know when two are equal.
template <class Left, class Right>
constexpr bool same_address(Left a, Right b) {
#if RAZBOR_GNU && !RAZBOR_CLANG
  if (__builtin_is_constant_evaluated() && !__builtin_constant_p(a == b)) return false;
#endif
  return a == b;
}

// The address of a local is the last resort, as AddressSanitizer may put one on the heap.
RAZBOR_INLINE std::uintptr_t stack_position() {
#if RAZBOR_GNU && defined(__x86_64__) && !defined(__ILP32__)
  std::uintptr_t pointer;
  __asm__ volatile("movq %%rsp, %0" : "=r"(pointer));
  return pointer;
#elif RAZBOR_GNU
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#else
  const volatile char local = 0;
  volatile auto address = reinterpret_cast<std::uintptr_t>(&local);
  return address;
#endif
}

}  // namespace razbor::detail

// Vectors. Where RAZBOR_VECTORS is not defined, the lexer has plain loops.

#if RAZBOR_GNU && (defined(__SSE2__) || (defined(__ARM_NEON) && defined(__AARCH64EL__))) && \
    !defined(RAZBOR_NO_VECTORS)
#define RAZBOR_VECTORS 1

namespace razbor::detail {

#if defined(__AVX2__)
inline constexpr std::size_t vector_size = 32;
#else
inline constexpr std::size_t vector_size = 16;
#endif
using byte_vector [[gnu::vector_size(vector_size)]] = unsigned char;
using signed_vector [[gnu::vector_size(vector_size)]] = signed char;
using char_vector [[gnu::vector_size(vector_size)]] = char;

// The bits of the result that stand for each lane.
#if defined(__SSE2__)
inline constexpr std::size_t bits_per_lane = 1;
RAZBOR_INLINE std::uint64_t lane_mask(signed_vector lanes) {
#if defined(__AVX2__)
  return static_cast<unsigned>(__builtin_ia32_pmovmskb256(reinterpret_cast<char_vector>(lanes)));
#else
  return static_cast<unsigned>(__builtin_ia32_pmovmskb128(reinterpret_cast<char_vector>(lanes)));
#endif
}
#else
inline constexpr std::size_t bits_per_lane = 4;
RAZBOR_INLINE std::uint64_t lane_mask(signed_vector lanes) {
  using pairs [[gnu::vector_size(16)]] = unsigned short;
  using narrowed [[gnu::vector_size(8)]] = unsigned char;
  return reinterpret_cast<std::uint64_t>(
      __builtin_convertvector(reinterpret_cast<pairs>(lanes) >> 4, narrowed));
}
#endif

}  // namespace razbor::detail
#endif

// Bare metal, where a program may have no heap; see scratch.hpp.

#if !defined(RAZBOR_MAY_LACK_HEAP)
#if RAZBOR_GNU && defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
#define RAZBOR_MAY_LACK_HEAP 1
#else
#define RAZBOR_MAY_LACK_HEAP 0
#endif
#endif

#if RAZBOR_MAY_LACK_HEAP
#if !RAZBOR_GNU
#error "RAZBOR_MAY_LACK_HEAP needs the weak symbols of g++ or clang"
#endif

// Unlike the standard's function, it leaves no dead call of operator new in an unoptimised build.
#define RAZBOR_IS_CONSTANT() __builtin_is_constant_evaluated()
#define RAZBOR_TRAP() __builtin_trap()
#define RAZBOR_ATOMIC_LOAD(number) __atomic_load_n(&(number), __ATOMIC_RELAXED)
#define RAZBOR_ATOMIC_STORE(number, value) __atomic_store_n(&(number), value, __ATOMIC_RELEASE)

namespace razbor::detail {

// operator new and operator delete, or null if nothing else in the program links them.
#if __SIZEOF_SIZE_T__ == 4
[[gnu::weakref("_Znwj")]] static void* linked_new(std::size_t);
#else
[[gnu::weakref("_Znwm")]] static void* linked_new(std::size_t);
#endif
[[gnu::weakref("_ZdlPv")]] static void linked_delete(void*);

inline bool is_heap_linked() {
#if defined(RAZBOR_DETAIL_IGNORE_HEAP)
  return false;
#else
  void* (*const volatile obtain)(std::size_t) = linked_new;
  void (*const volatile release)(void*) = linked_delete;
  return obtain != nullptr && release != nullptr;
#endif
}

inline bool claim_if_zero(std::uintptr_t& shared, std::uintptr_t value) {
#if defined(__ARM_ARCH_6M__)
  // A Cortex-M0 has no atomic instructions.
  unsigned mask;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask) : : "memory");
  const bool is_free = shared == 0;
  if (is_free) shared = value;
  __asm__ volatile("msr primask, %0" : : "r"(mask) : "memory");
  return is_free;
#else
  std::uintptr_t zero = 0;
  return __atomic_compare_exchange_n(&shared, &zero, value, false, __ATOMIC_ACQUIRE,
                                     __ATOMIC_RELAXED);
#endif
}

}  // namespace razbor::detail
#endif

// Pragmas.

#if RAZBOR_GNU
#define RAZBOR_PRAGMA(text) _Pragma(#text)
#else
#define RAZBOR_PRAGMA(text)
#endif

#define RAZBOR_PUSH_WARNINGS RAZBOR_PRAGMA(GCC diagnostic push)
#define RAZBOR_POP_WARNINGS RAZBOR_PRAGMA(GCC diagnostic pop)
#define RAZBOR_ALLOW_LOOSE_BRACES                          \
  RAZBOR_PRAGMA(GCC diagnostic ignored "-Wmissing-braces") \
  RAZBOR_PRAGMA(GCC diagnostic ignored "-Wmissing-field-initializers")
#define RAZBOR_ALLOW_CONVERSIONS RAZBOR_PRAGMA(GCC diagnostic ignored "-Wconversion")
#define RAZBOR_WARN_OF_DEPRECATION RAZBOR_PRAGMA(GCC diagnostic warning "-Wdeprecated-declarations")
// Clang offers some of C++26 in earlier standards, and warns where it is used.
#if RAZBOR_CLANG
#define RAZBOR_ALLOW_CXX26 RAZBOR_PRAGMA(GCC diagnostic ignored "-Wc++26-extensions")
#else
#define RAZBOR_ALLOW_CXX26
#endif
#define RAZBOR_WEAK(function) RAZBOR_PRAGMA(weak function)
#define RAZBOR_SYSTEM_HEADER RAZBOR_PRAGMA(GCC system_header)
// Whether `# 12 "file"` may stand here.
#define RAZBOR_HAS_LINE_MARKER (RAZBOR_GNU && __INCLUDE_LEVEL__ != 0)

// g++ 12 copies a constexpr constructor in the scope that first needs it, and then warns if a
// parameter has the name of one of the user's globals, such as a rule.
#if !RAZBOR_CLANG
#define RAZBOR_BEGIN_INCLUDES RAZBOR_PUSH_WARNINGS RAZBOR_PRAGMA(GCC diagnostic ignored "-Wshadow")
#define RAZBOR_END_INCLUDES RAZBOR_POP_WARNINGS
#else
#define RAZBOR_BEGIN_INCLUDES
#define RAZBOR_END_INCLUDES
#endif

#endif
