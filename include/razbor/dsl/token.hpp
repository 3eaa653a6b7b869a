// Tokens, modes, and the parts of a grammar that concern only its lexer.
#pragma once

#include <razbor/dsl/expression.hpp>
#include <razbor/grammar/lexicon_builder.hpp>
#include <razbor/support/number.hpp>
#include <razbor/support/type_list.hpp>
#include <concepts>
#include <string_view>

namespace razbor {

/// A start condition of the lexer. Make one with `inclusive_mode` or `exclusive_mode`.
struct mode {
  std::string_view name;
  bool inclusive;
};

/// A mode in which tokens that name no mode compete too, like flex's `%s`.
constexpr mode inclusive_mode(std::string_view name) { return {name, true}; }
/// A mode in which only the tokens that name it compete, like flex's `%x`.
constexpr mode exclusive_mode(std::string_view name) { return {name, false}; }

/// The mode in which lexing starts.
inline constexpr mode initial_mode{"initial", true};
/// For `in`: all modes, like flex's `<*>`.
inline constexpr mode every_mode{"*", true};

/// What a token function returns for a token that starts here but is broken.
inline constexpr std::size_t malformed_token = detail::unlimited;

namespace detail {

// A string literal, with any NUL characters in it, or a view.
struct text_argument {
  template <class T>
    requires std::is_convertible_v<const T&, std::string_view>
  constexpr text_argument(const T& from) {  // NOLINT(google-explicit-constructor)
    if constexpr (is_string_literal<T>)
      text = {from, sizeof from - 1};
    else
      text = to_chars(from);
  }
  chars text;
};

struct mode_name {
  chars name;
  bool inclusive;
};

struct token_declaration {
  static constexpr size_t mode_capacity = 8;
  token_definition definition;
  mode_name target;
  size_t mode_count;
  mode_name modes[mode_capacity];
  unsigned flags;  // for its nodes
  size_t base;     // of its conversion, if that is not ten
};

constexpr token_declaration declare_token(token_form form, chars name, chars pattern,
                                          token_function function = nullptr) {
  token_declaration made{};
  made.definition.form = form;
  made.definition.name = name;
  made.definition.pattern = pattern;
  made.definition.function = function;
  return made;
}

template <class Derived>
struct token_modifiers {
  /// Competes only in these modes.
  template <std::same_as<mode>... Modes>
  constexpr Derived in(const Modes&... modes) const {
    static_assert(sizeof...(Modes) >= 1 && sizeof...(Modes) <= token_declaration::mode_capacity,
                  "razbor: in() takes one to eight modes; for all of them use razbor::every_mode");
    Derived changed = self();
    token_declaration& token = changed.declaration;
    token.mode_count = 0;
    ((token.modes[token.mode_count++] = {to_chars(modes.name), modes.inclusive}), ...);
    return changed;
  }

  /// After this token, `next` replaces the current mode.
  constexpr Derived begin(const mode& next) const { return changing(mode_change::begin, next); }
  /// After this token, `next` is the mode until a token pops it.
  constexpr Derived push(const mode& next) const { return changing(mode_change::push, next); }
  /// After this token, the mode is that before the last push, or else the initial one.
  constexpr Derived pop() const { return changing(mode_change::pop, initial_mode); }

 protected:
  constexpr const Derived& self() const { return static_cast<const Derived&>(*this); }

 private:
  constexpr Derived changing(mode_change change, const mode& next) const {
    Derived changed = self();
    changed.declaration.definition.change = change;
    changed.declaration.target = {to_chars(next.name), next.inclusive};
    return changed;
  }
};

template <class Value>
struct token_expression;

// What every token of a rule offers, whatever its pattern's dialect.
template <class Derived>
struct token_base : token_modifiers<Derived> {
  /// Gives the token's text as a decimal number. One that `T` cannot hold is a parse error.
  template <number_type T>
  constexpr token_expression<T> as() const {
    token_expression<T> changed{{}, {}, this->self().declaration};
    changed.declaration.flags = 0;
    changed.declaration.base = 0;
    return changed;
  }

