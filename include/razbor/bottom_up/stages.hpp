// From the model to LR tables, or to the reason why there are none.
#pragma once

#include <razbor/bottom_up/action_identities.hpp>
#include <razbor/bottom_up/analysis/endless_reductions.hpp>
#include <razbor/bottom_up/analysis/lr_conflict_text.hpp>
#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/grammar/well_formed.hpp>

namespace razbor::detail {

// In the compiler these keep every stage within its default limits. At run time they bound time
// and memory, far above what real languages need.
inline constexpr stage_limit automaton_slice_work{36000, 8'000'000};
inline constexpr stage_limit automaton_slice_limit{32, 1};
inline constexpr stage_limit lr_transition_limit{65000, unlimited};
inline constexpr stage_limit relation_slice_work{120000, 100'000'000};
inline constexpr stage_limit relation_slice_limit{48, 1};
inline constexpr stage_limit lookahead_slice_work{50000, unlimited};
inline constexpr stage_limit action_slice_work{100000, unlimited};
inline constexpr stage_limit table_slice_work{80000, unlimited};
inline constexpr stage_limit lr_cell_limit{200000, unlimited};
inline constexpr stage_limit lr_conflict_limit{1, unlimited};
inline constexpr size_t example_work = 80000;

using bottom_up_plan = plan_stage<left_recursion::keep>;
using bottom_up_rules_stage = analysed_stage<bottom_up_plan>;

// By node of the plan.
struct identities_stage : supplied_stage<identity_list> {};

struct bottom_up_construct_check : stage<verdict, model_stage> {
  static constexpr verdict compute(const model& grammar, arena& memory) {
    return {find_top_down_construct(grammar.syntax, memory)};
  }
};

struct bottom_up_form_check : stage<verdict, bottom_up_rules_stage> {
  static constexpr verdict compute(const analysed_rules& rules, arena& memory) {
    const chars useless = find_useless_rule(rules, memory);
    return {useless.size != 0 ? useless : find_endless_loop(rules, memory)};
  }
};

// What stops every bottom-up engine. `productions_stage` needs only the first check to pass; all
// after it need both.
using bottom_up_form_stage = first_fault<bottom_up_construct_check, bottom_up_form_check>;

struct productions_stage : stage<bnf, bottom_up_rules_stage, identities_stage> {
  static constexpr bnf compute(const analysed_rules& rules, const identity_list& identities,
                               arena& memory) {
    return make_bnf(rules, identities.of_node, memory);
  }
};

template <bool Canonical>
struct automaton_slices : sliced_stage<lr_automaton, productions_stage> {
  static constexpr lr_automaton compute(const bnf& grammar, const lr_automaton& so_far,
                                        arena& memory) {
    return make_lr_automaton(grammar, Canonical ? lr_method::lr1 : lr_method::lr0, memory, so_far,
                             automaton_slice_work.get());
  }
  static constexpr bool is_last(const bnf&, const lr_automaton& made, size_t count) {
    return made.complete() || count == automaton_slice_limit.get() ||
           made.transition_count() > lr_transition_limit.get();
  }
};

template <bool Canonical>
struct last_automaton_slice : light_stage<lr_automaton, automaton_slices<Canonical>> {
  static constexpr lr_automaton compute(view<lr_automaton> slices) {
    return slices[slices.size - 1];
  }
};

template <bool Canonical>
struct joined_automaton : stage<lr_automaton, automaton_slices<Canonical>> {
  static constexpr lr_automaton compute(view<lr_automaton> slices, arena& memory) {
    return join_automaton(slices, memory);
  }
};

template <bool Canonical>
struct whole_automaton : either<has_one_slice<automaton_slices<Canonical>>,
                                last_automaton_slice<Canonical>, joined_automaton<Canonical>> {};

// Incomplete if it is too large.
template <lr_method Method>
using automaton_stage = whole_automaton<Method == lr_method::lr1>;

// All that a running parser reads of its automaton. The transitions are in its tables.
template <lr_method Method>
struct kernels_stage : light_stage<lr_automaton, automaton_stage<Method>> {
  static constexpr lr_automaton compute(const lr_automaton& whole) {
    return {whole.states, whole.kernels, {}, {}, {}, {}, 0};
  }
};

struct relation_slices
    : sliced_stage<lalr_relations, productions_stage, automaton_stage<lr_method::lalr1>> {
  static constexpr lalr_relations compute(const bnf& grammar, const lr_automaton& automaton,
                                          const lalr_relations& previous, arena& memory) {
    return make_lalr_relations(grammar, automaton, memory, previous.next_state,
                               relation_slice_work.get());
  }
  static constexpr bool is_last(const bnf&, const lr_automaton& automaton,
                                const lalr_relations& made, size_t count) {
    return made.next_state == automaton.states.size || count == relation_slice_limit.get();
  }
};

struct symbol_count_check : stage<verdict, productions_stage> {
  static constexpr verdict compute(const bnf& grammar, arena& memory) {
    if (grammar.symbol_count() < column_limit && grammar.productions.size < lr_count_limit)
      return {};
    return {compose(memory, "this grammar has ", grammar.symbol_count(), " symbols and ",
                    grammar.productions.size, " productions, and LR tables take at most ",
                    column_limit - 1, " and ", lr_count_limit - 1, "; split the grammar")};
  }
};

constexpr verdict refuse_automaton(const lr_automaton& automaton, lr_method method, arena& memory) {
  message out;
  out << "the LR automaton of this grammar passes the limit of ";
  if (std::is_constant_evaluated())
    out << lr_transition_limit.get() << " transitions, or of the steps that the compiler may take";
  else
    out << lr_count_limit - 1 << " states, " << automaton_slice_work.get() << " items or "
        << relation_slice_work.get() << " steps for its lookaheads";
  out << ", at " << automaton.states.size << " states; ";
  if (method == lr_method::lr1) out << "razbor::lalr1 needs far fewer";
  if (std::is_constant_evaluated())
    out << (method == lr_method::lr1 ? ", or " : "") << precompute_cure;
  else if (method != lr_method::lr1)
    out << "split the grammar";
  return {memory.keep(out.text)};
}

template <lr_method Method>
struct automaton_size_check : stage<verdict, last_automaton_slice<Method == lr_method::lr1>> {
  static constexpr verdict compute(const lr_automaton& automaton, arena& memory) {
    if (automaton.complete() && automaton.states.size < lr_count_limit &&
        automaton.transition_count() <= lr_transition_limit.get())
      return {};
    return refuse_automaton(automaton, Method, memory);
  }
};

struct relation_size_check : stage<verdict, automaton_stage<lr_method::lalr1>, relation_slices> {
  static constexpr verdict compute(const lr_automaton& automaton, view<lalr_relations> slices,
                                   arena& memory) {
    if (slices[slices.size - 1].next_state == automaton.states.size) return {};
    return refuse_automaton(automaton, lr_method::lalr1, memory);
  }
};

// The limit that the tables would pass. The stages after this need it to be empty.
template <lr_method Method>
using lr_size_stage =
    first_fault<symbol_count_check, automaton_size_check<Method>,
                std::conditional_t<Method == lr_method::lalr1, relation_size_check, no_fault>>;

struct lookahead_slices : sliced_stage<lookahead_progress, productions_stage,
                                       automaton_stage<lr_method::lalr1>, relation_slices> {
  static constexpr lookahead_progress compute(const bnf& grammar, const lr_automaton& automaton,
                                              view<lalr_relations> parts,
                                              const lookahead_progress& so_far, arena& memory) {
    return lookahead_spreader(grammar, automaton, parts, so_far)
        .extend(lookahead_slice_work.get(), memory);
  }
  static constexpr bool is_last(const bnf&, const lr_automaton&, view<lalr_relations>,
                                const lookahead_progress& made, size_t) {
    return made.is_done();
  }
};

template <lr_method Method>
struct lookaheads_stage : stage<node_sets, productions_stage, automaton_stage<Method>> {
  static constexpr node_sets compute(const bnf& grammar, const lr_automaton& automaton,
                                     arena& memory) {
    return make_lookaheads(grammar, automaton, Method, memory);
  }
};

template <>
struct lookaheads_stage<lr_method::lalr1> : light_stage<node_sets, lookahead_slices> {
  static constexpr node_sets compute(view<lookahead_progress> slices) {
    return slices[slices.size - 1].lookaheads;
  }
};

template <lr_method Method, bool FindsAllConflicts>
struct action_slices : sliced_stage<lr_action_slice, bottom_up_rules_stage, productions_stage,
                                    automaton_stage<Method>, lookaheads_stage<Method>> {
  static constexpr lr_action_slice compute(const analysed_rules& rules, const bnf& grammar,
                                           const lr_automaton& automaton,
                                           const node_sets& lookaheads,
                                           const lr_action_slice& previous, arena& memory) {
    return lr_action_builder(rules, grammar, automaton, lookaheads,
                             FindsAllConflicts ? unlimited : lr_conflict_limit.get())
        .build(previous, action_slice_work.get(), memory);
  }
  static constexpr bool is_last(const analysed_rules&, const bnf&, const lr_automaton&,
                                const node_sets&, const lr_action_slice& made, size_t) {
    return made.is_last;
  }
};

template <lr_method Method, class Slices>
struct joined_actions : stage<lr_actions, productions_stage, automaton_stage<Method>, Slices> {
  static constexpr lr_actions compute(const bnf& grammar, const lr_automaton& automaton,
                                      view<lr_action_slice> slices, arena& memory) {
    return join_lr_actions(grammar, automaton, slices, memory);
  }
};

template <class Result, class Slices>
struct only_part : light_stage<Result, Slices> {
  static constexpr Result compute(const typename Slices::result& slices) { return slices[0].part; }
};

template <lr_method Method, bool FindsAllConflicts,
          class Slices = action_slices<Method, FindsAllConflicts>>
struct whole_actions
    : either<has_one_slice<Slices>, only_part<lr_actions, Slices>, joined_actions<Method, Slices>> {
};

template <lr_method Method>
struct lr_actions_stage : whole_actions<Method, false> {};

template <lr_method Method>
struct lr_conflict_text_stage : stage<verdict, bottom_up_rules_stage, productions_stage,
                                      automaton_stage<Method>, lr_actions_stage<Method>> {
  static constexpr verdict compute(const analysed_rules& rules, const bnf& grammar,
                                   const lr_automaton& automaton, const lr_actions& actions,
                                   arena& memory) {
    const expected_conflicts& expected = rules.lexical.expected;
    message out;
    if (expected.is_declared)
      out << "razbor::expect gives " << expected.shift_reduce << " shift/reduce and "
          << expected.reduce_reduce << " reduce/reduce conflicts, but the "
          << (Method == lr_method::lr1     ? "LR(1)"
              : Method == lr_method::lalr1 ? "LALR(1)"
                                           : "SLR(1)")
          << " tables have " << actions.shift_reduce_count << " and " << actions.reduce_reduce_count
          << (actions.conflicts.size != 0 ? ". Among them: " : "; remove it");
    if (actions.conflicts.size != 0) {
      const lr_example_search search(rules, grammar, automaton, example_work);
      out << explain(rules, grammar, automaton, telling_conflict(actions, expected), search,
                     memory);
    }
    return {memory.keep(out.text)};
  }
};

template <lr_method Method>
struct has_expected_conflicts : light_stage<bool, model_stage, lr_actions_stage<Method>> {
  static constexpr bool compute(const model& grammar, const lr_actions& actions) {
    return grammar.lexical.expected.admits(actions.shift_reduce_count, actions.reduce_reduce_count);
  }
};

struct declares_expectation : light_stage<bool, model_stage> {
  static constexpr bool compute(const model& grammar) {
    return grammar.lexical.expected.is_declared;
  }
};

template <lr_method Method>
struct endless_reduction_check : stage<verdict, bottom_up_rules_stage, productions_stage,
                                       automaton_stage<Method>, lr_actions_stage<Method>> {
  static constexpr verdict compute(const analysed_rules& rules, const bnf& grammar,
                                   const lr_automaton& automaton, const lr_actions& actions,
                                   arena& memory) {
    return {find_endless_reduction(rules, grammar, automaton, actions, memory)};
  }
};

template <lr_method Method>
using settling_fault_stage =
    either<declares_expectation, endless_reduction_check<Method>, no_fault>;

// Canonical LR(1) has every shift/reduce conflict of LALR(1), and is far slower to build.
struct lr1_may_help : light_stage<bool, model_stage, lr_actions_stage<lr_method::lalr1>> {
  static constexpr bool compute(const model& grammar, const lr_actions& actions) {
    return actions.conflicts.size != 0 &&
           actions.shift_reduce_count <= grammar.lexical.expected.shift_reduce;
  }
};

template <lr_method Method, class Actions>
struct state_depths_stage
    : stage<state_depths, bottom_up_plan, productions_stage, automaton_stage<Method>, Actions> {
  static constexpr state_depths compute(const plan& planned, const bnf& grammar,
                                        const lr_automaton& automaton, const lr_actions& actions,
                                        arena& memory) {
    return find_state_depths(planned.syntax, grammar, automaton, actions, memory);
  }
};

template <lr_method Method, class Actions>
struct table_slices
    : sliced_stage<lr_table_slice, model_stage, productions_stage, automaton_stage<Method>, Actions,
                   state_depths_stage<Method, Actions>> {
  static constexpr lr_table_slice compute(const model& written, const bnf& grammar,
                                          const lr_automaton& automaton, const lr_actions& actions,
                                          const state_depths& depths,
                                          const lr_table_slice& previous, arena& memory) {
    return make_lr_table_slice(written.lexical, grammar, automaton, actions, depths,
                               previous.next_state, table_slice_work.get(), memory);
  }
  static constexpr bool is_last(const model&, const bnf&, const lr_automaton& automaton,
                                const lr_actions&, const state_depths&, const lr_table_slice& made,
                                size_t) {
    return made.next_state == automaton.states.size;
  }
};

template <class Slices>
struct joined_tables : stage<lr_tables, Slices> {
  static constexpr lr_tables compute(view<lr_table_slice> slices, arena& memory) {
    return join_lr_tables(slices, memory);
  }
};

template <lr_method Method, class Actions = lr_actions_stage<Method>,
          class Slices = table_slices<Method, Actions>>
struct packed_tables
    : either<has_one_slice<Slices>, only_part<lr_tables, Slices>, joined_tables<Slices>> {};

template <lr_method Method>
struct lr_tables_stage : packed_tables<Method> {};

// Whether its tables could pass their limit.
template <lr_method Method>
struct is_wide_and_long : light_stage<bool, productions_stage, automaton_stage<Method>> {
  static constexpr bool compute(const bnf& grammar, const lr_automaton& automaton) {
    return grammar.symbol_count() * automaton.states.size > lr_cell_limit.get();
  }
};

template <lr_method Method>
struct table_size_check
    : stage<verdict, automaton_stage<Method>, table_slices<Method, lr_actions_stage<Method>>> {
  static constexpr verdict compute(const lr_automaton& automaton, view<lr_table_slice> slices,
                                   arena& memory) {
    if (cell_count(slices) <= lr_cell_limit.get()) return {};
    return refuse_automaton(automaton, Method, memory);
  }
};

template <lr_method Method>
using table_size_stage = either<is_wide_and_long<Method>, table_size_check<Method>, no_fault>;

template <lr_method Method>
struct has_no_lr_conflict : light_stage<bool, lr_actions_stage<Method>> {
  static constexpr bool compute(const lr_actions& actions) { return actions.conflicts.size == 0; }
};

template <lr_method Method>
struct has_nothing_settled : light_stage<bool, lr_actions_stage<Method>> {
  static constexpr bool compute(const lr_actions& actions) {
    return actions.settled_count == 0 && actions.conflicts.size == 0;
  }
};

template <lr_method Method>
using has_lr_actions = all_hold<is_sound<bottom_up_form_stage>, is_sound<lr_size_stage<Method>>>;

template <lr_method Method>
using takes_lr = all_hold<has_lr_actions<Method>, has_expected_conflicts<Method>,
                          is_sound<settling_fault_stage<Method>>>;

// Whether the class of `Method` holds the grammar as written, with no conflict settled.
template <lr_method Method>
using is_in_lr_class =
    all_hold<is_sound<model_stage>, has_lr_actions<Method>, has_nothing_settled<Method>>;

template <lr_method Method>
struct lr_fault_stage
    : either<takes_lr<Method>, table_size_stage<Method>,
             first_fault<bottom_up_form_stage, lr_size_stage<Method>,
                         either<has_expected_conflicts<Method>, settling_fault_stage<Method>,
                                lr_conflict_text_stage<Method>>>> {};

// The same stages in the compiler.

template <const auto& Grammar>
struct compiled_stage<Grammar, identities_stage, supplied_stage<identity_list>> {
  static constexpr const identity_list& value = frozen<action_identities<Grammar, bottom_up_plan>>;
};

template <const auto& Grammar>
inline constexpr const analysed_rules& bottom_up_rules = stage_of<Grammar, bottom_up_rules_stage>;

template <const auto& Grammar>
inline constexpr const bnf& bnf_of = stage_of<Grammar, productions_stage>;

template <const auto& Grammar, lr_method Method>
inline constexpr const lr_automaton& automaton_of = stage_of<Grammar, kernels_stage<Method>>;

}  // namespace razbor::detail
