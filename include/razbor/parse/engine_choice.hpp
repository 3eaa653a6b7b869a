// Which engine `automatic` stands for, and what it adds to that engine's refusal.
#pragma once

#include <razbor/parse/engine_kind.hpp>
#include <razbor/parse/stages.hpp>

namespace razbor {

namespace detail {

template <engine_kind Engine>
using picks = constant_stage<Engine>;

// These name a slip in one place, of which an LR conflict would show only a consequence.
struct has_local_mistake : light_stage<bool, conflict_stage<strategy::backtracking>> {
  static constexpr bool compute(const conflict& found) {
    return found.kind != conflict_kind::first_first && found.kind != conflict_kind::first_follow;
  }
};

template <class Refuser>
using descent_or = either<all_hold<is_sound<top_down_form_stage>, has_local_mistake>,
                          picks<engine_kind::descent>, Refuser>;

// A conflict of LR(1) is a real one, where that of LALR(1) may come only of merging states.
using refusing_lr_stage = either<
    declares_expectation, picks<engine_kind::lalr1>,
    either<has_lr_actions<lr_method::lr1>, picks<engine_kind::lr1>, picks<engine_kind::lalr1>>>;

struct canonical_choice_stage
    : either<
          is_worth_trying_lr1,
          either<takes_lr<lr_method::lr1>, picks<engine_kind::lr1>, descent_or<refusing_lr_stage>>,
          descent_or<picks<engine_kind::lalr1>>> {};

struct lr_choice_stage
    : either<is_sound<bottom_up_construct_check>,
             either<takes_lr<lr_method::lalr1>, picks<engine_kind::lalr1>, canonical_choice_stage>,
             picks<engine_kind::descent>> {};

// Whether `descent` takes a steered grammar depends on its lexer.
using can_ask_engines =
    all_hold<is_sound<model_stage>,
             either<is_steered, is_sound<lexer_fault_stage>, constant_stage<true>>>;

// The first engine that takes the grammar, or else the one whose refusal is nearest the obstacle.
struct engine_choice_stage : either<can_ask_engines,
                                    either<takes_top_down<strategy::backtracking>,
                                           picks<engine_kind::descent>, lr_choice_stage>,
                                    picks<engine_kind::descent>> {};

struct lr_obstacle_note : stage<verdict, model_stage> {
  static constexpr verdict compute(const model& grammar, arena& memory) {
    return {
        compose(memory, ". No LR engine can take over, as ", top_down_construct(grammar.syntax))};
  }
};

struct descent_obstacle_note : stage<verdict, top_down_fault_stage<strategy::backtracking>> {
  static constexpr verdict compute(const verdict& top_down, arena& memory) {
    const std::string_view whole = to_string_view(top_down.fault);
    return {compose(memory, ". razbor::descent has no such limit, but stops at this: ",
                    printable{to_chars(whole.substr(0, whole.find(": "))), 120})};
  }
};

// Why the other family is no way out, where the refusal does not make that plain.
struct other_family_note
    : either<
          is_sound<bottom_up_construct_check>,
          either<all_hold<is_sound<declared_precedence_check>, is_sound<bottom_up_form_stage>>,
                 either<is_sound<lr_size_stage<lr_method::lalr1>>, no_fault, descent_obstacle_note>,
                 no_fault>,
          lr_obstacle_note> {};

template <engine_kind Engine>
using engine_of_kind =
    std::conditional_t<Engine == engine_kind::descent, descent,
                       std::conditional_t<Engine == engine_kind::lalr1, lalr1, lr1>>;

// It stands for another engine, `for_grammar<Grammar>`, and runs nothing itself.
template <class Engine>
concept choosing_engine = requires { typename Engine::razbor_chooses; };

template <const auto& Grammar, class Engine>
struct resolve_engine {
  using type = Engine;
};
template <const auto& Grammar, choosing_engine Engine>
struct resolve_engine<Grammar, Engine> {
  using type = typename Engine::template for_grammar<Grammar>;
};
template <const auto& Grammar, class Engine>
using running_engine = typename resolve_engine<Grammar, Engine>::type;

}  // namespace detail

/// The first of `descent`, `lalr1` and `lr1` that takes `Grammar`. If none does, the one whose
/// message the compiler would show.
template <const auto& Grammar>
  requires detail::grammar_type<decltype(Grammar)>
using engine_for = detail::engine_of_kind<detail::stage_of<Grammar, detail::engine_choice_stage>>;

/// Runs each grammar on its `engine_for`.
struct automatic {
  using razbor_engine = void;
  using razbor_chooses = void;

  template <const auto& Grammar>
  using for_grammar = engine_for<Grammar>;
};

}  // namespace razbor
