// A value of Redis's protocol RESP2: a reply, or a command as an array of bulk strings.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace resp {

struct value;

struct simple_string {
  std::string text;
};
struct simple_error {
  std::string text;
};
struct bulk_string {
  std::string bytes;
};
struct null_bulk_string {};
struct null_array {};
using array = std::vector<value>;

struct value {
  std::variant<null_bulk_string, null_array, std::int64_t, simple_string, simple_error, bulk_string,
               array>
      data;
};

}  // namespace resp
