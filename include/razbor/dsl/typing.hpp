// Works out the values that each expression gives. A mismatch becomes a `type_fault`, not a
// compiler error, so that it can be reported once and in words.
#pragma once

#include <razbor/dsl/context.hpp>
#include <razbor/dsl/expression.hpp>
#include <razbor/dsl/hand_written.hpp>
#include <razbor/support/type_list.hpp>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace razbor::detail {

enum class type_problem : unsigned char {
  action,
  fold,
  argument,
  alternative,
  no_common_type,
  count,
  rule_type
};

// `Offset` leads from the expression at hand to the one at fault, in preorder.
template <type_problem Problem, class Given, class Wanted, size_t Offset = 0>
struct type_fault {
  static constexpr type_problem problem = Problem;
  static constexpr size_t offset = Offset;
  using given = Given;
  using wanted = Wanted;
  template <size_t Distance>
  using seen_from = type_fault<Problem, Given, Wanted, Offset + Distance>;
};

template <class T>
concept faulty = requires { T::problem; };

// As a target: the values are needed, and there is no type to convert differing ones to.
struct no_target {};

// Differing alternatives convert to `Target`; void drops their values. `Nearest` are the values to
// the left in the innermost sequence, and `All` those to the left in the whole rule.
template <class State, class Inherited, class Rule, class Target = Rule,
          class Nearest = type_list<>, class All = type_list<>>
struct scope {
  using rule = Rule;
  using target = Target;
  using nearest = Nearest;
  using all = All;
  using inherited = Inherited;
  using context_type =
      context<State, std::conditional_t<std::is_void_v<Inherited>, nothing, Inherited>>;

  using discarding = scope<State, Inherited, Rule, void, Nearest, All>;
  using consuming = scope<State, Inherited, Rule,
                          std::conditional_t<std::is_void_v<Rule>, no_target, Rule>, Nearest, All>;
  using counting = scope<State, Inherited, Rule, no_target, Nearest, All>;
  using starting_sequence = scope<State, Inherited, Rule, Target, type_list<>, All>;
  template <class Values>
  using after = scope<State, Inherited, Rule, Target, decltype(Nearest{} + Values{}),
                      decltype(All{} + Values{})>;
  template <class T>
  using inner_rule = scope<State, Inherited, T>;
};

template <class Values>
struct packed {
  using type = void;
};
template <class Value>
struct packed<type_list<Value>> {
  using type = Value;
};
template <class First, class Second, class... Rest>
struct packed<type_list<First, Second, Rest...>> {
  using type = std::tuple<First, Second, Rest...>;
};
// Several values as one; void for none.
template <class Values>
using packed_type = typename packed<Values>::type;

struct not_callable {};

template <class Function, class... Arguments>
constexpr auto result_of_call(type_list<Arguments...>) {
  if constexpr (requires(const Function& function) { function(std::declval<Arguments>()...); })
    return std::type_identity<std::remove_cvref_t<decltype(std::declval<const Function&>()(
        std::declval<Arguments>()...))>>{};
  else
    return std::type_identity<not_callable>{};
}
template <class Function, class Arguments>
using call_result = typename decltype(detail::result_of_call<Function>(Arguments{}))::type;

template <class Expression, class Scope>
constexpr auto infer();

// A type_list, or a type_fault.
template <class Expression, class Scope>
using values_of = decltype(detail::infer<Expression, Scope>());

template <class Expression, size_t Branch>
constexpr const auto& child_of(const Expression& parent) {
  if constexpr (requires { parent.inner; })
    return parent.inner;
  else if constexpr (Branch == 0)
    return parent.left;
  else
    return parent.right;
}

template <class Expression, class Scope, size_t Branch>
constexpr auto scope_of_child() {
  using enum expression_kind;
  constexpr expression_kind kind = Expression::kind;
  if constexpr (kind == count) {
    return typename Scope::counting{};
  } else if constexpr (kind == action || kind == action_with_context || kind == fold) {
    return typename Scope::consuming{};
  } else if constexpr (kind == text || kind == lookahead || (kind == separated && Branch == 1)) {
    return typename Scope::discarding{};
  } else if constexpr (kind == operator_table) {
    using atom = values_of<typename Expression::atom, typename Scope::consuming>;
    return typename Scope::template inner_rule<packed_type<atom>>{};
  } else if constexpr (kind == sequence && (Expression::contents & holds::computed_argument) != 0) {
    using start = typename Scope::starting_sequence;
    if constexpr (Branch == 0 || requires { typename Expression::razbor_frame; })
      return Scope{};
    else
      return typename start::template after<values_of<decltype(Expression::left), Scope>>{};
  } else {
    return Scope{};
  }
}
template <class Expression, class Scope, size_t Branch = 0>
using child_scope = decltype(detail::scope_of_child<Expression, Scope, Branch>());

