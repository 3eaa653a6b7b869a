// Pairs a faulty grammar with a twin that is sound, for the compile-fail tests.
#pragma once

#include <razbor/razbor.hpp>

// With MISTAKE as `Number`, uses the faulty grammar. With 0, gives 1 if the twin rejects `text`.
template <int Number, const auto& Faulty, const auto& Twin, class Engine = razbor::descent>
int mistake([[maybe_unused]] const char* text) {
  if constexpr (MISTAKE == Number) {
    return razbor::parse<Faulty, Engine>(text) ? 0 : 1;
  } else if constexpr (MISTAKE == 0) {
    static_assert(!razbor::fits<Faulty, Engine> && razbor::fits<Twin, Engine>);
    return razbor::parse<Twin, Engine>(text) ? 0 : 1;
  } else {
    return 0;
  }
}
