// One HTTP/1.1 request, by RFC 9112. The state is a `framing`, which each request sets afresh.
// Lines end in CRLF alone, and are never folded. What other fields mean, Host too, is left to the
// server.
#pragma once

#include <razbor/razbor.hpp>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "http_framing.hpp"
#include "http_request.hpp"
#include "http_tokens.hpp"

namespace http {

inline constexpr auto hexadecimal = [](auto& at, std::string_view digits) {
  const std::optional<std::size_t> size = to_size(digits, 16);
  if (!size) at.fail("the chunk size is too large");
  return size.value_or(0);
};

inline constexpr auto no_value = rz::empty.to(std::string_view());
inline constexpr auto append = [](std::string content, std::string_view data) {
  content += data;
  return content;
};

// The headers choose the body. With neither field, it is no chunked body and then no bytes.
inline constexpr auto one_if_chunked =
    rz::empty.map_with([](auto& at) { return at.state.chunked ? 1 : 0; });
inline constexpr auto content_length =
    rz::empty.map_with([](auto& at) { return at.state.content_length.value_or(0); });
inline constexpr auto either_body = [](std::vector<message_body> chunked, std::string_view plain) {
  return chunked.empty() ? message_body{std::string(plain), {}} : std::move(chunked[0]);
};

inline constexpr rz::rule<std::optional<request>> next{"next"};
inline constexpr rz::rule<request> message{"HTTP-message"};
inline constexpr rz::rule<request_line> start_line{"request-line"};
inline constexpr rz::rule<std::vector<field>> field_section{"field-section"};
inline constexpr rz::rule<field> field_line{"field-line"};
inline constexpr rz::rule<message_body> body{"message-body"}, chunked_body{"chunked-body"};
inline constexpr rz::rule<std::string_view> chunk{"chunk"};
inline constexpr rz::rule<> last_chunk{"last-chunk"}, chunk_extensions{"chunk-ext"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, rz::directed,

    // Section 2.2 lets empty lines stand between requests.
    next             = message | crlf.to(std::nullopt),
    message          = (start_line >> crlf).map_with(begin_framing)
                       >> field_section >> crlf.map_with(end_framing) >> body,
    start_line       = token >> " " >> request_target >> " " >> http_version,
    field_section    = *(field_line >> crlf).map_with(note_field),
    field_line       = token >> ":" >> optional_blanks
                       >> (field_content >> optional_blanks | no_value),
    body             = (rz::counted(one_if_chunked, chunked_body) >> rz::sized(content_length))
                           .map(either_body),

    // Section 7.1.
    chunked_body     = (*chunk).fold(rz::make<std::string>, append) >> last_chunk >> field_section >> crlf,
    chunk            = rz::sized(chunk_size.map_with(hexadecimal) >> chunk_extensions >> crlf)
                       >> crlf,
    last_chunk       = zeros >> chunk_extensions >> crlf,
    chunk_extensions = *(semicolon >> token >> -(equals_sign >> (token | quoted_string))),

    // Section 3.2, with RFC 3986. Of an address in brackets, only the characters are checked.
    rz::define("plain",          R"([A-Za-z0-9\-._~!$&'()*+,;=])"),  // unreserved / sub-delims
    rz::define("pct_encoded",    "%[0-9A-Fa-f]{2}"),
    rz::define("pchar",          "{plain}|{pct_encoded}|[:@]"),
    rz::define("query",          R"(({pchar}|[/?])*)"),
    rz::define("userinfo",       "({plain}|{pct_encoded}|:)*"),
    rz::define("host",           R"(\[({plain}|:)+\]|({plain}|{pct_encoded})*)"),
    rz::define("authority",      "({userinfo}@)?{host}(:[0-9]*)?"),
    rz::define("hier_part",      R"(\/\/{authority}(\/{pchar}*)*|\/?({pchar}+(\/{pchar}*)*)?)"),
    rz::define("origin_form",    R"((\/{pchar}*)+(\?{query})?)"),
    rz::define("absolute_form",  R"([A-Za-z][A-Za-z0-9+\-.]*:{hier_part}(\?{query})?)"),
    rz::define("authority_form", "{host}:[0-9]*"));
// clang-format on

}  // namespace http
