// The stages of dsl/stages.hpp and dsl/bottom_up_stages.hpp, at run time. Each is computed when it
// is first asked for, under a lock, and then never changes or moves.
#pragma once

#include <razbor/bottom_up/stages.hpp>
#include <razbor/grammar/model_copy.hpp>
#include <razbor/lexer/error_notes.hpp>
#include <razbor/parse/engine_kind.hpp>
#include <razbor/text/ebnf/equations.hpp>
#include <razbor/text/spelled_tokens.hpp>
#include <razbor/top_down/analysis/program.hpp>
#include <razbor/tree/tree_builder.hpp>
#include <mutex>
#include <optional>

namespace razbor::detail {

constexpr bool is_top_down(engine_kind engine) { return engine <= engine_kind::peg; }
constexpr bool is_lr(engine_kind engine) {
  return engine >= engine_kind::slr1 && engine <= engine_kind::lr1;
}

// Each needs an engine of its family.
constexpr strategy strategy_of(engine_kind engine) {
  return engine == engine_kind::descent ? strategy::backtracking
         : engine == engine_kind::ll1   ? strategy::predictive
                                        : strategy::packrat;
}
constexpr lr_method lr_method_of(engine_kind engine) {
  return engine == engine_kind::slr1    ? lr_method::slr1
         : engine == engine_kind::lalr1 ? lr_method::lalr1
                                        : lr_method::lr1;
}
constexpr precedence_method precedence_method_of(engine_kind engine) {
  return engine == engine_kind::simple_precedence ? precedence_method::simple
         : engine == engine_kind::weak_precedence ? precedence_method::weak
                                                  : precedence_method::operators;
}

// These bound the time and memory of LR tables, far above what real languages need.
inline constexpr size_t run_time_automaton_work = 8'000'000;
inline constexpr size_t run_time_relation_work = 100'000'000;

// No stage may be asked of a model that has a fault.
class grammar_analyses {
 public:
  // `identities` is by node of the bottom-up plan. Without it, no two actions are taken as equal.
  grammar_analyses(const model& source, view<step_identity> identities,
                   view<equation_step> equations)
      : model_(copy_model(source, memory_)),
        identities_(copy_table(identities, memory_)),
        equations_(copy_table(equations, memory_, [this](equation_step& step) {
          step.text = copy_table(step.text, memory_);
        })) {
    if (model_.fault.size == 0) model_.fault = find_size_fault(model_.syntax, memory_).text;
  }

  const model& written() const { return model_; }
  // In the order of their productions.
  view<equation_step> equations() const { return equations_; }

  const analysed_rules& rules_as_written() const {
    return sets(written_sets_, model_.syntax, peeking::ignored);
  }
  const plan& planned(left_recursion treatment) const {
    return once(plans_[index(treatment)],
                [&] { return make_plan(model_.syntax, treatment, memory_); });
  }
  const analysed_rules& top_down_rules() const {
    return sets(top_down_sets_, planned(left_recursion::as_loop).syntax, peeking::ignored);
  }
  const analysed_rules& bottom_up_rules() const {
    return sets(bottom_up_sets_, planned(left_recursion::keep).syntax, peeking::ignored);
  }

  // What stops every top-down engine. The next three need it to be empty.
  chars top_down_form_fault() const {
    return once(top_down_form_fault_, [&] {
      if (model_.lexical.precedence.levels.size != 0) return to_chars(precedence_is_bottom_up);
      const chars fault = planned(left_recursion::as_loop).fault;
      return fault.size != 0 ? fault : find_top_down_fault(top_down_rules(), memory_);
    });
  }
  const conflict& top_down_conflict(strategy method) const {
    return once(conflicts_[index(method)], [&] { return find_conflict(top_down_rules(), method); });
  }
  const decisions& decisions_of(strategy method) const {
    return once(decisions_[index(method)],
                [&] { return make_decisions(top_down_rules(), method, memory_); });
  }
  // It logs the steps of a tree, and runs no value step.
  const compiled_program& program_of(strategy method) const {
    return once(programs_[index(method)], [&] {
      return make_program(top_down_rules(), decisions_of(method), {{}, true, false}, memory_);
    });
  }

