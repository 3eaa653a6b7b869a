// The harness wants every text accepted, so each starts with the verdict that is due.
#pragma once

#include <string_view>
#include "workload.hpp"

namespace short_texts {

inline constexpr char valid = '+', invalid = '-';

template <bool (*Accepts)(std::string_view)>
bench::outcome judge(std::string_view marked) {
  return {Accepts({marked.data() + 1, marked.size() - 1}) == (marked[0] == valid)};
}

}  // namespace short_texts
