// Reads the parts of a pattern that stand for one character: escapes and bracketed classes.
#pragma once

#include <razbor/regex/character_set.hpp>
#include <razbor/regex/pattern_dialect.hpp>
#include <razbor/regex/unicode_tables.hpp>
#include <razbor/support/message.hpp>
#include <razbor/support/utf8.hpp>
#include <string_view>

namespace razbor::detail {

struct pattern_fault {
  bool found;
  const char* cause;  // with its cure
  chars pattern;      // the token's own, or a named definition that it uses
  size_t offset;
};

// Reads on from the name of the token or pattern.
constexpr chars explain_malformed(chars pattern, size_t offset, chars cause, arena& memory) {
  const bool is_at_end = offset == pattern.size;
  const size_t from = !is_at_end ? offset : offset > 6 ? offset - 6 : 0;
  return compose(memory, "has a malformed pattern ", quoted{pattern, 80}, " at offset ", offset,
                 is_at_end ? ", after " : ", at ",
                 quoted{{pattern.data + from, pattern.size - from}, 12}, ": ", cause);
}

class class_reader {
 public:
  pattern_fault fault{};

 protected:
  constexpr explicit class_reader(bool raw_bytes) : raw_bytes_(raw_bytes) {}

  // Keeps the first fault, and ends the reading.
  constexpr void fail(size_t offset, const char* cause) {
    if (!fault.found) fault = {true, cause, text_, offset};
    at_ = text_.size;
  }

  constexpr char peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size ? text_.data[at_ + ahead] : '\0';
  }
  constexpr bool accept(char wanted) {
    return at_ != text_.size && text_.data[at_] == wanted && ++at_ != 0;
  }
  constexpr char32_t last_character() const { return raw_bytes_ ? 0xFF : last_code_point; }

  // Up to `terminator`, which is passed over.
  constexpr std::string_view read_name(char terminator, size_t opening, const char* cause) {
    const size_t start = at_;
    while (at_ != text_.size && text_.data[at_] != terminator) ++at_;
    const std::string_view name(text_.data + start, at_ - start);
    if (!accept(terminator)) fail(opening, cause);
    return name;
  }

  constexpr char32_t read_plain_character() {
    if (const unsigned byte = byte_at(text_.data + at_); byte < 0x80) return ++at_, byte;
    const decoded_character read = decode_character(text_.data + at_, text_.end(), raw_bytes_);
    if (read.length == 0) fail(at_, "this is not valid UTF-8; for raw bytes add razbor::bytes");
    at_ += read.length;
    return read.code;
  }

  constexpr char32_t read_character() {
    const size_t start = at_;
    if (!accept('\\')) return read_plain_character();
    if (at_ == text_.size) return fail(start, "a backslash ends the pattern; double it"), 0;
    constexpr std::string_view controls = "a\ab\bf\fn\nr\rt\tv\v";
    for (size_t i = 0; i != controls.size(); i += 2)
      if (accept(controls[i])) return static_cast<char32_t>(controls[i + 1]);
    char32_t code = 0;
    if (accept('x')) {
      if (!read_digits(16, 2, code)) fail(start, "one or two hexadecimal digits must follow the x");
    } else if (accept('u')) {
      if (!accept('{') || !read_digits(16, 6, code) || !accept('}'))
        fail(start, "a code point needs hexadecimal digits in braces after the u");
    } else if (!read_digits(8, 3, code)) {
      return read_plain_character();
    }
    if (code > last_character() || is_surrogate(code))
      return fail(start, raw_bytes_ ? "a byte is at most FF" : "no such code point exists"), 0;
    return code;
  }

  constexpr bool at_class_escape() const {
    const char letter = static_cast<char>(peek(1) | 0x20);
    return peek() == '\\' && (letter == 'd' || letter == 'w' || letter == 's' || letter == 'p');
  }

  // \d \w \s \p{...}, and in capitals their complements.
  constexpr character_set read_class_escape() {
    const size_t start = at_;
    const char letter = peek(1);
    at_ += 2;
    character_set set;
    if ((letter | 0x20) == 'p')
      read_property(set, start);
    else
      set.add_ranges(posix_class((letter | 0x20) == 'd'   ? "digit"
                                 : (letter | 0x20) == 's' ? "space"
                                                          : "word"));
    if (letter < 'a') set.invert(last_character());
    return set;
  }

