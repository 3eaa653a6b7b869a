// From the tokens of a grammar to the tables and the code of its lexer.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/lexer/analysis/directed_losers.hpp>
#include <razbor/lexer/analysis/scan_plan.hpp>
#include <razbor/lexer/analysis/token_tables.hpp>

namespace razbor::detail {

// The tokens as they are looked for in text.
struct lexicon_stage : supplied_stage<lexicon> {};
struct token_starts_stage : supplied_stage<token_starts> {};

struct uses_contexts : light_stage<bool, model_stage> {
  static constexpr bool compute(const model& grammar) {
    return grammar.lexical.has_contextual_tokens && !grammar.lexical.is_directed &&
           grammar.syntax.rules.size != 0;
  }
};

struct followers_stage
    : stage<token_contexts, lexicon_stage, analysed_stage<model_stage, peeking::counted>> {
  static constexpr token_contexts compute(const lexicon& lexical, const analysed_rules& rules,
                                          arena& memory) {
    return make_token_contexts(lexical, rules.syntax, rules.first, rules.follow, memory);
  }
};

struct one_context_stage : light_stage<token_contexts> {
  static constexpr token_contexts compute() { return {{}, {}, 1}; }
};

struct contexts_stage : either<uses_contexts, followers_stage, one_context_stage> {};

struct has_only_flex_patterns : light_stage<bool, lexicon_stage> {
  static constexpr bool compute(const lexicon& lexical) {
    for (const token_definition& token : lexical.tokens)
      if (token.dialect != pattern_dialect::flex) return false;
    for (const named_pattern& definition : lexical.definitions)
      if (definition.dialect != pattern_dialect::flex) return false;
    return true;
  }
};

struct nothing_prepared_stage : light_stage<prepared_patterns> {
  static constexpr prepared_patterns compute() { return {}; }
};
struct prepared_patterns_stage;  // in dialect_stages.hpp
struct dialects_stage
    : either<has_only_flex_patterns, nothing_prepared_stage, prepared_patterns_stage> {};

// The stages after this need it to have no fault.
struct token_dfa_stage
    : stage<token_dfa, lexicon_stage, contexts_stage, token_starts_stage, dialects_stage> {
  static constexpr token_dfa compute(const lexicon& lexical, const token_contexts& contexts,
                                     token_starts starts, const prepared_patterns& prepared,
                                     arena& memory) {
    return make_token_dfa(lexical, contexts, starts, memory, prepared);
  }
};

// All that a running lexer reads of that DFA.
struct class_bytes_stage : light_stage<view<byte_set>, token_dfa_stage> {
  static constexpr view<byte_set> compute(const token_dfa& subsets) { return subsets.class_bytes; }
};

struct minimal_dfa_stage : stage<dfa, token_dfa_stage> {
  static constexpr dfa compute(const token_dfa& subsets, arena& memory) {
    return minimize(subsets.automaton, memory);
  }
};

struct wide_classes_stage : stage<wide_class_tree, lexicon_stage, token_dfa_stage> {
  static constexpr wide_class_tree compute(const lexicon& lexical, const token_dfa& subsets,
                                           arena& memory) {
    return make_wide_class_tree(lexical, subsets, memory);
  }
};

struct token_tables_stage : stage<token_tables, lexicon_stage, contexts_stage, token_dfa_stage,
                                  minimal_dfa_stage, wide_classes_stage> {
  static constexpr token_tables compute(const lexicon& lexical, const token_contexts& contexts,
                                        const token_dfa& subsets, const dfa& minimal,
                                        const wide_class_tree& wide, arena& memory) {
    return make_token_tables(lexical, contexts, subsets, minimal, wide, memory);
  }
};

struct scan_plan_stage : stage<scan_plan, lexicon_stage, token_tables_stage, token_dfa_stage> {
  static constexpr scan_plan compute(const lexicon& lexical, const token_tables& tables,
                                     const token_dfa& subsets, arena& memory) {
    return make_scan_plan(lexical, tables, subsets, memory);
  }
};

struct steering_stage : stage<steering_tables, lexicon_stage, token_tables_stage, token_dfa_stage> {
  static constexpr steering_tables compute(const lexicon& lexical, const token_tables& tables,
                                           const token_dfa& subsets, arena& memory) {
    return make_steering_tables(lexical, tables, subsets.class_bytes, memory);
  }
};

struct directed_rivals_stage : stage<token_rivals, steering_stage> {
  static constexpr token_rivals compute(const steering_tables& steering, arena& memory) {
    return find_token_rivals(steering, memory);
  }
};
struct no_rivals_stage : light_stage<token_rivals> {
  static constexpr token_rivals compute() { return {}; }
};
// A grammar that reads the user's own tokens may have no lexer.
struct rivals_stage : either<all_hold<is_directed, is_sound<token_dfa_stage>>,
                             directed_rivals_stage, no_rivals_stage> {};

struct directed_loser_check
    : stage<verdict, lexicon_stage, written_rules_stage, places_stage<model_stage>,
            token_tables_stage, steering_stage, token_dfa_stage> {
  static constexpr verdict compute(const lexicon& lexical, const analysed_rules& rules,
                                   const places& known, const token_tables& tables,
                                   const steering_tables& steering, const token_dfa& subsets,
                                   arena& memory) {
    return {
        find_directed_loser(lexical, rules, known, tables, steering, subsets.class_bytes, memory)};
  }
};

using lexer_fault_stage =
    first_fault<model_stage, token_dfa_stage, either<is_directed, directed_loser_check, no_fault>>;

// The same stages in the compiler.

template <const auto& Grammar>
struct compiled_stage<Grammar, lexicon_stage, supplied_stage<lexicon>> {
  static constexpr const lexicon& value = model_of<Grammar>.lexical;
};

template <const auto& Grammar>
struct compiled_stage<Grammar, token_starts_stage, supplied_stage<token_starts>> {
  static constexpr token_starts value = requires {
    requires std::remove_cvref_t<decltype(Grammar)>::can_reject;
  } ? token_starts::also_separate : token_starts::shared;
};

template <const auto& Grammar>
inline constexpr const token_tables& token_tables_of = stage_of<Grammar, token_tables_stage>;

template <const auto& Grammar>
inline constexpr const scan_plan& scan_plan_of = stage_of<Grammar, scan_plan_stage>;

}  // namespace razbor::detail
