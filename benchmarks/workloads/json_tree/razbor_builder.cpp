// RFC 8259, with actions that call a builder of our own in `at.state`.
#include <razbor/razbor.hpp>
#include <optional>
#include "../json/grammar.hpp"
#include "builder.hpp"
#include "workload.hpp"

namespace {

namespace rz = razbor;
using namespace json_tree::by_hand;

constexpr auto string = json::string.map_with(
    [](const auto& at, std::string_view token) { at.state.add_string(token); });

constexpr auto integer =
    rz::token("integer", "-?(0|[1-9][0-9]*)").map_with([](const auto& at, std::string_view token) {
      if (!at.state.add_whole(token)) at.fail("the number is too large");
    });

// An integer matches both, and goes to the token that the grammar mentions first.
constexpr auto real = json::number.as<double>().map_with(
    [](const auto& at, double value) { at.state.add_real(value); });

template <kind Type, std::int64_t Value>
constexpr auto constant = [](const auto& at) { at.state.add_integer(Type, Value); };

template <kind Type, std::size_t NodesPerItem>
constexpr auto list(auto open, auto item, auto close) {
  const auto nodes =
      (item % ",").fold(std::size_t{0}, [](std::size_t count) { return count + NodesPerItem; });
  return (open >> -nodes >> close).map_with([](const auto& at, std::optional<std::size_t> count) {
    at.state.close(Type, count.value_or(0));
  });
}

constexpr rz::rule<> value{"value"};

// clang-format off
constexpr auto grammar = rz::grammar(
    json::blanks,
    value = list<kind::object, 2>(rz::lit("{"), string >> ":" >> value, rz::lit("}"))
          | list<kind::array, 1>(rz::lit("["), value, rz::lit("]"))
          | string | integer | real
          | rz::lit("true").map_with(constant<kind::boolean, 1>)
          | rz::lit("false").map_with(constant<kind::boolean, 0>)
          | rz::lit("null").map_with(constant<kind::null, 0>));
// clang-format on

bench::outcome build(std::string_view text) {
  builder tree;
  const bool accepted = static_cast<bool>(rz::parse_with<grammar, rz::descent>(text, tree));
  if (!accepted || !bench::checking) return {accepted};
  json_tree::digest sum;
  add_to(sum, tree.root());
  return {true, sum.value};
}

const bench::add entry{bench::contender{.name = "razbor descent, own builder",
                                        .parse = build,
                                        .note = "a hand-written arena, stack and decoder"}};

}  // namespace
