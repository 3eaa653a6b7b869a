// Rules, their definitions, and the grammar that holds them.
#pragma once

#include <razbor/dsl/expression.hpp>
#include <razbor/dsl/token.hpp>
#include <razbor/grammar/model_builder.hpp>
#include <razbor/support/type_list.hpp>
#include <boost/hana/at.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <string_view>

namespace razbor {

template <class Signature = void>
class rule;

namespace detail {

template <class Signature>
struct rule_signature {
  using written = Signature;
  using value = std::remove_cvref_t<Signature>;  // so that a reference gives only one error
  using inherited = void;
};
template <class Value, class Inherited>
struct rule_signature<Value(Inherited)> {
  using written = Value;
  using value = std::remove_cvref_t<Value>;
  using inherited = Inherited;
};

template <class Signature, class Body>
struct definition {
  using signature = rule_signature<Signature>;
  using body_type = Body;
  rule_declaration declared;
  Body body;
  bool greedy;
};

// A function converts to bool too, but is never meant as one.
template <class Argument, class Inherited>
concept constant_argument = std::is_constructible_v<Inherited, const Argument&> &&
                            (std::is_arithmetic_v<Argument> || !std::is_same_v<Inherited, bool>);

template <class Signature, class Argument>
struct rule_with_argument : expression_base<rule_with_argument<Signature, Argument>> {
  using signature = rule_signature<Signature>;
  static constexpr bool is_computed = !constant_argument<Argument, typename signature::inherited>;
  RAZBOR_SHAPE(rule_with_argument, is_computed ? holds::context | holds::computed_argument : 0, 0);
  rule_declaration declared;
  Argument argument;
};

template <class T>
inline constexpr bool is_definition = false;
template <class Signature, class Body>
inline constexpr bool is_definition<definition<Signature, Body>> = true;

// A definition that comes from another grammar.
template <class Definition>
struct included : Definition {};

template <class Definition>
inline constexpr bool is_definition<included<Definition>> = true;

template <class T>
inline constexpr bool is_included = false;
template <class Definition>
inline constexpr bool is_included<included<Definition>> = true;

// Names the start rule, where that is not the first one defined.
template <class Signature>
struct start_rule {
  using razbor_start = void;
  using signature = Signature;
  rule_declaration declared;
};

template <class T>
concept start_part = requires { typename T::razbor_start; };

template <class T>
concept lexical_part = std::is_same_v<T, skipped_token> || std::is_same_v<T, mentioned_token> ||
                       std::is_same_v<T, reserved_token> || std::is_same_v<T, named_pattern> ||
                       std::is_same_v<T, raw_bytes_option> ||
                       std::is_same_v<T, indentation_option> || allowance_part<T>;

template <class T>
concept precedence_part = requires { typename T::razbor_precedence; };

template <class... Parts>
struct grammar_value {
  using razbor_grammar = void;
  boost::hana::basic_tuple<Parts...> parts;
};

template <class T>
concept grammar_type = requires { typename std::remove_cvref_t<T>::razbor_grammar; };

template <class T>
concept grammar_part =
    is_definition<T> || lexical_part<T> || acting_skip<T> || std::is_same_v<T, directed_option> ||
    std::is_same_v<T, expected_conflicts> || precedence_part<T> || grammar_type<T>;

template <class Part>
constexpr auto to_included(const Part& part) {
  if constexpr (is_definition<Part> && !is_included<Part>)
    return included<Part>{part};
  else if constexpr (std::is_same_v<Part, expected_conflicts>)
    return expected_conflicts{true, part.shift_reduce, part.reduce_reduce, true};
  else
    return part;
}

template <class... Parts>
constexpr auto flatten_grammar(const Parts&... parts);

template <class... Parts, class... Inner, size_t... Before, size_t... Within, size_t... After>
constexpr auto splice_grammar([[maybe_unused]] const boost::hana::basic_tuple<Parts...>& parts,
                              const grammar_value<Inner...>& inner, std::index_sequence<Before...>,
                              std::index_sequence<Within...>, std::index_sequence<After...>) {
  using boost::hana::at_c;
  return detail::flatten_grammar(at_c<Before>(parts)...,
                                 detail::to_included(at_c<Within>(inner.parts))...,
                                 at_c<sizeof...(Before) + 1 + After>(parts)...);
}

template <class... Parts>
constexpr std::index_sequence_for<Parts...> positions_in(const grammar_value<Parts...>&) {
  return {};
}

// Replaces each grammar among `parts` by its own.
template <class... Parts>
constexpr auto flatten_grammar(const Parts&... parts) {
  constexpr size_t position = first_true({grammar_type<Parts>...});
  const boost::hana::basic_tuple<Parts...> all(parts...);
  if constexpr (position == unlimited) {
    return grammar_value<Parts...>{all};
  } else {
    const auto& inner = boost::hana::at_c<position>(all);
    return detail::splice_grammar(all, inner, std::make_index_sequence<position>{},
                                  detail::positions_in(inner),
                                  std::make_index_sequence<sizeof...(Parts) - position - 1>{});
  }
}

// The grammar's own first definition is the start rule, even if another grammar stands before it.
template <class... Parts>
constexpr auto join_grammars(const Parts&... parts) {
  constexpr size_t position = first_true({is_definition<Parts>...});
  if constexpr (position == unlimited || position < first_true({grammar_type<Parts>...})) {
    return detail::flatten_grammar(parts...);
  } else {
    const auto first = boost::hana::at_c<position>(boost::hana::basic_tuple<Parts...>(parts...));
    return detail::flatten_grammar(start_rule<typename decltype(first)::signature>{first.declared},
                                   parts...);
  }
}

// Stands in for the rules of a grammar that has been refused, so that the refusal is the only
// error.
inline constexpr definition<void, empty_expression> stand_in_definition{
    {{"start", 5}, type_code<void>, false, false}, {}, false};

}  // namespace detail

/// A nonterminal. `rule<T>` gives a `T`, `rule<>` nothing, and `rule<T(I)>` also takes an
/// inherited attribute `I`. Rules are told apart by name.
template <class Signature>
class rule : public detail::expression_base<rule<Signature>> {
 public:
  using signature = detail::rule_signature<Signature>;
  static constexpr detail::expression_kind kind = detail::expression_kind::rule;
  static constexpr unsigned contents = 0;
  static constexpr std::size_t size = 1;

