// Puts together again the nodes that the factored grammar reads in parts. Nothing here can fail.
#pragma once

#include <razbor/razbor.hpp>
#include <optional>
#include <span>
#include <variant>
#include <vector>
#include "../../../examples/lua/ast.hpp"

namespace lua::factored::actions {

using context = razbor::context<razbor::arena>;
using expressions = ast::list<ast::expression>;

// What follows the first target of an assignment.
struct assignment_rest {
  expressions more_targets;
  expressions values;
};

inline ast::statement assignment_or_call(const context& at, ast::expression head,
                                         std::optional<assignment_rest> rest) {
  if (!rest) return at.state.make<ast::call_statement>(head);
  return at.state.make<ast::assignment>(head, rest->more_targets, rest->values);
}

inline ast::parameter_list parameters(ast::list<ast::name> names) {
  const bool is_variadic = !names.empty() && names.back() == "...";
  return {names.first(names.size() - (is_variadic ? 1 : 0)), is_variadic};
}

// What lies between the first name of a `for` and its body.
struct numeric_range {
  ast::expression first;
  ast::expression last;
  std::optional<ast::expression> step;
};
struct iteration {
  std::vector<ast::name> more_names;
  expressions iterators;
};
using loop_control = std::variant<numeric_range, iteration>;

inline ast::statement for_statement(const context& at, ast::name first, loop_control control,
                                    const ast::block& body) {
  if (const auto* const range = std::get_if<numeric_range>(&control))
    return at.state.make<ast::numeric_for>(first, range->first, range->last, range->step, body);
  auto& [names, iterators] = std::get<iteration>(control);
  names.insert(names.begin(), first);
  return at.state.make<ast::generic_for>(at.state.copy(std::span(names)), iterators, body);
}

// The first attribute in a list of locals, and all that follows it.
struct attributed_names {
  ast::attribute first = ast::attribute::none;
  std::vector<ast::local_name> others;
};

inline ast::list<ast::local_name> local_names(const context& at, std::span<ast::local_name> names,
                                              std::optional<attributed_names> rest) {
  if (!rest) return names;
  names.back().attribute = rest->first;
  rest->others.insert(rest->others.begin(), names.begin(), names.end());
  return at.state.copy(std::span(rest->others));
}

}  // namespace lua::factored::actions
