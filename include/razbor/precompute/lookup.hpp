// Gives the compiler the stages that razbor_precompute has run, in place of running them again. Its
// header defines RAZBOR_DETAIL_PRECOMPUTED, includes the library and this, and specialises the next
// two templates. A stage that it lacks is still computed, from those that it has.
#pragma once

#include <razbor/bottom_up/stages.hpp>
#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/precompute/fingerprint.hpp>

namespace razbor::detail {

// Has `fingerprint`, and `alike`: pairs of nodes whose actions the tables take to be equal.
template <size_t NameKey>
struct precomputed_grammar {};

// Has `value<Grammar>`.
template <size_t NameKey, class Stage>
struct precomputed_stage {};

struct alike_nodes {
  node_index first;
  node_index second;
};

struct precomputed_form {};
struct stale_form {};

#if defined(RAZBOR_DETAIL_PRECOMPUTED)
template <const auto& Grammar, class Stage>
struct chosen_form {
  static constexpr auto choose() {
    if constexpr (!requires { typename precomputed_stage<name_key<Grammar>, Stage>::is_present; })
      return typename Stage::form{};
    else if constexpr (precomputed_grammar<name_key<Grammar>>::fingerprint ==
                       fingerprint_of<Grammar>)
      return precomputed_form{};
    else if constexpr (std::is_same_v<Stage, model_stage>)
      return stale_form{};
    else
      return typename Stage::form{};
  }
  using type = decltype(choose());
};
#endif

template <const auto& Grammar>
constexpr bool has_actions_as_precomputed() {
  constexpr view<alike_nodes> pairs = precomputed_grammar<name_key<Grammar>>::alike;
  if constexpr (pairs.size != 0) {
    const view<step_identity> identities = stage_of<Grammar, identities_stage>.of_node;
    for (const alike_nodes& each : pairs)
      if (!identities[each.first].known ||
          !same_address(identities[each.first].tag, identities[each.second].tag))
        return false;
  }
  return true;
}

template <const auto& Grammar, class Stage>
struct compiled_stage<Grammar, Stage, precomputed_form> {
  static constexpr bool is_current() {
    if constexpr (std::is_same_v<Stage, productions_stage>)
      return has_actions_as_precomputed<Grammar>();
    return true;
  }
  static_assert(is_current(),
                "razbor: the tables from razbor_precompute are stale, since an action of the "
                "grammar has changed; build them again");
  static constexpr const typename Stage::result& value =
      precomputed_stage<name_key<Grammar>, Stage>::template value<Grammar>;
};

template <const auto& Grammar>
struct compiled_stage<Grammar, model_stage, stale_form> {
  static constexpr model value{
      {},
      {},
      {},
      to_chars("the tables from razbor_precompute are stale: they were made for another form of "
               "this grammar. Build them again, with the same definitions as this file")};
};

struct function_finder {
  std::uint64_t key;
  token_function found = nullptr;
  bool has_found = false;

  constexpr void binary(expression_kind) {}

  template <class Piece>
  constexpr void operator()([[maybe_unused]] const Piece& piece) {
    if constexpr (requires { piece.declaration.definition; })
      if (!has_found && piece.declaration.definition.form == token_form::function &&
          function_key(piece.declaration) == key)
        found = piece.declaration.definition.function, has_found = true;
  }
};

// A header cannot spell the function of a token, so it asks the grammar.
template <const auto& Grammar, std::uint64_t Key>
inline constexpr token_function function_of =
    boost::hana::unpack(Grammar.parts, [](const auto&... parts) {
      function_finder finder{Key};
      [[maybe_unused]] const int in_order[] = {(detail::for_each_piece(parts, finder), 0)...};
      return finder.found;
    });

}  // namespace razbor::detail
