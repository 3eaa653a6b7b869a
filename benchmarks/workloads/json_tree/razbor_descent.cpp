#include "grammar.hpp"

namespace {

const bench::add entry{
    bench::contender{.name = "razbor descent", .parse = json_tree::build<razbor::descent>}};

}  // namespace
