// Rules, their definitions, and the grammar that holds them.
#pragma once

#include <razbor/dsl/expression.hpp>
#include <razbor/dsl/token.hpp>
#include <razbor/grammar/model_builder.hpp>
#include <razbor/support/type_list.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <string_view>

namespace razbor {

template <class Signature = void>
class rule;

namespace detail {

template <class Signature>
struct rule_signature {
  using value = Signature;
  using inherited = void;
};
template <class Value, class Inherited>
struct rule_signature<Value(Inherited)> {
  using value = Value;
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

template <class... Parts>
constexpr bool are_grammar_parts() {
  return first_true({is_definition<Parts>...}) != unlimited &&
         first_true({!(is_definition<Parts> || lexical_part<Parts> ||
                       std::is_same_v<Parts, directed_option> ||
                       std::is_same_v<Parts, expected_conflicts> || precedence_part<Parts>)...}) ==
             unlimited;
}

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
  static_assert(
      std::is_void_v<typename signature::value> || (std::is_object_v<typename signature::value> &&
                                                    !std::is_const_v<typename signature::value>),
      "razbor: write rule<>, rule<T> or rule<T(I)>, where T is neither a reference nor const");

  /// With a `label`, an error says "expected label" instead of listing the rule's first tokens.
  constexpr explicit rule(std::string_view name, std::string_view label = {})
      : name_(detail::to_chars(name)), label_(detail::to_chars(label)) {}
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

/// A grammar: definitions `r = x`, of which the first is the start rule, and lexer settings.
template <class... Parts>
constexpr detail::grammar_value<Parts...> grammar(const Parts&... parts) {
  RAZBOR_REQUIRE(
      "razbor::grammar takes at least one definition `rule = expression`, and otherwise "
      "only skip, reserve, mention, define, bytes, directed, indentation, precedence, expect and "
      "allow",
      detail::are_grammar_parts<Parts...>());
  return {boost::hana::basic_tuple<Parts...>(parts...)};
}

}  // namespace razbor
