// Operator tables. A table is the ambiguous rule `e = atom | e + e | - e | ...` with a level on
// each alternative, as in yacc.
#pragma once

#include <razbor/dsl/expression.hpp>
#include <razbor/dsl/token.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/unpack.hpp>
#include <utility>

namespace razbor::detail {

// A whole operand: the table itself, limited to operators above `level`.
struct operand_expression : expression_base<operand_expression> {
  RAZBOR_SHAPE(operand, 0, 0);
  size_t level;
  unsigned flags;
};

template <class Inner>
struct ranked_expression : expression_base<ranked_expression<Inner>> {
  RAZBOR_SHAPE(ranked, Inner::contents, Inner::size);
  Inner inner;
  size_t level;
};

template <class Atom, class Alternatives>
struct operator_table : expression_base<operator_table<Atom, Alternatives>> {
  RAZBOR_SHAPE(operator_table, Alternatives::contents, Alternatives::size);
  using atom = Atom;
  Alternatives inner;
  unsigned flags;
};

template <class Inner>
struct precedence_override : expression_base<precedence_override<Inner>> {
  RAZBOR_SHAPE(precedence_override, Inner::contents, Inner::size);
  Inner inner;
  token_label named;
};

template <class Inner>
struct preferred_expression : expression_base<preferred_expression<Inner>> {
  RAZBOR_SHAPE(preferred, Inner::contents, Inner::size);
  Inner inner;
};

struct no_action {};

template <class Symbol, class Action, expression_kind Kind>
struct operator_definition {
  using razbor_operator = void;
  Symbol symbol;
  Action action;

  template <fixity Fixity>
  constexpr auto alternative(size_t level) const {
    const auto syntax = operands<Fixity>(level);
    if constexpr (std::is_same_v<Action, no_action>)
      return ranked(syntax, level);
    else
      return ranked(
          action_expression<std::remove_const_t<decltype(syntax)>, action_for<Action>, Kind>{
              {}, syntax, detail::keep_action<action_for<Action>>(action)},
          level);
  }

 private:
  template <class Inner>
  static constexpr ranked_expression<Inner> ranked(const Inner& inner, size_t level) {
    return {{}, inner, level};
  }

  template <fixity Fixity>
  constexpr auto operands(size_t level) const {
    const operand_expression before{{}, 0, 0};
    const operand_expression after{{},
                                   Fixity == fixity::right ? level - 1 : level,
                                   Fixity == fixity::nonassoc ? flag::nonassoc : 0};
    if constexpr (Fixity == fixity::prefix)
      return symbol >> after;
    else if constexpr (Fixity == fixity::postfix)
      return before >> symbol;
    else
      return before >> symbol >> after;
  }
};

template <class T>
concept operator_type = requires { typename T::razbor_operator; };

template <fixity Fixity, class... Operators>
struct operator_level {
  using razbor_operator_level = void;
  static_assert(sizeof...(Operators) != 0, "razbor: a level needs at least one razbor::op");
  boost::hana::basic_tuple<Operators...> operators;

  constexpr auto alternatives(size_t level) const {
    return boost::hana::unpack(operators, [level](const Operators&... each) {
      return (... | each.template alternative<Fixity>(level));
    });
  }
};

template <class T>
concept operator_level_type = requires { typename T::razbor_operator_level; };

template <size_t Count>
struct token_level {
  fixity kind;
  token_label tokens[Count];
};

template <size_t... Counts>
struct precedence_option {
  using razbor_precedence = void;
  boost::hana::basic_tuple<token_level<Counts>...> levels;
};

template <fixity Fixity>
struct level_maker {
  template <operator_type... Operators>
  constexpr operator_level<Fixity, Operators...> operator()(const Operators&... operators) const {
    return {boost::hana::basic_tuple<Operators...>(operators...)};
  }

  template <token_operand First, token_operand... Rest>
    requires(Fixity <= fixity::prefix)
  constexpr token_level<1 + sizeof...(Rest)> operator()(const First& first,
                                                        const Rest&... rest) const {
    return {Fixity, {detail::label_of(first), detail::label_of(rest)...}};
  }
};

template <class Atom, size_t... Level, class... Levels>
constexpr auto make_operator_table(const Atom& atom, std::index_sequence<Level...>,
                                   const Levels&... levels) {
  const auto alternatives = (atom | ... | levels.alternatives(Level + 1));
  return operator_table<Atom, std::remove_const_t<decltype(alternatives)>>{{}, alternatives, 0};
}

}  // namespace razbor::detail

namespace razbor {

/// An operator. `action` gets the operands and the values of `symbol`, in input order; without
/// one, they brace-initialise the table's type.
template <detail::operand_type Symbol, class Action = detail::no_action>
constexpr detail::operator_definition<detail::expression_for<Symbol>, Action,
                                      detail::expression_kind::action>
op(const Symbol& symbol, Action action = {}) {
  return {detail::to_expression(symbol), action};
}

/// The same with a `razbor::context` first, as in `map_with`.
template <detail::operand_type Symbol, class Action>
constexpr detail::operator_definition<detail::expression_for<Symbol>, Action,
                                      detail::expression_kind::action_with_context>
op_with(const Symbol& symbol, Action action) {
  return {detail::to_expression(symbol), action};
}

/// Each makes one level of an operator table from its operators. All but `postfix` also make one
/// level of `precedence` from tokens; there `prefix` has no associativity, like `%precedence`.
inline constexpr detail::level_maker<detail::fixity::left> left{};
inline constexpr detail::level_maker<detail::fixity::right> right{};
inline constexpr detail::level_maker<detail::fixity::nonassoc> nonassoc{};
inline constexpr detail::level_maker<detail::fixity::prefix> prefix{};
inline constexpr detail::level_maker<detail::fixity::postfix> postfix{};

/// Yacc's declarations, from the loosest level to the tightest, as a part of a grammar for a
/// bottom-up engine. An alternative has the level of its last token.
template <std::size_t... Counts>
constexpr detail::precedence_option<Counts...> precedence(
    const detail::token_level<Counts>&... levels) {
  return {boost::hana::basic_tuple<detail::token_level<Counts>...>(levels...)};
}

/// Gives an alternative the level of `token`, like `%prec`. A string that only `precedence` and
/// `prec` mention is just a name, and no token.
template <detail::operand_type Inner, detail::token_operand Token>
constexpr detail::precedence_override<detail::expression_for<Inner>> prec(const Inner& alternative,
                                                                          const Token& token) {
  return {{}, detail::to_expression(alternative), detail::label_of(token)};
}

/// A part of a grammar: an LR engine settles exactly this many conflicts as yacc does, by the shift
/// or else by the earlier production. They are counted as Bison counts them.
constexpr detail::expected_conflicts expect(std::size_t shift_reduce,
                                            std::size_t reduce_reduce = 0) {
  return {true, shift_reduce, reduce_reduce};
}

/// On `glr`, this reading wins over those of the rule's other alternatives. Each `prefer` round
/// another counts once more, like a higher `%dprec`.
template <detail::operand_type Inner>
constexpr detail::preferred_expression<detail::expression_for<Inner>> prefer(
    const Inner& alternative) {
  return {{}, detail::to_expression(alternative)};
}

/// Expressions over `atom`, with `levels` listed from the loosest to the tightest.
template <detail::operand_type Atom, detail::operator_level_type... Levels>
constexpr auto operators(const Atom& atom, const Levels&... levels) {
  return detail::make_operator_table(detail::to_expression(atom),
                                     std::index_sequence_for<Levels...>{}, levels...);
}

}  // namespace razbor
