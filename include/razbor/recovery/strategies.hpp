// What recovery does where none of the grammar's error rules is open.
#pragma once

#include <razbor/bottom_up/stages.hpp>
#include <razbor/dsl/rule.hpp>
#include <razbor/recovery/mender.hpp>

namespace razbor {

namespace detail {

// A strategy that needs to know nothing of the grammar.
template <recovery_method::sort What>
struct general_strategy {
  static constexpr recovery_method razbor_method{What};

  template <const auto& Grammar, class Recogniser>
  static constexpr recovery_method on() {
    return razbor_method;
  }
};

}  // namespace detail

/// Makes the cheapest edits that let the parse go on.
struct repair : detail::general_strategy<detail::recovery_method::sort::repair> {};

/// Skips to a token at which the parse can go on: by FIRST and FOLLOW on a top-down engine.
struct panic : detail::general_strategy<detail::recovery_method::sort::panic> {};

/// Recovers only where the grammar has `error_token`, and otherwise stops. On an LR engine it makes
/// the moves of Bison's parsers.
struct error_rules : detail::general_strategy<detail::recovery_method::sort::error_rules> {};

/// For LR engines: gives up the innermost `Rule`, and skips to a token that can follow it.
template <const auto& Rule>
  requires(std::remove_cvref_t<decltype(Rule)>::kind == detail::expression_kind::rule)
struct panic_to {
  template <const auto& Grammar, class Recogniser>
  static detail::recovery_method on() {
    static_assert(std::is_same_v<Recogniser, detail::lr_recogniser>,
                  "razbor::panic_to is for LR engines; on a top-down one use razbor::panic or "
                  "razbor::recover");
    constexpr detail::rule_index rule =
        detail::model_of<Grammar>.syntax.find_rule(Rule.declaration().name);
    static_assert(rule != detail::unlimited,
                  "razbor::panic_to names a rule that is not in the grammar");
    const detail::bnf& productions = detail::bnf_of<Grammar>;
    const detail::symbol_index symbol = productions.token_count + 1 + rule;
    return {detail::recovery_method::sort::panic_to, symbol,
            detail::next_bit(productions.first(symbol), productions.words(), 0)};
  }
};

}  // namespace razbor
