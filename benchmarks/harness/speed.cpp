#include <benchmark/benchmark.h>
#include <sys/resource.h>
#include <algorithm>
#include <limits>
#include <string>
#include "measure.hpp"

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace bench {
namespace {

constexpr double turn_seconds = 0.002;
// Very large inputs get fewer rounds, to stay near this.
constexpr double budget_seconds = 10;

// A peer such as Bison runs as a program of its own.
double seconds_in_children() {
  rusage used{};
  getrusage(RUSAGE_CHILDREN, &used);
  return static_cast<double>(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

// Keeps the shortest time of each contender, whose index is the name of the benchmark.
class best_times : public benchmark::BenchmarkReporter {
 public:
  explicit best_times(std::size_t count) : seconds(count, std::numeric_limits<double>::max()) {}

  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      double& best = seconds[std::stoul(run.run_name.function_name)];
      const double spent = run.cpu_accumulated_time + run.counters.at("children");
      best = std::min(best, spent / static_cast<double>(run.iterations));
    }
  }

  std::vector<double> seconds;
};

void run_round(const std::vector<contender>& contenders, const sample& text, best_times& best) {
  for (std::size_t i = 0; i != contenders.size(); ++i) {
    const auto turn = [&text, &entrant = contenders[i]](benchmark::State& state) {
      const double before = seconds_in_children();
      while (state.KeepRunning()) benchmark::DoNotOptimize(text.give_to(entrant).accepted);
      state.counters["children"] = seconds_in_children() - before;
    };
    const double parses = turn_seconds / std::max(best.seconds[i], 1e-8);
    benchmark::RegisterBenchmark(std::to_string(i).c_str(), turn)
        ->Iterations(1 + static_cast<benchmark::IterationCount>(parses));
  }
  benchmark::RunSpecifiedBenchmarks(&best, ".");
  benchmark::ClearRegisteredBenchmarks();
}

}  // namespace

std::vector<double> best_speeds(const std::vector<contender>& contenders, const sample& text,
                                int rounds) {
#if defined(__GLIBC__)
  // Freed memory stays in the process, or page faults would depend on who ran before.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
  best_times best(contenders.size());
  double spent = 0;
  for (int round = 0; round != rounds && (round < 3 || spent < budget_seconds); ++round) {
    run_round(contenders, text, best);
    for (const double seconds : best.seconds) spent += seconds;
  }
  std::vector<double> speeds = best.seconds;
  for (double& speed : speeds) speed = static_cast<double>(text.bytes()) / 1e6 / speed;
  return speeds;
}

}  // namespace bench