  // What stops every bottom-up engine. `productions` needs only that the rules have no top-down
  // construct; all after it need this to be empty.
  chars bottom_up_form_fault() const {
    return once(bottom_up_form_fault_, [&] {
      chars fault = find_top_down_construct(model_.syntax, memory_);
      if (fault.size == 0) fault = find_useless_rule(bottom_up_rules(), memory_);
      return fault.size != 0 ? fault : find_endless_loop(bottom_up_rules(), memory_);
    });
  }
  const bnf& productions() const {
    return once(productions_, [&] {
      const buffer<step_identity> unknown(bottom_up_rules().syntax.nodes.size);
      return make_bnf(bottom_up_rules(), identities_.size != 0 ? identities_ : unknown.items(),
                      memory_);
    });
  }
  // Incomplete if it is too large.
  const lr_automaton& automaton(lr_method method) const {
    return once(automata_[method == lr_method::lr1 ? 1 : 0], [&] {
      return make_lr_automaton(productions(), method, memory_, {}, run_time_automaton_work);
    });
  }
  // The limit that the tables would pass. The next three need it to be empty.
  chars lr_size_fault(lr_method method) const {
    return once(lr_size_faults_[index(method)], [&] { return find_lr_size_fault(method); });
  }
  const node_sets& lookaheads(lr_method method) const {
    return once(lookaheads_[index(method)], [&] {
      if (method != lr_method::lalr1)
        return make_lookaheads(productions(), automaton(method), method, memory_);
      const view<lalr_relations> whole{&relations(), 1};
      arena scratch;
      return make_lalr_lookaheads(
          automaton(method), whole,
          make_transition_follow(productions(), automaton(method), whole, scratch), memory_);
    });
  }
  // With every conflict.
  const lr_actions& actions(lr_method method) const {
    return once(actions_[index(method)], [&] {
      return make_lr_actions(bottom_up_rules(), productions(), automaton(method),
                             lookaheads(method), memory_);
    });
  }
  const lr_tables& tables(lr_method method) const {
    return once(lr_tables_[index(method)], [&] {
      return make_lr_tables(model_.lexical, productions(), automaton(method), actions(method),
                            find_nesting_states(automaton(method), memory_), memory_);
    });
  }

  // Needs at most `precedence_symbol_limit` symbols.
  const precedence_matrix& matrix(precedence_method method) const {
    return once(matrices_[index(method)],
                [&] { return make_precedence_matrix(productions(), method, memory_); });
  }
  const precedence_tables& tables(precedence_method method) const {
    return once(precedence_tables_[index(method)], [&] {
      if (productions().symbol_count() <= precedence_symbol_limit)
        return make_precedence_tables(bottom_up_rules(), productions(), matrix(method), method,
                                      memory_);
      return refuse_matrix(productions(), memory_);
    });
  }

  const lexicon& spelled_tokens() const {
    return once(spelled_tokens_, [&] { return spell_tokens(model_.lexical, memory_); });
  }
  const token_dfa& token_subsets() const {
    return once(token_subsets_, [&] {
      return make_token_dfa(spelled_tokens(), contexts(), token_starts::shared, memory_);
    });
  }
  // Needs `token_subsets` to have no fault.
  const token_tables& lexer_tables() const {
    return once(lexer_tables_, [&] {
      const token_dfa& subsets = token_subsets();
      return make_token_tables(spelled_tokens(), contexts(), subsets,
                               minimize(subsets.automaton, memory_),
                               make_wide_class_tree(spelled_tokens(), subsets, memory_), memory_);
    });
  }
  const rule_labels& labels() const {
    return once(labels_,
                [&] { return make_rule_labels(model_.syntax, rules_as_written().first, memory_); });
  }
  const tree_names& names() const {
    return once(names_, [&] {
      return tree_names{make_tree_names(model_, memory_).productions, spelled_tokens().labels};
    });
  }

  // What the rules lack for this engine, whatever their tokens; empty if nothing.
  chars engine_fault(engine_kind engine) const {
    return once(engine_faults_[index(engine)], [&] { return find_engine_fault(engine); });
  }
  bool has_lr_tables(lr_method method) const {
    return bottom_up_form_fault().size == 0 && lr_size_fault(method).size == 0 &&
           actions(method).conflicts.size == 0;
  }
  // The LR tables from which a bottom-up engine gets its trees and errors.
  engine_kind checker_of(engine_kind engine) const {
    return is_lr(engine)                     ? engine
           : has_lr_tables(lr_method::lalr1) ? engine_kind::lalr1
                                             : engine_kind::lr1;
  }

 private:
  struct rule_sets {
    std::optional<call_graph> graph;
    std::optional<first_sets> first;
    std::optional<node_sets> follow;
    std::optional<analysed_rules> rules;
  };

  template <class Enumeration>
  static constexpr size_t index(Enumeration value) {
    return static_cast<size_t>(value);
  }

