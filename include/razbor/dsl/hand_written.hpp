// Rules that the user's function parses, and the cursor that it reads through.
#pragma once

#include <razbor/dsl/context.hpp>
#include <razbor/dsl/rule.hpp>
#include <razbor/dsl/token.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/core/make.hpp>
#include <optional>

namespace razbor {

namespace detail {

template <class T>
concept plain_rule =
    T::kind == expression_kind::rule && std::is_void_v<typename T::signature::inherited>;

// A token or rule that a hand-written rule has declared.
struct declared_symbol {
  token_label label;
  bool is_rule;
  size_t symbol;
  size_t type_code;
};

struct value_receiver {};

template <class T>
struct typed_receiver : value_receiver {
  void (*take)(typed_receiver&, T&&);
};

template <class T>
constexpr void deliver(value_receiver* receiver, T&& value) {
  if (receiver == nullptr) return;
  auto& typed = static_cast<typed_receiver<T>&>(*receiver);
  typed.take(typed, static_cast<T&&>(value));
}

// An engine, as a cursor sees it. Not virtual functions: clang instantiates constexpr ones before
// their class is complete, and these lead back to it through recursive rules.
class cursor_host {
 public:
  constexpr token_index next_kind() { return next_kind_(*this); }
  constexpr std::string_view next_text() { return next_text_(*this); }
  constexpr void advance() { advance_(*this); }
  constexpr void note_expected(token_index token) { note_expected_(*this, token); }
  // `receiver` may be null.
  constexpr bool call(size_t declared, value_receiver* receiver) {
    return call_(*this, declared, receiver);
  }

 protected:
  // `Host` derives from this class, and hides each function above.
  template <class Host>
  constexpr explicit cursor_host(std::type_identity<Host>)
      : next_kind_([](cursor_host& self) { return static_cast<Host&>(self).next_kind(); }),
        next_text_([](cursor_host& self) { return static_cast<Host&>(self).next_text(); }),
        advance_([](cursor_host& self) { static_cast<Host&>(self).advance(); }),
        note_expected_([](cursor_host& self, token_index token) {
          static_cast<Host&>(self).note_expected(token);
        }),
        call_([](cursor_host& self, size_t declared, value_receiver* receiver) -> bool {
          return static_cast<Host&>(self).call(declared, receiver);
        }) {}

 private:
  token_index (*next_kind_)(cursor_host&);
  std::string_view (*next_text_)(cursor_host&);
  void (*advance_)(cursor_host&);
  void (*note_expected_)(cursor_host&, token_index);
  bool (*call_)(cursor_host&, size_t, value_receiver*);
};

template <class... Symbols>
struct symbol_list {
  boost::hana::basic_tuple<Symbols...> symbols;
};

template <class... Symbols>
struct first_symbols : symbol_list<Symbols...> {};
template <class... Symbols>
struct used_symbols : symbol_list<Symbols...> {};

template <class First, class Used, class Function>
struct hand_written_expression : expression_base<hand_written_expression<First, Used, Function>> {
  RAZBOR_SHAPE(hand_written, holds::action, 0);
  First first;
  Used used;
  Function function;
};

}  // namespace detail

/// How a hand-written rule reads its input. After a failure every call returns false or nothing.
class cursor {
 public:
  constexpr cursor(detail::cursor_host& host, detail::session& run,
                   detail::view<detail::declared_symbol> declared)
      : host_(host), run_(run), declared_(declared) {}

  /// False once `expect`, `call` or `fail` has failed the rule.
  constexpr bool ok() const { return ok_; }

  /// The text of the next token; empty at the end of the input.
  constexpr std::string_view peek() const { return ok_ ? host_.next_text() : std::string_view(); }

  /// Whether `token` comes next.
  template <detail::token_operand Token>
  constexpr bool peek(const Token& token) {
    if (!ok_) return false;
    const detail::token_label label = detail::label_of(token);
    bool declared = false;
    for (const detail::declared_symbol& known : declared_) {
      if (known.is_rule || known.label.is_literal != label.is_literal ||
          !detail::same_text(known.label.name, label.name))
        continue;
      declared = true;
      host_.note_expected(known.symbol);
      if (host_.next_kind() == known.symbol) return true;
    }
    if (!declared) fail_undeclared(label);
    return false;
  }

