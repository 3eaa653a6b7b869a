#include "../x3_bytes.hpp"
#include "workload.hpp"

namespace {

namespace x3 = boost::spirit::x3;
using bench::byte_parser;

constexpr bool is_plain(unsigned char c) { return c != ',' && c != '"' && c != '\r' && c != '\n'; }
constexpr bool is_not_quote(unsigned char c) { return c != '"'; }

bench::outcome read(std::string_view text) {
  std::uint64_t total = 0;
  const auto add_length = [&total](const auto& context) { total += x3::_attr(context).size(); };
  const auto quoted = '"' >> *(byte_parser<is_not_quote>() | x3::lit('"') >> '"') >> '"';
  const auto field = x3::raw[quoted | *byte_parser<is_plain>()][add_length];
  const auto line_end = -x3::lit('\r') >> '\n';

  const char* first = text.data();
  const bool accepted = x3::parse(first, first + text.size(), field % ',' % line_end >> x3::eoi);
  return {accepted, total};
}

const bench::add entry{bench::contender{.name = "Spirit X3", .parse = read}};

}  // namespace
