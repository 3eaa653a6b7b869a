// Grammars as plain expression trees, for references and random tests.
#pragma once

#include <support/bnf.hpp>
#include <support/random.hpp>
#include <algorithm>
#include <string>
#include <vector>

namespace testing {

enum class form {
  terminal,
  call,
  sequence,  // with no parts, the empty string
  choice,
  ordered_choice,
  optional,
  star,
  plus,
  separated,
  followed_by,
  not_followed_by,
  action,
};

struct expression {
  form kind;
  std::size_t index;  // of the terminal or rule
  std::vector<expression> parts;
};

struct ebnf_grammar {
  std::vector<std::string> terminals;
  std::vector<expression> rules;
};

inline std::string rule_name(std::size_t rule) { return {static_cast<char>('A' + rule)}; }

inline std::vector<std::string> letters(std::size_t count) {
  std::vector<std::string> made;
  while (made.size() != count) made.emplace_back(1, static_cast<char>('a' + made.size()));
  return made;
}

// The tokens with a blank after each.
inline std::string spell(const ebnf_grammar& grammar, const sentence& input) {
  std::string text;
  for (const std::size_t terminal : input) (text += grammar.terminals[terminal]) += ' ';
  return text;
}

inline std::string describe(const ebnf_grammar& grammar, const expression& x) {
  if (x.kind == form::terminal) return grammar.terminals[x.index];
  if (x.kind == form::call) return rule_name(x.index);
  constexpr const char* signs[] = {"", "", " ", " | ", " || ", "-", "*", "+", " % ", "&", "!", "@"};
  const char* const sign = signs[static_cast<int>(x.kind)];
  if (x.parts.size() == 1 && x.kind >= form::optional) return sign + describe(grammar, x.parts[0]);
  std::string text = "(";
  for (const expression& part : x.parts)
    (text += text.size() == 1 ? "" : sign) += describe(grammar, part);
  return text + ")";
}

inline std::string describe(const ebnf_grammar& grammar) {
  std::string text;
  for (std::size_t rule = 0; rule != grammar.rules.size(); ++rule)
    text += rule_name(rule) + " = " + describe(grammar, grammar.rules[rule]) + "; ";
  return text;
}

inline bool has_lookahead(const expression& x) {
  return x.kind == form::followed_by || x.kind == form::not_followed_by ||
         std::any_of(x.parts.begin(), x.parts.end(), has_lookahead);
}

inline bool has_lookahead(const ebnf_grammar& grammar) {
  return has_lookahead(expression{form::sequence, 0, grammar.rules});
}

inline ebnf_grammar to_ebnf(const bnf_grammar& grammar) {
  ebnf_grammar made{letters(grammar.terminal_count), {grammar.rule_count, {form::choice, 0, {}}}};
  for (const production& each : grammar.productions) {
    expression& right = made.rules[each.rule].parts.emplace_back(expression{form::sequence, 0, {}});
    for (const symbol item : each.right)
      right.parts.push_back({item.is_rule ? form::call : form::terminal, item.index, {}});
  }
  return made;
}

// Gives each compound expression a rule of its own.
inline symbol add_as_bnf(const expression& x, bnf_grammar& out) {
  if (x.kind == form::terminal || x.kind == form::call) return {x.kind == form::call, x.index};
  std::vector<symbol> parts;
  for (const expression& part : x.parts) parts.push_back(add_as_bnf(part, out));
  const symbol self{true, out.rule_count++};
  const auto add = [&](const std::vector<symbol>& right) {
    out.productions.push_back({self.index, right});
  };
  if (x.kind == form::sequence) add(parts);
  if (x.kind == form::choice || x.kind == form::ordered_choice)
    for (const symbol part : parts) add({part});
  if (x.kind == form::optional || x.kind == form::star || x.kind == form::followed_by ||
      x.kind == form::not_followed_by)
    add({});
  if (x.kind == form::optional || x.kind == form::plus || x.kind == form::separated ||
      x.kind == form::action)
    add({parts[0]});
  if (x.kind == form::star || x.kind == form::plus) add({self, parts[0]});
  if (x.kind == form::separated) add({self, parts[1], parts[0]});
  return self;
}

// The rules keep their numbers. Order and lookahead are lost, so the language may grow.
inline bnf_grammar to_bnf(const ebnf_grammar& grammar) {
  bnf_grammar made{grammar.terminals.size(), grammar.rules.size(), {}};
  std::vector<production> roots;
  for (const expression& body : grammar.rules)
    roots.push_back({roots.size(), {add_as_bnf(body, made)}});
  made.productions.insert(made.productions.begin(), roots.begin(), roots.end());
  return made;
}

// `forms` lists the compound forms to draw from; repeat one to make it likelier.
inline ebnf_grammar random_ebnf(random_source& random, const std::vector<form>& forms) {
  ebnf_grammar made{letters(random.between(2, 4)), {}};
  const std::size_t rule_count = random.between(1, 3);
  const auto grow = [&](const auto& self, std::size_t depth) -> expression {
    if (depth == 0 || (depth < 3 && random.one_in(3))) {
      if (random.one_in(12)) return {form::sequence, 0, {}};
      if (random.one_in(3)) return {form::call, random.below(rule_count), {}};
      return {form::terminal, random.below(made.terminals.size()), {}};
    }
    expression x{random.pick(forms), 0, {}};
    const std::size_t count = x.kind == form::separated ? 2
                              : x.kind < form::optional ? 2 + random.below(4) / 3
                                                        : 1;
    while (x.parts.size() != count) x.parts.push_back(self(self, depth - 1));
    return x;
  };
  while (made.rules.size() != rule_count) made.rules.push_back(grow(grow, random.between(2, 3)));
  return made;
}

}  // namespace testing