  /// Reads `token` if it comes next, and gives its text.
  template <detail::token_operand Token>
  constexpr std::optional<std::string_view> accept(const Token& token) {
    if (!peek(token)) return std::nullopt;
    const std::string_view text = host_.next_text();
    host_.advance();
    return text;
  }

  /// The same, but fails the rule if `token` does not come next.
  template <detail::token_operand Token>
  constexpr std::optional<std::string_view> expect(const Token& token) {
    const std::optional<std::string_view> text = accept(token);
    ok_ = text.has_value();
    return text;
  }

  /// Parses `callee`, or fails the rule.
  template <detail::plain_rule Rule>
  constexpr bool call(const Rule& callee) {
    return call_declared(callee.declaration(), nullptr);
  }

  /// The same, and passes its value to `receive`, unless the engine is only recognising.
  template <detail::plain_rule Rule, std::invocable<typename Rule::signature::value> Receive>
  constexpr bool call(const Rule& callee, Receive receive) {
    using value = typename Rule::signature::value;
    struct receiver : detail::typed_receiver<value> {
      Receive& function;
    };
    receiver forwarding{{{},
                         [](detail::typed_receiver<value>& self, value&& given) {
                           static_cast<receiver&>(self).function(std::move(given));
                         }},
                        receive};
    return call_declared(callee.declaration(), &forwarding);
  }

  /// Stops the whole parse with this error at the next token.
  constexpr void fail(std::string_view message) {
    if (!ok_) return;
    const std::string_view next = host_.next_text();
    const std::size_t begin = run_.offset_of(next.data());
    run_.stop(error_kind::semantic, {begin, begin + next.size()}, message);
    ok_ = false;
  }

 private:
  constexpr bool call_declared(const detail::rule_declaration& callee,
                               detail::value_receiver* receiver) {
    for (std::size_t i = 0; ok_ && i != declared_.size; ++i)
      if (declared_[i].is_rule && declared_[i].type_code == callee.type_code &&
          detail::same_text(declared_[i].label.name, callee.name))
        return ok_ = host_.call(i, receiver);
    fail_undeclared({callee.name, false, false});
    return false;
  }

  RAZBOR_COLD constexpr void fail_undeclared(const detail::token_label& label) {
    detail::message out;
    out << "a hand-written rule uses " << label << " without listing it in razbor::uses";
    fail(detail::to_string_view(out.text.items()));
  }

  detail::cursor_host& host_;
  detail::session& run_;
  detail::view<detail::declared_symbol> declared_;
  bool ok_ = true;
};

/// The tokens and rules that a hand-written rule can start with.
template <class... Symbols>
  requires(sizeof...(Symbols) != 0 &&
           ((detail::token_operand<Symbols> || detail::plain_rule<Symbols>) && ...))
constexpr detail::first_symbols<detail::expression_for<Symbols>...> starts_with(
    const Symbols&... symbols) {
  return {{boost::hana::make_basic_tuple(detail::to_expression(symbols)...)}};
}

/// The other tokens and rules that it reads.
template <class... Symbols>
  requires((detail::token_operand<Symbols> || detail::plain_rule<Symbols>) && ...)
constexpr detail::used_symbols<detail::expression_for<Symbols>...> uses(const Symbols&... symbols) {
  return {{boost::hana::make_basic_tuple(detail::to_expression(symbols)...)}};
}

/// An expression that `function(cursor&)` parses; its result is the value. The function also runs
/// when an engine only recognises, and perhaps more than once, so it must have no side effects.
template <class... First, class... Used, std::invocable<cursor&> Function>
constexpr detail::hand_written_expression<detail::first_symbols<First...>,
                                          detail::used_symbols<Used...>, Function>
hand_written(const detail::first_symbols<First...>& first,
             const detail::used_symbols<Used...>& used, Function function) {
  return {{}, first, used, function};
}

}  // namespace razbor