template <class... Values>
constexpr type_list<Values&...> as_references(type_list<Values...>) {
  return {};
}

// The values to the left that the function of `r(function)` takes: the nearest, or else all.
template <class Expression, class Scope>
constexpr auto left_arguments() {
  using at = type_list<typename Scope::context_type&>;
  using nearest = decltype(at{} + detail::as_references(typename Scope::nearest{}));
  if constexpr (!std::is_same_v<call_result<decltype(Expression::argument), nearest>, not_callable>)
    return typename Scope::nearest{};
  else
    return typename Scope::all{};
}

template <class Expression, class Scope, class... Left>
constexpr bool computes_argument(type_list<Left...>) {
  using inherited = typename Expression::signature::inherited;
  return requires(const Expression& x, typename Scope::context_type& at, Left&... left) {
    requires std::is_constructible_v<inherited, decltype(x.argument(at, left...))>;
    // A reference to a temporary would dangle.
    requires !std::is_reference_v<inherited> ||
                 std::is_lvalue_reference_v<decltype(x.argument(at, left...))>;
    requires !detail::dangles<inherited, decltype(x.argument(at, left...))>();
  };
}

template <class Expression, class Scope>
constexpr auto infer_call() {
  using signature = typename Expression::signature;
  if constexpr ((Expression::contents & holds::computed_argument) == 0)
    return list_of<typename signature::value>{};
  else if constexpr (detail::computes_argument<Expression, Scope>(
                         detail::left_arguments<Expression, Scope>()))
    return list_of<typename signature::value>{};
  else
    return type_fault<type_problem::argument, typename Scope::nearest,
                      typename signature::inherited>{};
}

template <class Expression, class Scope, class Left, class Right>
constexpr auto infer_choice() {
  using target = typename Scope::target;
  if constexpr (std::is_same_v<Left, Right>)
    return Left{};
  else if constexpr (std::is_same_v<target, no_target>)
    return type_fault<type_problem::no_common_type, Left, Right>{};
  else if constexpr (!detail::initialises<target>(Left{}))
    return type_fault<type_problem::alternative, Left, target, 1>{};
  else if constexpr (!detail::initialises<target>(Right{}))
    return type_fault<type_problem::alternative, Right, target,
                      1 + decltype(Expression::left)::size>{};
  else
    return list_of<target>{};
}

template <template <class...> class Container, class Values>
constexpr auto contained() {
  if constexpr (Values::size == 0)
    return Values{};
  else
    return type_list<Container<packed_type<Values>>>{};
}

template <class Expression, class Scope>
constexpr auto infer_binary() {
  using left_type = decltype(Expression::left);
  using left = values_of<left_type, child_scope<Expression, Scope, 0>>;
  if constexpr (faulty<left>) {
    return typename left::template seen_from<1>{};
  } else {
    using right = values_of<decltype(Expression::right), child_scope<Expression, Scope, 1>>;
    if constexpr (faulty<right>)
      return typename right::template seen_from<1 + left_type::size>{};
    else if constexpr (Expression::kind == expression_kind::sequence)
      return left{} + right{};
    else if constexpr (Expression::kind == expression_kind::separated)
      return detail::contained<std::vector, left>();
    else
      return detail::infer_choice<Expression, Scope, left, right>();
  }
}

template <class Initial>
using accumulator_type =
    std::conditional_t<std::is_same_v<call_result<Initial, type_list<>>, not_callable>, Initial,
                       call_result<Initial, type_list<>>>;

template <class Fold>
using item_of = std::remove_cvref_t<decltype(detail::child_of<decltype(Fold::inner), 0>(
    std::declval<decltype(Fold::inner)>()))>;

template <class Fold>
concept gathers_on_scratch = std::is_same_v<decltype(Fold::step), on_scratch>;

