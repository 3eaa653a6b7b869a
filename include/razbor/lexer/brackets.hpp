// Which errors are about a bracket that is not closed, or closed wrongly.
#pragma once

#include <razbor/support/error.hpp>

namespace razbor::detail {

// 1 to 6 for ( ) [ ] { }, and otherwise 0.
constexpr size_t bracket_number(const token_label& label) {
  for (size_t i = 0; i != 6 && label.is_literal && label.name.size == 1; ++i)
    if (label.name.data[0] == "()[]{}"[i]) return i + 1;
  return 0;
}

constexpr bool has_brackets(view<token_label> labels) {
  for (const token_label& label : labels)
    if (bracket_number(label) != 0) return true;
  return false;
}

constexpr bool may_concern_bracket(const error& found) {
  const size_t number = bracket_number({to_chars(found.found()), true, false});
  return found.kind == error_kind::unexpected_end || found.kind == error_kind::missing_token ||
         (found.kind == error_kind::unexpected_token && number != 0 && number % 2 == 0);
}

// For the innermost open bracket.
constexpr void blame_bracket(error& found, size_t number, size_t offset) {
  if (error_access::expects_bracket(found, "()[]{}"[number])) found.opened_at = offset;
}

}  // namespace razbor::detail
