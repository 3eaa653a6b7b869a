// From productions to the tables of a precedence engine.
#pragma once

#include <razbor/bottom_up/precedence/precedence_tables.hpp>
#include <razbor/bottom_up/stages.hpp>

namespace razbor::detail {

struct precedence_construct_check : light_stage<verdict, model_stage> {
  static constexpr verdict compute(const model& grammar) {
    if (grammar.lexical.expected.has_some())
      return {
          to_chars("razbor::expect settles the conflicts of an LR engine, which a precedence "
                   "engine does not have")};
    if (grammar.lexical.is_directed)
      return {
          to_chars("a precedence engine does not know which tokens can come next, so it cannot run "
                   "razbor::directed")};
    if (grammar.lexical.reads_end)
      return {to_chars(
          "a precedence engine cannot run razbor::at_end, as the end bounds all its handles")};
    return {};
  }
};

struct matrix_size_check : stage<verdict, productions_stage> {
  static constexpr verdict compute(const bnf& grammar, arena& memory) {
    if (grammar.symbol_count() <= precedence_symbol_limit) return {};
    return {compose(memory, "this grammar has ", grammar.symbol_count(),
                    " symbols, and a precedence matrix takes at most ", precedence_symbol_limit)};
  }
};

// The next two need that check to pass.
template <precedence_method Method>
struct precedence_matrix_stage : stage<precedence_matrix, productions_stage> {
  static constexpr precedence_matrix compute(const bnf& grammar, arena& memory) {
    return make_precedence_matrix(grammar, Method, memory);
  }
};

template <precedence_method Method>
struct precedence_tables_stage : stage<precedence_tables, bottom_up_rules_stage, productions_stage,
                                       precedence_matrix_stage<Method>> {
  static constexpr precedence_tables compute(const analysed_rules& rules, const bnf& grammar,
                                             const precedence_matrix& matrix, arena& memory) {
    return make_precedence_tables(rules, grammar, matrix, Method, memory);
  }
};

// The LR tables from which a precedence engine takes its errors and trees.
struct checking_method_stage : either<takes_lr<lr_method::lalr1>, constant_stage<lr_method::lalr1>,
                                      constant_stage<lr_method::lr1>> {};

template <precedence_method Method>
struct precedence_fault_stage
    : first_fault<bottom_up_form_stage, precedence_construct_check, matrix_size_check,
                  precedence_tables_stage<Method>,
                  either<takes_lr<lr_method::lalr1>, no_fault, lr_fault_stage<lr_method::lr1>>> {};

}  // namespace razbor::detail
