// What every contender computes from the tokens of C. They number the kinds alike, from 0 in the
// order of their rules. No token holds a NUL, which lets re2c use one as its sentinel.
#pragma once

#include <cstddef>
#include <cstdint>
#include "workload.hpp"

namespace c_tokens {

struct tally {
  std::uint64_t count = 0;
  std::uint64_t checksum = 0;

  void add(std::size_t kind, std::size_t length) {
    ++count;
    checksum = checksum * 33 + (kind << 16) + length;
  }

  bench::outcome accepted() const { return {true, checksum ^ count << 32}; }
};

}  // namespace c_tokens
