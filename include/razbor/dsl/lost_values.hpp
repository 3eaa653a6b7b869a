// Finds, from the types alone, where an expression's values leave part of their target unset, and
// where a fold narrows.
#pragma once

#include <razbor/dsl/type_check.hpp>
#include <limits>

namespace razbor::detail {

enum class loss : unsigned char { none, no_value, few_values, narrow_fold };

struct suspected_loss {
  loss kind;
  size_t position;  // of the definition among the grammar's parts
  size_t offset;    // of the expression within it, in preorder
  void (*write_given)(message&);
  void (*write_wanted)(message&);
};

template <class T>
constexpr void write_type_text(message& out) {
  out << type_text<T>{};
}

RAZBOR_PUSH_WARNINGS
RAZBOR_ALLOW_LOOSE_BRACES
template <class T, class... Values>
constexpr loss loss_in_making(type_list<Values...>) {
  if constexpr (sizeof...(Values) == 1 && (std::is_same_v<T, Values> && ...)) {
    return loss::none;
  } else if constexpr (!std::is_aggregate_v<T>) {
    return sizeof...(Values) == 0 &&
                   (std::is_arithmetic_v<T> || std::is_enum_v<T> ||
                    std::is_same_v<T, const char*> || requires { typename T::traits_type; } || requires { typename T::second_type; })
               ? loss::no_value
               : loss::none;
  } else if constexpr (sizeof...(Values) == 0) {
    // A wrapper of one member, such as a variant, has a null of its own.
    return requires { T{{}, {}}; } ? loss::no_value : loss::none;
  } else if constexpr (sizeof...(Values) == 1 && (std::is_convertible_v<Values, T> && ...)) {
    return loss::none;
  } else if constexpr (braced_from<T, Values...>) {
    return requires { T{std::declval<Values>()..., {}}; } ? loss::few_values : loss::none;
  } else {
    return requires { T{std::declval<as_filling<Values>>()..., {}}; } ? loss::few_values
                                                                      : loss::none;
  }
}
RAZBOR_POP_WARNINGS

template <class From, class To>
constexpr bool narrows() {
  if constexpr (!std::is_arithmetic_v<From> || !std::is_arithmetic_v<To>)
    return false;
  else if constexpr (std::is_floating_point_v<From> != std::is_floating_point_v<To>)
    return std::is_floating_point_v<From>;
  else
    return std::numeric_limits<From>::digits > std::numeric_limits<To>::digits;
}

// An int is mostly the promotion of smaller operands, so it counts only if an item is an int too.
template <class Next, class Accumulator, class... Items>
constexpr bool fold_narrows(type_list<Items...>) {
  return detail::narrows<Next, Accumulator>() &&
         (!std::is_same_v<Next, int> ||
          (!std::is_same_v<Accumulator, bool> &&
           ((detail::narrows<Items, Accumulator>() && !detail::narrows<Items, int>()) || ...)));
}

template <bool KnowsState>
struct loss_walk {
  buffer<suspected_loss> found;
  size_t position = 0;

  template <class Expression>
  static constexpr bool can_infer = KnowsState || (Expression::contents & holds::context) == 0;

  template <class Given, class Wanted>
  constexpr void note(loss kind, size_t offset) {
    found.push({kind, position, offset, &write_type_text<Given>, &write_type_text<Wanted>});
  }

  // Whether the two sides of a choice are made into the scope's target.
  template <class Choice, class Scope>
  static constexpr bool converts() {
    using target = typename Scope::target;
    if constexpr (!can_infer<Choice> || std::is_void_v<target> || std::is_same_v<target, no_target>)
      return false;
    else
      return !std::is_same_v<values_of<decltype(Choice::left), Scope>,
                             values_of<decltype(Choice::right), Scope>>;
  }

  template <class Expression, class Scope>
  static constexpr loss loss_of() {
    if constexpr (!can_infer<Expression> || Expression::kind == expression_kind::empty)
      return loss::none;
    else if constexpr (faulty<values_of<Expression, Scope>>)
      return loss::none;
    else
      return detail::loss_in_making<typename Scope::target>(values_of<Expression, Scope>{});
  }

