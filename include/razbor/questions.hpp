// Questions about a grammar, answered at run time.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/questions/ambiguity.hpp>
#include <razbor/questions/chomsky.hpp>
#include <razbor/questions/forest.hpp>
#include <razbor/questions/pushdown.hpp>
#include <razbor/questions/sentences.hpp>
RAZBOR_END_INCLUDES
#endif
