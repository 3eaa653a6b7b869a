#include "../total.hpp"
#include "grammars.hpp"

namespace {

const bench::add entry{bench::contender{.name = "razbor glr, no conflict",
                                        .parse = bench::total<tagged::factored, razbor::glr>}};

}  // namespace
