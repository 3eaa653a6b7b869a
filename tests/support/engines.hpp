// The engines that tests run on, as type lists for TEST_CASE_TEMPLATE.
#pragma once

#include <razbor/razbor.hpp>

// For ordered choice and lookahead.
#define BACKTRACKING_ENGINES razbor::descent, razbor::peg

// For what only a top-down engine runs, such as inherited attributes and hand-written rules.
#define TOP_DOWN_ENGINES razbor::descent, razbor::ll1, razbor::peg

// The LR engines differ only in their tables, so one stands for all.
#define ALL_ENGINES TOP_DOWN_ENGINES, razbor::lalr1

namespace testing {

// Unoptimised builds run `lalr1` on tables, so its two forms as code are asked for by name.
using lalr1_as_code =
    razbor::detail::lr_engine<razbor::detail::lr_method::lalr1, razbor::detail::lr_form::code>;
using lalr1_fused = razbor::detail::lr_engine<razbor::detail::lr_method::lalr1,
                                              razbor::detail::lr_form::fused_code>;

}  // namespace testing
