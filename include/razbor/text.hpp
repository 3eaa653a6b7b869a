// Grammars as text: read at compile time or at run time, and written back. See docs/notation.md.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/razbor.hpp>
#include <razbor/text/any_grammar.hpp>
#include <razbor/text/attributes_of.hpp>
#include <razbor/text/grammar_from.hpp>
#include <razbor/text/port_yacc.hpp>
#include <razbor/text/read_abnf.hpp>
#include <razbor/text/read_grammar.hpp>
#include <razbor/text/read_yacc.hpp>
#include <razbor/text/recovering_grammar.hpp>
#include <razbor/text/to_cpp.hpp>
#include <razbor/text/to_text.hpp>
RAZBOR_END_INCLUDES
#endif
