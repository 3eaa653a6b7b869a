#include "../total.hpp"
#include "grammar.hpp"

namespace {

const bench::add entry{bench::contender{
    .name = "razbor descent", .parse = bench::total<long_tokens::grammar, razbor::descent>}};

}  // namespace
