// Turns a syntax tree back into Lua.
#pragma once

#include <string>
#include "ast.hpp"

namespace lua {

// Source that compiles to the same instructions as the text that `chunk` was parsed from.
std::string to_source(const ast::block& chunk);

}  // namespace lua
