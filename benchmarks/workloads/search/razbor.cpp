#include <razbor/regex.hpp>
#include "patterns.hpp"

namespace {

template <std::size_t I>
struct finder {
  static constexpr auto pattern = razbor::regex(search::patterns[I].text);

  static bench::outcome search(std::string_view text) {
    search::tally found;
    for (const razbor::lexeme each : razbor::find_all<pattern>(text))
      found.add(each.span.begin, each.span.end);
    return found.of(text);
  }
};

const bool entered = search::enter<finder>("razbor", "", search::all);

}  // namespace
