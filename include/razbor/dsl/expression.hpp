// The typed expression tree, and the operators that build it.
#pragma once

#include <razbor/dsl/actions.hpp>
#include <razbor/grammar/model.hpp>
#include <concepts>
#include <string>
#include <string_view>
#include <type_traits>

namespace razbor::detail {

enum class expression_kind : unsigned char {
  empty,
  literal,
  token,
  rule,
  rule_with_argument,
  operand,
  hand_written,
  sequence,
  choice,
  ordered_choice,
  separated,
  optional,
  repetition,
  fold,
  action,
  action_with_context,
  text,
  located,
  count,
  lookahead,
  ranked,
  precedence_override,
  preferred,
  operator_table,
  any_order,
};

// What an expression holds, anywhere within it.
namespace holds {
inline constexpr unsigned action = 1;
inline constexpr unsigned context = 2;  // something that takes `at`
inline constexpr unsigned computed_argument = 4;
inline constexpr unsigned choice = 8;
inline constexpr unsigned fold = 16;
inline constexpr unsigned arena = 32;
}  // namespace holds

template <class T>
concept expression_type = requires { typename T::razbor_expression; };

// A failed static_assert makes its whole function unusable, and more errors follow from that. Here
// it fails in a function of its own that is never called.
#define RAZBOR_REQUIRE(text, ...) \
  if (false)                      \
  []<bool Holds>() -> void { static_assert(Holds, text); }.template operator()<(__VA_ARGS__)>()

template <class Inner, class Action, expression_kind Kind>
struct action_expression;
template <class Repetition, class Initial, class Step>
struct fold_expression;

template <class Derived>
struct expression_base {
  using razbor_expression = Derived;

  /// Calls `action(values...)` once this has matched, and gives its result instead of the values.
  template <class Action>
  constexpr action_expression<Derived, action_for<Action>, expression_kind::action> map(
      Action action) const {
    return {
        {}, static_cast<const Derived&>(*this), detail::keep_action<action_for<Action>>(action)};
  }

  /// The same with a `razbor::context` first: `action(at, values...)`.
  template <class Action>
  constexpr action_expression<Derived, action_for<Action>, expression_kind::action_with_context>
  map_with(Action action) const {
    return {
        {}, static_cast<const Derived&>(*this), detail::keep_action<action_for<Action>>(action)};
  }

  /// Gives `constant` instead of the values.
  template <class T>
    requires(!std::is_same_v<T, std::string>)
  constexpr auto to(T constant) const {
    return map(constant_action<T>{constant});
  }
  template <std::same_as<std::string> T>
  constexpr auto to(const T& constant) const {
    return to(initial_string(constant));
  }

  /// Brace-initialises a `T` from the values, in the `razbor::arena` of the parse, and gives a
  /// `T*`.
  template <class T>
  constexpr auto in_arena() const {
    return map(make_in_arena<T>);
  }
};

// Stands in for a first accumulator that has been refused.
template <class T>
struct refused_initial {
  T operator()() const;
};

template <class Derived>
struct repetition_base : expression_base<Derived> {
  /// Replaces the vector by `accumulator = step(std::move(accumulator), values...)`. `initial` is
  /// the first accumulator, or a function of no arguments that makes it.
  template <class Initial, class Step>
    requires(!std::is_same_v<Initial, std::string> && std::is_copy_constructible_v<Initial>)
  constexpr fold_expression<Derived, Initial, step_action_for<Step>> fold(Initial initial,
                                                                          Step step) const {
    return {{},
            static_cast<const Derived&>(*this),
            static_cast<Initial&&>(initial),
            detail::keep_action<step_action_for<Step>>(step)};
  }
  template <std::same_as<std::string> Initial, class Step>
  constexpr auto fold(const Initial& initial, Step step) const {
    return fold(initial_string(initial), step);
  }
  template <class Initial, class Step>
    requires(!std::is_copy_constructible_v<Initial>)
  constexpr auto fold(const Initial&, Step step) const {
    RAZBOR_REQUIRE(
        "razbor: fold copies its initial value for each match, and this one cannot be copied; give "
        "a function that makes it, such as razbor::make<T>",
        std::is_copy_constructible_v<Initial>);
    return fold(refused_initial<Initial>{}, step);
  }

  using expression_base<Derived>::in_arena;

