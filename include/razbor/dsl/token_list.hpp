// Tokens without a grammar: a lexer, a single pattern, or the rules of a filter.
#pragma once

#include <razbor/dsl/lowering.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/unpack.hpp>

namespace razbor {

namespace detail {

template <class Action, bool Rejects>
struct filter_rule : token_modifiers<filter_rule<Action, Rejects>> {
  static constexpr bool rejects = Rejects;
  token_declaration declaration;
  Action action;

  /// Lets the action call `at.reject()`.
  constexpr filter_rule<Action, true> rejecting() const { return {{}, declaration, action}; }
};

template <class Action>
struct end_rule {
  Action action;
};

template <class T>
concept filter_rule_type = requires { T::rejects; };
template <class T>
concept rejecting_rule = T::rejects;

template <class T>
inline constexpr bool is_end_rule = false;
template <class Action>
inline constexpr bool is_end_rule<end_rule<Action>> = true;

template <class T>
using stored_part = std::conditional_t<is_string_literal<T>, string_literal, T>;

template <class Part>
constexpr stored_part<Part> store_part(const Part& part) {
  if constexpr (is_string_literal<Part>)
    return detail::to_expression(part);
  else
    return part;
}

template <class... Parts>
struct lexer_value {
  using razbor_lexer = void;
  boost::hana::basic_tuple<Parts...> parts;
};

template <class... Parts>
struct filter_value : lexer_value<Parts...> {
  using razbor_filter = void;
  static constexpr bool can_reject = (rejecting_rule<Parts> || ...);
};

// Anything that has tokens.
template <class T>
concept lexer_type = grammar_type<T> || requires {
  typename std::remove_cvref_t<T>::razbor_lexer;
} || std::remove_cvref_t<T>::kind == expression_kind::token;

template <class T>
concept filter_type = requires { typename std::remove_cvref_t<T>::razbor_filter; };

// Gives the part's token, or 0.
template <class Part>
constexpr token_index lower_listed(lexicon_builder& out, [[maybe_unused]] const Part& part) {
  if constexpr (lexical_part<Part>)
    return detail::lower_lexical_part(out, part), 0;
  else if constexpr (std::is_same_v<Part, string_literal>)
    return out.literal(part.text);
  else if constexpr (is_end_rule<Part>)
    return 0;
  else
    return detail::lower_token(out, part.declaration);
}

// The sites of this model say which token each part is.
template <class... Parts>
constexpr model lower_tokens(arena& memory, const Parts&... parts) {
  lexicon_builder out(memory);
  const site_link tokens[] = {site_link{unlimited, detail::lower_listed(out, parts)}...};
  buffer<site_link> sites;
  sites.append(tokens, sizeof...(Parts));
  const lexicon lexical = out.finish();
  return {lexical, {}, memory.keep(sites), out.fault};
}

template <class... Parts>
constexpr model lower_grammar(const lexer_value<Parts...>& lexer, arena& memory) {
  return boost::hana::unpack(lexer.parts, [&memory](const Parts&... parts) {
    return detail::lower_tokens(memory, parts...);
  });
}

template <class Token>
  requires(Token::kind == expression_kind::token)
constexpr model lower_grammar(const Token& token, arena& memory) {
  return detail::lower_tokens(memory, token);
}

}  // namespace detail

/// A set of tokens for `tokenize`: tokens, string literals, `skip`, `define`, `bytes` and
/// `indentation`.
template <class... Parts>
  requires(sizeof...(Parts) != 0 &&
           ((detail::token_operand<Parts> || detail::lexical_part<Parts>) && ...))
constexpr detail::lexer_value<detail::stored_part<Parts>...> lexer(const Parts&... parts) {
  return {boost::hana::basic_tuple<detail::stored_part<Parts>...>(detail::store_part(parts)...)};
}

/// One pattern for `matches` and `find_all`, perhaps with `define` and `bytes`. Unlike a token, it
/// may match the empty string.
template <detail::lexical_part... Settings>
constexpr auto pattern(detail::text_argument text, const Settings&... settings) {
  auto only = token("pattern", text);
  only.declaration.definition.may_be_empty = true;
  return lexer(only, settings...);
}

/// A rule of a filter: where `text`, a pattern, is the longest match, `action(at)` runs.
template <class Action>
constexpr detail::filter_rule<Action, false> on(detail::text_argument text, Action action) {
  detail::token_declaration declared =
      detail::declare_token(detail::token_form::pattern, {}, text.text);
  declared.definition.distinct = true;
  return {{}, declared, action};
}

/// The same for a token or a literal, with its modes.
template <class Value, class Action>
constexpr detail::filter_rule<Action, false> on(detail::token_expression<Value> token,
                                                Action action) {
  token.declaration.definition.distinct = true;
  return {{}, token.declaration, action};
}

/// The rule of a filter that runs at the end of the input.
template <class Action>
constexpr detail::end_rule<Action> on_end(Action action) {
  return {action};
}

/// A text filter for `run_filter`: rules made by `on` and `on_end`, `skip`, `define` and `bytes`.
template <class... Parts>
  requires(sizeof...(Parts) != 0 &&
           ((detail::filter_rule_type<Parts> || detail::is_end_rule<Parts> ||
             (detail::lexical_part<Parts> && !std::is_same_v<Parts, detail::indentation_option>)) &&
            ...))
constexpr detail::filter_value<Parts...> filter(const Parts&... parts) {
  return {{boost::hana::basic_tuple<Parts...>(parts...)}};
}

}  // namespace razbor
