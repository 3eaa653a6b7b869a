// Synthesized and inherited attributes over a parse tree, with any dependencies between them.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/razbor.hpp>
#include <razbor/tree/attribute_grammar.hpp>
RAZBOR_END_INCLUDES
#endif
