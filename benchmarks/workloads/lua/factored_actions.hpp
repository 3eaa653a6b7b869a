// Puts together again the nodes that the factored grammar reads in parts. Nothing here can fail.
#pragma once

#include <optional>
#include <utility>
#include <variant>
#include <vector>
#include "../../../examples/lua/actions.hpp"

namespace lua::factored::actions {

using namespace lua::actions;

inline ast::expression with_suffixes(ast::expression head, std::vector<ast::suffix> suffixes) {
  if (suffixes.empty()) return head;
  return ast::suffixed{std::move(head), std::move(suffixes)};
}

// There is no field in `{}`, or after the separator in `{1,}`.
inline ast::table add_field(ast::table table, std::optional<ast::field> field) {
  if (field) table.fields.push_back(std::move(*field));
  return table;
}

inline ast::parameter_list parameters(std::optional<std::vector<ast::name>> names) {
  if (!names) return {};
  const bool is_variadic = names->back() == "...";
  if (is_variadic) names->pop_back();
  return {std::move(*names), is_variadic};
}

// What follows the first name or parentheses of an assignment or a call.
struct statement_rest {
  std::vector<ast::suffix> suffixes;
  std::optional<ast::assignment> assignment;  // without its first target
};

inline statement_rest without_suffixes(ast::assignment assignment) {
  return {{}, std::move(assignment)};
}

inline ast::statement assignment_or_call(ast::expression head, statement_rest rest) {
  ast::expression first = with_suffixes(std::move(head), std::move(rest.suffixes));
  if (!rest.assignment) return {ast::call_statement{std::move(first)}};
  rest.assignment->targets.insert(rest.assignment->targets.begin(), std::move(first));
  return {std::move(*rest.assignment)};
}

// What lies between the first name of a `for` and its body.
struct iteration {
  std::vector<ast::name> more_names;
  expressions iterators;
};
using loop_control = std::variant<ast::numeric_range, iteration>;

inline ast::statement for_statement(ast::name first, loop_control control, ast::block body) {
  if (auto* const range = std::get_if<ast::numeric_range>(&control))
    return {ast::numeric_for{first, std::move(*range), std::move(body)}};
  auto& [names, iterators] = std::get<iteration>(control);
  names.insert(names.begin(), first);
  return {ast::generic_for{std::move(names), std::move(iterators), std::move(body)}};
}

// The first attribute in a list of locals, and all that follows it.
struct attributed_names {
  ast::attribute first = ast::attribute::none;
  std::vector<ast::local_name> others;
};

inline ast::local_statement local_statement(std::vector<ast::local_name> names,
                                            std::optional<attributed_names> rest,
                                            std::optional<expressions> values) {
  if (rest) {
    names.back().attribute = rest->first;
    names.insert(names.end(), rest->others.begin(), rest->others.end());
  }
  return {std::move(names), or_none(std::move(values))};
}

}  // namespace lua::factored::actions