  template <class T, class Compute>
  const T& once(std::optional<T>& stage, Compute compute) const {
    const std::lock_guard<std::recursive_mutex> guard(lock_);
    if (!stage) stage.emplace(compute());
    return *stage;
  }

  const analysed_rules& sets(rule_sets& made, const rule_set& syntax, peeking peeks) const {
    return once(made.rules, [&] {
      made.graph = make_call_graph(syntax, memory_);
      made.first = make_first_sets(syntax, *made.graph, memory_, peeks);
      made.follow = make_follow_sets(syntax, *made.graph, *made.first, memory_, peeks);
      return analysed_rules{model_.lexical, syntax, *made.graph, *made.first, *made.follow};
    });
  }

  const lalr_relations& relations() const {
    return once(relations_, [&] {
      return make_lalr_relations(productions(), automaton(lr_method::lalr1), memory_, 0,
                                 run_time_relation_work);
    });
  }

  const token_contexts& contexts() const {
    return once(contexts_, [&] {
      if (!model_.lexical.has_contextual_tokens) return token_contexts{{}, {}, 1};
      const analysed_rules& g = sets(peeking_sets_, model_.syntax, peeking::counted);
      return make_token_contexts(spelled_tokens(), g.syntax, g.first, g.follow, memory_);
    });
  }

  chars find_lr_size_fault(lr_method method) const {
    constexpr size_t count_limit = lr_action_limit / 2;
    const bnf& grammar = productions();
    if (grammar.symbol_count() >= column_limit || grammar.productions.size >= count_limit)
      return compose(memory_, "this grammar has ", grammar.symbol_count(), " symbols and ",
                     grammar.productions.size, " productions, and LR tables take at most ",
                     column_limit - 1, " and ", count_limit - 1, "; split the grammar");
    const lr_automaton& made = automaton(method);
    if (made.complete() && made.states.size < count_limit &&
        (method != lr_method::lalr1 || relations().next_state == made.states.size))
      return {};
    return compose(
        memory_, "the LR automaton of this grammar passes the limit of ", count_limit - 1,
        " states, ", run_time_automaton_work, " items or ", run_time_relation_work,
        " steps for its lookaheads, at ", made.states.size, " states; ",
        method == lr_method::lr1 ? "razbor::lalr1 needs far fewer" : "split the grammar");
  }

  chars find_engine_fault(engine_kind engine) const {
    if (is_top_down(engine))
      return top_down_form_fault().size != 0
                 ? top_down_form_fault()
                 : explain(top_down_rules(), top_down_conflict(strategy_of(engine)), memory_);
    if (bottom_up_form_fault().size != 0) return bottom_up_form_fault();
    if (!is_lr(engine)) {
      const chars fault = tables(precedence_method_of(engine)).fault;
      return fault.size != 0 ? fault : engine_fault(checker_of(engine));
    }
    const lr_method method = lr_method_of(engine);
    if (has_lr_tables(method) || lr_size_fault(method).size != 0) return lr_size_fault(method);
    const lr_example_search search(bottom_up_rules(), productions(), automaton(method),
                                   example_work);
    return explain(bottom_up_rules(), productions(), automaton(method),
                   actions(method).conflicts[0], search, memory_);
  }

  mutable std::recursive_mutex lock_;
  mutable arena memory_;
  model model_;
  view<step_identity> identities_;
  view<equation_step> equations_;
  mutable rule_sets written_sets_, peeking_sets_, top_down_sets_, bottom_up_sets_;
  mutable std::optional<plan> plans_[2];
  mutable std::optional<chars> top_down_form_fault_, bottom_up_form_fault_, lr_size_faults_[4];
  mutable std::optional<chars> engine_faults_[std::size(engine_kinds)];
  mutable std::optional<conflict> conflicts_[4];
  mutable std::optional<decisions> decisions_[4];
  mutable std::optional<compiled_program> programs_[4];
  mutable std::optional<bnf> productions_;
  mutable std::optional<lr_automaton> automata_[2];
  mutable std::optional<lalr_relations> relations_;
  mutable std::optional<node_sets> lookaheads_[4];
  mutable std::optional<lr_actions> actions_[4];
  mutable std::optional<lr_tables> lr_tables_[4];
  mutable std::optional<precedence_matrix> matrices_[3];
  mutable std::optional<precedence_tables> precedence_tables_[3];
  mutable std::optional<lexicon> spelled_tokens_;
  mutable std::optional<token_contexts> contexts_;
  mutable std::optional<token_dfa> token_subsets_;
  mutable std::optional<token_tables> lexer_tables_;
  mutable std::optional<rule_labels> labels_;
  mutable std::optional<tree_names> names_;
};

}  // namespace razbor::detail
