// Which value steps of a C++ grammar surely do the same. Lists and mid-rule actions that are alike
// can then share a nonterminal, and so cause no conflict.
#pragma once

#include <razbor/bottom_up/analysis/bnf_lowering.hpp>
#include <razbor/dsl/sites.hpp>
#include <razbor/grammar/valued_nodes.hpp>
#include <type_traits>
#include <utility>

namespace razbor::detail {

template <auto Value>
struct constant {};

template <class Action>
inline constexpr bool holds_plain_constant = false;
template <class T>
inline constexpr bool holds_plain_constant<constant_action<T>> =
    std::is_integral_v<T> || std::is_enum_v<T>;
template <class Member, class Owner>
inline constexpr bool holds_plain_constant<member_action<Member, Owner>> = true;
template <class Member, class Owner>
inline constexpr bool holds_plain_constant<member_step<Member, Owner>> = true;

// A type that stands for a part of an action, or void if parts of its type can differ unseen.
template <class Part, class Get>
constexpr auto identify(Get get) {
  if constexpr (std::is_empty_v<Part>)
    return std::type_identity<Part>{};
  else if constexpr (std::is_integral_v<Part> || std::is_function_v<std::remove_pointer_t<Part>>)
    return std::type_identity<constant<get()>>{};
  else if constexpr (holds_plain_constant<Part>)
    return std::type_identity<type_list<Part, constant<get().constant>>>{};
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

struct identity_list {
  view<step_identity> of_node;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(of_node);
  }
};

template <const auto& Grammar, class PlanStage>
struct action_identities {
  static constexpr view<node> nodes = stage_of<Grammar, PlanStage>.syntax.nodes;

  struct user_steps {
    static constexpr node_numbers compute(arena& memory) {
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
  static constexpr node user_step = nodes.data[frozen<user_steps>.nodes.data[I]];

  template <size_t... I>
  static constexpr identity_list list(std::index_sequence<I...>, arena& memory) {
    const step_identity each[] = {
        identity_at<Grammar, user_step<I>.step, user_step<I>.kind == node_kind::collect,
                    user_step<I>.site>()...,
        {}};
    buffer<step_identity> of_node(nodes.size);
    for (size_t i = 0; i != frozen<user_steps>.nodes.size; ++i)
      of_node.data[frozen<user_steps>.nodes.data[i]] = each[i];
    return {memory.keep(of_node)};
  }
  static constexpr identity_list compute(arena& memory) {
    return list(std::make_index_sequence<frozen<user_steps>.nodes.size>{}, memory);
  }
};

}  // namespace razbor::detail
