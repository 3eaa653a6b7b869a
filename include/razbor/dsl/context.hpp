// What an action learns about where it runs: the `at` of map_with.
#pragma once

#include <razbor/dsl/rule.hpp>
#include <razbor/support/result.hpp>
#include <razbor/support/session.hpp>
#include <string_view>

namespace razbor {

/// The type of `at.state` without `parse_with`, and of `at.inherited` in a rule that takes none.
struct nothing {};

template <class State = nothing, class Inherited = nothing>
class context {
  static_assert(
      std::is_object_v<State> && !std::is_void_v<Inherited>,
      "razbor: write context<State, Inherited>, with razbor::nothing for one that is absent");

 public:
  razbor::span span;      ///< from the first token of the expression to its last
  std::string_view text;  ///< the input in `span`
  State& state;           ///< as given to `parse_with`
  Inherited& inherited;   ///< of the rule that holds the action

  constexpr context(detail::session& run, razbor::span where, std::string_view covered,
                    State& shared, Inherited& attribute)
      : span(where), text(covered), state(shared), inherited(attribute), run_(run) {}

  /// Stops the parse with this error once the action returns. Under recovery the parse goes on
  /// instead, and later actions get what this one returns.
  constexpr void fail(std::string_view message) const { fail(span, message); }
  constexpr void fail(razbor::span where, std::string_view message) const {
    run_.fail(error_kind::semantic, where, message);
  }

  /// Like `fail`, but no later action runs under recovery either, so the parse has no value.
  constexpr void stop(std::string_view message) const { stop(span, message); }
  constexpr void stop(razbor::span where, std::string_view message) const {
    run_.stop(error_kind::semantic, where, message);
  }

  /// The inherited attribute of the innermost active call of `outer`, or null if there is none.
  template <class T, class Attribute>
  constexpr std::remove_reference_t<Attribute>* enclosing(const rule<T(Attribute)>& outer) const {
    const detail::rule_declaration wanted = outer.declaration();
    for (detail::inherited_link* link = run_.inherited; link != nullptr; link = link->outer)
      if (link->type_code == wanted.type_code && detail::same_text(link->rule_name, wanted.name))
        return &static_cast<detail::inherited_attribute<Attribute>*>(link)->value;
    return nullptr;
  }

 private:
  detail::session& run_;
};

}  // namespace razbor
