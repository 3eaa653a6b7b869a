#include "../x3_bytes.hpp"
#include "workload.hpp"

namespace {

namespace x3 = boost::spirit::x3;
using bench::byte_parser;

constexpr bool is_digit(unsigned char c) { return c >= '0' && c <= '9'; }
constexpr bool is_plain(unsigned char c) { return c >= 0x20 && c != '"' && c != '\\'; }

// Blanks are spelled out, as a skipper would run again for every alternative.
const auto blanks = *byte_parser<bench::is_blank>();
const auto digits = +byte_parser<is_digit>();
const auto number = -x3::lit('-') >> ('0' | digits) >> -('.' >> digits) >>
                    -((x3::lit('e') | 'E') >> -(x3::lit('+') | '-') >> digits);
const auto escape =
    '\\' >> x3::omit[x3::char_("\"\\/bfnrt") | 'u' >> x3::repeat(4)[x3::char_("0-9a-fA-F")]];
const auto string = '"' >> *(byte_parser<is_plain>() | escape) >> '"';

const x3::rule<class value_tag> value;
const auto object = '{' >> blanks >>
                    -((string >> blanks >> ':' >> blanks >> value) % (',' >> blanks)) >> '}';
const auto array = '[' >> blanks >> -(value % (',' >> blanks)) >> ']';
const auto value_def = (string | number | object | array | "true" | "false" | "null") >> blanks;
BOOST_SPIRIT_DEFINE(value)

bench::outcome validate(std::string_view text) {
  const char* first = text.data();
  return {x3::parse(first, first + text.size(), blanks >> value >> x3::eoi)};
}

const bench::add entry{bench::contender{
    .name = "Spirit X3", .parse = validate, .note = "less work: no UTF-8 check, no depth limit"}};

}  // namespace
