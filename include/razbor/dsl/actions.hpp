// The actions that the library supplies.
#pragma once

#include <razbor/grammar/model.hpp>
#include <razbor/support/arena.hpp>
#include <razbor/support/filling.hpp>

namespace razbor {

namespace detail {

struct session;

// Of `action_trait`. The user's actions have none.
template <class Action>
inline constexpr size_t traits_of = 0;
template <class Action>
  requires requires { Action::razbor_traits; }
inline constexpr size_t traits_of<Action> = Action::razbor_traits;

// It is called as `action(session, state, values...)`. That is cheaper than `at`, whose span every
// engine would have to follow.
template <class Action>
concept takes_session =
    (traits_of<Action> & (action_trait::may_fail | action_trait::in_arena)) != 0;

template <class T>
struct make_action {
  static constexpr size_t razbor_traits = action_trait::pure;

  template <class... Values>
    requires(detail::initialises<T>(type_list<Values...>{}))
  RAZBOR_INLINE constexpr T operator()(Values&&... values) const {
    return detail::initialise<T>(static_cast<Values&&>(values)...);
  }
};

template <class T>
struct arena_action {
  static constexpr size_t razbor_traits = action_trait::pure | action_trait::in_arena;

  template <class State, class... Values>
    requires(detail::initialises<T>(type_list<Values...>{}))
  RAZBOR_INLINE constexpr T* operator()(session&, State& state, Values&&... values) const {
    return static_cast<razbor::arena&>(state).template make<T>(static_cast<Values&&>(values)...);
  }
};

// The type that an action brace-initialises, or void.
template <class Action>
struct built_by : std::type_identity<void> {};
template <class T>
struct built_by<make_action<T>> : std::type_identity<T> {};
template <class T>
struct built_by<arena_action<T>> : std::type_identity<T> {};

// Stands for both the first accumulator and the step of the fold that gathers a list.
struct on_scratch {};

struct arena_list_action {
  static constexpr size_t razbor_traits = action_trait::pure | action_trait::in_arena;

  template <class State, class T>
  RAZBOR_INLINE constexpr std::span<T> operator()(session&, State& state,
                                                  scratch_list<T>&& items) const {
    return items.move_to(state);
  }
  template <class State>
  constexpr void operator()(session&, State&) const {}
};

// Not constexpr, so that a call is the compile error.
inline void give_fold_a_function_that_makes_a_string_this_long() {}

// A std::string cannot be part of a constant, so it is kept as letters.
struct initial_string {
  char letters[32] = {};
  size_t size = 0;

  constexpr explicit initial_string(std::string_view text) {
    if (text.size() > sizeof letters) give_fold_a_function_that_makes_a_string_this_long();
    for (const char letter : text.substr(0, sizeof letters)) letters[size++] = letter;
  }
  constexpr std::string operator()() const { return {letters, size}; }
};

template <class T>
struct constant_action {
  static constexpr size_t razbor_traits = action_trait::pure;
  T constant;

  template <class... Values>
  RAZBOR_INLINE constexpr auto operator()(const Values&...) const {
    if constexpr (std::is_same_v<T, initial_string>)
      return constant();
    else
      return constant;
  }
};

struct presence_action {
  static constexpr size_t razbor_traits = action_trait::pure;
  constexpr bool operator()(std::optional<bool> found) const { return found.has_value(); }
};

// The object whose member is meant: a value, what it points to, or the state in `at`.
template <class Owner, class Given>
RAZBOR_INLINE constexpr decltype(auto) owner_in(Given&& given) {
  if constexpr (std::is_base_of_v<Owner, std::remove_cvref_t<Given>>)
    return static_cast<Given&&>(given);
  else if constexpr (requires { given.state, given.inherited; })
    return (given.state);
  else if constexpr (requires { *given; })
    return *given;
  else
    return static_cast<Given&&>(given);
}

template <class Member, class Owner>
struct member_action {
  Member Owner::* constant;

  template <class Given, class... Values>
    requires std::is_function_v<Member>
  RAZBOR_INLINE constexpr auto operator()(Given&& given, Values&&... values) const
      -> decltype((detail::owner_in<Owner>(static_cast<Given&&>(given)).*
                   constant)(static_cast<Values&&>(values)...)) {
    return (detail::owner_in<Owner>(static_cast<Given&&>(given)).*
            constant)(static_cast<Values&&>(values)...);
  }

  template <class Given>
    requires std::is_object_v<Member>
  RAZBOR_INLINE constexpr auto operator()(Given&& given) const
      -> std::remove_cvref_t<decltype(detail::owner_in<Owner>(static_cast<Given&&>(given)).*
                                      constant)> {
    return detail::owner_in<Owner>(static_cast<Given&&>(given)).*constant;
  }
};

// As the step of a fold, a member function may also change the accumulator in place.
template <class Member, class Owner>
struct member_step {
  Member Owner::* constant;

  template <class Total, class... Values,
            class Given = std::invoke_result_t<member_action<Member, Owner>, Total&, Values...>>
  RAZBOR_INLINE constexpr Total operator()(Total total, Values&&... values) const {
    const member_action<Member, Owner> call{constant};
    if constexpr (std::is_same_v<Given, Total>)
      return call(total, static_cast<Values&&>(values)...);
    else
      return (void)call(total, static_cast<Values&&>(values)...), static_cast<Total&&>(total);
  }
};

template <class Action>
struct callable {
  using as_action = Action;
  using as_step = Action;
};
template <class Member, class Owner>
struct callable<Member Owner::*> {
  using as_action = member_action<Member, Owner>;
  using as_step = member_step<Member, Owner>;
};

// What an expression keeps of an action.
template <class Action>
using action_for = typename callable<Action>::as_action;
template <class Step>
using step_action_for = typename callable<Step>::as_step;

template <class Kept, class Given>
constexpr Kept keep_action(const Given& given) {
  if constexpr (std::is_same_v<Kept, Given>)
    return given;
  else
    return {given};
}

}  // namespace detail

/// An action that brace-initialises a `T` from its values.
template <class T>
  requires std::is_object_v<T>
inline constexpr detail::make_action<T> make{};

/// The same in the arena, for where `x.in_arena<T>()` cannot stand, such as `op`. It gives a `T*`.
template <class T>
  requires std::is_object_v<T>
inline constexpr detail::arena_action<T> make_in_arena{};

}  // namespace razbor
