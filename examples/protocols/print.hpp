// Messages as text for a person.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include "../quoted.hpp"
#include "http_request.hpp"
#include "resp_value.hpp"

namespace protocols {

struct value_printer {
  std::string& out;

  void operator()(resp::null_bulk_string) const { out += "null string"; }
  void operator()(resp::null_array) const { out += "null array"; }
  void operator()(std::int64_t integer) const { out += std::to_string(integer); }
  void operator()(const resp::simple_string& simple) const {
    out += "simple " + example::quoted(simple.text);
  }
  void operator()(const resp::simple_error& error) const {
    out += "error " + example::quoted(error.text);
  }
  void operator()(const resp::bulk_string& bulk) const { out += example::quoted(bulk.bytes); }
  void operator()(const resp::array& elements) const {
    out += '[';
    for (const resp::value& element : elements) {
      if (&element != elements.data()) out += ", ";
      std::visit(*this, element.data);
    }
    out += ']';
  }
};

inline std::string to_lines(const resp::value& value) {
  std::string out;
  std::visit(value_printer{out}, value.data);
  return out += '\n';
}

// The request line and the names of fields hold only visible ASCII, and need no quotes.
inline std::string to_lines(const std::optional<http::request>& request) {
  if (!request) return {};
  const auto& [start, headers, body] = *request;
  std::string out(start.method);
  out.append(" ").append(start.target).append(" ").append(start.version) += '\n';
  for (const auto& [name, value] : headers)
    out.append("  header ").append(name).append(" ").append(example::quoted(value)) += '\n';
  if (!body.content.empty()) out.append("  body ").append(example::quoted(body.content)) += '\n';
  for (const auto& [name, value] : body.trailers)
    out.append("  trailer ").append(name).append(" ").append(example::quoted(value)) += '\n';
  return out;
}

}  // namespace protocols