  /// Replaces the vector by a `std::span` in the `razbor::arena` of the parse.
  constexpr auto in_arena() const {
    return fold(on_scratch{}, on_scratch{}).map(arena_list_action{});
  }
};

// `size` counts the expressions in a tree, which finds one from its number in preorder. A macro,
// because a base class would add an instantiation and a subobject to every expression.
#define RAZBOR_SHAPE(expression, held, below)                          \
  static constexpr expression_kind kind = expression_kind::expression; \
  static constexpr unsigned contents = (held);                         \
  static constexpr size_t size = 1 + (below)

struct empty_expression : expression_base<empty_expression> {
  RAZBOR_SHAPE(empty, 0, 0);
  unsigned flags;
};

struct string_literal : expression_base<string_literal> {
  RAZBOR_SHAPE(literal, 0, 0);
  chars text;
};

template <class Left, class Right>
struct sequence_expression : expression_base<sequence_expression<Left, Right>> {
  RAZBOR_SHAPE(sequence, Left::contents | Right::contents, Left::size + Right::size);
  Left left;
  Right right;
};

template <class Left, class Right>
struct choice_expression : expression_base<choice_expression<Left, Right>> {
  RAZBOR_SHAPE(choice, Left::contents | Right::contents | holds::choice, Left::size + Right::size);
  Left left;
  Right right;
};

template <class Left, class Right>
struct ordered_choice_expression : expression_base<ordered_choice_expression<Left, Right>> {
  RAZBOR_SHAPE(ordered_choice, Left::contents | Right::contents | holds::choice,
               Left::size + Right::size);
  Left left;
  Right right;
};

template <class Item, class Separator>
struct separated_expression : repetition_base<separated_expression<Item, Separator>> {
  RAZBOR_SHAPE(separated, Item::contents | Separator::contents, Item::size + Separator::size);
  Item left;
  Separator right;
  unsigned flags;
};

template <class Inner>
struct optional_expression : expression_base<optional_expression<Inner>> {
  RAZBOR_SHAPE(optional, Inner::contents, Inner::size);
  Inner inner;
  unsigned flags;
};

template <class Inner>
struct repetition_expression : repetition_base<repetition_expression<Inner>> {
  RAZBOR_SHAPE(repetition, Inner::contents, Inner::size);
  Inner inner;
  unsigned flags;
};

template <class Repetition, class Initial, class Step>
struct fold_expression : expression_base<fold_expression<Repetition, Initial, Step>> {
  RAZBOR_SHAPE(fold, Repetition::contents | holds::action | holds::fold, Repetition::size);
  Repetition inner;
  Initial initial;
  Step step;
};

template <class Inner, class Action, expression_kind Kind>
struct action_expression : expression_base<action_expression<Inner, Action, Kind>> {
  static constexpr expression_kind kind = Kind;
  static constexpr unsigned contents =
      Inner::contents | holds::action | (Kind == expression_kind::action ? 0 : holds::context) |
      ((traits_of<Action> & action_trait::in_arena) != 0 ? holds::arena : 0);
  static constexpr size_t size = 1 + Inner::size;
  Inner inner;
  Action action;
};

template <class Inner>
struct text_expression : expression_base<text_expression<Inner>> {
  RAZBOR_SHAPE(text, Inner::contents, Inner::size);
  Inner inner;
};

template <class Inner>
struct located_expression : expression_base<located_expression<Inner>> {
  RAZBOR_SHAPE(located, Inner::contents, Inner::size);
  Inner inner;
};

template <class Inner>
struct lookahead_expression : expression_base<lookahead_expression<Inner>> {
  RAZBOR_SHAPE(lookahead, Inner::contents, Inner::size);
  Inner inner;
  unsigned flags;
};

template <class T>
inline constexpr bool is_string_literal = false;
template <size_t Size>
inline constexpr bool is_string_literal<char[Size]> = true;

template <class T>
concept dialect_pattern_type =
    requires { typename std::remove_cvref_t<T>::razbor_dialect_pattern; };

// Text in a form that cannot stand for a token, accepted only so that it gets a helpful error.
template <class T>
concept stray_text = std::is_same_v<T, char> || std::is_convertible_v<const T&, std::string_view> ||
                     dialect_pattern_type<T>;

template <class T>
concept operand_type = expression_type<T> || stray_text<T>;

template <class Left, class Right>
concept operand_pair =
    (expression_type<Left> && operand_type<Right>) || (expression_type<Right> && stray_text<Left>);

template <class T>
using expression_for = std::conditional_t<expression_type<T>, T, string_literal>;

template <expression_type T>
constexpr const T& to_expression(const T& expression) {
  return expression;  // NOLINT(bugprone-return-const-ref-from-parameter): callers copy it at once
}

template <stray_text T>
constexpr string_literal to_expression([[maybe_unused]] const T& text) {
  RAZBOR_REQUIRE(
      "razbor: only a string literal stands for a token by itself, and C++ turns *\"x\" "
      "into a char and +\"x\" into a pointer; write *razbor::lit(\"x\") or "
      "+razbor::lit(\"x\")",
      is_string_literal<T> || dialect_pattern_type<T>);
  RAZBOR_REQUIRE(
      "razbor: a regex or abnf is a pattern, and a rule takes tokens; write razbor::token(name, "
      "pattern)",
      !dialect_pattern_type<T>);
  if constexpr (is_string_literal<T>)
    return {{}, {text, sizeof text - 1}};
  else
    return {{}, {"?", 1}};
}

template <class Left, class Right>
  requires operand_pair<Left, Right>
constexpr sequence_expression<expression_for<Left>, expression_for<Right>> operator>>(
    const Left& left, const Right& right) {
  return {{}, detail::to_expression(left), detail::to_expression(right)};
}

template <class Left, class Right>
  requires operand_pair<Left, Right>
constexpr choice_expression<expression_for<Left>, expression_for<Right>> operator|(
    const Left& left, const Right& right) {
  return {{}, detail::to_expression(left), detail::to_expression(right)};
}

template <class Left, class Right>
  requires operand_pair<Left, Right>
constexpr ordered_choice_expression<expression_for<Left>, expression_for<Right>> operator||(
    const Left& left, const Right& right) {
  return {{}, detail::to_expression(left), detail::to_expression(right)};
}

template <class Item, class Separator>
  requires operand_pair<Item, Separator>
constexpr separated_expression<expression_for<Item>, expression_for<Separator>> operator%(
    const Item& item, const Separator& separator) {
  return {{}, detail::to_expression(item), detail::to_expression(separator), flag::at_least_once};
}

template <expression_type Inner>
constexpr optional_expression<Inner> operator-(const Inner& inner) {
  return {{}, inner, 0};
}

template <expression_type Inner>
constexpr repetition_expression<Inner> operator*(const Inner& inner) {
  return {{}, inner, 0};
}

template <expression_type Inner>
constexpr repetition_expression<Inner> operator+(const Inner& inner) {
  return {{}, inner, flag::at_least_once};
}

template <class Expression>
constexpr void make_greedy(Expression& expression) {
  constexpr expression_kind kind = Expression::kind;
  if constexpr (kind == expression_kind::fold || kind == expression_kind::action ||
                kind == expression_kind::action_with_context || kind == expression_kind::located)
    detail::make_greedy(expression.inner);
  else
    expression.flags |= flag::greedy;
}

template <class Expression>
constexpr bool can_be_greedy() {
  constexpr expression_kind kind = Expression::kind;
  if constexpr (kind == expression_kind::action || kind == expression_kind::action_with_context ||
                kind == expression_kind::located)
    return can_be_greedy<decltype(Expression::inner)>();
  return kind == expression_kind::optional || kind == expression_kind::repetition ||
         kind == expression_kind::separated || kind == expression_kind::fold ||
         kind == expression_kind::operator_table || kind == expression_kind::any_order;
}

// Whether a part of an any_order may be left out: it is an optional, perhaps within actions that
// can give a value for that without the input.
template <class Part>
constexpr bool is_optional_part() {
  if constexpr (Part::kind == expression_kind::action)
    return !takes_session<decltype(Part::action)> && is_optional_part<decltype(Part::inner)>();
  return Part::kind == expression_kind::optional;
}

}  // namespace razbor::detail

