// What each contender adds up.
#pragma once

#include <cstdint>

namespace ini {

struct tally {
  std::uint64_t sections = 0, keys = 0, values = 0;  // in bytes

  std::uint64_t digest() const { return (sections * 1'000'003 + keys) * 1'000'003 + values; }
};

}  // namespace ini
