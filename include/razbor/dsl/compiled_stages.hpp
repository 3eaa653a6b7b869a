// The order in which a grammar is analysed at compile time. A stage runs only if something asks
// for it, and only on a grammar whose earlier stages found no fault.
#pragma once

#include <razbor/dsl/freeze.hpp>
#include <razbor/dsl/lowering.hpp>
#include <razbor/dsl/token_list.hpp>
#include <razbor/grammar/plan.hpp>
#include <razbor/grammar/well_formed.hpp>
#include <razbor/lexer/analysis/scan_plan.hpp>
#include <razbor/lexer/analysis/token_tables.hpp>
#include <razbor/top_down/analysis/conflict_text.hpp>
#include <razbor/top_down/analysis/memoisation.hpp>

namespace razbor::detail {

template <const auto& Grammar>
struct model_stage {
  static constexpr model compute(arena& memory) { return lower_grammar(Grammar, memory); }
};

template <const auto& Grammar>
inline constexpr const model& model_of = frozen<model_stage<Grammar>>;

template <const auto& Grammar, left_recursion Treatment>
struct plan_stage {
  static constexpr plan compute(arena& memory) {
    return make_plan(model_of<Grammar>.syntax, Treatment, memory);
  }
};

// The sets of the rules that the stage `Rules` gives.
template <const auto& Grammar, class Rules, peeking Peeks = peeking::ignored>
struct rule_analysis {
  struct graph_stage {
    static constexpr call_graph compute(arena& memory) {
      return make_call_graph(frozen<Rules>.syntax, memory);
    }
  };
  struct first_stage {
    static constexpr first_sets compute(arena& memory) {
      return make_first_sets(frozen<Rules>.syntax, frozen<graph_stage>, memory, Peeks);
    }
  };
  struct follow_stage {
    static constexpr node_sets compute(arena& memory) {
      return make_follow_sets(frozen<Rules>.syntax, frozen<graph_stage>, frozen<first_stage>,
                              memory, Peeks);
    }
  };
  static constexpr analysed_rules rules{model_of<Grammar>.lexical, frozen<Rules>.syntax,
                                        frozen<graph_stage>, frozen<first_stage>,
                                        frozen<follow_stage>};
};

template <const auto& Grammar>
inline constexpr const analysed_rules& rules_as_written =
    rule_analysis<Grammar, model_stage<Grammar>>::rules;

template <const auto& Grammar>
using top_down_plan = plan_stage<Grammar, left_recursion::as_loop>;

template <const auto& Grammar>
inline constexpr const analysed_rules& top_down_rules =
    rule_analysis<Grammar, top_down_plan<Grammar>>::rules;

template <const auto& Grammar>
struct top_down_form_stage {
  static constexpr verdict compute(arena& memory) {
    return {find_top_down_fault(top_down_rules<Grammar>, memory)};
  }
};

template <const auto& Grammar, strategy Method>
inline constexpr conflict top_down_conflict = find_conflict(top_down_rules<Grammar>, Method);

template <const auto& Grammar, strategy Method>
struct conflict_text_stage {
  static constexpr verdict compute(arena& memory) {
    return {explain(top_down_rules<Grammar>, top_down_conflict<Grammar, Method>, memory)};
  }
};

template <const auto& Grammar, strategy Method>
struct decision_stage {
  static constexpr decisions compute(arena& memory) {
    return make_decisions(top_down_rules<Grammar>, Method, memory);
  }
};

template <const auto& Grammar>
struct lexer_stages {
  static constexpr const lexicon& lexical = model_of<Grammar>.lexical;
  static constexpr token_starts starts = requires {
    requires std::remove_cvref_t<decltype(Grammar)>::can_reject;
  } ? token_starts::also_separate : token_starts::shared;

  struct contexts {
    static constexpr token_contexts compute([[maybe_unused]] arena& memory) {
      if constexpr (lexical.has_contextual_tokens && model_of<Grammar>.syntax.rules.size != 0) {
        const analysed_rules& g =
            rule_analysis<Grammar, model_stage<Grammar>, peeking::counted>::rules;
        return make_token_contexts(lexical, g.syntax, g.first, g.follow, memory);
      }
      return {{}, {}, 1};
    }
  };
  struct subsets {
    static constexpr token_dfa compute(arena& memory) {
      return make_token_dfa(lexical, frozen<contexts>, starts, memory);
    }
  };
  struct minimal {
    static constexpr dfa compute(arena& memory) {
      return minimize(frozen<subsets>.automaton, memory);
    }
  };
  struct wide_classes {
    static constexpr wide_class_tree compute(arena& memory) {
      return make_wide_class_tree(lexical, frozen<subsets>, memory);
    }
  };
  struct tables {
    static constexpr token_tables compute(arena& memory) {
      return make_token_tables(lexical, frozen<contexts>, frozen<subsets>, frozen<minimal>,
                               frozen<wide_classes>, memory);
    }
  };
  struct code {
    static constexpr scan_plan compute(arena& memory) {
      return make_scan_plan(lexical, frozen<tables>, frozen<subsets>, memory);
    }
  };
};

template <const auto& Grammar>
inline constexpr const token_tables& token_tables_of =
    frozen<typename lexer_stages<Grammar>::tables>;

template <const auto& Grammar>
inline constexpr const scan_plan& scan_plan_of = frozen<typename lexer_stages<Grammar>::code>;

}  // namespace razbor::detail
