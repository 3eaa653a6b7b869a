// RFC 8259 into a tree in a razbor::arena, which owns its strings, with the library's actions.
#pragma once

#include <razbor/unquote.hpp>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>
#include "../json/grammar.hpp"
#include "digest.hpp"
#include "workload.hpp"

namespace json_tree {

namespace rz = razbor;

struct member;

struct value {
  std::variant<std::nullptr_t, bool, std::int64_t, double, std::string_view, std::span<value>,
               std::span<member>>
      data;
};

struct member {
  std::string_view key;
  value content;
};

inline constexpr auto string = json::string.map(rz::unquote_in_arena<rz::json_escapes>);
// An integer is a number too, and goes to the token that the grammar mentions first. One past 64
// bits is an error here, where the other contenders round it.
inline constexpr auto integer = rz::token("integer", "-?(0|[1-9][0-9]*)").as<std::int64_t>();

inline constexpr rz::rule<value> any_value{"value"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    json::blanks,
    any_value = "{" >> rz::list((string >> ":" >> any_value).map(rz::make<member>), ",").in_arena()
                    >> "}"
              | "[" >> rz::list(any_value, ",").in_arena() >> "]"
              | string | integer | json::number.as<double>()
              | rz::lit("true").to(true) | rz::lit("false").to(false) | rz::lit("null").to(nullptr));
// clang-format on

struct digester {
  digest sum;

  void operator()(std::nullptr_t) { sum.add(0); }
  void operator()(bool truth) { sum.add(truth ? 1 : 0); }
  void operator()(std::int64_t whole) { sum.add(static_cast<std::uint64_t>(whole)); }
  void operator()(double real) { sum.add_real(real); }
  void operator()(std::string_view text) { sum.add_text(text); }
  void operator()(std::span<value> items) {
    sum.add(items.size());
    for (const value& each : items) std::visit(*this, each.data);
  }
  void operator()(std::span<member> members) {
    sum.add(2 * members.size());
    for (const member& each : members) sum.add_text(each.key), std::visit(*this, each.content.data);
  }
};

template <class Engine>
bench::outcome build(std::string_view text) {
  rz::arena nodes;
  const auto tree = rz::parse_with<grammar, Engine>(text, nodes);
  if (!tree || !bench::checking) return {static_cast<bool>(tree)};
  digester whole;
  std::visit(whole, tree.value().data);
  return {true, whole.sum.value};
}

}  // namespace json_tree
