#include "../json/grammar.hpp"
#include "verdict.hpp"

namespace {

namespace rz = razbor;

constexpr auto number = rz::token("number", "0|[1-9][0-9]*");
constexpr auto word = rz::token("word", "[0-9]*[A-Za-z-][0-9A-Za-z-]*");
constexpr auto build = rz::token("build", "[0-9A-Za-z-]+");

constexpr rz::rule<> version{"version"};

// clang-format off
constexpr auto semantic_version = rz::grammar(
    rz::bytes, rz::directed,
    version = number >> "." >> number >> "." >> number
           >> -("-" >> (number | word) % ".") >> -("+" >> build % "."));
// clang-format on

template <const auto& Grammar>
bool accepts(std::string_view text) {
  return rz::accepts<Grammar, rz::descent>(text);
}

const bench::add messages{bench::contender{.name = "razbor descent",
                                           .parse = short_texts::judge<accepts<json::grammar>>,
                                           .workload = "short JSON"}};
const bench::add versions{bench::contender{.name = "razbor descent",
                                           .parse = short_texts::judge<accepts<semantic_version>>,
                                           .workload = "versions"}};

}  // namespace
