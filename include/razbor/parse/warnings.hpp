// All the warnings about a grammar on one engine.
#pragma once

#include <razbor/dsl/value_warnings.hpp>
#include <razbor/grammar/dead_part_warnings.hpp>
#include <razbor/lexer/token_warnings.hpp>
#include <razbor/parse/stages.hpp>

namespace razbor {

namespace detail {

template <strategy Method>
struct top_down_dead_part_search {
  static constexpr void find(warning_writer& out, const model& grammar,
                             const analysed_rules& planned) {
    warn_of_dead_parts(out, grammar, planned,
                       [&planned](node_index n) { return is_ordered(planned, Method, n); });
  }
};

// Greed settles for the shift, which is as final as a prediction.
struct bottom_up_dead_part_search {
  static constexpr void find(warning_writer& out, const model& grammar,
                             const analysed_rules& planned) {
    warn_of_dead_parts(out, grammar, planned, [](node_index) { return false; });
  }
};

// Each of these two needs a grammar whose form its family takes.
template <strategy Method>
using top_down_dead_parts_stage = either<
    std::conditional_t<Method == strategy::packrat, constant_stage<true>, has_greed_or_order>,
    warning_stage<top_down_dead_part_search<Method>, top_down_rules_stage>, no_warnings>;
using bottom_up_dead_parts_stage =
    either<has_greed_or_order, warning_stage<bottom_up_dead_part_search, bottom_up_rules_stage>,
           no_warnings>;

using descent_dead_parts_stage = top_down_dead_parts_stage<strategy::backtracking>;

// With no engine named: on the family that `automatic` turns to, which needs no LR tables to tell.
using usual_dead_parts_stage = either<
    has_greed_or_order,
    either<is_free_of_conflicts<strategy::backtracking>, descent_dead_parts_stage,
           either<is_sound<bottom_up_form_stage>, bottom_up_dead_parts_stage,
                  either<is_sound<top_down_form_stage>, descent_dead_parts_stage, no_warnings>>>,
    no_warnings>;

// By the engine's `fault_stage`, which an engine that wraps another shares with it.
template <class Faults>
struct dead_parts_for {
  using type = bottom_up_dead_parts_stage;
};
template <strategy Method>
struct dead_parts_for<top_down_fault_stage<Method>> {
  using type = top_down_dead_parts_stage<Method>;
};

template <const auto& Grammar, class DeadParts, class State>
using grammar_warnings =
    compiled_warnings<Grammar, pattern_warnings_stage, conversion_warnings_stage, DeadParts,
                      value_warnings_stage<Grammar, State>>;

// For a grammar that `Engine` takes. `State` is void if it is not known.
template <const auto& Grammar, class Engine, class State = void>
using engine_warnings =
    grammar_warnings<Grammar, typename dead_parts_for<typename Engine::fault_stage>::type,
                     std::conditional_t<std::is_void_v<State>, unknown_state, State>>;

template <const auto& Grammar>
constexpr size_t count_warnings() {
  if constexpr (model_of<Grammar>.fault.size != 0)
    return 0;
  else if constexpr (!grammar_type<decltype(Grammar)>)
    return lexer_warnings<Grammar>::count;
  else if constexpr (first_type_fault<Grammar, unknown_state> != unlimited)
    return 0;
  else
    return grammar_warnings<Grammar, usual_dead_parts_stage, unknown_state>::count;
}

}  // namespace detail

/// The number of warnings about a grammar, lexer, pattern or filter that `allow` has not silenced.
/// It prints none of them.
template <const auto& Grammar>
  requires detail::lexer_type<decltype(Grammar)>
inline constexpr std::size_t warning_count = detail::count_warnings<Grammar>();

}  // namespace razbor
