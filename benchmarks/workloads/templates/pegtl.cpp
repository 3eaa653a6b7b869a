#include "../pegtl_input.hpp"
#include "tally.hpp"
#include "workload.hpp"

namespace {

using namespace tao::pegtl;
using templates::tally;

struct blanks : star<one<' ', '\t', '\r', '\n'>> {};
template <char Character>
struct symbol : seq<one<Character>, blanks> {};

struct name : identifier {};
struct constant : sor<plus<digit>, seq<one<'"'>, star<not_one<'"'>>, one<'"'>>> {};
struct operand : sor<list<seq<name, blanks>, symbol<'.'>>, seq<constant, blanks>> {};
struct filter : seq<name, blanks, opt<symbol<'('>, list<operand, symbol<','>>, symbol<')'>>> {};
struct rest_of_tag : seq<blanks, operand, star<symbol<'|'>, filter>, two<'}'>> {};

struct body;
struct text : sor<plus<not_one<'{'>>, seq<one<'{'>, not_at<one<'{'>>>> {};
struct comment : seq<one<'!'>, until<two<'}'>>> {};
struct condition : seq<TAO_PEGTL_STRING("#if"), rest_of_tag, body,
                       opt<TAO_PEGTL_STRING("{{else}}"), body>, TAO_PEGTL_STRING("{{/if}}")> {};
struct loop : seq<TAO_PEGTL_STRING("#each"), rest_of_tag, body, TAO_PEGTL_STRING("{{/each}}")> {};
struct output : seq<not_at<TAO_PEGTL_STRING("else}}")>, rest_of_tag> {};
struct body : star<sor<text, seq<two<'{'>, sor<output, condition, loop, comment>>>> {};
struct file : seq<body, eof> {};

template <std::uint64_t tally::* Total>
struct add_to {
  static void apply(const auto& matched, tally& total) { total.*Total += matched.size(); }
};

template <class Rule>
struct action : nothing<Rule> {};
template <>
struct action<text> : add_to<&tally::text> {};
template <>
struct action<name> : add_to<&tally::names> {};
template <>
struct action<constant> : add_to<&tally::constants> {};

bench::outcome read(std::string_view source) {
  bench::pegtl_input input(source.data(), source.size(), "");
  tally total;
  const bool accepted = parse<file, action>(input, total);
  return {accepted, total.digest()};
}

const bench::add entry{bench::contender{.name = "PEGTL", .parse = read}};

}  // namespace
