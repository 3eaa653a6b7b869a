#include <sys/wait.h>
#include <unistd.h>
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>
#include "measure.hpp"

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace bench {
namespace {

// Leaves out mapped files, or running code for the first time would count.
std::optional<double> megabytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::optional<double> total;
  double files = 0;
  for (std::string word; status >> word;) {
    if (word == field) status >> total.emplace();
    if (word == "RssFile:") status >> files;
  }
  if (!total) return {};
  return (*total - files) * 1024 / 1e6;
}

std::optional<double> growth(const contender& entrant, const sample& text) {
#if defined(__GLIBC__)
  malloc_trim(0);  // or the parse could reuse freed pages unseen
#endif
  std::ofstream("/proc/self/clear_refs") << "5";  // resets the high-water mark
  const auto before = megabytes("VmRSS:");
  text.give_to(entrant);
  const auto peak = megabytes("VmHWM:");
  if (!before || !peak) return {};
  return std::max(0.0, *peak - *before);
}

}  // namespace

// In a child process, so that no contender inherits memory from another.
std::optional<double> peak_memory(const contender& entrant, const sample& text) {
  int ends[2];
  if (pipe(ends) != 0) return {};
  double measured = 0;
  const pid_t child = fork();
  if (child == 0) {
    const std::optional<double> found = growth(entrant, text);
    std::_Exit(found && write(ends[1], &*found, sizeof measured) > 0 ? 0 : 1);
  }
  close(ends[1]);
  const bool received = read(ends[0], &measured, sizeof measured) == sizeof measured;
  close(ends[0]);
  if (child > 0) waitpid(child, nullptr, 0);
  return received ? std::optional(measured) : std::nullopt;
}

}  // namespace bench
