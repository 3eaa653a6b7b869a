#include "grammar.hpp"

namespace {

const bench::add entry{
    bench::contender{.name = "razbor ll1", .parse = json_tree::build<razbor::ll1>}};

}  // namespace
