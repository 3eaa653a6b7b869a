// Errors as a compiler shows them: the place, the message, the line, and a marker under the fault.
#pragma once

#include <razbor/report/width_tables.hpp>
#include <razbor/support/result.hpp>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace razbor {

struct report_style {
  bool colour = false;
  std::size_t width = 100;  ///< of a source line, in terminal cells; a longer one is clipped
  std::size_t tab_size = 4;
};

namespace detail {

constexpr bool in_ranges(std::u32string_view bounds, char32_t code) {
  size_t low = 0;
  for (size_t high = bounds.size() / 2; low != high;) {
    const size_t middle = (low + high) / 2;
    if (bounds[2 * middle + 1] < code)
      low = middle + 1;
    else
      high = middle;
  }
  return 2 * low != bounds.size() && bounds[2 * low] <= code;
}

class excerpt_writer {
 public:
  excerpt_writer(message& out, std::string_view text, const report_style& style)
      : out_(out), text_(text), style_(style) {}

  void heading(std::string_view file, location place, std::string_view severity,
               std::string_view colour, std::string_view words) {
    out_ << paint("\x1B[1m") << printable{to_chars(file), unlimited} << ":" << place.line << ":"
         << place.column << ": " << paint(colour) << severity << paint("\x1B[0m") << " " << words
         << "\n";
  }

  // Gives the offset at which the text that it shows ends.
  size_t excerpt(size_t line_number, size_t offset, size_t length, std::string_view colour) {
    offset = offset < text_.size() ? offset : text_.size();
    if (offset != 0 && offset != text_.size() && text_[offset] == '\n' && text_[offset - 1] == '\r')
      --offset;
    // Only a stretch round the fault is looked at, however long the line is.
    const size_t start = byte_order_mark_length(text_.data(), text_.data() + text_.size());
    size_t at = offset < start ? offset = start : offset;
    while (at != start && !is_line_end(at - 1) && offset - at < 4 * style_.width) --at;
    bool clipped = at != start && !is_line_end(at - 1);
    while (clipped && at != offset && is_continuation(text_.data() + at)) ++at;
    size_t lead = cells_between(at, offset);
    for (const size_t whole = lead;
         whole > style_.width - style_.width / 4 && lead > style_.width / 2; clipped = true) {
      message unused;
      write_character(unused, at, 0);
      lead = cells_between(at, offset);
    }
    message number;
    number << line_number;
    out_ << " " << number.text.items() << " | " << (clipped ? "..." : "");
    size_t cells = 0;
    size_t marked = 0;
    while (at != text_.size() && !is_line_end(at) &&
           (at <= offset || (cells < style_.width && at - offset < 8 * style_.width))) {
      const bool at_fault = at >= offset && at - offset < length;
      const size_t taken = write_character(out_, at, cells);
      cells += taken;
      marked += at_fault ? taken : 0;
    }
    out_ << (at != text_.size() && !is_line_end(at) ? "...\n" : "\n")
         << std::string(number.text.size + 1, ' ') << " | "
         << std::string(lead + (clipped ? 3 : 0), ' ') << paint(colour) << "^"
         << std::string(marked > 1 ? marked - 1 : 0, '~') << paint("\x1B[0m") << "\n";
    return at;
  }

 private:
  std::string_view paint(std::string_view code) const { return style_.colour ? code : ""; }
  bool is_line_end(size_t at) const { return text_[at] == '\n' || text_[at] == '\r'; }

  size_t cells_between(size_t at, size_t end) const {
    message unused;
    size_t cells = 0;
    while (at < end) cells += write_character(unused, at, cells);
    return cells;
  }

  // Moves `at` past one character, and gives the number of cells that it takes after `column`.
  size_t write_character(message& to, size_t& at, size_t column) const {
    const decoded_character character = decode_utf8(text_.data() + at, text_.data() + text_.size());
    const chars bytes{text_.data() + at, character.length != 0 ? character.length : 1};
    at += bytes.size;
    const size_t before = to.text.size;
    if (character.code == '\t')
      to << std::string(style_.tab_size != 0 ? style_.tab_size - column % style_.tab_size : 1, ' ');
    else
      to << printable{bytes};
    if (character.length == 0 || is_invisible(character.code)) return to.text.size - before;
    return in_ranges(zero_width_characters, character.code) ? 0
           : in_ranges(wide_characters, character.code)     ? 2
                                                            : 1;
  }

  message& out_;
  std::string_view text_;
  const report_style& style_;
};

inline bool wants_colour([[maybe_unused]] std::FILE* stream) {
#if __has_include(<unistd.h>)
  const char* const refusal = std::getenv("NO_COLOR");
  const char* const terminal = std::getenv("TERM");
  return (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb") &&
         isatty(fileno(stream)) != 0;
#else
  return false;
#endif
}

// The place of `offset`, from that of `found`, which the caller may have moved. Unless recovery has
// noted it, it reads the text between the two, and back to the start of the line if that is
// another.
inline location locate_near(std::string_view text, size_t offset, const error& found) {
  if (const opening_place& noted = error_access::opening(found); noted.offset == offset)
    return {found.line - noted.lines_above, noted.column};
  const size_t known = found.offset < text.size() ? found.offset : text.size();
  const size_t first = offset < known ? offset : known;
  const location between = locate(text.substr(first), (offset < known ? known : offset) - first);
  if (offset >= known) return moved_to({found.line, found.column}, between);
  if (between.line == 1 && between.column <= found.column)
    return {found.line, found.column - (between.column - 1)};
  size_t start = offset;
  while (start != 0 && !is_line_end(text[start - 1])) --start;
  return {found.line - (between.line - 1), locate(text.substr(start), offset - start).column};
}

}  // namespace detail

/// `FILE:LINE:COLUMN: error: ...`, then the line of `text` with a marker under the fault, and a
/// note for an unclosed bracket, or for a fault that lies further into a token than that line
/// shows.
inline std::string render(const error& found, std::string_view text, std::string_view file,
                          const report_style& style = {}) {
  detail::message out;
  detail::excerpt_writer writer(out, text, style);
  writer.heading(file, {found.line, found.column}, "error:", "\x1B[1;31m", found.message());
  const std::size_t shown_end =
      writer.excerpt(found.line, found.offset, found.length, "\x1B[1;31m");
  const auto add_note = [&](std::size_t offset, std::string_view words) {
    const location place = detail::locate_near(text, offset, found);
    writer.heading(file, place, "note:", "\x1B[1;36m", words);
    writer.excerpt(place.line, offset, 1, "\x1B[1;36m");
  };
  if (const std::size_t fault = found.offset + detail::error_access::fault_distance(found);
      fault != found.offset && fault >= shown_end && fault < text.size() &&
      (fault != shown_end || !detail::is_line_end(text[fault])))
    add_note(fault, "the token goes wrong here");
  if (found.opened_at && *found.opened_at < text.size()) {
    detail::message words;
    words << "this " << detail::quoted{{text.data() + *found.opened_at, 1}} << " is not closed";
    add_note(*found.opened_at, detail::to_string_view(words.text.items()));
  }
  return {out.text.data, out.text.size};
}

/// Renders each error to `stream`: in colour only if that is a terminal and NO_COLOR is not set.
inline void print_errors(std::FILE* stream, error_list errors, std::string_view text,
                         std::string_view file) {
  report_style style;
  style.colour = detail::wants_colour(stream);
  for (const error& found : errors) {
    const std::string shown = render(found, text, file, style);
    std::fwrite(shown.data(), 1, shown.size(), stream);
  }
}

}  // namespace razbor
