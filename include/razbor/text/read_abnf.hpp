// From the ABNF of an RFC to a grammar over characters.
#pragma once

#include <razbor/regex/dialects/abnf_reader.hpp>
#include <razbor/text/abnf/abnf_lowering.hpp>
#include <razbor/text/any_grammar.hpp>
#include <razbor/text/reading.hpp>

namespace razbor {

/// The grammar of an ABNF text, or the first mistake in it. It has all the rules and starts with
/// the first; or, given `start`, it has that rule and those that it uses.
inline result<any_grammar> read_abnf(std::string_view text, std::string_view start = {}) {
  const options limits;
  detail::session run(text.empty() ? "" : text, limits);
  detail::pattern_tree tree;
  detail::abnf_reader reader(tree, detail::to_chars(run.input), false);
  reader.read();
  std::vector<std::size_t> rules(reader.written_rules.begin(), reader.written_rules.end());
  if (!start.empty()) rules = {reader.defined_rule(detail::to_chars(start))};
  if (rules.empty())
    tree.fail(0, "there is no rule");
  else if (rules[0] == detail::unlimited)
    tree.fail(0, "there is no rule ", detail::printable{detail::to_chars(start)});
  detail::abnf_lowering lowering(tree, detail::to_chars(run.input));
  const detail::model made = lowering.build(std::move(rules));
  if (!tree.has_fault()) return {std::in_place, detail::grammar_access::make(made)};
  detail::refuse(run, {tree.fault_offset, tree.fault_offset}, tree.fault.text.items());
  return result<any_grammar>(*run.failure);
}

}  // namespace razbor
