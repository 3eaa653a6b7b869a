// Builds the tables of the bottom-up engines at run time, and runs their machines.
#pragma once

#include <razbor/razbor.hpp>
#include <support/runtime_model.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace testing {

// A model as productions, with its lexer.
struct runtime_bnf {
  explicit runtime_bnf(const detail::model& model)
      : plan(make_plan(model.syntax, detail::left_recursion::keep, memory)),
        graph(make_call_graph(plan.syntax, memory)),
        first(make_first_sets(plan.syntax, graph, memory)),
        follow(make_follow_sets(plan.syntax, graph, first, memory)),
        rules{model.lexical, plan.syntax, graph, first, follow},
        lexer(model.lexical, memory) {
    for (const detail::chars each :
         {model.fault, find_useless_rule(rules, memory), find_endless_loop(rules, memory)})
      if (fault.empty()) fault = to_string_view(each);
    const std::vector<detail::step_identity> all_differ(plan.syntax.nodes.size);
    if (fault.empty()) grammar = make_bnf(rules, {all_differ.data(), all_differ.size()}, memory);
  }
  runtime_bnf(const runtime_bnf&) = delete;
  runtime_bnf& operator=(const runtime_bnf&) = delete;

  auto reader(std::string_view text) const {
    return detail::token_reader<detail::table_scanner>(
        detail::table_scanner(lexer.tables, text.data()), text);
  }

  // Of a token or rule; `#` is the end of the input.
  detail::symbol_index symbol(std::string_view name) const {
    return name == "#" ? detail::end_token
                       : detail::symbol_named({rules.lexical, rules.syntax, {}, {}}, name,
                                              grammar.symbol_count());
  }

  detail::arena memory;
  detail::plan plan;
  detail::call_graph graph;
  detail::first_sets first;
  detail::node_sets follow;
  detail::analysed_rules rules;
  runtime_lexer lexer;
  std::string_view fault;
  detail::bnf grammar{};
};

// Records the moves of a machine: 0 for a shift, else the production.
struct tracer : detail::silent_listener {
  // Conflicts that were settled badly can send a parser round in a circle.
  static constexpr std::size_t move_limit = 2000;

  bool shift(const detail::raw_token&, std::size_t, mark&) { return record(0); }
  template <class Entry>
  bool reduce(std::size_t production, const Entry*, std::size_t, const detail::raw_token&, mark&) {
    return record(production);
  }
  bool record(std::size_t move) {
    moves.push_back(move);
    return moves.size() != move_limit;
  }

  std::string reductions() const {
    std::string text;
    for (const std::size_t move : moves)
      if (move != 0) (text += text.empty() ? "" : " ") += std::to_string(move);
    return text;
  }

  std::vector<std::size_t> moves;
};

// Where there are conflicts, the tables follow yacc.
struct runtime_lr {
  runtime_lr(runtime_bnf& from, detail::lr_method method)
      : source(from),
        automaton(make_lr_automaton(from.grammar, method, from.memory)),
        lookaheads(make_lookaheads(from.grammar, automaton, method, from.memory)),
        actions(make_lr_actions(from.rules, from.grammar, automaton, lookaheads, from.memory)),
        tables(make_lr_tables(
            from.rules.lexical, from.grammar, automaton, actions,
            find_state_depths(from.rules.syntax, from.grammar, automaton, actions, from.memory),
            from.memory)) {}

  bool fits() const { return actions.conflicts.size == 0; }

  template <class Listener>
  razbor::result<void> parse(std::string_view text, Listener& listener) const {
    const razbor::options limits;
    detail::session run(text, limits);
    if (check_with_lr(run, tables, source.reader(text), listener))
      return razbor::result<void>(std::in_place);
    run.stop(razbor::error_kind::semantic, {}, "the listener has stopped the parse");
    return razbor::result<void>(*run.failure);
  }

  const runtime_bnf& source;
  detail::lr_automaton automaton;
  detail::node_sets lookaheads;
  detail::lr_actions actions;
  detail::lr_tables tables;
};

struct runtime_precedence {
  runtime_precedence(runtime_bnf& from, detail::precedence_method method)
      : source(from),
        tables(make_precedence_tables(from.rules, from.grammar,
                                      make_precedence_matrix(from.grammar, method, from.memory),
                                      method, from.memory)) {}

  std::string_view fault() const { return to_string_view(tables.fault); }

  bool accepts(std::string_view text, tracer& listener) const {
    const razbor::options limits;
    detail::session run(text, limits);
    auto reader = source.reader(text);
    detail::raw_token last{};
    return detail::precedence_machine<tracer>(run, tables, listener).run(last, reader, [] {
      return true;
    }) == detail::lr_outcome::accepted;
  }

  const runtime_bnf& source;
  detail::precedence_tables tables;
};

}  // namespace testing
