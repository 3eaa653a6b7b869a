#include "../../../examples/lua/chunk.hpp"
#include "../../../examples/lua/grammar.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  return {static_cast<bool>(razbor::match<lua::grammar, razbor::lalr1>(lua::chunk_of(text)))};
}

const bench::add entry{
    bench::contender{.name = "razbor lalr1", .parse = run, .note = "the manual's grammar"}};

}  // namespace
