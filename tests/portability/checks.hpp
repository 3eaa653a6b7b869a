// All the test framework that this program has, so that it builds wherever the library does.
#pragma once

#include <cstdio>
#include <vector>

inline int failures = 0;

inline void check(bool holds, const char* claim) {
  if (!holds) ++failures, std::printf("failed: %s\n", claim);
}

// The files of parts/ that are linked in.
inline std::vector<void (*)()>& parts() {
  static std::vector<void (*)()> all;
  return all;
}

struct part {
  explicit part(void (*run)()) { parts().push_back(run); }
};
