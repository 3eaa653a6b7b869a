// links: libpcre2-8
#include <numeric>
#include "../pcre2_jit.hpp"
#include "pattern.hpp"

namespace {

const bench::pcre2_jit line(log_groups::pattern);

bench::outcome split(std::string_view text) {
  const PCRE2_SIZE* const bounds = line.find(text);
  if (bounds == nullptr) return {};
  return {true,
          std::accumulate(bounds + 2, bounds + 2 + 2 * log_groups::group_count, std::uint64_t{0})};
}

const bench::add entry{
    bench::contender{.name = "PCRE2 JIT", .parse = split, .note = "less work: bytes, not UTF-8"}};

}  // namespace
