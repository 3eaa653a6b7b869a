// Tables, traces and diagrams that explain a grammar.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/report/automata.hpp>
#include <razbor/report/classes.hpp>
#include <razbor/report/page.hpp>
#include <razbor/report/railroad.hpp>
#include <razbor/report/tables.hpp>
#include <razbor/report/trace.hpp>
RAZBOR_END_INCLUDES
#endif
