// Regular expressions and ABNF as values, and the calls that take them in place of a pattern.
#pragma once

#include <razbor/dsl/token_list.hpp>
#include <optional>
#include <string>

namespace razbor {

namespace detail {

template <bool IsAbnf, size_t GroupCount = 0>
struct dialect_pattern {
  static constexpr bool is_abnf = IsAbnf;
  using razbor_dialect_pattern = void;
  static constexpr size_t group_count = GroupCount;  // of rules that ABNF has named as groups
  pattern_text written;
  chars groups[GroupCount + 1];
  bool raw_bytes;

  constexpr bool has_groups_of(const dialect_pattern& other) const {
    for (size_t i = 0; i != GroupCount; ++i)
      if (!same_text(groups[i], other.groups[i])) return false;
    return true;
  }
};

template <class T>
inline constexpr bool is_optional_group = false;
template <class T>
inline constexpr bool is_optional_group<std::optional<T>> = true;

template <class T>
inline constexpr bool is_text_group =
    std::is_same_v<T, std::string_view> || std::is_same_v<T, std::string>;
template <class T>
inline constexpr bool is_text_group<std::optional<T>> = is_text_group<T> && !is_optional_group<T>;

template <class T>
inline constexpr bool is_number_group = number_type<T>;
template <class T>
inline constexpr bool is_number_group<std::optional<T>> = number_type<T>;

// A token that remembers its pattern's groups. `Value` is a type_list once it gives those.
template <class Pattern, class Value = std::string_view>
struct dialect_token : expression_base<dialect_token<Pattern, Value>>,
                       token_base<dialect_token<Pattern, Value>> {
  RAZBOR_SHAPE(token, 0, 0);
  using value = Value;
  token_declaration declaration;
  Pattern pattern;

  /// Gives one value for each group, instead of the text.
  template <class... T>
  constexpr auto groups() const {
    constexpr bool fit = sizeof...(T) != 0 && ((is_text_group<T> || is_number_group<T>) && ...);
    RAZBOR_REQUIRE(
        "razbor: groups<T...>() takes a type for each group: std::string_view, std::string, a "
        "number, or a std::optional of one",
        fit);
    RAZBOR_REQUIRE(
        "razbor: groups<T...>() takes one type for each rule that razbor::abnf names as a group",
        !Pattern::is_abnf || Pattern::group_count == sizeof...(T));
    dialect_token<Pattern, std::conditional_t<fit, type_list<T...>, Value>> changed{
        {}, {}, declaration, pattern};
    changed.declaration.base = (is_number_group<T> || ...) ? 0 : as_string;
    if (!Pattern::is_abnf) changed.declaration.definition.group_types = sizeof...(T);
    return changed;
  }
};

template <class Part>
constexpr Part in_dialect(Part part, const pattern_text& written) {
  part.declaration.definition.dialect = written.dialect;
  part.declaration.definition.rule = written.rule;
  return part;
}

}  // namespace detail

/// A pattern in the dialect that RE2 shares with Perl.
constexpr detail::dialect_pattern<false> regex(detail::text_argument text) {
  return {{text.text, detail::pattern_dialect::regex, {}}, {}, false};
}

/// A pattern that is one rule of the ABNF in `text`. Each rule that `groups` names is a group.
template <std::convertible_to<std::string_view>... Names>
constexpr detail::dialect_pattern<true, sizeof...(Names)> abnf(std::string_view text,
                                                               std::string_view rule,
                                                               const Names&... groups) {
  return {{detail::to_chars(text), detail::pattern_dialect::abnf, detail::to_chars(rule)},
          {detail::to_chars(groups)...},
          false};
}

/// The same pattern over bytes instead of UTF-8, for use without a grammar.
template <detail::dialect_pattern_type Pattern>
constexpr Pattern pattern(Pattern written, detail::raw_bytes_option) {
  written.raw_bytes = true;
  return written;
}
template <detail::dialect_pattern_type Pattern>
constexpr Pattern pattern(Pattern written) {
  return written;
}

template <detail::dialect_pattern_type Pattern>
constexpr detail::dialect_token<Pattern> token(std::string_view name, const Pattern& pattern) {
  const auto plain = razbor::token(name, to_string_view(pattern.written.text));
  return {{}, {}, detail::in_dialect(plain, pattern.written).declaration, pattern};
}

template <detail::dialect_pattern_type Pattern, class Function>
constexpr auto token(std::string_view name, const Pattern& opening, Function length) {
  return detail::in_dialect(razbor::token(name, to_string_view(opening.written.text), length),
                            opening.written);
}

template <detail::dialect_pattern_type Pattern, class... Function>
  requires(sizeof...(Function) <= 1)
constexpr auto skip(const Pattern& pattern, Function... length) {
  return detail::in_dialect(razbor::skip(to_string_view(pattern.written.text), length...),
                            pattern.written);
}

template <class Pattern, class Value>
constexpr detail::skipped_token skip(const detail::dialect_token<Pattern, Value>& skipped) {
  return detail::skipping(skipped.declaration);
}

template <detail::dialect_pattern_type Pattern>
constexpr detail::named_pattern define(std::string_view name, const Pattern& pattern) {
  return {detail::to_chars(name), pattern.written.text, pattern.written.dialect,
          pattern.written.rule};
}

template <detail::dialect_pattern_type Pattern, class Action>
constexpr auto on(const Pattern& pattern, Action action) {
  return detail::in_dialect(razbor::on(to_string_view(pattern.written.text), action),
                            pattern.written);
}

template <class Pattern, class Value, class Action>
constexpr auto on(const detail::dialect_token<Pattern, Value>& token, Action action) {
  return razbor::on(detail::token_expression<void>{{}, {}, token.declaration}, action);
}

}  // namespace razbor
