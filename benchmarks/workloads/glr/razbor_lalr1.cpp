#include "../total.hpp"
#include "grammars.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor lalr1",
                                        .parse = bench::total<tagged::factored, razbor::lalr1>}};

}  // namespace
