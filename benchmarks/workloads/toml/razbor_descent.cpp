#include "../../../examples/toml/grammar.hpp"
#include "digest.hpp"
#include "workload.hpp"

namespace {

using namespace toml_digest;

struct digest {
  std::uint64_t operator()(bool truth) const { return mix(truth); }
  std::uint64_t operator()(std::int64_t integer) const { return mix(integer); }
  std::uint64_t operator()(double real) const { return of_real(real); }
  std::uint64_t operator()(std::string_view text) const { return of_text(text); }
  std::uint64_t operator()(toml::local_date date) const { return of_date(date); }
  std::uint64_t operator()(toml::local_time time) const { return of_time(time); }

  std::uint64_t operator()(toml::local_date_time both) const {
    return mix(of_date(both.date), of_time(both.time));
  }

  std::uint64_t operator()(toml::offset_date_time moment) const {
    return mix((*this)(moment.local), moment.minutes_east);
  }

  std::uint64_t operator()(const toml::array* list) const {
    std::uint64_t sum = 0;
    for (const toml::value& item : list->items) sum = mix(sum, std::visit(*this, item));
    return sum;
  }

  std::uint64_t operator()(const toml::table* pairs) const {
    std::uint64_t sum = 0;
    for (const auto& [key, content] : pairs->entries())
      sum += mix(of_text(key), std::visit(*this, content));
    return sum;
  }
};

bench::outcome read(std::string_view text) {
  const auto document = toml::parse(text);
  if (!document || !bench::checking) return {static_cast<bool>(document)};
  return {true, digest()(&document.value().root())};
}

const bench::add entry{bench::contender{
    .name = "razbor descent",
    .parse = read,
    .note = "examples/toml; builds in an arena, and a string with no escape stays a view"}};

}  // namespace
