// Parsing that goes on after errors, and reports that show them.
#pragma once

#include <razbor/razbor.hpp>
#include <razbor/recovery/recover.hpp>
#include <razbor/recovery/recovering.hpp>
#include <razbor/report/errors.hpp>
