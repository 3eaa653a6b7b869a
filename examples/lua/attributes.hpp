// Checks the attributes of local variables.
#pragma once

#include <razbor/razbor.hpp>
#include "ast.hpp"

namespace lua::attributes {

// `const` and `close` are ordinary names everywhere else, so they cannot be tokens.
inline constexpr auto named = [](auto& at, razbor::span where, ast::name word) {
  if (word == "close") return ast::attribute::to_be_closed;
  if (word != "const") at.fail(where, "unknown attribute; write <const> or <close>");
  return ast::attribute::constant;
};

inline constexpr auto with_one_close = [](auto& at, ast::list<ast::local_name> names) {
  int closed = 0;
  for (const ast::local_name& each : names)
    if (each.attribute == ast::attribute::to_be_closed && ++closed == 2)
      at.fail(each.attribute_place, "a list of locals may have only one <close>");
  return names;
};

}  // namespace lua::attributes
