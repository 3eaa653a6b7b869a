// Parsing that goes on after errors, and reports that show them.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/razbor.hpp>
#include <razbor/recovery/recover.hpp>
#include <razbor/recovery/recovering.hpp>
#include <razbor/report/errors.hpp>
RAZBOR_END_INCLUDES
#endif
