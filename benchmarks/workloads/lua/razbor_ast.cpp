#include "../../../examples/lua/chunk.hpp"
#include "../../../examples/lua/grammar.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  return {static_cast<bool>(razbor::parse<lua::grammar>(lua::chunk_of(text)))};
}

const bench::add entry{bench::contender{
    .name = "razbor descent, AST", .parse = run, .note = "builds and frees a typed syntax tree"}};

}  // namespace
