// The engines as run-time values.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace razbor {

/// An engine, chosen at run time. Each has the name of its type.
enum class engine_kind : unsigned char {
  descent,
  ll1,
  peg,
  slr1,
  lalr1,
  lr1,
  simple_precedence,
  weak_precedence,
  operator_precedence,
};

/// Every engine, in the order of the enumeration.
inline constexpr engine_kind engine_kinds[] = {engine_kind::descent,
                                               engine_kind::ll1,
                                               engine_kind::peg,
                                               engine_kind::slr1,
                                               engine_kind::lalr1,
                                               engine_kind::lr1,
                                               engine_kind::simple_precedence,
                                               engine_kind::weak_precedence,
                                               engine_kind::operator_precedence};

/// "descent", "lalr1" and so on.
constexpr std::string_view engine_name(engine_kind engine) {
  constexpr std::string_view names[] = {"descent",
                                        "ll1",
                                        "peg",
                                        "slr1",
                                        "lalr1",
                                        "lr1",
                                        "simple_precedence",
                                        "weak_precedence",
                                        "operator_precedence"};
  return names[static_cast<std::size_t>(engine)];
}

/// The engine that has this name, if one has.
constexpr std::optional<engine_kind> engine_named(std::string_view name) {
  for (const engine_kind engine : engine_kinds)
    if (engine_name(engine) == name) return engine;
  return std::nullopt;
}

}  // namespace razbor
