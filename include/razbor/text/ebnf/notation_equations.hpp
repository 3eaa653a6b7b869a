// Resolves the names in the equations of a document.
#pragma once

#include <razbor/support/number.hpp>
#include <razbor/text/ebnf/equations.hpp>
#include <razbor/text/ebnf/notation_symbols.hpp>

namespace razbor::detail::notation {

class equation_reader : reader_base {
 public:
  constexpr equation_reader(const reader_base& source, const symbol_table& names,
                            const rule_set& syntax)
      : reader_base(source), names_(names), syntax_(syntax) {}

  // `first` is the first equation of the alternative `n` of rule `left`.
  constexpr void read(item_number first, rule_index left, node_index n) {
    left_ = left;
    production_ = syntax_.nodes[n].production;
    right_.size = 0;
    if (!list_plain_symbols(syntax_.nodes.data, n, right_))
      fail(first,
           "equations need an alternative that is a plain sequence of tokens and rules; give its "
           "other parts rules of their own");
    buffer<equation_step> targets;
    for (item_number e = first; e != 0 && !run.failure; e = items[e].next) {
      const item_number written = items[e].child;
      equation_step target = resolve(written);
      if (target.operation == equation_operation::token)
        fail(written, "a token's value comes from its text, and cannot be defined");
      for (const equation_step& known : targets)
        if (known.position == target.position && same_text(known.text, target.text))
          fail(written, quoted{to_chars(text_of(written))}, " has two equations here; remove one");
      if (targets.size == declaration_limit)
        fail(e, "this is past the limit of ", declaration_limit, " equations for one alternative");
      if (e - written > alternative_size_limit)
        fail(e, "this is past the limit of ", alternative_size_limit, " names and operators");
      target.operation = equation_operation::target;
      targets.push(target);
      steps.push(target);
      // Items are in postfix order already.
      for (item_number i = written + 1; i != e && !run.failure; ++i) add_step(i);
    }
  }

  buffer<equation_step> steps;

 private:
  constexpr void add_step(item_number i) {
    const form kind = items[i].kind;
    if (kind == form::reference) steps.push(resolve(i));
    if (kind < form::number) return;
    if (double value = 0;
        kind == form::number && read_number(text_of(i), value) != number_status::exact)
      fail(i, "this number is out of range");
    // The two enumerations end alike.
    steps.push(
        {static_cast<equation_operation>(static_cast<int>(equation_operation::number) +
                                         static_cast<int>(kind) - static_cast<int>(form::number)),
         production_, 0, kind == form::number ? to_chars(text_of(i)) : chars{}});
  }

  // The positions on the right side at which `name` stands.
  constexpr buffer<size_t> occurrences(chars name) const {
    buffer<size_t> found;
    const size_t known = names_.find(name);
    for (size_t i = 0; i != right_.size && known != unlimited; ++i)
      if (const node& at = syntax_.nodes[right_[i]];
          at.kind == node_kind::call
              ? same_text(syntax_.rules[at.symbol].name, name)
              : at.symbol == names_.symbols[known].token && !names_.tokens[at.symbol].is_literal())
        found.push(i + 1);
    return found;
  }

  constexpr equation_step resolve(item_number reference) const {
    const item_number first = items[reference].child;
    const item_number second = items[first].next;
    const item_number index = items[second].kind == form::index ? second : 0;
    const item_number attribute = index != 0 ? items[index].next : second;
    const chars name = items.value(first);
    const buffer<size_t> found = occurrences(name);
    const bool is_token =
        found.size != 0 && syntax_.nodes[right_[found[0] - 1]].kind == node_kind::token;
    if (second == 0 && !is_token) return {equation_operation::attribute, production_, 0, name};
    if (index == 0 && same_text(name, syntax_.rules[left_].name))
      return {equation_operation::attribute, production_, 0, items.value(attribute)};
    size_t nth = 1;
    if (index != 0 && read_number(text_of(index), nth) != number_status::exact) nth = 0;
    if (nth == 0 || nth > found.size)
      return fail(reference, "this alternative has ", found.size, " of ", printable{name},
                  found.size != 0 ? ", counted from 1" : ""),
             equation_step{};
    if (index == 0 && found.size > 1)
      fail(reference, printable{name}, " stands here ", found.size, " times; write ",
           printable{name}, "[1] for the first");
    if (is_token != (attribute == 0))
      fail(reference, is_token ? "a token has no attributes; its bare name gives its value"
                               : "a rule has no value; name one of its attributes after a dot");
    return {is_token ? equation_operation::token : equation_operation::attribute, production_,
            found[nth - 1], items.value(attribute)};
  }

  const symbol_table& names_;
  const rule_set& syntax_;
  rule_index left_ = 0;
  size_t production_ = 0;
  buffer<node_index> right_;
};

}  // namespace razbor::detail::notation
