// The patterns that are searched for. Each is a workload of its own.
#pragma once

#include <workload.hpp>
#include <cstdint>
#include <string_view>
#include <utility>

namespace search {

struct named_pattern {
  std::string_view name;
  std::string_view text;
};

inline constexpr named_pattern patterns[] = {
    {"a literal", "permission"},
    {"either case", "(?i)copyright"},
    {"keywords", R"(\b(?:return|while|struct|warranty|POST|patent)\b)"},
    {"a suffix", R"(\b[a-z]+ing\b)"},
    {"every word", R"(\w+)"},
    {"capitalised pairs", "[A-Z][a-z]+ [A-Z][a-z]+"},
    {"a literal within", R"(\w+\s+(?:the|const|Safari)\s+\w+)"},
    {"e-mail addresses", R"([\w.+-]+@[\w-]+(?:\.[\w-]+)+)"},
    {"links", R"(https?://[^\s"'<>)]+)"},
    {"IPv4 addresses", R"(\b(?:\d{1,3}\.){3}\d{1,3}\b)"},
    {"quoted text", R"(".*?")"},
    {"starts of lines", R"((?m)^\s*#\s*(?:include|define)\b.*$)"},
};

// A search refuses nothing, so a text counts as corrupted if it ends in NUL.
struct tally {
  std::uint64_t sum = 0;

  void add(std::size_t begin, std::size_t end) { sum += 31 * begin + end; }
  bench::outcome of(std::string_view text) const { return {!text.ends_with('\0'), sum}; }
};

// Registers `Finder<I>::search` for each pattern.
template <template <std::size_t> class Finder, std::size_t... I>
bool enter(const char* name, const char* note, std::index_sequence<I...>) {
  (bench::add(bench::contender{.name = name,
                               .parse = Finder<I>::search,
                               .note = I == 0 ? note : "",
                               .workload = std::string(patterns[I].name)}),
   ...);
  return true;
}
inline constexpr std::make_index_sequence<std::size(patterns)> all;

}  // namespace search
