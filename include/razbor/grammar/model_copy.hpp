// Copies a model into an arena.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

template <class T, class Adjust>
constexpr view<T> copy_table(view<T> table, arena& memory, Adjust adjust) {
  buffer<T> copy;
  copy.append(table.data, table.size);
  for (T& item : copy) adjust(item);
  return memory.keep(copy);
}

template <class T>
constexpr view<T> copy_table(view<T> table, arena& memory) {
  return copy_table(table, memory, [](T&) {});
}

// The copy refers to nothing outside `memory`.
constexpr model copy_model(model copy, arena& memory) {
  const auto own = [&memory](chars& text) { text = copy_table(text, memory); };
  lexicon& lexical = copy.lexical;
  lexical.tokens = copy_table(lexical.tokens, memory, [&](token_definition& token) {
    own(token.name), own(token.pattern), own(token.rule);
  });
  lexical.labels = copy_table(lexical.labels, memory, [&](token_label& label) { own(label.name); });
  lexical.definitions = copy_table(lexical.definitions, memory, [&](named_pattern& definition) {
    own(definition.name), own(definition.pattern), own(definition.rule);
  });
  lexical.modes = copy_table(lexical.modes, memory, own);
  lexical.allowed = copy_table(lexical.allowed, memory, own);
  lexical.precedence = {copy_table(lexical.precedence.levels, memory),
                        copy_table(lexical.precedence.of_token, memory)};
  own(lexical.indentation.brackets);
  copy.syntax.nodes = copy_table(copy.syntax.nodes, memory);
  copy.syntax.rules = copy_table(copy.syntax.rules, memory,
                                 [&](rule_definition& rule) { own(rule.name), own(rule.label); });
  copy.sites = copy_table(copy.sites, memory);
  copy.spellings = copy_table(copy.spellings, memory, own);
  own(copy.fault);
  return copy;
}

}  // namespace razbor::detail