template <gathers_on_scratch Expression, class Scope>
constexpr auto infer_fold() {
  return detail::contained<scratch_list,
                           values_of<item_of<Expression>, typename Scope::consuming>>();
}

template <class Expression, class Scope>
constexpr auto infer_fold() {
  using item = item_of<Expression>;
  using accumulator = accumulator_type<decltype(Expression::initial)>;
  using arguments =
      decltype(type_list<accumulator>{} + values_of<item, typename Scope::consuming>{});
  using next = call_result<decltype(Expression::step), arguments>;
  if constexpr (std::is_same_v<next, not_callable> || !std::is_convertible_v<next, accumulator> ||
                detail::dangles<accumulator, next>())
    return type_fault<type_problem::fold, arguments, accumulator>{};
  else
    return type_list<accumulator>{};
}

template <class Expression, class Scope>
constexpr auto infer_wrapper() {
  using enum expression_kind;
  constexpr expression_kind kind = Expression::kind;
  using inner_scope = child_scope<Expression, Scope>;
  using inner = values_of<decltype(Expression::inner), inner_scope>;
  if constexpr (faulty<inner>) {
    return typename inner::template seen_from<1>{};
  } else if constexpr (kind == action || kind == action_with_context) {
    using at =
        std::conditional_t<kind == action, type_list<>, type_list<typename Scope::context_type&>>;
    // The result of one that takes the session does not depend on the state.
    using hidden = std::conditional_t<takes_session<decltype(Expression::action)>,
                                      type_list<session&, nothing&>, type_list<>>;
    using given = call_result<decltype(Expression::action), decltype(hidden{} + at{} + inner{})>;
    if constexpr (std::is_same_v<given, not_callable>)
      return type_fault<type_problem::action, decltype(at{} + inner{}),
                        typename built_by<decltype(Expression::action)>::type>{};
    else
      return list_of<given>{};
  } else if constexpr (kind == optional) {
    return detail::contained<std::optional, inner>();
  } else if constexpr (kind == repetition) {
    return detail::contained<std::vector, inner>();
  } else if constexpr (kind == fold) {
    return detail::infer_fold<Expression, Scope>();
  } else if constexpr (kind == count) {
    if constexpr (std::is_integral_v<packed_type<inner>>)
      return type_list<>{};
    else
      return type_fault<type_problem::count, inner, void>{};
  } else if constexpr (kind == text) {
    return type_list<std::string_view>{};
  } else if constexpr (kind == located) {
    return type_list<span>{} + inner{};
  } else if constexpr (kind == lookahead) {
    return type_list<>{};
  } else if constexpr (kind == operator_table) {
    return list_of<typename inner_scope::rule>{};
  } else {
    return inner{};
  }
}

template <class... Value>
constexpr type_list<Value...> token_values(type_list<Value...>) {
  return {};
}
template <class... Group>
constexpr type_list<Group...> token_values(type_list<type_list<Group...>>) {
  return {};
}

template <class Expression, class Scope>
constexpr auto infer() {
  using enum expression_kind;
  constexpr expression_kind kind = Expression::kind;
  if constexpr (kind == empty || kind == literal)
    return type_list<>{};
  else if constexpr (kind == token)
    return detail::token_values(list_of<typename Expression::value>{});
  else if constexpr (kind == rule || kind == rule_with_argument)
    return detail::infer_call<Expression, Scope>();
  else if constexpr (kind == operand)
    return list_of<typename Scope::rule>{};
  else if constexpr (kind == hand_written)
    return list_of<call_result<decltype(Expression::function), type_list<cursor&>>>{};
  else if constexpr (kind <= separated)
    return detail::infer_binary<Expression, Scope>();
  else
    return detail::infer_wrapper<Expression, Scope>();
}

template <class Definition, class State>
using definition_scope =
    scope<State, typename Definition::signature::inherited, typename Definition::signature::value>;

// A type_fault if the definition has one.
template <class Definition, class State>
constexpr auto check_definition() {
  using value = typename Definition::signature::value;
  using given = values_of<typename Definition::body_type, definition_scope<Definition, State>>;
  if constexpr (faulty<given>)
    return given{};
  else if constexpr (!detail::initialises<value>(given{}))
    return type_fault<type_problem::rule_type, given, value>{};
  else
    return type_list<>{};
}

}  // namespace razbor::detail
