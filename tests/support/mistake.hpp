// Pairs a faulty grammar with a twin that is sound, for the compile-fail tests.
#pragma once

#include <razbor/razbor.hpp>

// MISTAKE is the number of the one mistake to make, -1 for all of them, or 0 for their twins.
#define MAKES(number) (MISTAKE == -1 || MISTAKE == (number))

// Uses the faulty grammar if that mistake is made. Among the twins, gives 1 if `text` is rejected.
template <int Number, const auto& Faulty, const auto& Twin, class Engine = razbor::descent>
int mistake([[maybe_unused]] const char* text) {
  if constexpr (MAKES(Number)) {
    return razbor::parse<Faulty, Engine>(text) ? 0 : 1;
  } else if constexpr (MISTAKE == 0) {
    static_assert(!razbor::fits<Faulty, Engine> && razbor::fits<Twin, Engine>);
    return razbor::parse<Twin, Engine>(text) ? 0 : 1;
  } else {
    return 0;
  }
}
