// Builds the nodes whose members are not simply the values of a rule.
#pragma once

#include <razbor/razbor.hpp>
#include <optional>
#include <string_view>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>
#include "ast.hpp"

namespace lua::actions {

using expressions = std::vector<ast::expression>;

template <class Node>
struct make {
  template <class... Members>
  Node operator()(Members&&... members) const {
    return Node{std::forward<Members>(members)...};
  }
};

template <bool Value>
ast::boolean boolean() {
  return {Value};
}

struct unary {
  ast::unary_operator operation;
  ast::expression operator()(ast::expression operand) const {
    return ast::unary{operation, std::move(operand)};
  }
};

struct binary {
  ast::binary_operator operation;
  ast::expression operator()(ast::expression left, ast::expression right) const {
    return ast::binary{std::move(left), operation, std::move(right)};
  }
};

inline expressions or_none(std::optional<expressions> list) {
  return list ? std::move(*list) : expressions();
}

inline expressions only(ast::expression argument) {
  expressions list;
  list.push_back(std::move(argument));
  return list;
}

// A chain `a.b(c)[d]` is one node, however long it is.
template <class Suffix>
struct add {
  template <class... Members>
  ast::expression operator()(ast::expression head, Members&&... members) const {
    if (!std::holds_alternative<ast::suffixed>(head.form()))
      head = ast::suffixed{std::move(head), {}};
    std::get<ast::suffixed>(head.form())
        .suffixes.emplace_back(Suffix{std::forward<Members>(members)...});
    return head;
  }
};

inline ast::field positional_field(ast::expression value) { return {{}, std::move(value)}; }

inline ast::table table(std::optional<std::vector<ast::field>> fields) {
  return fields ? ast::table{std::move(*fields)} : ast::table{};
}

inline ast::function function(std::optional<ast::parameter_list> parameters, ast::block body) {
  return {std::move(parameters).value_or(ast::parameter_list{}), std::move(body)};
}

inline ast::parameter_list named_parameters(std::vector<ast::name> names,
                                            std::optional<std::string_view> dots) {
  return {std::move(names), dots.has_value()};
}

inline ast::parameter_list only_varargs() { return {{}, true}; }

// `const` and `close` are ordinary names everywhere else, so they cannot be tokens.
inline constexpr auto attribute = [](auto& at, razbor::span where, ast::name word) {
  if (word == "close") return ast::attribute::to_be_closed;
  if (word != "const") at.fail(where, "unknown attribute; write <const> or <close>");
  return ast::attribute::constant;
};

using attributed_name = std::tuple<ast::name, razbor::span, ast::attribute>;

inline constexpr auto local_names = [](auto& at, const std::vector<attributed_name>& read) {
  std::vector<ast::local_name> names;
  int closed = 0;
  for (const auto& [name, where, given] : read) {
    if (given == ast::attribute::to_be_closed && ++closed == 2)
      at.fail(where, "a list of locals may have only one <close>");
    names.push_back({name, given});
  }
  return names;
};

}  // namespace lua::actions
