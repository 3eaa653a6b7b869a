// Finds what a pattern's author most likely brought from another dialect, or from a flex file.
#pragma once

#include <razbor/regex/pattern_pieces.hpp>
#include <initializer_list>

namespace razbor::detail {

// Each goes on from "... has `x`, which".
namespace habit {
inline constexpr std::string_view lazy =
    "is not lazy here: a match is always the longest; say what may not come instead, as in [^>]*";
inline constexpr std::string_view boundary =
    "is a backspace here and no word boundary; remove it, as the longest match takes whole words, "
    "or write [\\b]";
inline constexpr std::string_view back_reference =
    "is one character here and no back-reference; write each case out, or use a token function";
inline constexpr std::string_view idle_escape =
    "is only that letter here; remove the backslash, or spell out what it stands for";
inline constexpr std::string_view line_start =
    "is only a character unless it starts a token's whole pattern; move it there, or escape it";
inline constexpr std::string_view line_end =
    "is only a character unless it ends a token's whole pattern; move it there, or escape it";
inline constexpr std::string_view bare_posix_class =
    "is a class of those letters and the colon; put it in a class, as in [[:alpha:]]";
inline constexpr std::string_view intersection =
    "is two characters of the class and no intersection; subtract, as in [a-z]{-}[aeiou]";
inline constexpr std::string_view quote =
    "matches the text between the quotes, letter for letter; to match a quote, escape it";
inline constexpr std::string_view slash =
    "starts trailing context here; to match a slash, escape it";
inline constexpr std::string_view end_of_file =
    "matches those seven characters; in a filter use razbor::on_end, and in a grammar remove it";
inline constexpr std::string_view start_condition =
    "matches those characters and names no mode; use .in(mode), or escape the <";
inline constexpr std::string_view high_bytes =
    "speaks of code points here and not of the bytes of UTF-8; add razbor::bytes, or write "
    "[^\\x00-\\x7f] for all but ASCII";
}  // namespace habit

struct found_habit {
  chars text;
  const std::string_view* advice;
};

struct pattern_setting {
  bool is_definition;
  bool raw_bytes;
  view<chars> modes;
};

class habit_finder {
 public:
  constexpr habit_finder(chars pattern, const pattern_setting& setting)
      : pattern_(pattern), setting_(setting), pieces_(cut_into_pieces(pattern)) {}

  // The first of each kind.
  constexpr buffer<found_habit> find() {
    for (const pattern_piece* at = pieces_.data + 1; at->kind != piece_kind::edge; ++at) {
      switch (at->kind) {
        case piece_kind::quantifier:
          check_quantifier(at);
          break;
        case piece_kind::character:
          check_character(at);
          break;
        case piece_kind::escape:
          check_escape(at->text, true);
          check_encoded_character(at);
          break;
        case piece_kind::set:
          check_class(at->text);
          break;
        case piece_kind::quote:
          check_quote(at);
          break;
        case piece_kind::slash:
          if (is_meant_as_slash(at)) note(at->text, habit::slash);
          break;
        default:
          break;
      }
    }
    return static_cast<buffer<found_habit>&&>(found_);
  }

 private:
  static constexpr size_t absent = std::string_view::npos;

  static constexpr chars between(const char* from, const char* to) {
    return {from, static_cast<size_t>(to - from)};
  }

  constexpr void note(chars text, const std::string_view& advice) {
    for (const found_habit& known : found_)
      if (same_address(known.advice, &advice)) return;
    found_.push({text, &advice});
  }

  // `x{2}?` can only mean an optional pair.
  constexpr void check_quantifier(const pattern_piece* at) {
    if (at[-1].kind == piece_kind::quantifier && at->text[0] == '?' &&
        (at[-1].text.size == 1 || to_string_view(at[-1].text).find(',') != absent))
      note(between(at[-1].text.data, at->text.end()), habit::lazy);
  }

  constexpr void check_character(const pattern_piece* at) {
    const char c = *at->text.data;
    if (c == '^') {
      if (at[-1].kind <= piece_kind::open && at[1].kind != piece_kind::quantifier &&
          (at[-1].kind != piece_kind::edge || setting_.is_definition))
        note(at->text, habit::line_start);
    } else if (c == '$') {
      if (at[1].kind <= piece_kind::close && at[1].kind != piece_kind::open &&
          (at[1].kind != piece_kind::edge || setting_.is_definition))
        note(at->text, habit::line_end);
    } else if (c == '<') {
      const std::string_view rest = to_string_view(between(at->text.data, pattern_.end()));
      if (rest.starts_with("<<EOF>>"))
        note({rest.data(), 7}, habit::end_of_file);
      else if (at[-1].kind == piece_kind::edge)
        check_start_condition(rest);
    }
  }