  // [...], with any {-} and {+} that follow it.
  constexpr character_set read_class(bool any_case) {
    character_set set = read_brackets(any_case);
    while (peek() == '{' && (peek(1) == '-' || peek(1) == '+') && peek(2) == '}') {
      const bool subtract = peek(1) == '-';
      at_ += 3;
      if (peek() != '[') return fail(at_, "a class in brackets must follow {-} or {+}"), set;
      if (subtract) set.invert(last_character());
      set.add(read_brackets(any_case));
      if (subtract) set.invert(last_character());
    }
    return set;
  }

  constexpr bool read_digits(unsigned base, size_t most, char32_t& value) {
    size_t count = 0;
    for (; count != most; ++count, ++at_) {
      const unsigned c = static_cast<unsigned char>(peek());
      const unsigned digit = c - '0' < 10           ? c - '0'
                             : (c | 0x20) - 'a' < 6 ? (c | 0x20) - 'a' + 10
                                                    : 16;
      if (digit >= base) break;
      value = value * base + digit;
    }
    return count != 0;
  }

  constexpr void read_property(character_set& set, size_t start) {
    if (!accept('{')) return fail(start, "a property needs its name in braces");
    add_property(set, read_name('}', start, "this property has no closing brace"), start);
  }

  constexpr void add_property(character_set& set, std::string_view name, size_t start) {
    const std::u32string_view bounds = unicode_property(name);
    if (raw_bytes_) return fail(start, "a Unicode property needs UTF-8; remove razbor::bytes");
    if (bounds.empty())
      fail(start, "unknown property; use L, Lu, Ll, N, Nd, XID_Start, XID_Continue or White_Space");
    set.add_ranges(bounds);
  }

  static constexpr std::string_view posix_class(std::string_view name) {
    if (name == "digit") return "09";
    if (name == "space") return "\t\r  ";
    if (name == "word") return word_character_bounds;
    if (name == "alpha") return "AZaz";
    if (name == "alnum") return "09AZaz";
    if (name == "xdigit") return "09AFaf";
    if (name == "lower") return "az";
    if (name == "upper") return "AZ";
    if (name == "blank") return "\t\t  ";
    if (name == "punct") return "!/:@[`{~";
    if (name == "graph") return "!~";
    if (name == "print") return " ~";
    if (name == "cntrl") return {"\0\x1F\x7F\x7F", 4};
    return {};
  }

  constexpr bool at_posix_class() const {
    if (peek() != '[' || peek(1) != ':') return false;
    size_t i = peek(2) == '^' ? 3 : 2;
    while ((peek(i) | 0x20) >= 'a' && (peek(i) | 0x20) <= 'z') ++i;
    return i > 2 && peek(i) == ':' && peek(i + 1) == ']';
  }

  constexpr character_set read_posix_class() {
    const size_t start = at_;
    at_ += 2;
    const bool negated = accept('^');
    const std::string_view bounds = posix_class(read_name(':', start, ""));
    accept(']');
    if (bounds.empty()) fail(start, "unknown POSIX class; use one such as [:alpha:] or [:digit:]");
    character_set set;
    set.add_ranges(bounds);
    if (negated) set.invert(last_character());
    return set;
  }

  constexpr character_set read_brackets(bool any_case) {
    const size_t opening = at_++;
    const bool negated = accept('^');
    character_set set;
    for (bool first = true; first || !accept(']'); first = false) {
      const size_t start = at_;
      if (at_ == text_.size)
        return fail(opening, "this [ is never closed; add ] or escape it"), set;
      if (text_.data[at_] == '[' && at_posix_class()) {
        set.add(read_posix_class());
      } else if (text_.data[at_] == '\\' && at_class_escape()) {
        set.add(read_class_escape());
      } else {
        const char32_t low = read_character();
        char32_t high = low;
        if (peek() == '-' && peek(1) != ']' && at_ + 1 < text_.size) {
          ++at_;
          if (at_class_escape() || at_posix_class())
            fail(start, "a range cannot end in a class; put the dash last");
          else
            high = read_character();
        }
        if (high < low)
          fail(start, "this range runs backwards; swap its ends, or put the dash last");
        else
          set.add(low, high);
      }
    }
    if (any_case) set.add_other_case(raw_bytes_);
    if (negated) set.invert(last_character());
    return set;
  }

  chars text_{};
  size_t at_ = 0;
  bool raw_bytes_;
};

}  // namespace razbor::detail
