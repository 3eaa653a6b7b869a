#include "contenders.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor descent",
                                        .parse = json_nodes::build<razbor::descent>,
                                        .workload = "parse_tree"}};

}  // namespace
