#include "../total.hpp"
#include "grammar.hpp"

namespace {

const bench::add entry{
    bench::contender{.name = "razbor ll1", .parse = bench::total<csv::grammar, razbor::ll1>}};

}  // namespace
