// The source language: assignments, and declarations for the variables that are not real.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>
#include "tree.hpp"

namespace translator {

// What the actions fill in. They run in input order, which puts the nodes in postorder.
class program {
 public:
  symbol_table symbols;
  std::vector<tree> trees;

  bool knows(std::string_view name) const { return indices_.contains(name); }

  variable enter(std::string_view name, type declared = type::real) {
    const auto [entry, is_new] = indices_.try_emplace(name, symbols.size());
    if (is_new) symbols.push_back({name, declared});
    return {entry->second};
  }

  std::size_t add(const node& made) {
    trees.back().nodes.push_back(made);
    return trees.back().nodes.size() - 1;
  }

 private:
  std::unordered_map<std::string_view, std::size_t> indices_;
};

namespace rules {

namespace rz = razbor;

inline constexpr auto name = rz::token("name", "[A-Za-z_][A-Za-z0-9_]*");
inline constexpr auto integer = rz::token("integer", "[0-9]+").as<std::int64_t>();
inline constexpr auto real =
    rz::token("real number", R"(([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?)").as<double>();

inline constexpr auto begin_assignment = [](auto& at, std::string_view target) {
  at.state.trees.push_back({at.state.enter(target), at.span.begin, {}});
};

inline constexpr auto declare = [](auto& at, std::string_view declared) {
  if (at.state.knows(declared))
    at.fail(std::string(declared) + " is already declared or used; declare it once, before use");
  at.state.enter(declared, at.inherited);
};

inline constexpr auto add_constant = [](auto& at, value number) {
  return at.state.add({{operation::copy, at.span.begin}, number});
};

inline constexpr auto add_variable = [](auto& at, std::string_view used) {
  return at.state.add({{operation::copy, at.span.begin}, at.state.enter(used)});
};

// Gives the operator its own position, for the errors that it may cause.
constexpr auto sign(std::string_view text, operation what) {
  return rz::lit(text).map_with([what](auto& at) { return step{what, at.span.begin}; });
}

constexpr auto binary(std::string_view text, operation what) {
  return rz::op_with(sign(text, what),
                     [](auto& at, std::size_t left, step action, std::size_t right) {
                       return at.state.add({action, {}, left, right});
                     });
}

inline constexpr auto negation =
    rz::op_with(sign("-", operation::negate), [](auto& at, step action, std::size_t inner) {
      return at.state.add({action, {}, inner, inner});
    });

inline constexpr rz::rule<> statements{"statements"}, statement{"statement"};
inline constexpr rz::rule<void(type)> names{"names"};
inline constexpr rz::rule<std::size_t> expression{"expression"}, factor{"factor"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"([ \t\r\n]+|#[^\r\n]*)"),
    statements = *statement,
    statement  = name.map_with(begin_assignment) >> "=" >> expression
               | "int" >> names(type::integer)
               | "real" >> names(type::real)
               | ";",
    names      = name.map_with(declare) % ",",
    expression = rz::operators(factor,
        rz::left(binary("+", operation::add), binary("-", operation::subtract)),
        rz::left(binary("*", operation::multiply), binary("/", operation::divide)),
        rz::prefix(negation)),
    factor     = name.map_with(add_variable)
               | integer.map_with(add_constant)
               | real.map_with(add_constant)
               | "(" >> expression >> ")");
// clang-format on

}  // namespace rules

using rules::grammar;

}  // namespace translator
