// Says in a grammar how one of its parts recovers.
#pragma once

#include <razbor/dsl/token.hpp>

namespace razbor {

namespace detail {

template <class Fallback>
struct fallback_action {
  Fallback fallback;

  constexpr auto operator()([[maybe_unused]] std::string_view broken) const {
    if constexpr (requires { fallback(broken); })
      return fallback(broken);
    else
      return fallback;
  }
};

}  // namespace detail

/// `part`; or, after an error within it, all input up to and including `until`. The value is then
/// `fallback`, or `fallback(text)` if that is a function. With `razbor::empty` as `until`, it stops
/// before any token that can follow.
template <detail::operand_type Part, detail::operand_type Until, class Fallback>
constexpr auto recover(const Part& part, const Until& until, Fallback fallback) {
  return part | text(error_token >> until).map(detail::fallback_action<Fallback>{fallback});
}

/// The same for a part without a value.
template <detail::operand_type Part, detail::operand_type Until>
constexpr auto recover(const Part& part, const Until& until) {
  return part | error_token >> until;
}

/// Matches no input, and ends the quiet period after an `error_token`, like yacc's `yyerrok`.
inline constexpr detail::empty_expression resume_reports{{}, detail::flag::resumes_reports};

}  // namespace razbor
