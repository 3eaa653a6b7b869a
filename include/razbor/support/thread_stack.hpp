// Asks the system where the call stack of this thread lies.
#pragma once

#include <razbor/support/config.hpp>
#include <cstddef>
#include <cstdint>

#if defined(_WIN32)
// Declared as <windows.h> does, whose macros no user should get from us.
namespace razbor::detail {
#if defined(_WIN64)
using stack_limit_type = unsigned long long;
#else
using stack_limit_type = unsigned long;
#endif
extern "C" RAZBOR_WINDOWS_CALL(void)
    GetCurrentThreadStackLimits(stack_limit_type*, stack_limit_type*);
}  // namespace razbor::detail
#elif defined(__APPLE__) || defined(__linux__)
#include <pthread.h>
#endif

// Older versions keep these in a library that a program without threads is not linked to.
#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34
#define RAZBOR_WEAK_PTHREAD
RAZBOR_WEAK(pthread_getattr_np)
RAZBOR_WEAK(pthread_attr_getstack)
#endif

namespace razbor::detail {

struct stack_bounds {
  std::uintptr_t low;  // both 0 if the system does not say
  std::uintptr_t high;
};

inline stack_bounds thread_stack() {
#if defined(_WIN32)
  stack_limit_type low = 0;
  stack_limit_type high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  return {low, high};
#elif defined(__APPLE__)
  const auto high = reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self()));
  return {high - pthread_get_stacksize_np(pthread_self()), high};
#elif defined(__linux__) && defined(_GNU_SOURCE)
  // For the main thread, the C library reads a file to find out.
  thread_local const stack_bounds known = [] {
    pthread_attr_t attributes;
#if defined(RAZBOR_WEAK_PTHREAD)
    if (pthread_getattr_np == nullptr || pthread_attr_getstack == nullptr) return stack_bounds{};
#endif
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return stack_bounds{};
    void* low = nullptr;
    std::size_t size = 0;
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);
    return stack_bounds{reinterpret_cast<std::uintptr_t>(low),
                        reinterpret_cast<std::uintptr_t>(low) + size};
  }();
  return known;
#else
  return {};
#endif
}

}  // namespace razbor::detail
