// razbor: write a grammar once, have the compiler prove it, and get a fast parser.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/bottom_up/lr_properties.hpp>
#include <razbor/dsl/framing.hpp>
#include <razbor/dsl/operators.hpp>
#include <razbor/dsl/pieces.hpp>
#include <razbor/lexer/tokenize.hpp>
#include <razbor/parse/calls.hpp>
#include <razbor/support/line_index.hpp>
#include <razbor/top_down/ll_properties.hpp>
#include <razbor/tree/parse_tree.hpp>
#include <razbor/tree/print.hpp>
#include <razbor/tree/stream_events.hpp>
RAZBOR_END_INCLUDES
#endif
