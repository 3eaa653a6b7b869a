// What a lexer needs beside its DFA when the parser steers it: under razbor::directed, or with
// counts.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>
#include <razbor/regex/unicode_tables.hpp>

namespace razbor::detail {

// How one token is matched by itself.
struct token_shape {
  chars literal;  // if it is compared, and so has no states
  bool any_case;
  bool needs_boundary;  // it does not match just before a letter, digit or `_`
  unsigned char width;  // any bytes of this number, unless 0
  std::uint16_t rank;   // on equal length the lowest wins
  token_function function;
};

struct steering_tables {
  bool is_directed;  // else the tables by token and by byte are empty
  bool has_skips;
  token_index payload;
  size_t words;
  view<token_shape> shapes;
  view<byte_set> first_bytes;
  view<word> starting;  // by byte: the tokens that can start with it
  view<word> skipped;
  view<word> reserved;
  view<char32_t> letters;           // the bounds of their ranges
  view<token_label> window_labels;  // with another name for the end

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(shapes, first_bytes, starting, skipped, reserved, letters, window_labels);
  }
};

template <class Bounds>
constexpr bool is_within_bounds(const Bounds& bounds, size_t count, char32_t code) {
  size_t low = 0;
  for (size_t high = count / 2; low != high;)
    if (const size_t middle = (low + high) / 2; bounds[2 * middle + 1] < code)
      low = middle + 1;
    else
      high = middle;
  return 2 * low != count && bounds[2 * low] <= code;
}

constexpr bool ends_in_word(chars text, bool raw_bytes) {
  const char* last = text.end() - 1;
  if (byte_at(last) < 0x80 || raw_bytes) return is_word_byte(byte_at(last));
  while (is_continuation(last)) --last;
  const std::u32string_view letters = unicode_property("XID_Continue");
  return is_within_bounds(letters, letters.size(), decode_utf8(last, text.end()).code);
}

constexpr byte_set first_bytes_of(const token_definition& token, const token_tables& lexer,
                                  view<byte_set> class_bytes, size_t own_start) {
  byte_set bytes{};
  if (own_start == 0 && token.is_literal()) {
    const unsigned first = byte_at(token.pattern.data);
    bytes.add(first);
    if (token.form == token_form::any_case_literal && first < 0x80) bytes.add(other_case(first));
  }
  for (class_index c = 1; own_start != 0 && c != class_bytes.size; ++c)
    if (next_state(lexer, lexer.automaton.starts.data[own_start], c) != 0)
      bytes = bytes | (class_bytes.data[c].any() ? class_bytes.data[c]
                                                 : byte_set{{0, 0, ~word{0}, ~word{0}}});
  return bytes;
}

constexpr steering_tables make_steering_tables(const lexicon& lexical, const token_tables& lexer,
                                               view<byte_set> class_bytes, arena& memory) {
  const size_t words = words_for(lexical.tokens.size);
  buffer<word> skipped(words);
  buffer<word> reserved(words);
  bool has_skips = false;
  for (token_index t = first_user_token; t != lexical.tokens.size; ++t)
    if (lexical.tokens.data[t].skipped)
      set_bit(skipped.data, t), has_skips = true;
    else if (lexical.tokens.data[t].reserved)
      set_bit(reserved.data, t);

  buffer<token_shape> shapes;
  buffer<byte_set> first_bytes;
  buffer<word> starting(lexical.is_directed ? 256 * words : 0);
  buffer<char32_t> letters;
  for (token_index t = 0; lexical.is_directed && t != lexical.tokens.size; ++t) {
    const token_definition& token = lexical.tokens.data[t];
    const size_t own_start = lexer.effects.data[t].own_start;
    shapes.push(
        {token.is_literal() && own_start == 0 ? token.pattern : chars{},
         token.form == token_form::any_case_literal,
         has_skips && token.is_literal() && ends_in_word(token.pattern, lexical.raw_bytes),
         token.width,
         static_cast<std::uint16_t>(token_rank(lexical, t) + (token.skipped ? 2 * token_limit : 0)),
         token.function});
    first_bytes.push(first_bytes_of(token, lexer, class_bytes, own_start));
    for (size_t i = 0; i != 4; ++i)
      for (word bits = first_bytes.data[t].words[i]; bits != 0; bits &= bits - 1)
        starting.data[(64 * i + lowest_bit(bits)) * words + t / 64] |= word{1} << t % 64;
    if (shapes.data[t].needs_boundary && !lexical.raw_bytes && letters.size == 0) {
      const std::u32string_view bounds = unicode_property("XID_Continue");
      letters.append(bounds.data(), bounds.size());
    }
  }

  buffer<token_label> window_labels;
  if (lexical.payload != 0) {
    window_labels.append(lexical.labels.data, lexical.labels.size);
    window_labels[end_token].name = to_chars("end of the sized part");
  }
  return {lexical.is_directed,       has_skips,
          lexical.payload,           words,
          memory.keep(shapes),       memory.keep(first_bytes),
          memory.keep(starting),     memory.keep(skipped),
          memory.keep(reserved),     memory.keep(letters),
          memory.keep(window_labels)};
}

// By token: those that may match at a place where it does. Empty unless the grammar is directed.
struct token_rivals {
  node_sets rows;
  view<word> of_skips;  // the tokens that some skip is a rival of

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(rows, of_skips);
  }

  // Adds the rivals of all `tokens`, which are a row of `words`.
  constexpr void add_to(word* into, const word* tokens, size_t words) const {
    for (token_index t = next_bit(tokens, words, 0); t != unlimited;
         t = next_bit(tokens, words, t + 1))
      merge_bits(into, rows[t], words);
  }
};

constexpr token_rivals find_token_rivals(const steering_tables& steering, arena& memory) {
  const size_t words = steering.words;
  buffer<word> rows(steering.shapes.size * words);
  buffer<word> of_skips(words);
  for (token_index t = 0; t != steering.shapes.size; ++t) {
    word* const row = rows.data + t * words;
    set_bit(row, t);
    for (size_t i = 0; i != 4; ++i)
      for (word bits = steering.first_bytes.data[t].words[i]; bits != 0; bits &= bits - 1)
        for (size_t w = 0, at = (64 * i + lowest_bit(bits)) * words; w != words; ++w)
          row[w] |= steering.starting.data[at + w];
    if (common_bit(row, steering.skipped.data, words) != unlimited ||
        (t == steering.payload && t != 0 && steering.has_skips))
      set_bit(of_skips.data, t);
  }
  return {{memory.keep(rows), words}, memory.keep(of_skips)};
}

}  // namespace razbor::detail
