// Passes over text in which no match can start, by the clues of a search plan.
#pragma once

#include <razbor/lexer/analysis/search_plan.hpp>
#include <razbor/lexer/byte_runs.hpp>
#include <utility>

namespace razbor::detail {

#if defined(RAZBOR_VECTORS)
template <byte_key Set, size_t... I>
RAZBOR_INLINE signed_vector lanes_in_ranges([[maybe_unused]] byte_vector bytes,
                                            std::index_sequence<I...>) {
  [[maybe_unused]] constexpr byte_ranges ranges = ranges_of(Set);
  return (signed_vector{} | ... | lanes_in_range<ranges.first[I], ranges.last[I]>(bytes));
}

template <byte_key Set>
RAZBOR_INLINE signed_vector lanes_of(const char* p) {
  constexpr bool is_folded = ignores_bit_5(Set);
  constexpr byte_set tested = is_folded ? with_bit_5(Set) : byte_set(Set);
  const byte_vector bytes = load_vector(p);
  return lanes_in_ranges<tested>(is_folded ? bytes | 0x20 : bytes,
                                 std::make_index_sequence<ranges_of(tested).count>{});
}
#endif

// Each byte is probed once and walked back over once, however often `next` is called.
template <const search_plan& Plan>
class start_finder {
 public:
  constexpr explicit start_finder(const char* begin) : begin_(begin), judged_until_(begin) {}

  // The first place from `p` on where a match may start, or else `end`.
  RAZBOR_INLINE constexpr const char* next(const char* p, const char* end) {
    if (std::is_constant_evaluated() || (!is_exact && p < judged_until_)) return p;
    for (;; p = judged_until_) {
      if (static_cast<size_t>(end - p) <= Plan.least_before) return end;
      const char* const crossing = find(p + Plan.least_before, end);
      if (crossing == end) return end;
      if constexpr (is_exact) return crossing - Plan.least_before;
      judged_until_ = crossing - Plan.least_before + 1;
      if (static_cast<size_t>(crossing - p) > Plan.most_before)
        p = crossing - (Plan.most_before % unlimited);
      const char* first = crossing;
      while (first != p && is_in<byte_set(Plan.before)>(byte_at(first - 1))) --first;
      if (first < judged_until_) return first;
    }
  }

 private:
  static constexpr bool is_exact = Plan.least_before == Plan.most_before;
  using clues = std::make_index_sequence<Plan.count>;
  template <size_t Clue>
  using probes = std::make_index_sequence<Plan.clues[Clue].count>;
  template <size_t Clue, size_t Probe>
  static constexpr byte_probe probe = Plan.clues[Clue].probes[Probe];

  static constexpr std::ptrdiff_t furthest(std::ptrdiff_t direction) {
    std::ptrdiff_t found = 0;
    for (size_t c = 0; c != Plan.count; ++c)
      for (const byte_probe& each : Plan.clues[c].probes)
        if (direction * each.offset > found) found = direction * each.offset;
    return found;
  }

  // The first place from `p` on where a clue holds, or else `end`.
  RAZBOR_INLINE const char* find(const char* p, const char* end) const {
#if defined(RAZBOR_VECTORS)
    constexpr std::ptrdiff_t behind = furthest(-1);
    constexpr std::ptrdiff_t room = furthest(1) + std::ptrdiff_t{vector_size};
    if (RAZBOR_LIKELY(p - begin_ >= behind && end - p >= room)) {
      if (const word found = lane_mask(lanes_with_clue(p, clues{}))) return p + lowest_lane(found);
      p += vector_size;
    }
#endif
    return find_further(begin_, p, end);
  }

  RAZBOR_NOINLINE static const char* find_further(const char* begin, const char* p,
                                                  const char* end) {
#if defined(RAZBOR_VECTORS)
    constexpr std::ptrdiff_t behind = furthest(-1);
    constexpr std::ptrdiff_t room = furthest(1) + std::ptrdiff_t{vector_size};
    for (; p != end && p - begin < behind; ++p)
      if (has_clue(begin, p, end, clues{})) return p;
    for (; end - p >= room + std::ptrdiff_t{vector_size}; p += 2 * vector_size) {
      const signed_vector first = lanes_with_clue(p, clues{});
      const signed_vector second = lanes_with_clue(p + vector_size, clues{});
      if (RAZBOR_LIKELY(lane_mask(first | second) == 0)) continue;
      if constexpr (2 * vector_size * bits_per_lane <= 64)
        return p + lowest_bit(lane_mask(first) | lane_mask(second) << vector_size % 64);
      break;
    }
    for (; end - p >= room; p += vector_size)
      if (const word found = lane_mask(lanes_with_clue(p, clues{}))) return p + lowest_lane(found);
#endif
    while (p != end && !has_clue(begin, p, end, clues{})) ++p;
    return p;
  }

  template <size_t... Clue>
  RAZBOR_INLINE static bool has_clue([[maybe_unused]] const char* begin,
                                     [[maybe_unused]] const char* p,
                                     [[maybe_unused]] const char* end,
                                     std::index_sequence<Clue...>) {
    return (holds<Clue>(begin, p, end, probes<Clue>{}) || ...);
  }

  // What comes before the text is not known, and nothing comes after it.
  template <size_t Clue, size_t... Probe>
  RAZBOR_INLINE static bool holds(const char* begin, const char* p, const char* end,
                                  std::index_sequence<Probe...>) {
    return ((begin - p > probe<Clue, Probe>.offset ||
             (end - p > probe<Clue, Probe>.offset &&
              is_in<byte_set(probe<Clue, Probe>.bytes)>(byte_at(p + probe<Clue, Probe>.offset)))) &&
            ...);
  }

#if defined(RAZBOR_VECTORS)
  template <size_t... Clue>
  RAZBOR_INLINE static signed_vector lanes_with_clue([[maybe_unused]] const char* p,
                                                     std::index_sequence<Clue...>) {
    return (signed_vector{} | ... | lanes_where_all_hold<Clue>(p, probes<Clue>{}));
  }

  template <size_t Clue, size_t... Probe>
  RAZBOR_INLINE static signed_vector lanes_where_all_hold(const char* p,
                                                          std::index_sequence<Probe...>) {
    return (lanes_of<byte_set(probe<Clue, Probe>.bytes)>(p + probe<Clue, Probe>.offset) & ...);
  }
#endif

  const char* begin_;
  const char* judged_until_;  // a match may start anywhere from the last place given up to this
};

}  // namespace razbor::detail
