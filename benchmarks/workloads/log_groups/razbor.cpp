#include <razbor/regex.hpp>
#include "pattern.hpp"

namespace {

constexpr auto line = razbor::regex(log_groups::pattern);

bench::outcome split(std::string_view text) {
  const auto found = razbor::capture<line>(text);
  if (!found) return {};
  std::uint64_t sum = 0;
  for (std::size_t i = 1; i <= log_groups::group_count; ++i) {
    const std::string_view group = *(*found)[i];
    sum += 2 * static_cast<std::size_t>(group.data() - text.data()) + group.size();
  }
  return {true, sum};
}

const bench::add entry{bench::contender{.name = "razbor", .parse = split}};

}  // namespace
