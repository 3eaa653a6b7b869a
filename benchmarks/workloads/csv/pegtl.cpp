#include "../pegtl_input.hpp"
#include "workload.hpp"

namespace {

using namespace tao::pegtl;

struct plain : star<not_one<',', '"', '\r', '\n'>> {};
struct quoted : seq<one<'"'>, star<sor<not_one<'"'>, two<'"'>>>, one<'"'>> {};
struct field : sor<quoted, plain> {};
struct record : list<field, one<','>> {};
struct file : seq<list<record, eol>, eof> {};

template <class Rule>
struct action : nothing<Rule> {};

template <>
struct action<field> {
  static void apply(const auto& matched, std::uint64_t& total) { total += matched.size(); }
};

bench::outcome read(std::string_view text) {
  bench::pegtl_input input(text.data(), text.size(), "");
  std::uint64_t total = 0;
  const bool accepted = parse<file, action>(input, total);
  return {accepted, total};
}

const bench::add entry{bench::contender{.name = "PEGTL", .parse = read}};

}  // namespace
