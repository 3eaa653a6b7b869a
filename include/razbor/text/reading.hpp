// What the readers of the notation and of yacc files share.
#pragma once

#include <razbor/support/session.hpp>

namespace razbor::detail {

// For patterns and precedence, whose lists the model's builder searches from the start.
inline constexpr size_t declaration_limit = 2048;

// Keeps the first fault.
template <class... Pieces>
constexpr void refuse(session& run, span where, const Pieces&... pieces) {
  message note;
  (void)(note << ... << pieces);
  run.stop(error_kind::invalid_grammar, where, to_string_view(note.text.items()));
}

// 16 if it is none.
constexpr unsigned hexadecimal_digit(char c) {
  return c >= '0' && c <= '9'                     ? static_cast<unsigned>(c - '0')
         : (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? static_cast<unsigned>((c | 0x20) - 'a' + 10)
                                                  : 16;
}

}  // namespace razbor::detail
