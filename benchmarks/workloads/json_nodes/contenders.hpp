// JSON with a rule for each of its parts, as one would write it to get a tree.
#pragma once

#include "../json/grammar.hpp"
#include "workload.hpp"

namespace json_nodes {

namespace rz = razbor;

inline constexpr rz::rule<> value{"value"}, object{"object"}, member{"member"}, array{"array"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    json::blanks,
    value  = object | array | json::string | json::number | "true" | "false" | "null",
    object = "{" >> -(member % ",") >> "}",
    member = json::string >> ":" >> value,
    array  = "[" >> -(value % ",") >> "]");
// clang-format on

template <class Engine>
bench::outcome build(std::string_view text) {
  return {rz::parse_tree<grammar, Engine>(text).has_value()};
}

struct counter {
  std::uint64_t values = 0, scalars = 0;

  // The first seven productions are those of `value`.
  void leave(const rz::streamed_node& node) { values += node.production() <= 7 ? 1U : 0U; }
  void token(const rz::streamed_node& node) {
    scalars += node.is_literal() && node.text().size() == 1 ? 0U : 1U;
  }
};

template <class Engine>
bench::outcome count(std::string_view text) {
  counter seen;
  const bool accepted = rz::stream_events<grammar, Engine>(text, seen).has_value();
  return {accepted, seen.values << 32 | seen.scalars};
}

}  // namespace json_nodes
