#include "grammar.hpp"

namespace {

const bench::add entry{
    bench::contender{.name = "razbor peg", .parse = json_tree::build<razbor::peg>}};

}  // namespace
