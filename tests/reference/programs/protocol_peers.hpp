// Reads messages with hiredis and http-parser, into the values of examples/protocols.
#pragma once

#include <hiredis/hiredis.h>
#include <http_parser.h>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "../../../examples/protocols/http_request.hpp"
#include "../../../examples/protocols/resp_value.hpp"

namespace peers {

// hiredis has one nil for both of the protocol's nulls.
inline resp::value to_value(const redisReply& reply) {
  switch (reply.type) {
    case REDIS_REPLY_STATUS:
      return {resp::simple_string{{reply.str, reply.len}}};
    case REDIS_REPLY_ERROR:
      return {resp::simple_error{{reply.str, reply.len}}};
    case REDIS_REPLY_STRING:
      return {resp::bulk_string{{reply.str, reply.len}}};
    case REDIS_REPLY_INTEGER:
      return {std::int64_t{reply.integer}};
    case REDIS_REPLY_NIL:
      return {resp::null_bulk_string{}};
    default:
      resp::array elements;
      for (std::size_t i = 0; i != reply.elements; ++i)
        elements.push_back(to_value(*reply.element[i]));
      return {std::move(elements)};
  }
}

// Each reader calls `handle(message, end)`, and says how the text ends.
inline std::string_view read_by_hiredis(std::string_view text, auto handle) {
  const std::unique_ptr<redisReader, decltype(&redisReaderFree)> reader(redisReaderCreate(),
                                                                        redisReaderFree);
  redisReaderFeed(reader.get(), text.data(), text.size());
  for (std::size_t end = 0; end != text.size();) {
    void* reply = nullptr;
    if (redisReaderGetReply(reader.get(), &reply) != REDIS_OK) return "malformed";
    if (reply == nullptr) return "incomplete";
    end = text.size() - (reader->len - reader->pos);
    handle(to_value(*static_cast<redisReply*>(reply)), end);
    freeReplyObject(reply);
  }
  return "end";
}

// What http-parser's callbacks give. A folded value comes in several parts.
struct collected {
  struct field {
    std::string name, value;
  };
  bool begun = false;
  std::string target, content;
  std::vector<field> fields;
  std::size_t header_count = 0;

  static collected& of(http_parser* parser) { return *static_cast<collected*>(parser->data); }
};

inline http_parser_settings collecting() {
  http_parser_settings settings{};
  settings.on_message_begin = [](http_parser* parser) {
    collected::of(parser).begun = true;
    return 0;
  };
  settings.on_url = [](http_parser* parser, const char* text, std::size_t size) {
    collected::of(parser).target.append(text, size);
    return 0;
  };
  settings.on_header_field = [](http_parser* parser, const char* text, std::size_t size) {
    collected::of(parser).fields.push_back({{text, size}, {}});
    return 0;
  };
  settings.on_header_value = [](http_parser* parser, const char* text, std::size_t size) {
    collected::of(parser).fields.back().value.append(text, size);
    return 0;
  };
  settings.on_headers_complete = [](http_parser* parser) {
    collected::of(parser).header_count = collected::of(parser).fields.size();
    return 0;
  };
  settings.on_body = [](http_parser* parser, const char* text, std::size_t size) {
    collected::of(parser).content.append(text, size);
    return 0;
  };
  settings.on_message_complete = [](http_parser* parser) {
    http_parser_pause(parser, 1);
    return 0;
  };
  return settings;
}

// Each request gets a new parser, as closing or upgrading a connection is no matter of syntax.
inline std::string_view read_by_http_parser(std::string_view text, auto handle) {
  const http_parser_settings settings = collecting();
  for (std::size_t end = 0; end != text.size();) {
    collected parts;
    http_parser parser;
    http_parser_init(&parser, HTTP_REQUEST);
    parser.data = &parts;
    end += http_parser_execute(&parser, &settings, text.data() + end, text.size() - end);
    if (parser.http_errno == HPE_OK) return parts.begun ? "incomplete" : "end";
    if (parser.http_errno != HPE_PAUSED) return "malformed";

    const std::string version =
        "HTTP/" + std::to_string(parser.http_major) + "." + std::to_string(parser.http_minor);
    const char* const method = http_method_str(static_cast<http_method>(parser.method));
    http::request request{{method, parts.target, version}, {}, {parts.content, {}}};
    for (const auto& [name, value] : parts.fields)
      (request.headers.size() < parts.header_count ? request.headers : request.body.trailers)
          .push_back({name, value});
    handle(std::optional(request), end);
  }
  return "end";
}

}  // namespace peers