namespace razbor {

/// Matches no input.
inline constexpr detail::empty_expression empty{};

/// Settles the conflict between an optional, a repetition or an operator table and what follows
/// it, by consuming.
template <detail::expression_type Expression>
constexpr Expression greedy(Expression expression) {
  RAZBOR_REQUIRE(
      "razbor::greedy takes an optional, a repetition or an operator table: write "
      "greedy(-x), greedy(*x), greedy(+x) or greedy(x % separator)",
      detail::can_be_greedy<Expression>());
  if constexpr (detail::can_be_greedy<Expression>()) detail::make_greedy(expression);
  return expression;
}

/// Gives the input from the first token of `inner` to its last, instead of its values.
template <detail::operand_type Inner>
constexpr detail::text_expression<detail::expression_for<Inner>> text(const Inner& inner) {
  return {{}, detail::to_expression(inner)};
}

/// Gives the `span` of `inner`, and then its values.
template <detail::operand_type Inner>
constexpr detail::located_expression<detail::expression_for<Inner>> located(const Inner& inner) {
  return {{}, detail::to_expression(inner)};
}

/// Succeeds if `inner` would match here. Reads nothing and runs no action.
template <detail::operand_type Inner>
constexpr detail::lookahead_expression<detail::expression_for<Inner>> followed_by(
    const Inner& inner) {
  return {{}, detail::to_expression(inner), 0};
}

/// Succeeds if `inner` would not match here. Reads nothing and runs no action.
template <detail::operand_type Inner>
constexpr detail::lookahead_expression<detail::expression_for<Inner>> not_followed_by(
    const Inner& inner) {
  return {{}, detail::to_expression(inner), detail::flag::negated};
}

}  // namespace razbor
