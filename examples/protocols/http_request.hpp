// An HTTP request. Its views refer to the input.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace http {

struct request_line {
  std::string_view method, target, version;
};

struct field {
  std::string_view name, value;
};

struct message_body {
  std::string content;  // with the chunked coding undone, and any other left as it is
  std::vector<field> trailers;
};

struct request {
  request_line start;
  std::vector<field> headers;
  message_body body;
};

}  // namespace http
