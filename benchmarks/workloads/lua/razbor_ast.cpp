#include "../../../examples/lua/chunk.hpp"
#include "factored_grammar.hpp"
#include "workload.hpp"

namespace {

bench::outcome run(std::string_view text) {
  razbor::arena nodes;
  return {static_cast<bool>(
      razbor::parse_with<lua::factored::grammar, razbor::descent>(lua::chunk_of(text), nodes))};
}

const bench::add entry{
    bench::contender{.name = "razbor descent, AST",
                     .parse = run,
                     .note = "the factored grammar; builds and frees a typed syntax tree"}};

}  // namespace
