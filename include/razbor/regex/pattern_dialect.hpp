// What a lexer must know of patterns that are not in flex's dialect. Their readers are in
// dialects/, which only razbor/regex.hpp and razbor/text.hpp include.
#pragma once

#include <razbor/support/utf8.hpp>

namespace razbor::detail {

enum class pattern_dialect : unsigned char { flex, regex, abnf };

// A pattern as it was written.
struct pattern_text {
  chars text;
  pattern_dialect dialect;
  chars rule;  // the one that ABNF starts from
};

// No default initialisers: clang would run them for each element of a pool in dsl/freeze.hpp.
struct named_pattern {
  chars name;
  chars pattern;
  pattern_dialect dialect;
  chars rule;
};

// All that an assertion can see of one side of a place in a text.
namespace neighbour {
inline constexpr size_t other = 0;
inline constexpr size_t line_feed = 1;
inline constexpr size_t word_character = 2;
inline constexpr size_t edge = 3;  // of the text
inline constexpr size_t kinds = 4;
inline constexpr unsigned any = 15;  // as a mask
}  // namespace neighbour

inline constexpr std::string_view word_character_bounds = "09AZ__az";

constexpr bool is_word_byte(unsigned byte) {
  return (byte | 0x20) - 'a' < 26 || byte - '0' < 10 || byte == '_';
}

RAZBOR_INLINE constexpr size_t neighbour_kind(unsigned byte) {
  return is_word_byte(byte) ? neighbour::word_character
         : byte == '\n'     ? neighbour::line_feed
                            : neighbour::other;
}
RAZBOR_INLINE constexpr size_t neighbour_before(const char* p, const char* begin) {
  return p == begin ? neighbour::edge : neighbour_kind(byte_at(p - 1));
}
RAZBOR_INLINE constexpr size_t neighbour_after(const char* p, const char* end) {
  return p == end ? neighbour::edge : neighbour_kind(byte_at(p));
}

}  // namespace razbor::detail
