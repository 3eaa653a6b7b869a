// Text as C++ literals and comments.
#pragma once

#include <razbor/support/buffer.hpp>
#include <razbor/support/utf8.hpp>
#include <algorithm>
#include <string>
#include <string_view>

namespace razbor::detail {

// Plain ASCII, so that no compiler's character set matters.
inline std::string cpp_string(chars text) {
  std::string out = "\"";
  for (const char& c : text) {
    const unsigned byte = byte_at(&c);
    if (c == '"' || c == '\\' || (c == '?' && out.back() == '?'))
      out += {'\\', c};
    else if (c == '\n' || c == '\r' || c == '\t')
      out += c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t";
    else if (byte >= ' ' && byte <= '~')
      out += c;
    else
      out += {'\\', "0123"[byte >> 6], "01234567"[byte >> 3 & 7], "01234567"[byte & 7]};
  }
  return out + "\"";
}

// For a std::string_view, which would stop at a NUL.
inline std::string cpp_view(chars text) {
  if (to_string_view(text).find('\0') == std::string_view::npos) return cpp_string(text);
  return "std::string_view(" + cpp_string(text) + ", " + std::to_string(text.size) + ")";
}

inline std::string cpp_pattern(chars pattern) {
  const std::string_view text = to_string_view(pattern);
  const bool is_raw =
      text.find('\\') != text.npos && text.find(")\"") == text.npos &&
      text.find("??") == text.npos &&
      std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~'; });
  return is_raw ? "R\"(" + std::string(text) + ")\"" : cpp_string(pattern);
}

// Line comments that no text can break out of. `margin` starts each but the first.
inline std::string cpp_comment(std::string_view text, const std::string& margin) {
  std::string out;
  size_t indent = 0;  // of the first line, which the others keep theirs against
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix((std::min)(line.size() + 1, text.size()));
    if (line.find_first_not_of(" \t") == line.npos) continue;
    if (out.empty()) indent = line.find_first_not_of(" \t");
    line.remove_prefix((std::min)(indent, line.find_first_not_of(" \t")));
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    out += (out.empty() ? "" : margin) + "// ";
    for (const char& c : line)
      if (const unsigned byte = byte_at(&c); c == '\t' || (byte >= ' ' && byte <= '~'))
        out += c == '\t' ? ' ' : c;
      else
        out += {'\\', 'x', "0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
    if (line.ends_with('\\') || line.ends_with("?\?/")) out += " //";
  }
  return out;
}

}  // namespace razbor::detail