  /// The same in a `base` from 2 to 36. A prefix `0x`, `0o` or `0b` that fits it is passed over.
  template <number_type T>
  constexpr token_expression<T> as(int base) const {
    RAZBOR_REQUIRE("razbor: as<T>(base) reads integers; for a floating type write as<T>()",
                   std::is_integral_v<T>);
    token_expression<T> changed = as<T>();
    if (!std::is_integral_v<T>) return changed;
    changed.declaration.base = base == 10 ? 0 : base < 2 ? unlimited : static_cast<size_t>(base);
    return changed;
  }

  /// Gives a copy of the token's text.
  template <std::same_as<std::string> T>
  constexpr token_expression<T> as() const {
    token_expression<T> changed{{}, {}, this->self().declaration};
    changed.declaration.flags = 0;
    changed.declaration.base = as_string;
    return changed;
  }

  /// Competes only after a token that it can follow, or at the start if it can begin the input.
  constexpr Derived contextual() const {
    Derived changed = this->self();
    changed.declaration.definition.contextual = true;
    return changed;
  }
};

// `Value` is void for a literal.
template <class Value>
struct token_expression : expression_base<token_expression<Value>>,
                          token_base<token_expression<Value>> {
  RAZBOR_SHAPE(token, 0, 0);
  using value = Value;
  token_declaration declaration;

  template <class... T>
  constexpr token_expression groups() const {
    RAZBOR_REQUIRE(
        "razbor: only a token made from razbor::regex or razbor::abnf has groups; a plain string "
        "is in flex's dialect, which has none",
        sizeof...(T) == unlimited);
    return *this;
  }
};

// A token's `value` is a list if it gives its groups.
template <class Value>
inline constexpr bool gives_groups = false;
template <class... T>
inline constexpr bool gives_groups<type_list<T...>> = true;

template <class T>
concept token_operand = is_string_literal<T> || T::kind == expression_kind::token;

template <token_operand T>
constexpr token_label label_of(const T& token) {
  if constexpr (is_string_literal<T>)
    return {{token, sizeof token - 1}, true, false};
  else
    return {token.declaration.definition.name, token.declaration.definition.is_literal(), false};
}

// `Action` gets the token's text, after `at` if it `TakesContext`.
template <class Action, bool TakesContext>
struct skip_with_action : token_modifiers<skip_with_action<Action, TakesContext>> {
  using razbor_skip_action = void;
  static constexpr bool takes_context = TakesContext;
  token_declaration declaration;
  Action action;
};

template <class T>
concept acting_skip = requires { typename T::razbor_skip_action; };

struct skipped_token : token_modifiers<skipped_token> {
  token_declaration declaration;

  /// Has a parse call `action(text)` for each match, before the actions of its rules.
  template <class Action>
  constexpr skip_with_action<action_for<Action>, false> map(Action action) const {
    return {{}, declaration, detail::keep_action<action_for<Action>>(action)};
  }

  /// The same with a `razbor::context` first.
  template <class Action>
  constexpr skip_with_action<action_for<Action>, true> map_with(Action action) const {
    return {{}, declaration, detail::keep_action<action_for<Action>>(action)};
  }

