#include "../total.hpp"
#include "grammars.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor glr, conflicts",
                                        .parse = bench::total<tagged::forking, razbor::glr>}};

}  // namespace
