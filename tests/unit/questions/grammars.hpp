// Run-time grammars from the textbook's arrows and from the plain grammars of support/. Quicker to
// compile than the notation's reader.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <support/runtime_model.hpp>
#include <map>
#include <set>
#include <sstream>

namespace testing {

inline razbor::any_grammar loaded(const ebnf_grammar& grammar) {
  return detail::grammar_access::make(runtime_model(grammar).model);
}

// From "S -> a S | ε, A -> b". A word that is on no left side is a literal, and blanks are skipped.
inline razbor::any_grammar arrows(const std::string& text) {
  std::vector<std::string> words;
  std::istringstream in(text);
  for (std::string word; in >> word;) {
    const bool ends_rule = word.back() == ',';
    words.push_back(word.substr(0, word.size() - (ends_rule ? 1 : 0)));
    if (ends_rule) words.emplace_back(",");
  }
  words.emplace_back(",");
  std::set<std::string> rules;
  for (std::size_t i = 1; i != words.size(); ++i)
    if (words[i] == "->") rules.insert(words[i - 1]);

  detail::arena memory;
  detail::model_builder out(memory);
  detail::node_list choices{};
  detail::node_list items{};
  for (std::size_t i = 0; i != words.size(); ++i) {
    const std::string& word = words[i];
    const detail::rule_declaration rule{detail::to_chars(word), 0, false, false};
    if (word == "|" || word == ",") {
      const auto kind = items.count == 0 ? detail::node_kind::empty : detail::node_kind::sequence;
      choices.add(out.nodes, out.add(kind, 0, std::exchange(items, {}).head));
      if (word == ",")
        out.end_rule(out.add(detail::node_kind::choice, 0, std::exchange(choices, {}).head), 0,
                     false);
    } else if (words[i + 1] == "->") {
      out.begin_rule(rule), ++i;
    } else if (rules.contains(word)) {
      items.add(out.nodes, out.call(0, rule, false));
    } else if (word != "ε") {
      items.add(out.nodes,
                out.add(detail::node_kind::token, 0, 0, 0, out.lexical.literal(rule.name)));
    }
  }
  detail::lower_lexical_part(out.lexical, razbor::skip(" +"));
  return detail::grammar_access::make(out.finish());
}

inline const detail::model& model_in(const razbor::any_grammar& grammar) {
  return detail::grammar_access::model_of(grammar);
}

inline const std::vector<form> context_free_forms{form::sequence, form::sequence, form::choice,
                                                  form::choice,   form::optional, form::star,
                                                  form::plus,     form::separated};

// Plain and extended in turn, with any useless rules, cycles and repeats.
inline ebnf_grammar random_grammar(random_source& random) {
  return random.one_in(2) ? to_ebnf(random_bnf(random)) : random_ebnf(random, context_free_forms);
}

inline const std::string expr = "E -> E + T | T, T -> T * F | F, F -> ( E ) | a";
inline const std::string dangling_else = "S -> if E then S | if E then S else S | a, E -> b";

}  // namespace testing
