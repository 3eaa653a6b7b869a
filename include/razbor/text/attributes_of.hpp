// Runs the equations of the notation.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <razbor/tree/attribute_grammar.hpp>
#include <cmath>
#include <vector>

namespace razbor {

namespace detail {

// The value of one equation, in postfix order.
class numeric_equation {
 public:
  void add(const equation_step& step) {
    double value = 0;
    if (step.operation == equation_operation::number) read_number(to_string_view(step.text), value);
    steps_.push_back({step.operation, step.position, value});
  }

  double operator()(tree_node node, const double* const* sources) const {
    using enum equation_operation;
    std::vector<tree_node> symbols;
    std::vector<double> stack;
    for (const instruction& step : steps_) {
      double value = step.value;
      if (step.operation == attribute) {
        value = **sources++;
      } else if (step.operation == token) {
        if (symbols.empty()) symbols = symbols_of(node);
        read_number(symbols[step.position].text(), value);
      } else if (step.operation != number) {
        const double right = stack.back();
        stack.pop_back();
        value = step.operation == negate ? -right : combine(step.operation, stack.back(), right);
        if (step.operation != negate) stack.pop_back();
      }
      stack.push_back(value);
    }
    return stack.back();
  }

 private:
  struct instruction {
    equation_operation operation;
    size_t position;
    double value;
  };

  static double combine(equation_operation operation, double left, double right) {
    switch (operation) {
      case equation_operation::add:
        return left + right;
      case equation_operation::subtract:
        return left - right;
      case equation_operation::multiply:
        return left * right;
      case equation_operation::divide:
        return left / right;
      default:
        return std::pow(left, right);
    }
  }

  std::vector<instruction> steps_;
};

}  // namespace detail

/// The equations that the grammar's text declares, for the trees of that grammar.
inline attribute_grammar<double> attributes_of(const any_grammar& grammar) {
  using detail::equation_operation;
  attribute_grammar<double> made;
  const auto steps = detail::grammar_access::analyses(grammar).equations();
  const auto attribute_at = [](const detail::equation_step& step) {
    return attribute{step.position, std::string(detail::to_string_view(step.text))};
  };
  for (const detail::equation_step* step = steps.begin(); step != steps.end();) {
    detail::attribute_equation equation{step->production, attribute_at(*step), {}, {}};
    detail::numeric_equation function;
    for (++step; step != steps.end() && step->operation != equation_operation::target; ++step) {
      function.add(*step);
      if (step->operation == equation_operation::attribute)
        equation.sources.push_back(attribute_at(*step));
      if (step->operation == equation_operation::token) equation.numbers.push_back(step->position);
    }
    detail::attribute_access::define(made, std::move(equation), std::move(function));
  }
  return made;
}

}  // namespace razbor
