#include "grammar.hpp"

namespace {

const bench::add entry{
    bench::contender{.name = "razbor lalr1", .parse = json_tree::build<razbor::lalr1>}};

}  // namespace
