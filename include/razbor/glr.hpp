// The engine `glr`, for grammars that have conflicts.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/bottom_up/glr/glr_engine.hpp>
#include <razbor/razbor.hpp>
RAZBOR_END_INCLUDES
#endif
