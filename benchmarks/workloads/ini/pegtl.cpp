#include "../pegtl_input.hpp"
#include "tally.hpp"
#include "workload.hpp"

namespace {

using namespace tao::pegtl;

struct blanks : star<blank> {};
struct name : plus<sor<ranges<'a', 'z', 'A', 'Z', '0', '9'>, one<'_', '.', '-'>>> {};
struct section_name : name {};
struct key : name {};
struct value : plus<not_one<'\r', '\n'>> {};
struct section : seq<one<'['>, blanks, section_name, blanks, one<']'>, blanks> {};
struct pair : seq<key, blanks, one<'='>, blanks, opt<value>> {};
struct comment : seq<one<';', '#'>, star<not_one<'\r', '\n'>>> {};
struct line : seq<blanks, opt<sor<pair, section, comment>>> {};
struct file : seq<list<line, eol>, eof> {};

template <std::uint64_t ini::tally::* Total>
struct add_to {
  static void apply(const auto& matched, ini::tally& total) { total.*Total += matched.size(); }
};

template <class Rule>
struct action : nothing<Rule> {};
template <>
struct action<section_name> : add_to<&ini::tally::sections> {};
template <>
struct action<key> : add_to<&ini::tally::keys> {};
template <>
struct action<value> : add_to<&ini::tally::values> {};

bench::outcome read(std::string_view text) {
  bench::pegtl_input input(text.data(), text.size(), "");
  ini::tally total;
  const bool accepted = parse<file, action>(input, total);
  return {accepted, total.digest()};
}

const bench::add entry{bench::contender{.name = "PEGTL", .parse = read}};

}  // namespace
