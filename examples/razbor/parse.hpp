// The command `parse`: a tree, its attributes, a trace, or all the trees.
#pragma once

#include <razbor/questions.hpp>
#include <razbor/text.hpp>
#include "job.hpp"

namespace workbench {

// Writes one line for each rule of a tree, with its attributes.
struct attribute_writer {
  static constexpr std::size_t deepest_indent = 40;

  const rz::attribute_values<double>& values;
  std::string text;
  std::size_t depth = 0;

  void enter(rz::tree_node node) {
    indent();
    text += example::without_controls(node.name());
    for (const std::string_view name : values.names(node)) {
      char number[32];
      std::snprintf(number, sizeof number, "%.15g", values.at(node, name));
      text.append("  ").append(example::without_controls(name)).append(" = ").append(number);
    }
    text += '\n';
    ++depth;
  }
  void leave(rz::tree_node) { --depth; }
  void token(rz::tree_node node) { indent(), text.append(rz::to_sexpr(node)).append("\n"); }
  void indent() { text.append(2 * std::min(depth, deepest_indent), ' '); }
};

inline int print_attributes(const rz::any_grammar& grammar, const rz::tree& parsed,
                            const std::string& input_name) {
  const auto equations = rz::attributes_of(grammar);
  const auto values = equations.evaluate(parsed);
  if (!values) return example::report(input_name, values.error());
  attribute_writer writer{values.value(), {}};
  parsed.root().walk(writer);
  const rz::attribute_class kind = equations.classify();
  return example::print(writer.text + "\nThe definition is " +
                        (kind == rz::attribute_class::s_attributed ? "S-attributed.\n"
                         : kind == rz::attribute_class::l_attributed
                             ? "L-attributed.\n"
                             : "neither S- nor L-attributed.\n"));
}

inline std::string tree_text(const job& given, const rz::tree& parsed) {
  return given.arguments.has("--dot") ? rz::to_dot(parsed) : rz::to_sexpr(parsed) + "\n";
}

inline int print_all_trees(const job& given, const rz::any_grammar& grammar, std::string_view input,
                           const std::string& input_name) {
  const auto parses = rz::all_parses(grammar, input);
  if (!parses)
    return example::report(
        parses.error().kind == rz::error_kind::invalid_grammar ? given.file() : input_name,
        parses.error());
  const std::uint64_t count = parses.value().count();
  int status =
      example::print((given.arguments.has("--dot") ? "// " : "") +
                     (parses.value().is_infinite()
                          ? "infinitely many"
                          : (count == UINT64_MAX ? "at least " : "") + std::to_string(count)) +
                     (count == 1 ? " tree\n" : " trees\n"));
  for (std::uint64_t i = 0; i != std::min(count, given.number("--count", 10)) && status == 0; ++i) {
    const auto parsed = parses.value().tree_at(i);
    status = parsed ? example::print(tree_text(given, parsed.value())) : given.fail(parsed.error());
  }
  return status;
}

// What is wrong with the arguments; empty if nothing is.
inline std::string problem_with_parse(const example::command_line& arguments, bool has_scanner) {
  const std::vector<std::string>& operands = arguments.operands;
  if (operands.size() - (has_scanner ? 1 : 0) > (arguments.has("--text") ? 2 : 3))
    return "parse takes one input: a file, --text, or standard input";
  if (!arguments.has("--text") && operands[1] == "-" && operands.back() == "-")
    return "the grammar and the input cannot both be standard input";
  for (const char* const alone : {"--trace", "--attributes"})
    for (const std::string other : {"--attributes", "--all", "--dot"})
      if (other != alone && arguments.has(alone) && arguments.has(other))
        return other + " does not go with " + alone;
  for (const std::string other : {"--trace", "--all"})
    if (arguments.has("--recover") && arguments.has(other))
      return other + " does not go with --recover";
  return {};
}

// The first error stays as the plain engine words it, with all that it expected.
inline int report_later_errors(const rz::result<rz::tree>& plain, const rz::result<void>& recovered,
                               const std::string& input_name) {
  const rz::error_list all = recovered.errors();
  const int status = example::report(
      input_name, all.size() == 1 && !recovered.has_value() ? all[0] : plain.error());
  for (std::size_t i = 1; i < all.size(); ++i) example::report(input_name, all[i]);
  return status;
}

inline int parse(const job& given, const rz::any_grammar& grammar) {
  const example::command_line& arguments = given.arguments;
  const bool is_inline = arguments.has("--text");
  const std::string input_name = is_inline              ? "--text"
                                 : given.more().empty() ? "-"
                                                        : given.more()[0];
  const auto input = is_inline ? rz::result<std::string>(
                                     std::in_place, std::string(arguments.options.at("--text")))
                               : arguments.read(input_name);
  if (!input) return example::report(input_name, input.error());
  if (arguments.has("--all")) return print_all_trees(given, grammar, input.value(), input_name);

  const rz::engine_kind engine = given.engine(grammar);
  rz::options limits;
  limits.max_depth = given.number("--max-depth", limits.max_depth);
  limits.max_errors = given.number("--max-errors", limits.max_errors);
  const rz::recovering_grammar recovering(grammar);
  const bool mends = arguments.has("--recover");
  const auto parsed = mends ? recovering.parse_tree(input.value(), engine, limits)
                            : grammar.parse_tree(input.value(), engine, limits);
  if (!parsed && parsed.error().kind == rz::error_kind::invalid_grammar)
    return given.fail(parsed.error());
  int status = example::success;
  if (arguments.has("--trace"))
    status = given.print(rz::trace_text(grammar, input.value(), engine, limits));
  else if (parsed.has_value() && arguments.has("--attributes"))
    status = print_attributes(grammar, parsed.value(), input_name);
  else if (parsed.has_value())
    status = example::print(tree_text(given, parsed.value()));
  if (parsed) return status;
  if (!mends && !arguments.has("--trace"))
    return report_later_errors(parsed, recovering.match(input.value(), engine, limits), input_name);
  for (const rz::error& each : parsed.errors()) status = example::report(input_name, each);
  return status;
}

}  // namespace workbench
