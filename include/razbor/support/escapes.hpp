// From the inside of a quoted token to the text that it stands for.
#pragma once

#include <razbor/support/number.hpp>
#include <razbor/support/span.hpp>
#include <string_view>

namespace razbor {

/// The escapes of a language. Name the members that differ, in this order.
struct escapes {
  std::string_view letters = {};   ///< each may follow the introducer ...
  std::string_view meanings = {};  ///< ... and stands for the byte at the same position here
  char introducer = '\\';
  std::size_t quote_size = 1;    ///< the bytes to drop at each end
  bool octal = false;            ///< one to three digits give a byte
  bool hex = false;              ///< `x` and two digits give a byte
  bool long_hex = false;         ///< `x` and all the digits after it do
  bool unicode = false;          ///< `u` and four digits give a character
  bool long_unicode = false;     ///< `U` and eight digits do
  bool braced_unicode = false;   ///< `u{`, digits and `}` do
  bool surrogate_pairs = false;  ///< two `u` escapes may give one character, as in UTF-16
  bool lone_surrogates = false;  ///< any other surrogate is kept as three bytes (WTF-8)
  bool joins_lines = false;      ///< a line end after the introducer stands for nothing
};

inline constexpr escapes c_escapes{.letters = "abfnrtv\\'\"?",
                                   .meanings = "\a\b\f\n\r\t\v\\'\"?",
                                   .octal = true,
                                   .long_hex = true,
                                   .unicode = true,
                                   .long_unicode = true,
                                   .joins_lines = true};

inline constexpr escapes json_escapes{.letters = "\"\\/bfnrt",
                                      .meanings = "\"\\/\b\f\n\r\t",
                                      .unicode = true,
                                      .surrogate_pairs = true};

namespace detail {

// No escape is shorter than what it stands for, so the output needs no more room than the input.
class unescaper {
 public:
  constexpr unescaper(const escapes& table, std::string_view inside, char* out)
      : table_(table), inside_(inside), out_(out) {}

  size_t written = 0;
  span bad_escape;
  std::string_view problem;  // empty if there is none

  RAZBOR_NOINLINE constexpr void run() {
    while (problem.empty()) {
      const size_t start = inside_.find(table_.introducer, at_);
      written += inside_.copy(out_ + written, start - at_, at_);
      if (start == inside_.npos) return;
      at_ = start + 1;
      read_escape();
      bad_escape = {start, at_};
    }
  }

 private:
  constexpr bool take(std::string_view wanted) {
    return inside_.substr(at_).starts_with(wanted) && (at_ += wanted.size(), true);
  }

  // Stays above the last code point once it gets there.
  constexpr char32_t read_digits(unsigned base, size_t least, size_t most) {
    char32_t code = 0;
    size_t count = 0;
    for (; count != most && at_ != inside_.size(); ++count, ++at_) {
      const unsigned digit = digit_value(byte_at(inside_.data() + at_));
      if (digit >= base) break;
      if (code <= last_code_point) code = code * base + digit;
    }
    if (count < least) problem = "has too few digits";
    return code;
  }

  constexpr void add_byte(char32_t code) {
    if (code > 0xFF) problem = "is too large for a byte";
    out_[written++] = static_cast<char>(code);
  }

  constexpr void add_character(char32_t code) {
    if (!problem.empty()) return;
    if (code > last_code_point)
      problem = "is past the last character, U+10FFFF";
    else if (is_surrogate(code) && !table_.lone_surrogates)
      problem = table_.surrogate_pairs ? "is half of a surrogate pair" : "is a surrogate";
    else
      written += encode_utf8(code, out_ + written);
  }

  constexpr char32_t with_partner(char32_t first) {
    const size_t before = at_;
    if (!problem.empty() || !table_.surrogate_pairs || (first & 0xFC00) != 0xD800) return first;
    if (take({&table_.introducer, 1}) && take("u"))
      if (const char32_t second = read_digits(16, 4, 4);
          problem.empty() && (second & 0xFC00) == 0xDC00)
        return 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
    at_ = before, problem = {};
    return first;
  }

  constexpr void read_escape() {
    if (at_ == inside_.size()) {
      problem = "is not finished";
    } else if (const size_t known = table_.letters.find(inside_[at_]); known != inside_.npos) {
      out_[written++] = table_.meanings[known], ++at_;
    } else if (table_.braced_unicode && take("u{")) {
      const char32_t code = read_digits(16, 1, unlimited);
      if (!take("}")) problem = "lacks its closing brace";
      add_character(code);
    } else if (table_.unicode && take("u")) {
      add_character(with_partner(read_digits(16, 4, 4)));
    } else if (table_.long_unicode && take("U")) {
      add_character(read_digits(16, 8, 8));
    } else if ((table_.hex || table_.long_hex) && take("x")) {
      add_byte(table_.long_hex ? read_digits(16, 1, unlimited) : read_digits(16, 2, 2));
    } else if (table_.octal && digit_value(byte_at(inside_.data() + at_)) < 8) {
      add_byte(read_digits(8, 1, 3));
    } else if (!table_.joins_lines || !(take("\r\n") || take("\n") || take("\r"))) {
      const size_t length =
          decode_utf8(inside_.data() + at_, inside_.data() + inside_.size()).length;
      at_ += length != 0 ? length : 1;
      problem = "is unknown";
    }
  }

  const escapes& table_;
  std::string_view inside_;
  char* out_;
  size_t at_ = 0;
};

}  // namespace detail
}  // namespace razbor
