// Spirit X3's own character classes go through the C locale, and assert on bytes above 127.
#pragma once

#include <boost/spirit/home/x3.hpp>

namespace bench {

// Matches one byte that satisfies `Test`, and gives no attribute.
template <auto Test>
struct byte_parser : boost::spirit::x3::parser<byte_parser<Test>> {
  using attribute_type = boost::spirit::x3::unused_type;
  static constexpr bool has_attribute = false;

  bool parse(const char*& first, const char* last, const auto&, const auto&, auto&) const {
    if (first == last || !Test(static_cast<unsigned char>(*first))) return false;
    ++first;
    return true;
  }
};

constexpr bool is_blank(unsigned char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

}  // namespace bench
