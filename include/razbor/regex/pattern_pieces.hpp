// Cuts the text of a pattern into its operators and atoms. Takes malformed patterns too.
#pragma once

#include <razbor/support/buffer.hpp>

namespace razbor::detail {

enum class piece_kind : unsigned char {
  edge,  // stands before the first piece and after the last
  bar,
  slash,
  open,
  close,
  quantifier,
  character,
  escape,
  set,
  quote,
  reference,
};

struct pattern_piece {
  piece_kind kind;
  chars text;

  constexpr bool is(char wanted) const {
    return kind == piece_kind::character && text.data[0] == wanted;
  }
};

constexpr bool is_within(char c, char first, char last) { return c >= first && c <= last; }
constexpr bool is_ascii_letter(char c) { return is_within(static_cast<char>(c | 0x20), 'a', 'z'); }

// In all of these, `p` is before `end`, and the result is at most `end`.

constexpr const char* past_next(char wanted, const char* p, const char* end) {
  while (p != end && *p++ != wanted) {
  }
  return p;
}

constexpr const char* past_escape(const char* p, const char* end) {
  if (++p == end) return p;
  const char letter = *p++;
  if ((letter == 'u' || letter == 'p' || letter == 'P') && p != end && *p == '{')
    return past_next('}', p, end);
  for (int more = 2; more != 0 && p != end; --more, ++p)
    if (letter == 'x'
            ? !is_within(*p, '0', '9') && !is_within(static_cast<char>(*p | 0x20), 'a', 'f')
            : !is_within(letter, '0', '7') || !is_within(*p, '0', '7'))
      break;
  return p;
}

// Past `[:name:]`, or `p` itself.
constexpr const char* past_posix_class(const char* p, const char* end) {
  if (end - p < 5 || p[1] != ':') return p;
  const char* stop = p + (p[2] == '^' ? 3 : 2);
  while (stop != end && is_ascii_letter(*stop)) ++stop;
  return end - stop >= 2 && stop[0] == ':' && stop[1] == ']' ? stop + 2 : p;
}

constexpr const char* past_class(const char* p, const char* end) {
  if (++p != end && *p == '^') ++p;
  if (p != end && *p == ']') ++p;
  while (p != end && *p != ']')
    p += *p == '\\' && p + 1 != end                   ? 2
         : *p == '[' && past_posix_class(p, end) != p ? past_posix_class(p, end) - p
                                                      : 1;
  return p != end ? p + 1 : p;
}

constexpr const char* past_quote(const char* p, const char* end) {
  for (++p; p != end && *p != '"';) p += *p == '\\' && p + 1 != end ? 2 : 1;
  return p != end ? p + 1 : p;
}

constexpr pattern_piece piece_at(const char* p, const char* end) {
  piece_kind kind = piece_kind::character;
  const char* stop = p + 1;
  const char next = stop != end ? *stop : '\0';
  switch (*p) {
    case '|':
      kind = piece_kind::bar;
      break;
    case '/':
      kind = piece_kind::slash;
      break;
    case '(':
      kind = piece_kind::open;
      if (next == '?') stop = past_next(end - p > 2 && p[2] == '#' ? ')' : ':', p, end);
      break;
    case ')':
      kind = piece_kind::close;
      break;
    case '*':
    case '+':
    case '?':
      kind = piece_kind::quantifier;
      break;
    case '{':
      kind = is_within(next, '0', '9') ? piece_kind::quantifier : piece_kind::reference;
      stop = past_next('}', p, end);
      break;
    case '\\':
      kind = piece_kind::escape, stop = past_escape(p, end);
      break;
    case '[':
      kind = piece_kind::set, stop = past_class(p, end);
      break;
    case '"':
      kind = piece_kind::quote, stop = past_quote(p, end);
      break;
    default:
      break;
  }
  return {kind, {p, static_cast<size_t>(stop - p)}};
}

// Comments are left out, and so are the blanks within `(?x:`.
constexpr buffer<pattern_piece> cut_into_pieces(chars pattern) {
  buffer<pattern_piece> pieces(pattern.size + 2);
  size_t count = 1;
  size_t depth = 0;
  size_t spaced_from = unlimited;
  for (const char *p = pattern.data, *const end = p + pattern.size; p != end;) {
    const pattern_piece piece = piece_at(p, end);
    p += piece.text.size;
    if (piece.kind == piece_kind::open) {
      if (p[-1] == ')') continue;
      if (const std::string_view options = to_string_view(piece.text);
          piece.text.size > 1 && spaced_from == unlimited && options.find('x') < options.find('-'))
        spaced_from = depth;
      ++depth;
    } else if (piece.kind == piece_kind::close && depth != 0) {
      if (--depth == spaced_from) spaced_from = unlimited;
    } else if (spaced_from != unlimited && piece.kind == piece_kind::slash) {
      const size_t closing = std::string_view(p, static_cast<size_t>(end - p)).find("*/", 1);
      p = closing != std::string_view::npos ? p + closing + 2 : end;
      continue;
    } else if (spaced_from != unlimited && (piece.is(' ') || is_within(*piece.text.data, 9, 13))) {
      continue;
    }
    pieces.data[count++] = piece;
  }
  pieces.size = count + 1;
  return pieces;
}

// The pattern without its trailing context.
constexpr chars head_of_pattern(chars pattern) {
  const buffer<pattern_piece> pieces = cut_into_pieces(pattern);
  for (const pattern_piece* at = pieces.data + 1; at->kind != piece_kind::edge; ++at)
    if (at->kind == piece_kind::slash || (at[1].kind == piece_kind::edge && at->is('$')))
      return {pattern.data, static_cast<size_t>(at->text.data - pattern.data)};
  return pattern;
}

}  // namespace razbor::detail
