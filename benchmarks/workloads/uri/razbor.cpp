#include "../../../examples/uri/grammar.hpp"
#include "digest.hpp"

namespace {

std::optional<std::size_t> split(std::string_view text) {
  const std::optional<uri::components> parts = uri::split(text);
  if (!parts) return std::nullopt;
  return parts->scheme.value_or("").size() + parts->port.value_or("").size() +
         parts->query.value_or("").size() + parts->fragment.value_or("").size();
}

const bench::add entry{bench::contender{.name = "razbor", .parse = uri_workload::judge<split>}};

}  // namespace
