// Any bytes as one line of ASCII, which cannot steer the terminal.
#pragma once

#include <string>
#include <string_view>

namespace example {

inline std::string quoted(std::string_view bytes) {
  constexpr std::string_view escaped = "\"\\\t\r\n", letters = "\"\\trn";
  constexpr std::string_view digits = "0123456789abcdef";
  std::string out = "\"";
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (const std::size_t which = escaped.find(byte); which != escaped.npos)
      out += {'\\', letters[which]};
    else if (code < 0x20 || code > 0x7E)
      out += {'\\', 'x', digits[code / 16], digits[code % 16]};
    else
      out += byte;
  }
  return out += '"';
}

}  // namespace example
