// Starts a Cortex-M under qemu, with none of the C library's start-up code.
#include "board.hpp"
#include <cstdint>

#if defined(__arm__)
extern "C" char data_begin[], data_end[], data_in_flash[], stack_top[];

namespace {

void ask_debugger(unsigned operation, std::uintptr_t argument) {
  asm volatile("mov r0, %0\n mov r1, %1\n bkpt 0xAB"
               :
               : "r"(operation), "r"(argument)
               : "r0", "r1", "memory");
}

void leave(bool has_passed) { ask_debugger(0x18, has_passed ? 0x20026 : 0x20023); }
void fault() { print("fault\n"), leave(false); }

}  // namespace

void print(const char* text) { ask_debugger(4, reinterpret_cast<std::uintptr_t>(text)); }

// qemu starts with the memory cleared.
extern "C" void reset() {
  const char* from = data_in_flash;
  for (char* to = data_begin; to != &data_end[0]; ++to) *to = *from++;
  leave(firmware());
}

[[gnu::used, gnu::section(".vectors")]] static constexpr struct {
  char* stack;
  void (*handlers[3])();
} vectors{stack_top, {reset, fault, fault}};

#else
#include <cstdio>

// On a desktop, for the sanitizers.
void print(const char* text) { std::fputs(text, stdout); }
int main() { return firmware() ? 0 : 1; }
#endif
