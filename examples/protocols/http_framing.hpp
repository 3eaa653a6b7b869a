// How long a request's body is, by section 6 of RFC 9112. Whatever two readers might frame
// differently is refused, also where the RFC would let a server choose.
#pragma once

#include <razbor/razbor.hpp>
#include <algorithm>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include "http_request.hpp"
#include "http_tokens.hpp"

namespace http {

// What the fields so far say of the body.
struct framing {
  bool may_be_coded = true;  // not before HTTP/1.1
  bool coded = false;        // there is a Transfer-Encoding
  bool chunked = false;
  std::optional<std::size_t> content_length = {};
};

inline bool is_named(std::string_view name, std::string_view lower_case) {
  return std::ranges::equal(name, lower_case, [](char given, char wanted) {
    return (given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given) == wanted;
  });
}

// Nothing unless all of `digits` is a number that fits.
inline std::optional<std::size_t> to_size(std::string_view digits, int base) {
  std::size_t size = 0;
  const char* const end = digits.data() + digits.size();
  const auto read = std::from_chars(digits.data(), end, size, base);
  return read.ec == std::errc() && read.ptr == end ? std::optional(size) : std::nullopt;
}

inline constexpr auto note_coding = [](auto& at, std::string_view name) {
  if (at.state.chunked) return at.fail("no transfer coding may follow chunked");
  at.state.chunked = is_named(name, "chunked");
  if (at.state.chunked && at.text != name) at.fail("chunked takes no parameters");
};

inline constexpr rz::rule<> transfer_encoding{"Transfer-Encoding"},
    transfer_coding{"transfer-coding"}, transfer_parameter{"transfer-parameter"};

// The value of that field: RFC 9110, sections 5.6.1 and 10.1.4.
// clang-format off
inline constexpr auto coding_grammar = rz::grammar(
    rz::bytes, rz::directed,
    transfer_encoding  = -transfer_coding >> *(comma >> -transfer_coding),
    transfer_coding    = (token >> *(semicolon >> transfer_parameter)).map_with(note_coding),
    transfer_parameter = token >> equals_sign >> (token | quoted_string));
// clang-format on

// Each of these gives what is wrong, if anything.
inline std::optional<std::string> note_length(framing& known, std::string_view value) {
  if (known.content_length) return "Content-Length is repeated";
  if (known.coded) return "Content-Length conflicts with Transfer-Encoding";
  known.content_length = to_size(value, 10);
  if (!known.content_length) return "Content-Length is not a number, or is too large";
  return std::nullopt;
}

inline std::optional<std::string> note_codings(framing& known, std::string_view value) {
  if (!known.may_be_coded) return "Transfer-Encoding needs HTTP/1.1";
  if (known.content_length) return "Transfer-Encoding conflicts with Content-Length";
  if (known.chunked) return "no Transfer-Encoding may follow chunked";
  known.coded = true;
  const auto codings = rz::parse_with<coding_grammar>(value, known);
  if (!codings) return "in Transfer-Encoding: " + codings.error().message();
  return std::nullopt;
}

// The actions of the message's grammar, whose state is a `framing`.

inline constexpr auto begin_framing = [](auto& at, request_line start) {
  at.state = framing{.may_be_coded = start.version >= "HTTP/1.1"};
  return start;
};

// Trailers come here too, where either field conflicts with the chunked coding.
inline constexpr auto note_field = [](auto& at, field line) {
  if (is_named(line.name, "content-length")) {
    if (const auto problem = note_length(at.state, line.value)) at.fail(*problem);
  } else if (is_named(line.name, "transfer-encoding")) {
    if (const auto problem = note_codings(at.state, line.value)) at.fail(*problem);
  }
  return line;
};

inline constexpr auto end_framing = [](auto& at) {
  if (at.state.coded && !at.state.chunked) at.fail("the last transfer coding must be chunked");
};

}  // namespace http
