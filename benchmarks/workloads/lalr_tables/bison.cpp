#include <cstdio>
#include "workload.hpp"

namespace {

bench::outcome make_tables(std::string_view text) {
  std::FILE* const bison = popen(
      "bison -fsyntax-only -Werror=conflicts-sr -Werror=conflicts-rr /dev/stdin 2>/dev/null", "w");
  if (bison == nullptr) return {};
  const bool written = std::fwrite(text.data(), 1, text.size(), bison) == text.size();
  return {pclose(bison) == 0 && written};
}

const bench::add entry{
    bench::contender{.name = "Bison",
                     .parse = make_tables,
                     .note = "runs as a new process, on fresh memory, and writes no parser"}};

}  // namespace
