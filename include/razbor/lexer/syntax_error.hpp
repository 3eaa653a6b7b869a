// The error for a token that does not fit, the same on every engine.
#pragma once

#include <razbor/lexer/token_reader.hpp>
#include <razbor/support/error.hpp>

namespace razbor::detail {

// Fills in a new error, all but its expected tokens.
RAZBOR_INLINE constexpr void word_unexpected_token(error& made, std::string_view input,
                                                   view<token_label> labels, word* expected,
                                                   const raw_token& found, locator& places) {
  // A lookahead can refuse a token that a row has listed.
  expected[found.kind / 64] &= ~(word{1} << found.kind % 64);
  const auto begin = static_cast<size_t>(found.begin - input.data());
  const bool named = !labels[found.kind].is_literal;
  const bool has_text = found.begin != found.end && *found.begin != '\n' && *found.begin != '\r';
  error_access::fill(
      made, found.kind == end_token ? error_kind::unexpected_end : error_kind::unexpected_token,
      input, {begin, begin + found.text().size()}, named ? labels[found.kind].name : chars{},
      places);
  if (named) error_access::word_as(made, has_text ? wording::token_and_text : wording::token);
  if (has_text || !named) error_access::quote_found(made);
  error_access::set_incomplete(made, found.begin == input.data() + input.size());
}

RAZBOR_COLD constexpr error unexpected_token_error(std::string_view input, view<token_label> labels,
                                                   word* expected, const raw_token& found,
                                                   locator& places) {
  error made;
  word_unexpected_token(made, input, labels, expected, found, places);
  error_access::expect(made, labels, expected);
  return made;
}

// A reader that needs to be told which tokens can come; see steered_reader.hpp.
template <class Reader>
concept steered_reading = requires { typename Reader::razbor_steered; };

template <class Reader>
constexpr bool is_end_in_open_mode(const raw_token& token, [[maybe_unused]] const Reader& reader) {
  if constexpr (requires { reader.ends_in_open_mode(); })
    return token.kind == unreadable_token && reader.ends_in_open_mode();
  return false;
}

// `reader` knows why text is unreadable.
template <steered_reading Reader>
constexpr error syntax_error(std::string_view, view<token_label>, word* expected, const raw_token&,
                             Reader& reader) {
  return reader.explain(expected);
}
template <class Reader>
  requires(!steered_reading<Reader>)
RAZBOR_COLD constexpr error syntax_error(std::string_view input, view<token_label> labels,
                                         word* expected, const raw_token& found,
                                         const Reader& reader) {
  locator places;
  const bool is_readable = found.kind != unreadable_token;
  error made = is_readable ? unexpected_token_error(input, labels, expected, found, places)
                           : reader.explain(input, found);
  if (!is_readable) {
    // Bad indentation and an open mode are not about any text there.
    if (made.kind == error_kind::bad_indentation || is_end_in_open_mode(found, reader)) return made;
    error_access::expect(made, token_set_access::make_expected(labels, expected));
  }
  if constexpr (requires { reader.add_history(made, expected, found); })
    reader.add_history(made, expected, found);
  return made;
}

}  // namespace razbor::detail
