#include "grammars.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  const auto names = razbor::parse<lists::backtracking, razbor::peg>(text, lists::limits);
  if (!names) return {};
  return {true, names.value()};
}

const bench::add entry{bench::contender{.name = "razbor peg, parse", .parse = run}};

}  // namespace