  constexpr bool names_mode(std::string_view name) const {
    for (const chars mode : setting_.modes)
      if (to_string_view(mode) == name) return true;
    for (const char c : name)
      if (!is_within(c, 'A', 'Z') && !is_within(c, '0', '9') && c != '_') return name == "*";
    return !name.empty() && is_within(name[0], 'A', 'Z');
  }

  // A tag stands alone, among alternatives, or before its closing tag.
  constexpr void check_start_condition(std::string_view text) {
    const size_t closing = text.find('>');
    if (closing == absent || closing + 1 == text.size() ||
        std::string_view("|*+?").find(text[closing + 1]) != absent || text.find("<\\/") != absent ||
        text.find("\"</") != absent)
      return;
    for (size_t start = 1, stop = 0; start <= closing; start = stop + 1) {
      stop = text.find_first_of(",>", start);
      if (!names_mode(text.substr(start, stop - start))) return;
    }
    note({text.data(), closing + 1}, habit::start_condition);
  }

  static constexpr bool is_class_letter(char c) {
    const int lower = c | 0x20;
    return lower == 'd' || lower == 'w' || lower == 's' || lower == 'p';
  }

  constexpr void check_escape(chars text, bool is_bare) {
    if (text.size < 2) return;
    const char c = text.data[1];
    if (c == 'n' || c == 'r' || c == 't' || c == '\\') return;
    if (c == 'b') {
      if (is_bare) note(text, habit::boundary);
    } else if (is_within(c, '1', '9')) {
      if (is_bare && text.size == 2) note(text, habit::back_reference);
      if (text.size == 4 && c >= '2' && !setting_.raw_bytes) note(text, habit::high_bytes);
    } else if (is_ascii_letter(c) && !is_class_letter(c) && c != 'a' && c != 'f' && c != 'v' &&
               c != 'x' && c != 'u') {
      note(text, habit::idle_escape);
    }
  }

  // The value of `\xHH`, or `unlimited`.
  static constexpr size_t byte_of(chars escape) {
    if (escape.size < 3 || escape[1] != 'x') return unlimited;
    size_t value = 0;
    for (const char c : chars{escape.data + 2, escape.size - 2})
      value = 16 * value + static_cast<size_t>(c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10);
    return value;
  }

  // A lead byte of UTF-8, and one that continues it.
  constexpr void check_encoded_character(const pattern_piece* at) {
    if (setting_.raw_bytes || at[1].kind != piece_kind::escape) return;
    const size_t lead = byte_of(at->text);
    if (lead >= 0xC2 && lead <= 0xF4 && byte_of(at[1].text) / 64 == 2)
      note(between(at->text.data, at[1].text.end()), habit::high_bytes);
  }

  // Not the controls \x80-\x9f or the letters \xc0-\xff, which make sense as code points.
  constexpr void check_range(chars low, chars high, bool negated) {
    const size_t first = byte_of(low);
    const size_t last = byte_of(high);
    if (last != unlimited && !setting_.raw_bytes &&
        (first == 0x7F || first == 0x80 ? last >= 0xBF : first < 0x7F && last == 0xFF && !negated))
      note(between(low.data, high.end()), habit::high_bytes);
  }

  // Whether a class such as `[:alpha:]` or `[_:alnum:]` has a name with no brackets of its own.
  static constexpr bool has_bare_posix_name(std::string_view text) {
    for (size_t colon = text.find(':'); colon != absent; colon = text.find(':', colon + 1)) {
      if (colon != 1 && text[colon - 1] == '[') continue;
      const std::string_view rest = text.substr(colon + (text[colon + 1] == '^' ? 2 : 1));
      for (const std::string_view name :
           {"alpha:", "digit:", "alnum:", "space:", "upper:", "lower:", "punct:", "xdigit:",
            "blank:", "word:", "graph:", "print:", "cntrl:"})
        if (rest.starts_with(name)) return true;
    }
    return false;
  }

