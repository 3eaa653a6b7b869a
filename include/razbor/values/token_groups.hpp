// Gives the values of `token.groups<T...>()`. The lexer has found the token's text, and the
// pattern's tagged DFA now reads that once more, so tokens without groups pay nothing.
#pragma once

#include <razbor/lexer/matching/captured_groups.hpp>
#include <razbor/values/value_plan.hpp>

namespace razbor::detail {

template <const auto& Grammar, site_index Site>
inline constexpr auto pattern_at_site = [] {
  auto pattern = typed_site<Grammar, Site>::expression.pattern;
  pattern.raw_bytes = model_of<Grammar>.lexical.raw_bytes;
  return pattern;
}();

// The first site that converts the same token, whose automaton the others share.
constexpr site_index first_conversion_of(const rule_set& syntax, token_index token) {
  const node* at = syntax.nodes.data;
  while (at->step != value_step::number || syntax.nodes[at->child].symbol != token) ++at;
  return at->site;
}

template <const auto& Grammar, site_index Site, token_index Token>
constexpr const auto& shared_pattern() {
  constexpr site_index first = first_conversion_of(model_of<Grammar>.syntax, Token);
  if constexpr (requires {
                  requires typed_site<Grammar, first>::expression.pattern.has_groups_of(
                      typed_site<Grammar, Site>::expression.pattern);
                })
    return pattern_at_site<Grammar, first>;
  else
    return pattern_at_site<Grammar, Site>;
}

template <class T>
constexpr T group_value([[maybe_unused]] session& run, std::optional<std::string_view> group,
                        [[maybe_unused]] std::string_view token) {
  if constexpr (is_optional_group<T>) {
    if (!group) return std::nullopt;
    return detail::group_value<typename T::value_type>(run, group, token);
  } else if constexpr (number_type<T>) {
    T number{};
    const std::string_view text = group.value_or(part_of(token, 0, 0));
    if (const number_status status = read_number(text, number);
        RAZBOR_UNLIKELY(status != number_status::exact))
      fail_number<T>(run, token, status, static_cast<size_t>(text.data() - token.data()),
                     text.size());
    return number;
  } else {
    return T(group.value_or(part_of(token, 0, 0)));
  }
}

template <const auto& Grammar, site_index Site, token_index Token, class... T>
struct group_reader<Grammar, Site, Token, type_list<T...>> {
  static constexpr const auto& pattern =
      checked_pattern<shared_pattern<Grammar, Site, Token>(), pattern_goal::groups>();
  using groups = captured_groups<pattern>;

  static constexpr packed_type<type_list<T...>> read(session& run, std::string_view text) {
    return convert(run, find(run, text), text, std::index_sequence_for<T...>{});
  }

 private:
  // Pushed input may have let go of the token's neighbours. Then any will do that it matches
  // between.
  static constexpr groups find(const session& run, std::string_view text) {
    if constexpr (!stage_of<pattern, pattern_dfa_stage<pattern_goal::groups>>.source.has_assertions)
      return groups({text, neighbour::other, neighbour::other});
    match_request wanted{text, neighbour::other, neighbour::other};
    if (const char* const begin = run.input.data();
        run.store == nullptr && (!run.goes_on() || run.holds(text)))
      wanted = {text, neighbour_before(text.data(), begin),
                neighbour_after(text.data() + text.size(), begin + run.input.size())};
    groups found(wanted);
    for (size_t sides = 0; !found[0] && sides != neighbour::kinds * neighbour::kinds; ++sides)
      found = groups({text, sides / neighbour::kinds, sides % neighbour::kinds});
    return found;
  }

  template <size_t... I>
  static constexpr packed_type<type_list<T...>> convert(session& run, const groups& found,
                                                        std::string_view text,
                                                        std::index_sequence<I...>) {
    return packed_type<type_list<T...>>{detail::group_value<T>(run, found[I + 1], text)...};
  }
};

}  // namespace razbor::detail
