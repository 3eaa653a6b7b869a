// Push parsing, for input that arrives in pieces.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/parse/push_parser.hpp>
#include <razbor/razbor.hpp>
RAZBOR_END_INCLUDES
#endif
