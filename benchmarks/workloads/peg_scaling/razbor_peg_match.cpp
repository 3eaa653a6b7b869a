#include "grammars.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  return {static_cast<bool>(razbor::match<lists::backtracking, razbor::peg>(text, lists::limits))};
}

const bench::add entry{bench::contender{
    .name = "razbor peg, match", .parse = run, .note = "does not count the names"}};

}  // namespace
