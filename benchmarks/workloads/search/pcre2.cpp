// links: libpcre2-8
#include "../pcre2_jit.hpp"
#include "patterns.hpp"

namespace {

template <std::size_t I>
struct finder {
  static bench::outcome search(std::string_view text) {
    static const bench::pcre2_jit pattern(search::patterns[I].text);
    search::tally found;
    for (std::size_t from = 0; const PCRE2_SIZE* const bounds = pattern.find(text, from);
         from = bounds[1])
      found.add(bounds[0], bounds[1]);
    return found.of(text);
  }
};

const bool entered = search::enter<finder>("PCRE2 JIT", "less work: bytes, not UTF-8", search::all);

}  // namespace
