// The engines that tests run on, as type lists for TEST_CASE_TEMPLATE.
#pragma once

#include <razbor/razbor.hpp>

// For ordered choice and lookahead.
#define BACKTRACKING_ENGINES razbor::descent, razbor::peg

// For what only a top-down engine runs, such as inherited attributes and hand-written rules.
#define TOP_DOWN_ENGINES razbor::descent, razbor::ll1, razbor::peg

// The LR engines differ only in their tables, so one stands for all.
#define ALL_ENGINES TOP_DOWN_ENGINES, razbor::lalr1
