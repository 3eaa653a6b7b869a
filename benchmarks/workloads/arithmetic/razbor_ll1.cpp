#include "../total.hpp"
#include "grammar.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor ll1",
                                        .parse = bench::total<arithmetic::grammar, razbor::ll1>}};

}  // namespace