  constexpr void check_class(chars text) {
    if (text.size < 3) return;
    const char* const end = text.data + text.size - 1;
    if (*end == ']' && has_bare_posix_name(to_string_view(text)))
      note(text, habit::bare_posix_class);
    for (const char* p = text.data + 1; p != end;) {
      if (*p == '\\') {
        const chars escape = between(p, past_escape(p, end));
        check_escape(escape, false);
        p += escape.size;
        if (end - p > 2 && p[0] == '-' && p[1] == '\\')
          check_range(escape, between(p + 1, past_escape(p + 1, end)), text[1] == '^');
      } else if (*p++ == '&' && *p == '&' && end - p > 1 && p - text.data > 2) {
        note({p - 1, 2}, habit::intersection);
      }
    }
  }

  // As in `".*"|"->*"`.
  constexpr bool is_among_operators(const pattern_piece* at) const {
    if (at->text.size > 5 || (at[-1].kind != piece_kind::bar && at[1].kind != piece_kind::bar))
      return false;
    for (const pattern_piece& other : pieces_)
      if (&other != at && other.kind == piece_kind::quote) return true;
    return false;
  }

  constexpr void check_quote(const pattern_piece* at) {
    const char* const end = at->text.data + at->text.size - 1;
    bool is_pattern = false;
    for (const char* p = at->text.data + 1; p < end;) {
      if (*p == '\\') {
        const chars escape = between(p, past_escape(p, end));
        check_escape(escape, false);
        is_pattern = is_pattern || (escape.size > 1 && is_class_letter(escape[1]));
        p += escape.size;
        continue;
      }
      if (*p == '.' && (p[1] == '*' || p[1] == '+') && !is_among_operators(at)) is_pattern = true;
      if (*p == ')' && (p[1] == '*' || p[1] == '+') &&
          to_string_view(between(at->text.data, p)).find('|') != absent)
        is_pattern = true;
      if (*p == '[' && p[1] != ']') {
        const char* const after = past_class(p, end);
        if (after[-1] == ']' &&
            (*after == '*' || *after == '+' || *after == '{' || (p[1] == '^' && after - p > 3)))
          is_pattern = true;
      }
      ++p;
    }
    if (is_pattern) note(at->text, habit::quote);
  }

  static constexpr bool is_digits(const pattern_piece& piece) {
    const std::string_view text = to_string_view(piece.text);
    if (piece.kind == piece_kind::character) return is_within(text[0], '0', '9');
    return text == "\\d" || text == "[\\d]" || text == "[[:digit:]]" ||
           (piece.kind == piece_kind::set && text.size() > 2 && is_within(text[1], '0', '9') &&
            text.find_first_not_of("[]-0123456789") == absent);
  }

  static constexpr bool is_letter(const pattern_piece& piece) {
    return piece.kind == piece_kind::character && is_ascii_letter(piece.text[0]);
  }

  static constexpr bool is_class(const pattern_piece& piece) {
    return piece.kind == piece_kind::set || piece.kind == piece_kind::reference ||
           (piece.kind == piece_kind::escape && piece.text.size > 1 &&
            is_class_letter(piece.text[1]));
  }

  static constexpr const pattern_piece* atom_before(const pattern_piece* at) {
    for (--at; at->kind == piece_kind::quantifier || at->kind == piece_kind::close;) --at;
    return at;
  }

  constexpr bool is_meant_as_slash(const pattern_piece* at) const {
    const pattern_piece* const before = atom_before(at);
    const pattern_piece* after = at + 1;
    while (after->kind == piece_kind::open) ++after;
    if (before->kind == piece_kind::edge || after->kind == piece_kind::edge) return false;
    if (after->is('>') || (is_digits(*before) && is_digits(*after)) ||
        (is_class(*before) && same_text(before->text, after->text)))
      return true;
    // One atom after it, as in `</[^=]`, is what trailing context is for.
    const bool has_long_tail = after[1].kind != piece_kind::edge;
    if (before->is('<')) return has_long_tail;
    if (before->is(':')) return has_long_tail && is_letter(*atom_before(before));
    return is_letter(*before) && is_letter(before[-1]) && is_digits(*after) &&
           (after->kind == piece_kind::character ||
            to_string_view(between(at->text.data, pattern_.end())).find("\\.") != absent);
  }

  chars pattern_;
  pattern_setting setting_;
  buffer<pattern_piece> pieces_;
  buffer<found_habit> found_;
};

constexpr buffer<found_habit> find_habits(chars pattern, const pattern_setting& setting) {
  return habit_finder(pattern, setting).find();
}

}  // namespace razbor::detail
