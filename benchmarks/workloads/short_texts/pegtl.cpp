#include <tao/pegtl/contrib/json.hpp>
#include "../pegtl_input.hpp"
#include "verdict.hpp"

namespace {

using namespace tao::pegtl;

struct number : sor<one<'0'>, plus<digit>> {};
struct character : ranges<'a', 'z', '0', '9', 'A', 'Z', '-'> {};
struct word : seq<star<digit>, plus<character>> {};
struct semantic_version : seq<number, one<'.'>, number, one<'.'>, number,
                              opt<one<'-'>, list<sor<word, number>, one<'.'>>>,
                              opt<one<'+'>, list<plus<character>, one<'.'>>>> {};

template <class Rule>
bool accepts(std::string_view text) {
  bench::pegtl_input input(text.data(), text.size(), "");
  return parse<seq<Rule, eof>>(input);
}

const bench::add messages{bench::contender{.name = "PEGTL",
                                           .parse = short_texts::judge<accepts<json::text>>,
                                           .note = "its own JSON grammar; no depth limit",
                                           .workload = "short JSON"}};
const bench::add versions{bench::contender{.name = "PEGTL",
                                           .parse = short_texts::judge<accepts<semantic_version>>,
                                           .workload = "versions"}};

}  // namespace
