// Many places in one text.
#pragma once

#include <razbor/support/span.hpp>
#include <string_view>

namespace razbor {

/// Reads `text` once, and then locates any offset in constant time, however long its line is.
class line_index {
 public:
  /// `text` must outlive the index.
  constexpr explicit line_index(std::string_view text RAZBOR_LIFETIME_BOUND) : text_(text) {
    detail::require_heap();
    marks_.reserve(text.size() / stride + 1);
    detail::locator reader;
    for (std::size_t mark = 0; mark <= text.size() / stride; ++mark)
      reader.find(text, mark * stride), marks_.push(reader);
  }

  /// What `razbor::locate(text, offset)` gives.
  constexpr location locate(std::size_t offset) const {
    if (offset > text_.size()) offset = text_.size();
    // A mark within a character stands at its end, up to three bytes on.
    detail::locator reader = marks_[offset < 3 ? 0 : (offset - 3) / stride];
    return reader.find(text_, offset);
  }

 private:
  static constexpr std::size_t stride = 128;

  std::string_view text_;
  detail::buffer<detail::locator> marks_;
};

}  // namespace razbor
