// Passes over a run of bytes in a text that is often short, such as a line or a URI, and by sets
// that often have many ranges. There `skip_run` would go a byte at a time.
#pragma once

#include <razbor/lexer/analysis/byte_commonness.hpp>
#include <razbor/lexer/byte_runs.hpp>

namespace razbor::detail {

// All of `set` if a vector can test that, and else its commonest few ranges.
constexpr byte_set common_part(const byte_set& set) {
  if (ranges_of(set).count <= byte_ranges::capacity) return set;
  byte_set kept{};
  for (size_t count = 0; count != byte_ranges::capacity - 1; ++count) {
    const byte_set rest = set & ~kept;
    byte_set best{};
    for (size_t at = next_bit(rest.words, 4, 0); at != unlimited;
         at = next_bit(rest.words, 4, at)) {
      byte_set range{};
      for (; at != 256 && rest.has(at); ++at) range.add(at);
      if (commonness(range) > commonness(best)) best = range;
    }
    kept = kept | best;
  }
  return kept;
}

// The text starts at `begin`, so its last vector may overlap what has been read.
template <byte_key Set>
RAZBOR_INLINE constexpr const char* skip_short_run([[maybe_unused]] const char* begin,
                                                   const char* p, const char* end) {
#if defined(RAZBOR_VECTORS)
  if constexpr (holds_words(Set)) {
    constexpr byte_set common = common_part(Set);
    constexpr auto size = std::ptrdiff_t{vector_size};
    if (std::is_constant_evaluated() || end - begin < size) return skip_run_plainly<Set>(p, end);
    for (;;) {
      const char* const from = end - p < size ? end - size : p;
      const word outside =
          lanes_outside<common>(from) >> static_cast<size_t>(p - from) * bits_per_lane % 64;
      if (p == end || (outside == 0 && end - p <= size)) return end;
      if (outside == 0) {
        p += size;
        continue;
      }
      p += lowest_lane(outside);
      if (!is_in < byte_set(Set) & ~common > (byte_at(p))) return p;
      ++p;
    }
  }
#endif
  return skip_run<Set>(p, end);
}

}  // namespace razbor::detail
