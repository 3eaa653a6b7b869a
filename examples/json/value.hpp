// A JSON document in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace json {

struct value;
struct member;

using array = std::vector<value>;
using object = std::vector<member>;  // in input order, duplicate keys included

// A number that no built-in type can hold, such as 1e999, kept as it was written.
struct verbatim_number {
  std::string text;
};

// Strings are UTF-8, except that an escaped surrogate with no partner is kept as the three bytes
// that its code point would have (WTF-8). RFC 8259 allows such a string, and this loses nothing.
struct value {
  std::variant<std::nullptr_t, bool, std::int64_t, std::uint64_t, double, verbatim_number,
               std::string, array, object>
      data;
};

struct member {
  std::string key;
  value content;
};

// The value of a well-formed number token.
value decode_number(std::string_view token);

// The document as JSON with no blanks.
std::string minify(const value& document);

}  // namespace json
