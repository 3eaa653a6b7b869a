// What each contender adds up.
#pragma once

#include <cstdint>

namespace templates {

struct tally {
  std::uint64_t text = 0, names = 0, constants = 0;  // in bytes

  std::uint64_t digest() const { return (text * 1'000'003 + names) * 1'000'003 + constants; }
};

}  // namespace templates
