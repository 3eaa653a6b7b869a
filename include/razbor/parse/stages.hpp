// Names an engine that takes a grammar which another has refused. Runs only for a report.
#pragma once

#include <razbor/bottom_up/lr_engines.hpp>
#include <razbor/top_down/top_down_engines.hpp>

namespace razbor::detail {

namespace hint {
inline constexpr std::string_view use_weak_precedence =
    ". This grammar is weak precedence: use razbor::weak_precedence";
inline constexpr std::string_view use_lalr1 = ". This grammar is LALR(1): use razbor::lalr1";
inline constexpr std::string_view use_settled_lalr1 =
    ". With its conflicts settled this grammar is LALR(1): use razbor::lalr1";
inline constexpr std::string_view use_lr1 = ". This grammar is LR(1): use razbor::lr1";
inline constexpr std::string_view use_descent = ". This grammar is LL(1): use razbor::descent";
}  // namespace hint

template <const auto& Grammar>
constexpr bool only_merging_conflicts() {
  if constexpr (bnf_stages<Grammar>::fault().size != 0)
    return false;
  else if constexpr (lr_stages<Grammar, lr_method::lalr1>::too_large)
    return false;
  else  // Canonical LR(1) has every shift/reduce conflict of LALR(1).
    return frozen<typename lr_stages<Grammar, lr_method::lalr1>::actions>.shift_reduce_count == 0;
}

template <const auto& Grammar>
constexpr bool needs_canonical_tables() {
  if constexpr (only_merging_conflicts<Grammar>()) return lr1::takes<Grammar>();
  return false;
}

template <const auto& Grammar, class Refuser>
constexpr std::string_view other_engine() {
  if constexpr (std::is_same_v<Refuser, weak_precedence> ||
                std::is_same_v<Refuser, simple_precedence>)
    if constexpr (weak_precedence::fault<Grammar>().size == 0) return hint::use_weak_precedence;
  if constexpr (lalr1::takes<Grammar>())
    return is_in_lr_class<Grammar, lr_method::lalr1>() ? hint::use_lalr1 : hint::use_settled_lalr1;
  else if constexpr (needs_canonical_tables<Grammar>())
    return hint::use_lr1;
  else if constexpr (bnf_stages<Grammar>::fault().size != 0)
    return "";
  else
    return descent::takes<Grammar>() ? hint::use_descent : "";
}

}  // namespace razbor::detail
