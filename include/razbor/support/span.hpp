// Places in the input.
#pragma once

#include <razbor/support/utf8.hpp>
#include <cstddef>
#include <string_view>

namespace razbor {

/// The bytes from offset `begin` up to, but not including, offset `end`.
struct span {
  std::size_t begin = 0;
  std::size_t end = 0;

  constexpr std::size_t size() const { return end - begin; }
  friend constexpr bool operator==(const span&, const span&) = default;
};

/// A line and a column, both from 1. Columns count code points.
struct location {
  std::size_t line = 1;
  std::size_t column = 1;

  friend constexpr bool operator==(const location&, const location&) = default;
};

/// Where byte `offset` of `text` lies. LF, CRLF and CR each end a line. A byte that is not UTF-8
/// takes one column and a leading byte-order mark takes none.
constexpr location locate(std::string_view text, std::size_t offset) {
  const char* const end = text.data() + text.size();
  const char* const stop = offset < text.size() ? text.data() + offset : end;
  location found;
  for (const char* p = text.data() + detail::byte_order_mark_length(text.data(), end); p < stop;) {
    if (*p == '\n' || (*p == '\r' && (p + 1 == end || p[1] != '\n')))
      found = {found.line + 1, 1};
    else
      ++found.column;
    const std::size_t length = detail::decode_utf8(p, end).length;
    p += length != 0 ? length : 1;
  }
  return found;
}

namespace detail {

// A place within a text that itself starts at `origin`.
constexpr location moved_to(location origin, location within) {
  return {origin.line + within.line - 1,
          within.line == 1 ? origin.column + within.column - 1 : within.column};
}

}  // namespace detail

}  // namespace razbor
