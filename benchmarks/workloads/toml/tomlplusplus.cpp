// Header-only, which is faster than the shared library.
#include <toml++/toml.h>
#include "digest.hpp"
#include "workload.hpp"

namespace {

using namespace toml_digest;

std::uint64_t digest(const toml::node& node) {
  std::uint64_t sum = 0;
  if (const auto* pairs = node.as_table()) {
    for (const auto& [key, content] : *pairs) sum += mix(of_text(key), digest(content));
  } else if (const auto* list = node.as_array()) {
    for (const toml::node& item : *list) sum = mix(sum, digest(item));
  } else if (const auto* both = node.as_date_time()) {
    sum = mix(of_date(both->get().date), of_time(both->get().time));
    if (const auto offset = both->get().offset) sum = mix(sum, offset->minutes);
  } else if (const auto* date = node.as_date()) {
    sum = of_date(date->get());
  } else if (const auto* time = node.as_time()) {
    sum = of_time(time->get());
  } else if (const auto* text = node.as_string()) {
    sum = of_text(text->get());
  } else if (const auto* real = node.as_floating_point()) {
    sum = of_real(real->get());
  } else if (const auto* integer = node.as_integer()) {
    sum = mix(integer->get());
  } else {
    sum = mix(node.as_boolean()->get());
  }
  return sum;
}

bench::outcome read(std::string_view text) {
  try {
    const toml::table document = toml::parse(text);
    if (!bench::checking) return {true};
    return {true, digest(document)};
  } catch (const toml::parse_error&) {
    return {};
  }
}

const bench::add entry{bench::contender{
    .name = "toml++",
    .parse = read,
    .note = "copies every string, sorts keys, and keeps each value's line and column"}};

}  // namespace
