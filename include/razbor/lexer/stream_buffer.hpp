// The part of pushed input that is still needed, and where in the whole it lies.
#pragma once

#include <razbor/support/bits.hpp>
#include <razbor/support/session.hpp>
#include <cstring>
#include <string>

namespace razbor::detail {

inline size_t count_code_points(std::string_view valid_utf8) {
  size_t count = valid_utf8.size();
  size_t i = 0;
  for (word bytes = 0; i + 8 <= valid_utf8.size(); i += 8) {
    std::memcpy(&bytes, valid_utf8.data() + i, 8);
    count -= static_cast<size_t>(
        ((bytes & ~(bytes << 1)) >> 7 & 0x0101010101010101) * 0x0101010101010101 >> 56);
  }
  for (; i != valid_utf8.size(); ++i)
    count -= is_continuation(valid_utf8.data() + i) ? size_t{1} : 0;
  return count;
}

// `locate` at the end of text that has been read as tokens, but quicker.
inline location place_after(std::string_view text, bool raw_bytes) {
  if (raw_bytes || text.find('\r') != text.npos ||
      byte_order_mark_length(text.data(), text.data() + text.size()) != 0)
    return locate(text, text.size());
  location place;
  for (size_t end = 0; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1))
    ++place.line;
  place.column += count_code_points(text);
  return place;
}

class stream_buffer {
 public:
  explicit stream_buffer(session& run) : run_(run) { run_.input = text_; }

  void append(std::string_view piece) { run_.input = text_.append(piece); }

  // Whether it is worth finding out what is still needed, which takes time in proportion to the
  // depth.
  bool has_grown() {
    const size_t end = run_.origin + text_.size();
    if (end < next_review_) return false;
    next_review_ = end + (text_.size() / 4 > 4096 ? text_.size() / 4 : 4096);
    return true;
  }

  // Forgets text before offset `needed`, once there is enough of it to pay for moving the rest.
  void drop_before(size_t needed, bool raw_bytes) {
    size_t cut = needed - run_.origin;
    if (cut < 4096 || 2 * cut < text_.size()) return;
    // One character stays, for `^`; and neither a character nor CRLF is cut in two.
    --cut;
    for (int i = 0; i != 3 && is_continuation(text_.data() + cut); ++i) --cut;
    if (text_[cut] == '\n' && text_[cut - 1] == '\r') --cut;
    run_.origin_place =
        moved_to(run_.origin_place, place_after(std::string_view(text_).substr(0, cut), raw_bytes));
    run_.origin += cut;
    run_.places = {};
    run_.input = text_.erase(0, cut);
  }

 private:
  session& run_;
  std::string text_;
  size_t next_review_ = 0;
};

}  // namespace razbor::detail
