// Shows that the contenders read the same requests.
#pragma once

#include "../../../examples/protocols/http_request.hpp"
#include "../json_tree/digest.hpp"

namespace http {

inline void add_to(json_tree::digest& sum, const request& read) {
  for (const std::string_view part : {read.start.method, read.start.target, read.start.version})
    sum.add_text(part);
  for (const field& line : read.headers) {
    sum.add_text(line.name);
    sum.add_text(line.value);
  }
  sum.add_text(read.body.content);
}

}  // namespace http
