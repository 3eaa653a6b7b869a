// Synthesized and inherited attributes over a parse tree, with any dependencies between them.
#pragma once

#include <razbor/razbor.hpp>
#include <razbor/tree/attribute_grammar.hpp>
