#include <razbor/razbor.hpp>
#include <string_view>
#include "tally.hpp"
#include "workload.hpp"

namespace {

namespace rz = razbor;
using templates::tally;

template <std::uint64_t tally::* Total>
constexpr auto add_to =
    [](const auto& at, std::string_view token) { at.state.*Total += token.size(); };

constexpr auto tag = rz::exclusive_mode("tag");
constexpr auto opening(const auto& text) { return rz::lit(text).begin(tag); }
constexpr auto symbol(const auto& text) { return rz::lit(text).in(tag); }
constexpr auto closing = symbol("}}").begin(rz::initial_mode);

constexpr auto text = rz::token("text", R"([^{]+|\{)").map_with(add_to<&tally::text>);
constexpr auto name =
    rz::token("name", "[A-Za-z_][A-Za-z0-9_]*").in(tag).map_with(add_to<&tally::names>);
constexpr auto constant =
    rz::token("constant", R"([0-9]+|\"[^"]*\")").in(tag).map_with(add_to<&tally::constants>);

constexpr rz::rule<> body{"body"}, part{"part"}, expression{"expression"}, operand{"operand"},
    filter{"filter"};

// clang-format off
constexpr auto grammar = rz::grammar(
    rz::bytes,
    rz::skip(R"([ \t\r\n]+)").in(tag),
    rz::skip(R"("{{!"([^}]|\}[^}])*"}}")"),
    body       = *part,
    part       = text
               | opening("{{") >> expression >> closing
               | opening("{{#if") >> expression >> closing >> body >> -("{{else}}" >> body)
                     >> "{{/if}}"
               | opening("{{#each") >> expression >> closing >> body >> "{{/each}}",
    expression = operand >> *(symbol("|") >> filter),
    operand    = name % symbol(".") | constant,
    filter     = name >> -(symbol("(") >> operand % symbol(",") >> symbol(")")));
// clang-format on

bench::outcome read(std::string_view source) {
  tally total;
  if (!rz::parse_with<grammar, rz::descent>(source, total)) return {};
  return {true, total.digest()};
}

const bench::add entry{bench::contender{.name = "razbor descent", .parse = read}};

}  // namespace
