// links: liburiparser
#include <uriparser/Uri.h>
#include "digest.hpp"

namespace {

std::optional<std::size_t> split(std::string_view text) {
  UriUriA parts;
  if (uriParseSingleUriExA(&parts, text.data(), text.data() + text.size(), nullptr) != URI_SUCCESS)
    return std::nullopt;
  std::size_t sum = 0;
  for (const UriTextRangeA& each : {parts.scheme, parts.portText, parts.query, parts.fragment})
    sum += static_cast<std::size_t>(each.afterLast - each.first);
  uriFreeUriMembersA(&parts);
  return sum;
}

const bench::add entry{
    bench::contender{.name = "uriparser",
                     .parse = uri_workload::judge<split>,
                     .note = "more work: it allocates a list of the path's segments"}};

}  // namespace
