#include "../total.hpp"
#include "grammar.hpp"

namespace {

const bench::add entry{
    bench::contender{.name = "razbor peg", .parse = bench::total<csv::grammar, razbor::peg>}};

}  // namespace
