// UTF-8 by table 3-7 of the Unicode standard: no overlong forms, surrogates or values past
// U+10FFFF.
#pragma once

#include <razbor/support/buffer.hpp>
#include <razbor/support/config.hpp>

namespace razbor::detail {

inline constexpr char32_t last_code_point = 0x10FFFF;

RAZBOR_INLINE constexpr unsigned byte_at(const char* p) { return static_cast<unsigned char>(*p); }
RAZBOR_INLINE constexpr bool is_continuation(const char* p) { return (byte_at(p) & 0xC0) == 0x80; }
constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }
constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

struct decoded_character {
  char32_t code;
  size_t length;  // 0 for a malformed sequence
};

// Needs p != end.
RAZBOR_INLINE constexpr decoded_character decode_utf8(const char* p, const char* end) {
  const unsigned lead = byte_at(p);
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xE0) {
    if (lead < 0xC2 || end - p < 2 || !is_continuation(p + 1)) return {0, 0};
    return {(lead & 0x1F) << 6 | (byte_at(p + 1) & 0x3F), 2};
  }
  if (end - p < 3 || !is_continuation(p + 1) || !is_continuation(p + 2)) return {0, 0};
  const unsigned top = (lead & 0x0F) << 6 | (byte_at(p + 1) & 0x3F);
  if (lead < 0xF0) {
    if (top < 0x20 || top >> 5 == 0x1B) return {0, 0};
    return {top << 6 | (byte_at(p + 2) & 0x3F), 3};
  }
  if (top < 0x10 || top > 0x10F || end - p < 4 || !is_continuation(p + 3)) return {0, 0};
  return {top << 12 | (byte_at(p + 2) & 0x3F) << 6 | (byte_at(p + 3) & 0x3F), 4};
}

// One character of text that is either UTF-8 or raw bytes. For all but the hottest loops.
RAZBOR_NOINLINE constexpr decoded_character decode_character(const char* p, const char* end,
                                                             bool raw_bytes) {
  return raw_bytes ? decoded_character{byte_at(p), 1} : decode_utf8(p, end);
}

// Writes up to four bytes and gives their number.
constexpr size_t encode_utf8(char32_t code, char* out) {
  if (code < 0x80) {
    out[0] = static_cast<char>(code);
    return 1;
  }
  const size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = length - 1; i != 0; --i, code >>= 6)
    out[i] = static_cast<char>(0x80 | (code & 0x3F));
  out[0] = static_cast<char>(0xF00U >> length | code);
  return length;
}

constexpr size_t byte_order_mark_length(const char* p, const char* end) {
  return end - p >= 3 && p[0] == '\xEF' && p[1] == '\xBB' && p[2] == '\xBF' ? 3 : 0;
}

}  // namespace razbor::detail