  template <class Fold, class Scope>
  constexpr void check_fold([[maybe_unused]] size_t offset) {
    if constexpr (!gathers_on_scratch<Fold> && !faulty<values_of<Fold, Scope>>) {
      using items = values_of<item_of<Fold>, typename Scope::consuming>;
      using accumulator = accumulator_type<decltype(Fold::initial)>;
      using next = call_result<decltype(Fold::step), decltype(type_list<accumulator>{} + items{})>;
      if constexpr (detail::fold_narrows<next, accumulator>(items{}))
        note<next, accumulator>(loss::narrow_fold, offset);
    }
  }

  template <class Expression, class Scope, size_t Branch>
  static constexpr auto scope_within() {
    if constexpr (Expression::kind == expression_kind::operator_table) {
      if constexpr (can_infer<typename Expression::atom>)
        return child_scope<Expression, Scope>{};
      else
        return typename Scope::template inner_rule<void>{};
    } else if constexpr (Expression::kind == expression_kind::sequence && !KnowsState) {
      return Scope{};
    } else {
      return child_scope<Expression, Scope, Branch>{};
    }
  }

  template <class Expression>
  static constexpr bool may_convert = (Expression::contents & (holds::choice | holds::fold)) != 0;

  // With `Converted`, the values of the expression are made into the scope's target.
  template <class Expression, class Scope, bool Converted>
  constexpr void visit([[maybe_unused]] size_t offset) {
    using enum expression_kind;
    constexpr expression_kind kind = Expression::kind;
    if constexpr (kind == choice || kind == ordered_choice) {
      using left = decltype(Expression::left);
      constexpr bool each = Converted || converts<Expression, Scope>();
      visit<left, Scope, each>(offset + 1);
      visit<decltype(Expression::right), Scope, each>(offset + 1 + left::size);
    } else if constexpr (kind == ranked || kind == precedence_override || kind == preferred) {
      visit<decltype(Expression::inner), Scope, Converted>(offset + 1);
    } else {
      if constexpr (Converted)
        if constexpr (constexpr loss lost = loss_of<Expression, Scope>(); lost != loss::none)
          note<values_of<Expression, Scope>, typename Scope::target>(lost, offset);
      if constexpr (kind == fold && can_infer<Expression>) check_fold<Expression, Scope>(offset);
      if constexpr (may_convert<Expression>) visit_parts<Expression, Scope>(offset);
    }
  }

  template <class Expression, class Scope>
  constexpr void visit_parts([[maybe_unused]] size_t offset) {
    using first_scope = decltype(scope_within<Expression, Scope, 0>());
    if constexpr (Expression::kind > expression_kind::separated) {
      visit<decltype(Expression::inner), first_scope,
            Expression::kind == expression_kind::operator_table &&
                !std::is_void_v<typename first_scope::rule>>(offset + 1);
    } else {
      using left = decltype(Expression::left);
      using right = decltype(Expression::right);
      if constexpr (may_convert<left>) visit<left, first_scope, false>(offset + 1);
      if constexpr (may_convert<right>)
        visit<right, decltype(scope_within<Expression, Scope, 1>()), false>(offset + 1 +
                                                                            left::size);
    }
  }

  template <class Part, class State>
  constexpr size_t visit_part() {
    if constexpr (is_definition<Part>) {
      using body = typename Part::body_type;
      constexpr bool has_value = !std::is_void_v<typename Part::signature::value>;
      if constexpr (has_value || (may_convert<body> && (body::contents & holds::action) != 0))
        visit<body, definition_scope<Part, State>, has_value>(0);
    }
    return ++position;
  }
};

// The grammar must have no type fault.
template <class State, class... Parts>
constexpr buffer<suspected_loss> suspect_losses(type_list<Parts...>) {
  loss_walk<!std::is_same_v<State, unknown_state>> walk;
  [[maybe_unused]] const size_t in_order[] = {walk.template visit_part<Parts, State>()...};
  return walk.found;
}

}  // namespace razbor::detail
