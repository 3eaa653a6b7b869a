// razbor: write a grammar once, have the compiler prove it, and get a fast parser.
#pragma once

#include <razbor/support/config.hpp>

RAZBOR_BEGIN_INCLUDES
#include <razbor/dsl/operators.hpp>
#include <razbor/engine/inspect.hpp>
#include <razbor/engine/inspect_bottom_up.hpp>
#include <razbor/engine/parse.hpp>
#include <razbor/lexer/tokenize.hpp>
#include <razbor/tree/parse_tree.hpp>
#include <razbor/tree/print.hpp>
RAZBOR_END_INCLUDES