  /// With a `label`, an error says "expected label" instead of listing the rule's first tokens.
  constexpr explicit rule(std::string_view name, std::string_view label = {})
      : name_(detail::to_chars(name)), label_(detail::to_chars(label)) {
    RAZBOR_REQUIRE(
        "razbor: write rule<>, rule<T> or rule<T(I)>, where T is neither a reference nor const; to "
        "refer to something, give a pointer",
        std::is_same_v<typename signature::written, typename signature::value> &&
            !std::is_function_v<typename signature::value>);
  }
  constexpr rule(const rule&) = default;

  constexpr std::string_view name() const { return detail::to_string_view(name_); }

  // NOLINTBEGIN(misc-unconventional-assign-operator): `r = x` makes a definition, and changes
  // nothing

  /// Defines the rule, for `razbor::grammar`.
  template <detail::operand_type Body>
  [[nodiscard]] constexpr auto operator=(const Body& body) const {
    using expression = detail::expression_for<Body>;
    // A table that is the whole rule needs no rule of its own, unless it has values and this has
    // none.
    if constexpr (expression::kind == detail::expression_kind::operator_table &&
                  (!std::is_void_v<typename signature::value> ||
                   (expression::contents & detail::holds::action) == 0))
      return detail::definition<Signature, decltype(body.inner)>{declaration(), body.inner,
                                                                 body.flags != 0};
    else
      return detail::definition<Signature, expression>{declaration(), detail::to_expression(body),
                                                       false};
  }
  [[nodiscard]] constexpr detail::definition<Signature, rule> operator=(const rule& body) const {
    return {declaration(), body, false};
  }

  // NOLINTEND(misc-unconventional-assign-operator)

  /// Calls the rule with its inherited attribute: a constant, or `argument(at, values to the
  /// left...)`.
  template <class Argument>
  constexpr detail::rule_with_argument<Signature, Argument> operator()(Argument argument) const
    requires(!std::is_void_v<typename signature::inherited>)
  {
    return {{}, declaration(), static_cast<Argument&&>(argument)};
  }

  constexpr detail::rule_declaration declaration() const {
    return {name_, detail::type_code<Signature>, !std::is_void_v<typename signature::value>,
            !std::is_void_v<typename signature::inherited>, label_};
  }

 private:
  detail::chars name_;
  detail::chars label_;
};

/// A grammar: definitions `r = x`, of which the first is the start rule, lexer settings, and other
/// grammars, whose rules are dropped where they are not used.
template <class... Parts>
constexpr auto grammar(const Parts&... parts) {
  using namespace detail;
  constexpr bool joins = first_true({grammar_type<Parts>...}) != unlimited;
  constexpr bool has_rule = joins || first_true({is_definition<Parts>...}) != unlimited;
  constexpr bool has_only_parts = first_true({!grammar_part<Parts>...}) == unlimited;
  RAZBOR_REQUIRE(
      "razbor::grammar takes at least one definition `rule = expression`, and otherwise "
      "only skip, reserve, mention, define, bytes, directed, indentation(), precedence, expect, "
      "allow and other grammars",
      has_rule && has_only_parts);
  if constexpr (!has_rule || !has_only_parts)
    return detail::flatten_grammar(stand_in_definition);
  else if constexpr (joins)
    return detail::join_grammars(parts...);
  else
    return grammar_value<Parts...>{boost::hana::basic_tuple<Parts...>(parts...)};
}

/// `Grammar` with the start rule `Rule`. It has all the tokens, and the rules that `Rule` needs.
template <const auto& Grammar, const auto& Rule>
  requires detail::grammar_type<decltype(Grammar)> &&
               (std::remove_cvref_t<decltype(Rule)>::kind == detail::expression_kind::rule)
inline constexpr auto from = detail::flatten_grammar(
    detail::start_rule<typename std::remove_cvref_t<decltype(Rule)>::signature>{Rule.declaration()},
    Grammar);

}  // namespace razbor
