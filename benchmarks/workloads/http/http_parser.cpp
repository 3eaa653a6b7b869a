// links: http_parser
#include <http_parser.h>
#include "digest.hpp"
#include "workload.hpp"

namespace {

// All the input is in one buffer, so each name, value and target comes in one call.
struct reading {
  http::request request;
  bool in_request = false, in_trailers = false;
  json_tree::digest sum;

  std::vector<http::field>& fields() {
    return in_trailers ? request.body.trailers : request.headers;
  }
  static reading& of(http_parser* parser) { return *static_cast<reading*>(parser->data); }
};

int begin_request(http_parser* parser) {
  reading::of(parser).in_request = true;
  return 0;
}

int set_target(http_parser* parser, const char* text, std::size_t size) {
  reading::of(parser).request.start.target = {text, size};
  return 0;
}

int add_name(http_parser* parser, const char* text, std::size_t size) {
  reading::of(parser).fields().push_back({{text, size}, {}});
  return 0;
}

int set_value(http_parser* parser, const char* text, std::size_t size) {
  while (size != 0 && (text[size - 1] == ' ' || text[size - 1] == '\t')) --size;
  reading::of(parser).fields().back().value = {text, size};
  return 0;
}

int end_head(http_parser* parser) {
  reading::of(parser).in_trailers = true;
  return 0;
}

int add_content(http_parser* parser, const char* text, std::size_t size) {
  reading::of(parser).request.body.content.append(text, size);
  return 0;
}

// The parser holds the method and the version as numbers, which only the digest needs spelled.
int end_request(http_parser* parser) {
  reading& state = reading::of(parser);
  if (bench::checking) {
    const std::string version =
        "HTTP/" + std::to_string(parser->http_major) + "." + std::to_string(parser->http_minor);
    state.request.start.method = http_method_str(static_cast<http_method>(parser->method));
    state.request.start.version = version;
    add_to(state.sum, state.request);
  }
  state.request = {};
  state.in_request = state.in_trailers = false;
  return 0;
}

bench::outcome read_requests(std::string_view text) {
  http_parser_settings settings{};
  settings.on_message_begin = begin_request;
  settings.on_url = set_target;
  settings.on_header_field = add_name;
  settings.on_header_value = set_value;
  settings.on_headers_complete = end_head;
  settings.on_body = add_content;
  settings.on_message_complete = end_request;

  reading state;
  http_parser parser;
  http_parser_init(&parser, HTTP_REQUEST);
  parser.data = &state;
  const std::size_t taken = http_parser_execute(&parser, &settings, text.data(), text.size());
  return {taken == text.size() && parser.http_errno == HPE_OK && !state.in_request,
          state.sum.value};
}

const bench::add entry{
    bench::contender{.name = "http-parser",
                     .parse = read_requests,
                     .note = "checks less of the target; also reads Connection"}};

}  // namespace
