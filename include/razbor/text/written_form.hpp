// Finds in a model what its author wrote: operator tables, and the order of mention of the tokens.
// Printing a grammar and giving it types both start from here.
#pragma once

#include <razbor/dsl/token.hpp>
#include <razbor/grammar/unrolling.hpp>
#include <string>

namespace razbor::detail {

// Passes over actions and conversions.
constexpr const node& syntax_at(const rule_set& syntax, node_index n) {
  return syntax.nodes.data[syntax.syntax_of(n)];
}

// An operator table inside an expression is a rule that follows the one that holds it.
constexpr bool is_inner_rule(const rule_set& syntax, rule_index r) {
  return r != 0 && same_text(syntax.rules.data[r - 1].name, syntax.rules.data[r].name);
}

constexpr bool calls_inner_rule(const rule_set& syntax, const node& at) {
  return at.kind == node_kind::call && !at.has(flag::operand) && is_inner_rule(syntax, at.symbol);
}

constexpr bool is_trailing_list(const node& at) {
  return at.kind == node_kind::choice && at.has(flag::trailing);
}

constexpr bool is_operator(const node& alternative) {
  return alternative.level != 0 && alternative.kind != node_kind::call;
}

// Of the table at `root`, whose atoms come first; 0 if it is no table.
constexpr node_index first_operator(const rule_set& syntax, node_index root) {
  node_index c = syntax.nodes.data[root].child;
  while (c != 0 && !is_operator(syntax.nodes.data[c])) c = syntax.nodes.data[c].next;
  return c;
}

// The operands of the chain of one operator that `n` is part of, as if it had no actions.
constexpr void list_chain(const rule_set& syntax, node_index n, node_kind kind, unsigned flags,
                          buffer<node_index>& found) {
  const node& at = syntax_at(syntax, n);
  constexpr unsigned apart =
      flag::ordered | flag::optional | flag::overrides | flag::preferred | flag::gathers;
  if (at.kind != kind || (at.flags & apart) != flags) return found.push(syntax.syntax_of(n));
  for (node_index c = at.child; c != 0; c = syntax.nodes.data[c].next)
    list_chain(syntax, c, kind, flags, found);
}

struct operator_outline {
  fixity kind;
  buffer<node_index> symbols;  // without the operands
};

constexpr operator_outline outline_operator(const rule_set& syntax, node_index alternative) {
  buffer<node_index> parts;
  list_chain(syntax, alternative, node_kind::sequence, 0, parts);
  const node& last = syntax.nodes[parts.back()];
  operator_outline made{!syntax.nodes[parts[0]].has(flag::operand)      ? fixity::prefix
                        : !last.has(flag::operand)                      ? fixity::postfix
                        : last.has(flag::nonassoc)                      ? fixity::nonassoc
                        : last.level == syntax.nodes[alternative].level ? fixity::left
                                                                        : fixity::right,
                        {}};
  for (const node_index n : parts)
    if (!syntax.nodes[n].has(flag::operand)) made.symbols.push(n);
  return made;
}

constexpr std::string_view fixity_name(fixity kind) {
  constexpr std::string_view names[] = {"left", "right", "nonassoc", "prefix", "postfix"};
  return names[static_cast<size_t>(kind)];
}

inline std::string repeat_counts(const repeat_outline& counts, const char* between) {
  return std::to_string(counts.least) +
         (counts.most != counts.least ? between + std::to_string(counts.most) : "");
}

inline std::string expected_counts(const expected_conflicts& expected, const char* between) {
  return std::to_string(expected.shift_reduce) +
         (expected.reduce_reduce != 0 ? between + std::to_string(expected.reduce_reduce) : "");
}

// A literal that needs no more than its text.
constexpr bool is_plain_literal(const token_definition& token) {
  return token.is_literal() && !token.skipped && !token.contextual && token.modes == 0 &&
         token.change == mode_change::none;
}

constexpr void number_mentions(const rule_set& syntax, node_index n, buffer<size_t>& mentions,
                               size_t& count) {
  const node& at = syntax.nodes.data[n];
  if (at.kind == node_kind::token && mentions.data[at.symbol] == 0)
    mentions.data[at.symbol] = ++count;
  if (calls_inner_rule(syntax, at))
    number_mentions(syntax, syntax.rules.data[at.symbol].root, mentions, count);
  for (node_index c = at.child; c != 0; c = syntax.nodes.data[c].next)
    number_mentions(syntax, c, mentions, count);
}

// Ties between tokens, and lists of them, go by their order. It is kept if the tokens before this
// one are declared ahead of the rules, and the rules mention the others.
template <class NeedsDeclaration>
constexpr token_index end_of_declared_tokens(const model& grammar,
                                             NeedsDeclaration needs_declaration) {
  const view<token_definition> tokens = grammar.lexical.tokens;
  buffer<size_t> mentions(tokens.size);
  size_t count = 0;
  for (rule_index r = 0; r != grammar.syntax.rules.size; ++r)
    if (!is_inner_rule(grammar.syntax, r))
      number_mentions(grammar.syntax, grammar.syntax.rules.data[r].root, mentions, count);
  token_index end = tokens.size;
  // Indentation adds these by itself.
  while (end != first_user_token && mentions[end - 1] == 0 &&
         (tokens[end - 1].implied ||
          (tokens[end - 1].form == token_form::marker && end - 1 != grammar.lexical.error_symbol)))
    --end;
  for (size_t later = unlimited;
       end != first_user_token && !(grammar.lexical.is_directed && tokens[end - 1].reserved) &&
       !needs_declaration(tokens[end - 1]) && mentions[end - 1] != 0 && mentions[end - 1] < later;)
    later = mentions[--end];
  return end;
}

// The inverse of `lower_token`.
constexpr token_declaration declaration_of(const lexicon& lexical, token_index t) {
  const auto mode_at = [&](size_t m) {
    return mode_name{lexical.modes[m], has_bit(&lexical.inclusive_modes, m)};
  };
  token_declaration made{};
  made.definition = lexical.tokens[t];
  made.target = mode_at(made.definition.target_mode);
  if (made.definition.modes == ~word{0})
    made.modes[made.mode_count++] = {to_chars(every_mode.name), true};
  else
    for (word bits = made.definition.modes; bits != 0; bits &= bits - 1)
      made.modes[made.mode_count++] = mode_at(lowest_bit(bits));
  return made;
}

// The tokens of a declared level, one for each label.
constexpr buffer<token_index> tokens_of_level(const lexicon& lexical, size_t level) {
  buffer<token_index> found;
  for (token_index t = end_token; t != lexical.labels.size; ++t) {
    if (lexical.precedence.level_of(t) != level) continue;
    bool is_new = true;
    for (const token_index other : found)
      if (lexical.labels[other].is_literal == lexical.labels[t].is_literal &&
          same_text(lexical.labels[other].name, lexical.labels[t].name))
        is_new = false;
    if (is_new) found.push(t);
  }
  return found;
}

// By declared level: whether some alternative is given it.
constexpr buffer<bool> overriding_levels(const model& grammar) {
  buffer<bool> used(grammar.lexical.precedence.levels.size + 1);
  for (const node& at : grammar.syntax.nodes)
    if (at.has(flag::overrides)) used[at.symbol] = true;
  return used;
}

}  // namespace razbor::detail
