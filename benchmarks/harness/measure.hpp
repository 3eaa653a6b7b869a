// Measures speed and memory.
#pragma once

#include <optional>
#include <vector>
#include "sample.hpp"

namespace bench {

// The speed of each contender in MB/s of processor time. They take turns in short rounds, and the
// best round counts, because a machine's speed drifts more than they differ.
std::vector<double> best_speeds(const std::vector<contender>& contenders, const sample& text,
                                int rounds);

// The most megabytes that a parse adds to the process. Needs Linux, and a contender that has not
// run yet, since some keep their buffers.
std::optional<double> peak_memory(const contender& entrant, const sample& text);

}  // namespace bench
