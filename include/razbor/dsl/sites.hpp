// From a site number in the model back to the typed expression, its scope and its values.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/dsl/typing.hpp>
#include <boost/hana/at.hpp>
#include <boost/hana/basic_tuple.hpp>

namespace razbor::detail {

template <const auto& Grammar, site_index Site>
inline constexpr site_link link_of = model_of<Grammar>.sites.data[Site];

template <const auto& Grammar, site_index Site, site_index Parent = link_of<Grammar, Site>.parent>
struct typed_site {
  using parent = typed_site<Grammar, Parent>;
  static constexpr size_t branch = link_of<Grammar, Site>.branch;
  static constexpr const auto& expression =
      child_of<typename parent::type, branch>(parent::expression);
  using type = std::remove_cvref_t<decltype(expression)>;

  template <class State>
  struct with {
    using scope =
        child_scope<typename parent::type, typename parent::template with<State>::scope, branch>;
  };
};

template <const auto& Grammar, site_index Site>
struct typed_site<Grammar, Site, unlimited> {
  static constexpr const auto& definition =
      boost::hana::at_c<link_of<Grammar, Site>.branch>(Grammar.parts);
  static constexpr const auto& expression = definition.body;
  using type = std::remove_cvref_t<decltype(expression)>;

  template <class State>
  struct with {
    using scope = definition_scope<std::remove_cvref_t<decltype(definition)>, State>;
  };
};

template <const auto& Grammar, class State, site_index Site>
using site_scope = typename typed_site<Grammar, Site>::template with<State>::scope;

template <const auto& Grammar, class State, site_index Site>
using site_values =
    values_of<typename typed_site<Grammar, Site>::type, site_scope<Grammar, State, Site>>;

}  // namespace razbor::detail
