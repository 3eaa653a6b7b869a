// Push parsing, for input that arrives in pieces.
#pragma once

#include <razbor/engine/push_parser.hpp>
#include <razbor/razbor.hpp>
