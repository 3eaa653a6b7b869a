// Reads the notation at compile time. Parsing, lowering and the check of the patterns are stages
// of their own, each with the compiler's whole allowance of steps.
#pragma once

#include <razbor/dsl/compile_message.hpp>
#include <razbor/text/ebnf/notation_lowering.hpp>
#include <razbor/text/ebnf/typed_grammar.hpp>

namespace razbor {

namespace detail {

template <fixed_text Text>
struct literal_source {
  static constexpr std::string_view text = Text.get();
};

template <const std::string_view& Text>
struct named_source {
  static constexpr std::string_view text = Text;
};

template <class Result>
struct checked {
  Result made;
  chars fault;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(made, fault);
  }
};

constexpr chars placed_fault(const session& run, arena& memory) {
  if (!run.failure) return {};
  const error& found = *run.failure;
  message out;
  out << "line " << found.line << ", column " << found.column << " of the grammar: ";
  error_access::describe(out, found);
  return memory.keep(out.text);
}

template <class Source>
struct text_stages {
  struct parsed {
    static constexpr checked<notation::document> compute(arena& memory) {
      session run(Source::text, notation::reading_limits);
      return {notation::parse_document(run, memory), placed_fault(run, memory)};
    }
  };
  struct lowered {
    static constexpr checked<notation::lowered_document> compute(arena& memory) {
      if (frozen<parsed>.fault.size != 0) return {{}, frozen<parsed>.fault};
      session run(Source::text, notation::reading_limits);
      return {notation::lower_document({run, frozen<parsed>.made}, memory),
              placed_fault(run, memory)};
    }
  };
  struct examined {
    static constexpr verdict compute(arena& memory) {
      if (frozen<lowered>.fault.size != 0) return {frozen<lowered>.fault};
      session run(Source::text, notation::reading_limits);
      const notation::reader_base source{run, frozen<parsed>.made};
      const notation::lowered_document& made = frozen<lowered>.made;
      notation::check_patterns(source, made.patterns, made.grammar.lexical);
      if (made.first_opaque != 0)
        source.fail(made.first_opaque,
                    "text cannot give the C++ function that this stands for; write this grammar in "
                    "C++");
      return {placed_fault(run, memory)};
    }
  };
  static constexpr model grammar = frozen<lowered>.made.grammar;
};

struct binding_outline {
  chars name;
  size_t action_count;
  bool suits_token;
};

constexpr chars find_binding_fault(const model& grammar, const binding_outline& bound,
                                   arena& memory) {
  const printable name{bound.name};
  if (const rule_index r = grammar.syntax.find_rule(bound.name); r != unlimited) {
    const size_t count = productions_of(grammar.syntax, r).count;
    if (bound.action_count <= 1 || bound.action_count == count) return {};
    return compose(memory, "rule ", name, " has ", count,
                   count == 1 ? " alternative" : " alternatives", ", but razbor::on gives it ",
                   bound.action_count,
                   " actions; give one for each, with nullptr for none, or one for all");
  }
  for (const token_definition& token : grammar.lexical.tokens)
    if (token.form >= token_form::pattern && same_text(token.name, bound.name))
      return bound.suits_token
                 ? chars{}
                 : compose(memory, "token ", name,
                           " takes no action, and its type is a number, std::string_view or void; "
                           "put it in a rule of its own");
  return compose(memory, "razbor::on names ", name,
                 ", which is no rule or named token of the grammar; correct or remove it");
}

template <class Source, class... Bindings>
struct text_mistake {
  static constexpr verdict compute(arena& memory) {
    const chars fault = frozen<typename text_stages<Source>::examined>.fault;
    if (fault.size != 0) return {fault};
    const binding_outline all[] = {
        {Bindings::name, Bindings::action_count,
         Bindings::action_count == 0 &&
             (number_type<typename Bindings::value> || std::is_void_v<typename Bindings::value> ||
              std::is_same_v<typename Bindings::value, std::string_view>)}...,
        {}};
    for (size_t i = 0; i != sizeof...(Bindings); ++i) {
      for (size_t earlier = 0; earlier != i; ++earlier)
        if (same_text(all[earlier].name, all[i].name))
          return {
              compose(memory, "razbor::on names ", printable{all[i].name}, " twice; remove one")};
      if (const chars found = find_binding_fault(text_stages<Source>::grammar, all[i], memory);
          found.size != 0)
        return {found};
    }
    return {};
  }
  static constexpr chars text() { return frozen<text_mistake>.fault; }
};

// Takes the place of a refused grammar, so that the report is the only error. The first binding is
// most likely the start rule's.
template <class First = binding<"", void, expression_kind::action>, class... Rest>
constexpr auto stand_in_grammar(void (*)()) {
  using value = typename First::value;
  return grammar(rule<value>("refused") =
                     empty.map([]() -> value { misuse("this grammar was refused"); }));
}

template <class Source, class... Bindings>
constexpr auto read_typed_grammar([[maybe_unused]] const Bindings&... bindings) {
  using found = text_mistake<Source, Bindings...>;
  if constexpr (found::text().size != 0)
    return stand_in_grammar<Bindings...>(&report<found>::stop);
  else
    return typed_grammar_builder<text_stages<Source>::grammar, Bindings...>(bindings...).build();
}

template <class T>
concept bindable_value = std::is_void_v<T> || (std::is_object_v<T> && !std::is_const_v<T>);

}  // namespace detail

/// For `grammar_from`: gives the rule `Name` the type `T`, and either one action for each of its
/// alternatives, with `nullptr` for none, or one for all, or none. For a token, `T` is as in
/// `as<T>`.
template <detail::fixed_text Name, detail::bindable_value T = void, class... Actions>
constexpr detail::binding<Name, T, detail::expression_kind::action, Actions...> on(
    Actions... actions) {
  return {boost::hana::basic_tuple<Actions...>(actions...)};
}

/// The same, with a `razbor::context` first for each action, as in `map_with`.
template <detail::fixed_text Name, detail::bindable_value T = void, class... Actions>
constexpr detail::binding<Name, T, detail::expression_kind::action_with_context, Actions...>
on_with(Actions... actions) {
  return {boost::hana::basic_tuple<Actions...>(actions...)};
}

/// The grammar that `Text` describes in the notation of docs/notation.md, as `razbor::grammar`
/// would give it. A mistake in the text is a compile error with its line and column.
template <detail::fixed_text Text, detail::binding_type... Bindings>
constexpr auto grammar_from(const Bindings&... bindings) {
  return detail::read_typed_grammar<detail::literal_source<Text>>(bindings...);
}

/// The same for a constexpr variable, whose text then stays out of compilers' messages.
template <const std::string_view& Text, detail::binding_type... Bindings>
constexpr auto grammar_from(const Bindings&... bindings) {
  return detail::read_typed_grammar<detail::named_source<Text>>(bindings...);
}

}  // namespace razbor
