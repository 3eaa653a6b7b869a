// A guess at how often each byte comes in prose, code and logs. Only speed depends on it.
#pragma once

#include <razbor/support/bits.hpp>
#include <string_view>

namespace razbor::detail {

constexpr byte_set bytes_of(std::string_view listed) {
  byte_set set{};
  for (const char c : listed) set.add(static_cast<unsigned char>(c));
  return set;
}

struct byte_tier {
  byte_set bytes;
  unsigned each;  // in 10,000 bytes of text, beyond the 2 that every byte has
};

inline constexpr byte_tier byte_tiers[] = {
    {bytes_of(" "), 1400},
    {bytes_of("e"), 750},
    {bytes_of("tao"), 500},
    {bytes_of("inrs"), 440},
    {bytes_of("hldc\n"), 250},
    {bytes_of("umpf.01"), 160},
    {bytes_of("gwyb,_-/2()\xD0\xD1"), 100},
    {bytes_of("vk:\"=;3456789\t\xC3\xE2\xE3\xE4\xE5\xE6\xE7\xE8"), 50},
    {bytes_of("xETAISRNOCLP*'\r"), 28},
    {bytes_of("DMFHBGUW<>{}[]#&+"), 14},
    {bytes_of("jqzVYKX!?\\|%$"), 6},
    {{{0, 0, ~word{0}, 0}}, 6},  // continuation bytes
};

// The share of a text that is bytes of `set`, from 0 to about 1.
constexpr double commonness(const byte_set& set) {
  const auto count = [](const byte_set& of) {
    return static_cast<unsigned>(std::popcount(of.words[0]) + std::popcount(of.words[1]) +
                                 std::popcount(of.words[2]) + std::popcount(of.words[3]));
  };
  unsigned total = 2 * count(set);
  for (const byte_tier& tier : byte_tiers)
    if (((set.words[0] & tier.bytes.words[0]) | (set.words[1] & tier.bytes.words[1]) |
         (set.words[2] & tier.bytes.words[2]) | (set.words[3] & tier.bytes.words[3])) != 0)
      total += tier.each * count(set & tier.bytes);
  return total / 11500.0;
}

}  // namespace razbor::detail
