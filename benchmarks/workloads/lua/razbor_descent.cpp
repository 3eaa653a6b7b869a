#include "../../../examples/lua/chunk.hpp"
#include "factored_grammar.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  return {static_cast<bool>(
      razbor::match<lua::factored::grammar, razbor::descent>(lua::chunk_of(text)))};
}

const bench::add entry{
    bench::contender{.name = "razbor descent", .parse = run, .note = "the factored grammar"}};

}  // namespace
