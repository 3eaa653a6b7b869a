// Quoted tokens into their text, with C's or JSON's escapes or a table of your own.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/razbor.hpp>
#include <razbor/values/unquoting.hpp>
RAZBOR_END_INCLUDES
#endif
