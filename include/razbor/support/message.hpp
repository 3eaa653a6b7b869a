// Builds the text of errors, at compile time or run time.
#pragma once

#include <razbor/support/buffer.hpp>
#include <razbor/support/utf8.hpp>
#include <string_view>

namespace razbor::detail {

// Text from a grammar or an input: clipped, and with anything that could steer a terminal escaped.
struct printable {
  chars text;
  size_t limit = 60;
};

// The same between backquotes.
struct quoted {
  chars text;
  size_t limit = 40;
};

constexpr bool is_invisible(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0xA0) || (code >= 0x200B && code <= 0x200F) ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) || code == 0xFEFF;
}

struct message {
  buffer<char> text;

  RAZBOR_COLD constexpr message& operator<<(chars piece) {
    text.append(piece.data, piece.size);
    return *this;
  }
  constexpr message& operator<<(std::string_view piece) { return *this << to_chars(piece); }

  RAZBOR_COLD constexpr message& operator<<(size_t number) {
    if (number >= 10) *this << number / 10;
    text.push(static_cast<char>('0' + number % 10));
    return *this;
  }

  RAZBOR_COLD constexpr message& operator<<(printable piece) {
    const char* const end = piece.text.end();
    size_t count = 0;
    for (const char* p = piece.text.data; p != end; ++count) {
      if (count == piece.limit) return *this << "...";
      const decoded_character character = decode_character(p, end, false);
      if (character.length == 0)
        escape_byte(byte_at(p));
      else if (is_invisible(character.code))
        escape(character.code);
      else
        text.append(p, character.length);
      p += character.length != 0 ? character.length : 1;
    }
    return *this;
  }

  RAZBOR_COLD constexpr message& operator<<(quoted piece) {
    return *this << "`" << printable{piece.text, piece.limit} << "`";
  }

  RAZBOR_COLD constexpr void escape(char32_t code) {
    if (code == '\n' || code == '\r' || code == '\t') {
      *this << (code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t");
    } else if (code < 0x80) {
      escape_byte(code);
    } else {
      *this << "\\u{";
      hexadecimal(code);
      *this << "}";
    }
  }

 private:
  constexpr void escape_byte(unsigned byte) {
    *this << (byte < 16 ? "\\x0" : "\\x");
    hexadecimal(byte);
  }
  RAZBOR_COLD constexpr void hexadecimal(unsigned number) {
    if (number >= 16) hexadecimal(number / 16);
    text.push("0123456789ABCDEF"[number % 16]);
  }
};

// Joins the pieces into a text that `memory` owns.
template <class... Pieces>
constexpr chars compose(arena& memory, const Pieces&... pieces) {
  message out;
  (void)(out << ... << pieces);
  return memory.keep(out.text);
}

}  // namespace razbor::detail
