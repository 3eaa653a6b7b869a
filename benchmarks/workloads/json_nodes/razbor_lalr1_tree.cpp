#include "contenders.hpp"

namespace {

const bench::add entry{bench::contender{
    .name = "razbor lalr1", .parse = json_nodes::build<razbor::lalr1>, .workload = "parse_tree"}};

}  // namespace
