// The stages of a grammar that is known at run time, with engines and methods as values.
#pragma once

#include <razbor/grammar/model_copy.hpp>
#include <razbor/grammar/size_limits.hpp>
#include <razbor/parse/engine_kind.hpp>
#include <razbor/parse/stages.hpp>
#include <razbor/text/ebnf/equations.hpp>
#include <razbor/text/spelled_tokens.hpp>
#include <razbor/text/stage_cache.hpp>
#include <razbor/tree/tree_builder.hpp>
#include <string_view>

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

// No stage may be asked of a model that has a fault. Each function has the needs of its stage.
class grammar_analyses : public stage_cache<grammar_analyses> {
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
    for (node_index n = 1; model_.fault.size == 0 && n != model_.syntax.nodes.size; ++n)
      if (model_.syntax.nodes[n].step == value_step::count)
        model_.fault =
            compose(memory_, "rule ", printable{model_.syntax.rules[model_.syntax.rule_of(n)].name},
                    " uses razbor::counted or razbor::sized, whose count only its C++ types and "
                    "actions can work out");
    if (const node_index n = first_tallied(model_.syntax); n != 0 && model_.fault.size == 0)
      model_.fault = compose(
          memory_, "rule ", printable{model_.syntax.rules[model_.syntax.rule_of(n)].name}, " uses ",
          tallied_name(model_.syntax, n), ", which only a compiled parser checks");
  }

  const model& written() const { return model_; }
  // In the order of their productions.
  view<equation_step> equations() const { return equations_; }

  const analysed_rules& rules_as_written() const { return get<written_rules_stage>(); }
  const tree_names& names() const { return get<tree_names_stage>(); }

  const lexicon& spelled_tokens() const { return get<lexicon_stage>(); }
  chars lexer_fault() const { return get<lexer_fault_stage>().fault; }
  const token_tables& lexer_tables() const { return get<token_tables_stage>(); }

  const analysed_rules& top_down_rules() const { return get<top_down_rules_stage>(); }
  chars top_down_form_fault() const { return get<top_down_form_stage>().fault; }
  const decisions& decisions_of(strategy method) const {
    return by_strategy<decisions_stage>(method);
  }
  const compiled_program& program_of(strategy method) const {
    return by_strategy<tree_program_stage>(method);
  }

  const analysed_rules& bottom_up_rules() const { return get<bottom_up_rules_stage>(); }
  chars bottom_up_form_fault() const { return get<bottom_up_form_stage>().fault; }
  const bnf& productions() const { return get<productions_stage>(); }
  const lr_automaton& automaton(lr_method method) const {
    return by_method<automaton_stage>(method);
  }
  chars lr_size_fault(lr_method method) const { return by_method<lr_size_stage>(method).fault; }
  const node_sets& lookaheads(lr_method method) const {
    return by_method<lookaheads_stage>(method);
  }
  const lr_actions& actions(lr_method method) const { return by_method<lr_actions_stage>(method); }
  const lr_tables& tables(lr_method method) const { return by_method<lr_tables_stage>(method); }
  const precedence_matrix& matrix(precedence_method method) const {
    return by_relations<precedence_matrix_stage>(method);
  }
  const precedence_tables& tables(precedence_method method) const {
    return by_relations<precedence_tables_stage>(method);
  }

  // What the rules lack for this engine, whatever their tokens; empty if nothing.
  chars engine_fault(engine_kind engine) const {
    return is_top_down(engine) ? by_strategy<top_down_fault_stage>(strategy_of(engine)).fault
           : is_lr(engine)
               ? by_method<lr_fault_stage>(lr_method_of(engine)).fault
               : by_relations<precedence_fault_stage>(precedence_method_of(engine)).fault;
  }

  // What the compiler adds to its report of a conflict.
  std::string_view other_engine(engine_kind refuser) const {
    return refuser == engine_kind::simple_precedence ? get<other_engine_stage<simple_precedence>>()
                                                     : get<general_hint>();
  }

  // The LR tables from which a bottom-up engine gets its trees and errors.
  const lr_tables& checking_tables(engine_kind engine) const {
    return tables(checking_method(engine));
  }
  lr_method checking_method(engine_kind engine) const {
    return is_lr(engine) ? lr_method_of(engine) : get<checking_method_stage>();
  }

 private:
  friend stage_cache;

  model supply(model_stage) const { return model_; }
  lexicon supply(lexicon_stage) const { return spell_tokens(model_.lexical, memory_); }
  static token_starts supply(token_starts_stage) { return token_starts::shared; }
  identity_list supply(identities_stage) const {
    if (identities_.size != 0) return {identities_};
    buffer<step_identity> unknown(get<bottom_up_plan>().syntax.nodes.size);
    return {memory_.keep(unknown)};
  }

  template <strategy Method>
  using tree_program_stage = program_stage<Method, true>;

  template <template <strategy> class Stage>
  const typename Stage<strategy::packrat>::result& by_strategy(strategy method) const {
    return method == strategy::backtracking ? get<Stage<strategy::backtracking>>()
           : method == strategy::predictive ? get<Stage<strategy::predictive>>()
                                            : get<Stage<strategy::packrat>>();
  }
  template <template <lr_method> class Stage>
  const typename Stage<lr_method::lr1>::result& by_method(lr_method method) const {
    return method == lr_method::lr0     ? get<Stage<lr_method::lr0>>()
           : method == lr_method::slr1  ? get<Stage<lr_method::slr1>>()
           : method == lr_method::lalr1 ? get<Stage<lr_method::lalr1>>()
                                        : get<Stage<lr_method::lr1>>();
  }
  template <template <precedence_method> class Stage>
  const typename Stage<precedence_method::weak>::result& by_relations(
      precedence_method method) const {
    return method == precedence_method::simple ? get<Stage<precedence_method::simple>>()
           : method == precedence_method::weak ? get<Stage<precedence_method::weak>>()
                                               : get<Stage<precedence_method::operators>>();
  }

  model model_;
  view<step_identity> identities_;
  view<equation_step> equations_;
};

}  // namespace razbor::detail
