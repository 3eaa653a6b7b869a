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

namespace detail {

// Finds places in one text. Asked in ascending order, it reads the text only once.
class locator {
 public:
  RAZBOR_NOINLINE constexpr location find(std::string_view text, size_t offset) {
    const char* const end = text.data() + text.size();
    const char* const stop = offset < text.size() ? text.data() + offset : end;
    if (read_ == 0 || offset < read_) read_ = byte_order_mark_length(text.data(), end), place_ = {};
    const char* p = text.data() + read_;
    location found = place_;
    while (p < stop) {
      if (*p == '\n' || (*p == '\r' && (p + 1 == end || p[1] != '\n')))
        found = {found.line + 1, 1};
      else
        ++found.column;
      const size_t length = byte_at(p) < 0x80 ? 1 : decode_character(p, end, false).length;
      p += length != 0 ? length : 1;
    }
    read_ = static_cast<size_t>(p - text.data());
    return place_ = found;
  }

 private:
  size_t read_ = 0;
  location place_;
};

// A place within a text that itself starts at `origin`.
constexpr location moved_to(location origin, location within) {
  return {origin.line + within.line - 1,
          within.line == 1 ? origin.column + within.column - 1 : within.column};
}

}  // namespace detail

/// Where byte `offset` of `text` lies. LF, CRLF and CR each end a line. A byte that is not UTF-8
/// takes one column and a leading byte-order mark takes none.
constexpr location locate(std::string_view text, std::size_t offset) {
  return detail::locator().find(text, offset);
}

}  // namespace razbor
