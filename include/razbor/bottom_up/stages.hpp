// The compile-time stages of the bottom-up engines.
#pragma once

#include <razbor/bottom_up/analysis/lr_conflict_text.hpp>
#include <razbor/bottom_up/analysis/lr_tables.hpp>
#include <razbor/bottom_up/precedence/precedence_tables.hpp>
#include <razbor/dsl/sites.hpp>

namespace razbor::detail {

template <const auto& Grammar>
using bottom_up_plan = plan_stage<Grammar, left_recursion::keep>;

template <const auto& Grammar>
inline constexpr const analysed_rules& bottom_up_rules =
    rule_analysis<Grammar, bottom_up_plan<Grammar>>::rules;

template <class...>
inline constexpr char tag_of = 0;

template <auto Value>
struct constant {};

// A type that stands for a part of an action, or void if parts of its type can differ unseen.
template <class Part, class Get>
constexpr auto identify(Get get) {
  if constexpr (std::is_empty_v<Part>)
    return std::type_identity<Part>{};
  else if constexpr (std::is_integral_v<Part> || std::is_function_v<std::remove_pointer_t<Part>>)
    return std::type_identity<constant<get()>>{};
  else
    return std::type_identity<void>{};
}

template <class... Identities>
constexpr step_identity identity_from(Identities...) {
  return {(!std::is_void_v<typename Identities::type> && ...),
          &tag_of<typename Identities::type...>};
}

template <const auto& Grammar, value_step Step, bool Folds, site_index Site>
constexpr step_identity identity_at() {
  using site = typed_site<Grammar, Site>;
  if constexpr (Step == value_step::number)
    return identity_from(std::type_identity<typename site::type::value>{});
  else if constexpr (Folds)
    return identity_from(
        identify<decltype(site::type::initial)>([] { return site::expression.initial; }),
        identify<decltype(site::type::step)>([] { return site::expression.step; }));
  else
    return identity_from(
        identify<decltype(site::type::action)>([] { return site::expression.action; }));
}

struct node_numbers {
  view<node_index> nodes;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(nodes);
  }
};

struct identity_list {
  view<step_identity> of_node;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(of_node);
  }
};

template <const auto& Grammar>
struct bnf_stages {
  struct construct_check {
    static constexpr verdict compute(arena& memory) {
      return {find_top_down_construct(model_of<Grammar>.syntax, memory)};
    }
  };
  struct form_check {
    static constexpr verdict compute(arena& memory) {
      const chars useless = find_useless_rule(bottom_up_rules<Grammar>, memory);
      return {useless.size != 0 ? useless : find_endless_loop(bottom_up_rules<Grammar>, memory)};
    }
  };
  static constexpr chars fault() {
    if constexpr (frozen<construct_check>.fault.size != 0)
      return frozen<construct_check>.fault;
    else
      return frozen<form_check>.fault;
  }

  struct user_steps {
    static constexpr node_numbers compute(arena& memory) {
      const view<node> nodes = frozen<bottom_up_plan<Grammar>>.syntax.nodes;
      buffer<node_index> found;
      for (node_index n = 1; n != nodes.size; ++n)
        if (const node& at = nodes.data[n];
            at.step == value_step::action || at.step == value_step::action_with_context ||
            at.step == value_step::number ||
            (at.kind == node_kind::collect && nodes[at.child].has(flag::folded)))
          found.push(n);
      return {memory.keep(found)};
    }
  };
  template <size_t I>
  static constexpr node user_step =
      frozen<bottom_up_plan<Grammar>>.syntax.nodes.data[frozen<user_steps>.nodes.data[I]];

  struct identities {
    template <size_t... I>
    static constexpr identity_list list(std::index_sequence<I...>, arena& memory) {
      const step_identity each[] = {
          identity_at<Grammar, user_step<I>.step, user_step<I>.kind == node_kind::collect,
                      user_step<I>.site>()...,
          {}};
      buffer<step_identity> of_node(frozen<bottom_up_plan<Grammar>>.syntax.nodes.size);
      for (size_t i = 0; i != frozen<user_steps>.nodes.size; ++i)
        of_node.data[frozen<user_steps>.nodes.data[i]] = each[i];
      return {memory.keep(of_node)};
    }
    static constexpr identity_list compute(arena& memory) {
      return list(std::make_index_sequence<frozen<user_steps>.nodes.size>{}, memory);
    }
  };

  struct productions {
    static constexpr bnf compute(arena& memory) {
      return make_bnf(bottom_up_rules<Grammar>, frozen<identities>.of_node, memory);
    }
  };
};

template <const auto& Grammar>
inline constexpr const bnf& bnf_of = frozen<typename bnf_stages<Grammar>::productions>;

// These keep every stage within the compilers' default limits.
inline constexpr size_t automaton_slice_work = 36000;
inline constexpr size_t automaton_slice_limit = 16;
inline constexpr size_t relation_slice_work = 120000;
inline constexpr size_t example_work = 80000;
inline constexpr size_t lr_transition_limit = 20000;

