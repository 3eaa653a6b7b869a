#include "grammars.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  const auto names = razbor::parse<lists::factored>(text, lists::limits);
  if (!names) return {};
  return {true, names.value()};
}

const bench::add entry{
    bench::contender{.name = "razbor descent, LL(1)",
                     .parse = run,
                     .note = "on a left-factored grammar, which never backtracks"}};

}  // namespace
