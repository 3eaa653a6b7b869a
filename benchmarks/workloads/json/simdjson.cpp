// links: simdjson
#include <simdjson.h>
#include "workload.hpp"

namespace {

static_assert(bench::padding >= simdjson::SIMDJSON_PADDING);

// Not On Demand, which leaves unread values unchecked.
bench::outcome validate(std::string_view text) {
  static simdjson::dom::parser parser;  // keeps its buffers
  return {parser.parse(text.data(), text.size(), false).error() == simdjson::SUCCESS};
}

const bench::add entry{bench::contender{
    .name = "simdjson DOM",
    .parse = validate,
    .note = "more work: builds a document; picks its vector code at run time; needs padding"}};

}  // namespace
