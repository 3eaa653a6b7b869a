// Places in the input.
#pragma once

#include <razbor/support/utf8.hpp>
#include <cstddef>
#include <cstdint>
#include <cstring>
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
    if (!std::is_constant_evaluated() && stop - p > block)
      p = pass_columns(pass_lines(p, stop, found),
                       text.data() + (trusted_ < offset ? trusted_ : offset), found);
    while (p < stop) {
      if (!std::is_constant_evaluated() && stop - p >= 8 && is_plain_word(p)) {
        p += 8, found.column += 8;
        continue;
      }
      if (!std::is_constant_evaluated() && stop - p < 8 && stop - text.data() >= 8 &&
          is_plain_word(stop - 8)) {
        found.column += static_cast<size_t>(stop - p), p = stop;
        break;
      }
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

  // The text before `offset` is known to be UTF-8.
  constexpr void trust(size_t offset) { trusted_ = offset; }

 private:
  static constexpr std::ptrdiff_t block = 128;

  // Counts the characters of a long line of UTF-8, short of the block that `pass_lines` leaves.
  static const char* pass_columns(const char* p, const char* stop, location& found) {
    const char* const from = p;
    for (; stop - p > 2 * block; p += block) {
      unsigned char count = 0;
      for (std::ptrdiff_t i = 0; i != block; ++i)
        count = static_cast<unsigned char>(count + (static_cast<signed char>(p[i]) > -65 ? 1 : 0));
      found.column += count;
    }
    while (p != from && is_continuation(p)) ++p;
    return p;
  }

  // Whether eight bytes are all ASCII from the blank on.
  static bool is_plain_word(const char* p) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, p, 8);
    return (((bytes - 0x2020202020202020) | bytes) & 0x8080808080808080) == 0;
  }

  // Counts lines in blocks that compilers make into vectors, and gives the start of the last.
  static const char* pass_lines(const char* const from, const char* stop, location& found) {
    const auto ends_line = [](const char* p) {
      return static_cast<unsigned char>(
          static_cast<unsigned>(*p == '\n') |
          (static_cast<unsigned>(*p == '\r') & static_cast<unsigned>(p[1] != '\n')));
    };
    const char* last = from;
    for (const char* p = from; stop - p > block; p += block) {
      unsigned char count = 0;
      for (std::ptrdiff_t i = 0; i != block; ++i)
        count = static_cast<unsigned char>(count + ends_line(p + i));
      if (count != 0) found = {found.line + count, 1}, last = p + block;
    }
    while (last != from && ends_line(last - 1) == 0) --last;
    return last;
  }

  size_t trusted_ = 0;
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
