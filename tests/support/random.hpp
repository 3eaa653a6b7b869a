// Seeded random numbers that are the same with every standard library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iterator>

namespace testing {

class random_source {
 public:
  explicit random_source(std::uint64_t seed) : state_(seed) {}

  // The SplitMix64 generator.
  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
  }

  std::size_t below(std::size_t limit) { return bits() % limit; }
  std::size_t between(std::size_t least, std::size_t most) {
    return least + below(most - least + 1);
  }
  bool one_in(std::size_t chances) { return below(chances) == 0; }

  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }

 private:
  std::uint64_t state_;
};

// For a longer search, set RAZBOR_TEST_EFFORT to a factor.
inline std::size_t rounds(std::size_t usual) {
  const char* const factor = std::getenv("RAZBOR_TEST_EFFORT");
  return factor != nullptr ? usual * std::strtoul(factor, nullptr, 10) : usual;
}

}  // namespace testing
