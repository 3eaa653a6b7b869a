// Text filters in the manner of flex. Apart from razbor.hpp, so that parsers do not pay for them.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/lexer/filter_runner.hpp>
#include <razbor/razbor.hpp>
RAZBOR_END_INCLUDES
#endif
