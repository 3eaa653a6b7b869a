#include "../../../examples/lua/chunk.hpp"
#include "../../../examples/lua/grammar.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  razbor::arena nodes;
  return {static_cast<bool>(
      razbor::parse_with<lua::grammar, razbor::lalr1>(lua::chunk_of(text), nodes))};
}

const bench::add entry{
    bench::contender{.name = "razbor lalr1, AST",
                     .parse = run,
                     .note = "the manual's grammar; builds and frees the same tree"}};

}  // namespace
