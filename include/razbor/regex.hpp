// Regular expressions with groups, and ABNF. Apart from razbor.hpp, so that other grammars do not
// pay for them.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/lexer/dialect_stages.hpp>
#include <razbor/lexer/matching/pattern_calls.hpp>
#include <razbor/razbor.hpp>
#include <razbor/values/token_groups.hpp>
RAZBOR_END_INCLUDES
#endif
