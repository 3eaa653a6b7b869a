// The tokens of a yacc or Bison file. A block of code is one token.
#pragma once

#include <razbor/text/reading.hpp>
#include <algorithm>
#include <string>
#include <string_view>

namespace razbor::detail::yacc {

enum class lexeme_kind : unsigned char {
  end,
  name,
  rule_head,  // a name with a colon after it
  directive,
  character,
  string,
  number,
  tag,
  code,
  prologue,
  reference,  // [name]
  section,    // %%
  other,
};

struct lexeme {
  lexeme_kind kind = lexeme_kind::end;
  span where;
  std::string value;  // without quotes, escapes or colon
};

class scanner {
 public:
  explicit scanner(session& run)
      : run_(run),
        text_(run.input),
        at_(byte_order_mark_length(text_.data(), text_.data() + text_.size())) {}

  // After a fault, gives the end.
  lexeme next() {
    skip_blanks();
    lexeme made;
    const size_t begin = at_;
    if (at_ != text_.size() && !run_.failure) made.kind = scan(made.value);
    made.where = {begin, at_};
    if (made.kind == lexeme_kind::name && skip_colon()) made.kind = lexeme_kind::rule_head;
    if (run_.failure) made.kind = lexeme_kind::end;
    return made;
  }

 private:
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static bool starts_name(char c) {
    return c == '_' || c == '.' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  }

  char peek() const { return at_ != text_.size() ? text_[at_] : '\0'; }
  bool accept(std::string_view text) {
    if (peek() != text[0] || !text_.substr(at_).starts_with(text)) return false;
    return at_ += text.size(), true;
  }
  void fail_unclosed(size_t opening, std::string_view what) {
    refuse(run_, {opening, opening + 1}, "this ", what, " is never closed");
    at_ = text_.size();
  }

  void skip_line() { at_ = (std::min)(text_.find_first_of("\r\n", at_), text_.size()); }

  bool skip_comment() {
    const size_t opening = at_;
    if (accept("//")) return skip_line(), true;
    if (!accept("/*")) return false;
    at_ = (std::min)(text_.find("*/", at_), text_.size());
    if (!accept("*/")) fail_unclosed(opening, "comment");
    return true;
  }

  // Bison takes a stray comma as a blank.
  void skip_blanks() {
    while (at_ != text_.size())
      if (peek() == ' ' || peek() == ',' || (peek() >= '\t' && peek() <= '\r'))
        ++at_;
      else if (accept("#line "))
        skip_line();
      else if (!skip_comment())
        return;
  }

  std::string_view read_name() {
    const size_t begin = at_;
    while (starts_name(peek()) || is_digit(peek()) || peek() == '-') ++at_;
    return text_.substr(begin, at_ - begin);
  }

  bool skip_reference() {
    if (!accept("[")) return false;
    skip_blanks(), read_name(), skip_blanks();
    return accept("]");
  }

  bool skip_colon() {
    const size_t before = at_;
    skip_blanks();
    if (peek() == '[' && skip_reference()) skip_blanks();
    return accept(":") || (at_ = before, false);
  }

  lexeme_kind scan(std::string& value) {
    const size_t begin = at_;
    const char first = peek();
    if (accept("%%")) return lexeme_kind::section;
    if (accept("%{")) return skip_code(begin, true), lexeme_kind::prologue;
    if (accept("{")) return skip_code(begin, false), lexeme_kind::code;
    if (accept("%?")) return value = "%?", lexeme_kind::directive;
    if (accept("%")) return value.append("%").append(read_name()), lexeme_kind::directive;
    if (accept("_(\"")) {
      read_quoted(begin, '"', value);
      if (!accept(")")) fail_unclosed(begin, "translatable string");
      return lexeme_kind::string;
    }
    if (starts_name(first) || is_digit(first))
      return value = read_name(), is_digit(first) ? lexeme_kind::number : lexeme_kind::name;
    if (accept("\"")) return read_quoted(begin, '"', value), lexeme_kind::string;
    if (accept("'")) {
      read_quoted(begin, '\'', value);
      if (value.size() != 1)
        refuse(run_, {begin, at_}, "a character literal holds exactly one byte");
      else if (char bytes[4] = {}; byte_at(value.data()) >= 0x80)
        value.assign(bytes, encode_utf8(byte_at(value.data()), bytes));
      return lexeme_kind::character;
    }
    if (accept("<")) return skip_tag(begin), lexeme_kind::tag;
    if (skip_reference()) return lexeme_kind::reference;
    at_ = begin + 1;
    value = first;
    return lexeme_kind::other;
  }

  void skip_tag(size_t opening) {
    for (size_t depth = 1; depth != 0;)
      if (at_ == text_.size())
        return fail_unclosed(opening, "type tag");
      else if (accept("<"))
        ++depth;
      else if (accept(">"))
        --depth;
      else if (!accept("->"))
        ++at_;
  }

  void skip_code(size_t opening, bool is_prologue) {
    for (size_t depth = 1; depth != 0;) {
      if (at_ == text_.size()) return fail_unclosed(opening, "block of code");
      if (is_prologue && accept("%}")) return;
      if (accept("//")) {
        // In code, a backslash continues the comment.
        for (skip_line(); text_[at_ - 1] == '\\' && (accept("\r\n") || accept("\n"));) skip_line();
        continue;
      }
      if (skip_comment() || accept("<<")) continue;
      const char c = is_prologue    ? text_[at_++]
                     : accept("<%") ? '{'
                     : accept("%>") ? '}'
                                    : text_[at_++];
      // A quote that its line does not close is taken as a digit separator or the like.
      if (c == '"' || c == '\'') skip_quoted_code(c);
      if (!is_prologue && c == '{') ++depth;
      if (!is_prologue && c == '}') --depth;
    }
  }

  void skip_quoted_code(char quote) {
    size_t& unclosed_until = unclosed_until_[quote == '"' ? 1 : 0];
    if (at_ < unclosed_until) return;
    size_t end = at_;
    while (end < text_.size() && text_[end] != quote && !is_line_end(text_[end]))
      end += text_[end] == '\\' ? 2U : 1U;
    if (end < text_.size() && text_[end] == quote)
      at_ = end + 1;
    else
      unclosed_until = end;
  }

  void read_quoted(size_t opening, char quote, std::string& value) {
    while (!accept({&quote, 1}))
      if (at_ == text_.size() || is_line_end(peek()))
        return fail_unclosed(opening, "literal");
      else if (accept("\\"))
        read_escape(value);
      else
        value += text_[at_++];
  }

  void read_escape(std::string& value) {
    constexpr std::string_view letters = "abfnrtv\\'\"?";
    const size_t begin = at_ - 1;
    if (const size_t i = letters.find(peek()); i != letters.npos) {
      value += "\a\b\f\n\r\t\v\\'\"?"[i], ++at_;
      return;
    }
    const size_t most = accept("u") ? 4 : accept("U") || accept("x") ? 8 : 3;
    const unsigned base = most == 3 ? 8 : 16;
    char32_t code = 0;
    for (size_t count = 0; count != most && hexadecimal_digit(peek()) < base; ++count)
      code = base * code + hexadecimal_digit(text_[at_++]);
    if (code == 0 || code > 0xFF)
      refuse(run_, {begin, at_}, "this escape is not that of a byte from 1 to 255");
    value += static_cast<char>(code);
  }

  session& run_;
  std::string_view text_;
  size_t at_;
  size_t unclosed_until_[2] = {};  // keeps a line of stray quotes from taking quadratic time
};

}  // namespace razbor::detail::yacc