template <const auto& Grammar, bool Canonical, size_t Slice = 0>
struct automaton_stage {
  static constexpr lr_automaton compute(arena& memory) {
    lr_automaton so_far{};
    if constexpr (Slice != 0) so_far = frozen<automaton_stage<Grammar, Canonical, Slice - 1>>;
    return make_lr_automaton(bnf_of<Grammar>, Canonical ? lr_method::lr1 : lr_method::lr0, memory,
                             so_far, automaton_slice_work);
  }

  static constexpr const lr_automaton& last_slice() {
    constexpr const lr_automaton& mine = frozen<automaton_stage>;
    if constexpr (mine.complete() || Slice + 1 == automaton_slice_limit ||
                  mine.transitions.size > lr_transition_limit)
      return mine;
    else
      return automaton_stage<Grammar, Canonical, Slice + 1>::last_slice();
  }
};

template <const auto& Grammar, lr_method Method>
inline constexpr const lr_automaton& automaton_of =
    automaton_stage<Grammar, Method == lr_method::lr1>::last_slice();

template <const auto& Grammar, lr_state_index From = 0>
struct relation_stage {
  static constexpr lalr_relations compute(arena& memory) {
    return make_lalr_relations(bnf_of<Grammar>, automaton_of<Grammar, lr_method::lalr1>, memory,
                               From, relation_slice_work);
  }

  static constexpr void list_slices(buffer<lalr_relations>& slices) {
    constexpr lr_state_index next = frozen<relation_stage>.next_state;
    slices.push(frozen<relation_stage>);
    if constexpr (next != automaton_of<Grammar, lr_method::lalr1>.states.size)
      relation_stage<Grammar, next>::list_slices(slices);
  }
};

template <const auto& Grammar, lr_method Method>
struct lr_stages {
  static constexpr const bnf& grammar = bnf_of<Grammar>;
  static constexpr const lr_automaton& automaton = automaton_of<Grammar, Method>;
  static constexpr bool too_large =
      !automaton.complete() || automaton.transitions.size > lr_transition_limit;

  struct transition_follow {
    static constexpr node_sets compute(arena& memory) {
      buffer<lalr_relations> slices;
      relation_stage<Grammar>::list_slices(slices);
      return make_transition_follow(grammar, automaton, slices.items(), memory);
    }
  };
  struct lookaheads {
    static constexpr node_sets compute(arena& memory) {
      if constexpr (Method == lr_method::lalr1) {
        buffer<lalr_relations> slices;
        relation_stage<Grammar>::list_slices(slices);
        return make_lalr_lookaheads(automaton, slices.items(), frozen<transition_follow>, memory);
      } else {
        return make_lookaheads(grammar, automaton, Method, memory);
      }
    }
  };
  struct actions {
    static constexpr lr_actions compute(arena& memory) {
      return make_lr_actions(bottom_up_rules<Grammar>, grammar, automaton, frozen<lookaheads>,
                             memory, 1);
    }
  };
  struct nesting {
    static constexpr state_flags compute(arena& memory) {
      return find_nesting_states(automaton, memory);
    }
  };
  struct tables {
    static constexpr lr_tables compute(arena& memory) {
      return make_lr_tables(model_of<Grammar>.lexical, grammar, automaton, frozen<actions>,
                            frozen<nesting>, memory);
    }
  };
  struct explanation {
    static constexpr verdict compute(arena& memory) {
      if constexpr (too_large) {
        return {compose(
            memory, "the LR automaton of this grammar passes the limit of ", lr_transition_limit,
            " transitions or ", automaton_slice_limit, " rounds of construction, at ",
            automaton.states.size, " states; ",
            Method == lr_method::lr1 ? "razbor::lalr1 needs far fewer" : "split the grammar")};
      } else {
        const lr_example_search search(bottom_up_rules<Grammar>, grammar, automaton, example_work);
        return {explain(bottom_up_rules<Grammar>, grammar, automaton, frozen<actions>.conflicts[0],
                        search, memory)};
      }
    }
  };

  static constexpr bool has_tables() {
    if constexpr (too_large)
      return false;
    else
      return frozen<actions>.conflicts.size == 0;
  }
};

template <const auto& Grammar, precedence_method Method>
struct precedence_stages {
  static constexpr bool too_large = bnf_of<Grammar>.symbol_count() > precedence_symbol_limit;

  struct matrix {
    static constexpr precedence_matrix compute(arena& memory) {
      return make_precedence_matrix(bnf_of<Grammar>, Method, memory);
    }
  };
  struct tables {
    static constexpr precedence_tables compute(arena& memory) {
      if constexpr (too_large)
        return refuse_matrix(bnf_of<Grammar>, memory);
      else
        return make_precedence_tables(bottom_up_rules<Grammar>, bnf_of<Grammar>, frozen<matrix>,
                                      Method, memory);
    }
  };
};

}  // namespace razbor::detail
