// The contender for a razbor grammar whose value is the digest.
#pragma once

#include <razbor/razbor.hpp>
#include "workload.hpp"

namespace bench {

template <const auto& Grammar, class Engine>
outcome total(std::string_view text) {
  const auto result = razbor::parse<Grammar, Engine>(text);
  if (!result) return {};
  return {true, result.value()};
}

}  // namespace bench
