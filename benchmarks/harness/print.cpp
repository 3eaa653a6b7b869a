#include <cmath>
#include <cstdio>
#include "comparison.hpp"

namespace bench {
namespace {

constexpr int name_width = 24;

void print_heading(const comparison& table, int width, bool with_memory) {
  std::printf("\n%s: %s\n", table.work.name.c_str(), table.work.description.c_str());
  if (table.scale != 1) std::printf("At %zu times the size. ", table.scale);
  std::printf("MB/s, ratio to %s%s\n%*s", table.work.baseline.c_str(),
              with_memory ? ", peak memory beyond the input" : "", name_width, "");
  for (const column& each : table.columns)
    std::printf(" %*.*s", width, width - 1, each.name.c_str());
  std::printf("%s\n%*s", table.columns.size() > 1 ? "  geometric" : "", name_width, "");
  for (const column& each : table.columns)
    std::printf(" %*.2f MB", width - 3, static_cast<double>(each.text.bytes()) / 1e6);
  std::puts(table.columns.size() > 1 ? "       mean" : "");
}

void print_row(const comparison& table, std::size_t row, bool with_memory) {
  std::printf("%-*s", name_width, table.contenders[row].name.c_str());
  double logarithms = 0;
  for (const column& each : table.columns) {
    const double ratio = each.speeds[row] / each.speeds[0];
    logarithms += std::log(ratio);
    std::printf(" %11.0f %5.2fx", each.speeds[row], ratio);
    if (!with_memory) continue;
    if (const std::optional<double> memory = each.memory[row])
      std::printf(" %6.1f MB", *memory);
    else
      std::printf(" %9s", "?");
  }
  if (table.columns.size() > 1)
    std::printf(" %9.2fx", std::exp(logarithms / static_cast<double>(table.columns.size())));
  std::puts("");
}

}  // namespace

void print(const comparison& table) {
  const bool with_memory = !table.columns[0].memory.empty();
  print_heading(table, with_memory ? 28 : 18, with_memory);
  for (std::size_t row = 0; row != table.contenders.size(); ++row)
    print_row(table, row, with_memory);
  for (const contender& entrant : table.contenders)
    if (table.scale == 1 && !entrant.note.empty())
      std::printf("  %s: %s\n", entrant.name.c_str(), entrant.note.c_str());
  std::fflush(stdout);
}

}  // namespace bench