  /// With `razbor::indentation`: a line end within this token does not end the line.
  constexpr skipped_token joins_lines() const {
    skipped_token changed = *this;
    changed.declaration.definition.joins_lines = true;
    return changed;
  }
};

struct reserved_token {
  token_declaration declaration;
};

struct raw_bytes_option {};

struct directed_option {};

struct mentioned_token {
  token_declaration declaration;
};

template <size_t Count>
struct allowance {
  using razbor_allowance = void;
  chars names[Count];
};

template <class T>
concept allowance_part = requires { typename T::razbor_allowance; };

struct indentation_option {
  chars brackets;
};

constexpr skipped_token skipping(token_declaration declaration) {
  declaration.definition.skipped = true;
  return {{}, declaration};
}

constexpr token_expression<void> marker_token(std::string_view name) {
  return {{}, {}, declare_token(token_form::marker, to_chars(name), {})};
}

template <class Function>
constexpr token_function to_token_function(Function function) {
  RAZBOR_REQUIRE(
      "razbor: a token function captures nothing, takes a std::string_view and returns a "
      "std::size_t",
      std::is_convertible_v<Function, token_function>);
  if constexpr (std::is_convertible_v<Function, token_function>) return function;
  return nullptr;
}

}  // namespace detail

/// A token that is exactly `text`. It has no value.
constexpr detail::token_expression<void> lit(detail::text_argument text) {
  return {{}, {}, detail::declare_token(detail::token_form::literal, text.text, text.text)};
}

/// A literal whose letters match in either case.
constexpr detail::token_expression<void> nocase(detail::text_argument text) {
  return {
      {}, {}, detail::declare_token(detail::token_form::any_case_literal, text.text, text.text)};
}

/// A token given by a pattern. Its value is its text.
constexpr detail::token_expression<std::string_view> token(std::string_view name,
                                                           detail::text_argument pattern) {
  return {{},
          {},
          detail::declare_token(detail::token_form::pattern, detail::to_chars(name), pattern.text)};
}

/// A token with no pattern, for a grammar that reads a `token_input`.
constexpr detail::token_expression<std::string_view> token(std::string_view name) {
  return {{}, {}, detail::declare_token(detail::token_form::external, detail::to_chars(name), {})};
}

/// A token that a function matches. Wherever the pattern `opening` matches, `length` gets the rest
/// of the input, opening included, and returns the token's length, 0, or `malformed_token`.
template <class Function>
constexpr detail::token_expression<std::string_view> token(std::string_view name,
                                                           detail::text_argument opening,
                                                           Function length) {
  return {{},
          {},
          detail::declare_token(detail::token_form::function, detail::to_chars(name), opening.text,
                                detail::to_token_function(length))};
}

/// Text that may stand between any two tokens.
constexpr detail::skipped_token skip(detail::text_argument pattern) {
  return detail::skipping(detail::declare_token(detail::token_form::pattern, {}, pattern.text));
}

template <class Value>
constexpr detail::skipped_token skip(const detail::token_expression<Value>& skipped) {
  return detail::skipping(skipped.declaration);
}

template <class Function>
constexpr detail::skipped_token skip(detail::text_argument opening, Function length) {
  return skip(token({}, opening, length));
}

/// Only mentions a token, so that on a tie it beats those that are mentioned later.
template <detail::token_operand Token>
constexpr detail::mentioned_token mention(const Token& mentioned) {
  if constexpr (detail::is_string_literal<Token>)
    return {lit(mentioned).declaration};
  else
    return {mentioned.declaration};
}

/// A token that competes in the lexer even where no rule takes it, such as a reserved word.
template <detail::token_operand Token>
constexpr detail::reserved_token reserve(const Token& reserved) {
  detail::reserved_token made{razbor::mention(reserved).declaration};
  made.declaration.definition.reserved = true;
  return made;
}

/// Lets patterns write `{name}` for `pattern`.
constexpr detail::named_pattern define(std::string_view name, detail::text_argument pattern) {
  return {detail::to_chars(name), pattern.text, {}, {}};
}

/// Silences the warnings about the rules, tokens and defined patterns that have these names. A
/// token that has none goes by its pattern.
template <std::convertible_to<detail::text_argument>... Names>
  requires(sizeof...(Names) != 0)
constexpr detail::allowance<sizeof...(Names)> allow(const Names&... names) {
  return {{detail::text_argument(names).text...}};
}

/// Makes patterns and literals speak of bytes instead of UTF-8.
inline constexpr detail::raw_bytes_option bytes{};

/// Lets only those tokens compete that can come next, beside each `skip` and `reserve`.
inline constexpr detail::directed_option directed{};

/// Makes the lexer give `newline`, `indent` and `dedent`. Between a pair of `brackets`, line ends
/// do not count.
constexpr detail::indentation_option indentation(std::string_view brackets = "()[]{}") {
  return {detail::to_chars(brackets)};
}

/// Under recovery, stands for a stretch of broken input, like yacc's `error`. No text matches it.
inline constexpr auto error_token = detail::marker_token(detail::error_name);

/// Matches at the end of the input, or of the `sized` part that holds it.
inline constexpr auto at_end = detail::marker_token(end_of_input);

inline constexpr auto newline = detail::marker_token(detail::newline_name);
inline constexpr auto indent = detail::marker_token(detail::indent_name);
inline constexpr auto dedent = detail::marker_token(detail::dedent_name);

}  // namespace razbor
