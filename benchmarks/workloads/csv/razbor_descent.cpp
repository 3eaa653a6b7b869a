#include "../total.hpp"
#include "grammar.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor descent",
                                        .parse = bench::total<csv::grammar, razbor::descent>}};

}  // namespace
