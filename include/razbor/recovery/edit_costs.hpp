// How unlikely each slip is. Only the shape of a token counts, so this holds for any language.
#pragma once

#include <razbor/grammar/lexicon.hpp>

namespace razbor::detail {

inline bool is_keyword(const token_definition& token) {
  return token.is_literal() &&
         (byte_at(token.name.data) >= 0x80 || (byte_at(token.name.data) | 0x20) - 'a' < 26);
}

inline bool is_separator(const token_definition& token) {
  return token.is_literal() &&
         std::string_view(",;:)]}").find(token.name[0]) != std::string_view::npos;
}

// Whether it may end a part that spans lines.
inline bool is_closer(const token_definition& token) {
  return is_keyword(token) || (is_separator(token) && std::string_view(")]}").find(token.name[0]) !=
                                                          std::string_view::npos);
}

struct edit_costs {
  static constexpr size_t stray_blank = 4;
  static constexpr size_t malformed = 8;
  static constexpr size_t lost_quote = 9;
  static constexpr size_t margin = 12;
  static constexpr size_t unreadable = 13;
  static constexpr size_t stray_block = 18;
  // For the same token again, one further on. With the first it is dearer than any one edit, but
  // cheaper than putting that token in place of the word or value between them.
  static constexpr size_t repetition = 12;

  // Separators are the likeliest to be forgotten, and a made-up value is the least wanted.
  static size_t of_inserting(const token_definition& token) {
    if (token.form == token_form::marker) return 12;
    if (!token.is_literal()) return token.form == token_form::pattern ? 16 : 40;
    if (is_keyword(token)) return 15;
    return token.name[0] == ',' ? 9 : is_separator(token) ? 10 : 13;
  }

  static size_t of_deleting(const token_definition& token) {
    if (token.form == token_form::marker) return 13;
    // Two parts would become one, where a closer before it would keep both.
    if (token.is_literal() && std::string_view("([{").find(token.name[0]) != std::string_view::npos)
      return 14;
    // Without its opener, a quoted text would be read as something else, or join the one before.
    return !token.is_literal() || token.change != mode_change::none ? 17
           : is_keyword(token)                                      ? 16
                                                                    : 11;
  }

  // For an edit that lies `back` tokens before the error.
  static size_t of_going(size_t back) { return back == 0 ? 0 : back == 1 ? 2 : 3; }
};

}  // namespace razbor::detail
