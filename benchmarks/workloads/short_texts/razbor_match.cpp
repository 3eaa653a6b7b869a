#include "../json/grammar.hpp"
#include "verdict.hpp"

namespace {

bool matches(std::string_view text) {
  const razbor::result<void> parsed = razbor::match<json::grammar, razbor::descent>(text);
  return parsed || parsed.error().column == 0;
}

const bench::add messages{bench::contender{.name = "razbor match",
                                           .parse = short_texts::judge<matches>,
                                           .note = "more work: builds the whole error",
                                           .workload = "short JSON"}};

}  // namespace
