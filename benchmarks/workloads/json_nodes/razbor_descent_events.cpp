#include "contenders.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor descent",
                                        .parse = json_nodes::count<razbor::descent>,
                                        .workload = "stream_events"}};

}  // namespace
