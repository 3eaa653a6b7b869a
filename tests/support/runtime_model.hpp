// Takes plain grammars into the library's model and back, and runs its analyses at run time.
#pragma once

#include <razbor/razbor.hpp>
#include <support/ebnf.hpp>
#include <support/recogniser.hpp>
#include <deque>
#include <string>

namespace testing {

namespace detail = razbor::detail;

// Terminal `t` is token `first_user_token + t`, a literal. Blanks are skipped.
class runtime_model {
 public:
  explicit runtime_model(const ebnf_grammar& grammar) {
    detail::model_builder out(memory);
    for (const std::string& terminal : grammar.terminals) out.lexical.literal(keep(terminal));
    detail::lower_lexical_part(out.lexical, razbor::skip(" +"));
    for (std::size_t rule = 0; rule != grammar.rules.size(); ++rule) {
      out.begin_rule(declare(rule));
      out.end_rule(lower(out, grammar.rules[rule]), 0, false);
    }
    model = out.finish();
  }

  detail::arena memory;
  detail::model model{};

 private:
  detail::chars keep(const std::string& name) {
    return detail::to_chars(names_.emplace_back(name));
  }
  detail::rule_declaration declare(std::size_t rule) {
    return {keep(rule_name(rule)), 0, false, false};
  }

  detail::node_index lower(detail::model_builder& out, const expression& x) {
    using detail::node_kind;
    namespace flag = detail::flag;
    detail::node_list parts{};
    for (const expression& part : x.parts) parts.add(out.nodes, lower(out, part));
    switch (x.kind) {
      case form::terminal:
        return out.add(node_kind::token, 0, 0, 0, detail::first_user_token + x.index);
      case form::call:
        return out.call(0, declare(x.index), false);
      case form::sequence:
        if (parts.count == 0) return out.add(node_kind::empty, 0);
        return parts.count == 1 ? parts.head : out.add(node_kind::sequence, 0, parts.head);
      case form::choice:
      case form::ordered_choice:
        if (parts.count == 1) return parts.head;
        return out.add(node_kind::choice, 0, parts.head,
                       x.kind == form::choice ? 0 : flag::ordered);
      case form::optional:
        return out.optional(0, parts.head, 0);
      case form::followed_by:
      case form::not_followed_by:
        return out.add(node_kind::lookahead, 0, parts.head,
                       x.kind == form::followed_by ? 0 : flag::negated);
      case form::action:
        return out.apply(detail::value_step::action, 0, parts.head);
      default:
        return out.add(node_kind::loop, 0, parts.head,
                       x.kind == form::star ? 0 : flag::at_least_once);
    }
  }

  std::deque<std::string> names_;
};

// The sets of `syntax`, which is the model's own or that of a plan.
struct runtime_analysis {
  runtime_analysis(runtime_model& source, const detail::rule_set& syntax)
      : graph(make_call_graph(syntax, source.memory)),
        first(make_first_sets(syntax, graph, source.memory)),
        follow(make_follow_sets(syntax, graph, first, source.memory)),
        rules{source.model.lexical, syntax, graph, first, follow} {}
  runtime_analysis(const runtime_analysis&) = delete;
  runtime_analysis& operator=(const runtime_analysis&) = delete;

  detail::call_graph graph;
  detail::first_sets first;
  detail::node_sets follow;
  detail::analysed_rules rules;
};

// For a lexicon with no contextual token.
struct runtime_lexer {
  runtime_lexer(const detail::lexicon& lexical, detail::arena& memory) {
    const detail::token_contexts contexts{{}, {}, 1};
    const detail::token_dfa subsets =
        make_token_dfa(lexical, contexts, detail::token_starts::shared, memory);
    fault = to_string_view(subsets.fault);
    if (fault.empty())
      tables = make_token_tables(lexical, contexts, subsets, minimize(subsets.automaton, memory),
                                 make_wide_class_tree(lexical, subsets, memory), memory);
  }

  std::string_view fault;
  detail::token_tables tables{};
};

inline terminal_set to_terminals(const detail::word* tokens, std::size_t terminal_count) {
  return tokens[0] >> detail::first_user_token |
         (detail::has_bit(tokens, detail::end_token) ? only(terminal_count) : 0);
}

// What an error in `text`, which `spell` gave, says in the recogniser's terms.
inline judgement to_judgement(const ebnf_grammar& grammar, std::string_view text,
                              const razbor::error& failure) {
  const std::string_view before = text.substr(0, failure.offset);
  judgement made{false, static_cast<std::size_t>(std::ranges::count(before, ' ')), 0};
  for (const std::string_view name : failure.expected())
    made.expected |= only(static_cast<std::size_t>(std::ranges::find(grammar.terminals, name) -
                                                   grammar.terminals.begin()));
  return made;
}

inline expression to_ebnf(const detail::rule_set& syntax, detail::node_index n) {
  namespace flag = detail::flag;
  const detail::node& at = syntax.nodes[n];
  expression x{form::sequence, at.symbol, {}};
  for (detail::node_index c = at.child; c != 0; c = syntax.nodes[c].next)
    x.parts.push_back(to_ebnf(syntax, c));
  if (at.kind == detail::node_kind::token)
    x = {form::terminal, at.symbol - detail::first_user_token, {}};
  if (at.kind == detail::node_kind::call) x.kind = form::call;
  if (at.kind == detail::node_kind::choice)
    x.kind = at.has(flag::ordered) ? form::ordered_choice : form::choice;
  if (at.kind == detail::node_kind::loop)
    x.kind = x.parts.size() == 2           ? form::separated
             : at.has(flag::at_least_once) ? form::plus
                                           : form::star;
  if (at.kind == detail::node_kind::lookahead)
    x.kind = at.has(flag::negated) ? form::not_followed_by : form::followed_by;
  if (at.step == detail::value_step::action_with_context) x.kind = form::action;
  return x;
}

// Each token's name must be a text that it matches, and skipped tokens must be mentioned last.
inline ebnf_grammar to_ebnf(const detail::model& model) {
  ebnf_grammar made;
  for (std::size_t t = detail::first_user_token; t != model.lexical.tokens.size; ++t)
    if (!model.lexical.tokens[t].skipped)
      made.terminals.emplace_back(to_string_view(model.lexical.tokens[t].name));
  for (const detail::rule_definition& rule : model.syntax.rules)
    made.rules.push_back(to_ebnf(model.syntax, rule.root));
  return made;
}

}  // namespace testing
