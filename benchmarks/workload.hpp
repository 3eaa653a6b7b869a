// What a folder under workloads/ tells the harness. Each folder becomes one program:
//
//   const bench::add words{bench::workload{.name = "words", .baseline = "re2c", ...}};
//   const bench::add mine{bench::contender{.name = "razbor descent", .parse = count_words}};
//
// Give each contender a file of its own, so that none affects how another is inlined.
//
// NAME.l, NAME.y and NAME.re go through flex, Bison and re2c, and are compiled as C++. Bison's
// header is "NAME.tab.hpp". A first line such as `/* options: -Cf */` gives the tool its options.
// A line `// links: lua5.4` in a .cpp file names a pkg-config module or a library, and
// `// clang options: ...` gives flags for that file alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bench {

// This many NUL bytes follow every text, for the peers that need a terminator or padding.
inline constexpr std::size_t padding = 64;

struct outcome {
  bool accepted = false;
  // Sums up what was computed, such as a count of tokens. All contenders that give one must agree.
  std::optional<std::uint64_t> digest = {};
};

// False while parses are timed, so that a contender can leave out a digest that takes extra work.
inline bool checking = false;

struct contender {
  std::string name = {};
  outcome (*parse)(std::string_view text) = nullptr;
  std::string note = {};      // where it does more or less work than the others
  std::string workload = {};  // if empty, it enters all the workloads of its folder
};

struct input {
  std::string name;
  std::string text;
};

struct workload {
  std::string name = {};
  std::string description = {};
  std::string baseline = {};                   // the contender that ratios refer to
  std::vector<std::string> extensions = {};    // of the files that it takes, such as ".json"
  std::vector<input> (*generate)() = nullptr;  // the inputs when no files are given
  std::string (*corrupt)(std::string text) = nullptr;  // gives a copy that all must reject
  // Gives a valid text `times` as long. If null, copies are joined by line ends.
  std::string (*enlarge)(std::string_view text, std::size_t times) = nullptr;
  bool line_by_line = false;  // each line is a text of its own
  bool scales = true;         // whether it also runs on enlarged texts
};

// Registers from the initialiser of a variable at namespace scope.
struct add {
  explicit add(workload added);
  explicit add(contender added);
};

// The same numbers everywhere, which the standard distributions do not promise (SplitMix64).
class random_numbers {
 public:
  std::size_t below(std::size_t limit) {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return (mixed ^ mixed >> 31) % limit;
  }

  std::string letters(std::size_t length, std::string_view from = "abcdefghijklmnopqrstuvwxyz") {
    std::string text(length, ' ');
    for (char& letter : text) letter = from[below(from.size())];
    return text;
  }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace bench
