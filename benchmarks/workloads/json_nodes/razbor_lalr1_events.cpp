#include "contenders.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor lalr1",
                                        .parse = json_nodes::count<razbor::lalr1>,
                                        .workload = "stream_events"}};

}  // namespace
