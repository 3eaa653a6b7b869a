#include "../total.hpp"
#include "grammar.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor lalr1",
                                        .parse = bench::total<arithmetic::grammar, razbor::lalr1>}};

}  // namespace
