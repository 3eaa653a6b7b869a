// Transformations of a grammar, at compile time or run time.
#pragma once

#include <razbor/support/config.hpp>

#if RAZBOR_SUPPORTED
RAZBOR_BEGIN_INCLUDES
#include <razbor/grammar/transformations.hpp>
#include <razbor/questions/refusal.hpp>
#include <razbor/text/any_grammar.hpp>
RAZBOR_END_INCLUDES

namespace razbor {

namespace detail {

// The parts are a stand-in that gives the start rule its type. The model comes from `Source`.
template <const auto& Source, transformation Step>
struct transformed_grammar : grammar_value<definition<void, empty_expression>> {};

// Freezing keeps tables, but not the texts that their elements point to. So the names of the rules
// go into a table of their own, one after the other.
struct model_and_names {
  model unnamed;
  chars names;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(unnamed, names);
  }
};

template <const auto& Source, transformation Step>
struct transformation_result {
  static constexpr model_and_names compute(arena& memory) {
    model made = transform_model(model_of<Source>, Step, memory);
    message names;
    made.syntax.rules = copy_table(made.syntax.rules, memory, [&](rule_definition& rule) {
      names << rule.name;
      rule.name.data = nullptr;
    });
    return {made, memory.keep(names.text)};
  }
};

template <const auto& Source, transformation Step>
constexpr model lower_grammar(const transformed_grammar<Source, Step>&, arena& memory) {
  model made = frozen<transformation_result<Source, Step>>.unnamed;
  const char* next_name = frozen<transformation_result<Source, Step>>.names.data;
  made.syntax.rules = copy_table(made.syntax.rules, memory, [&](rule_definition& rule) {
    rule.name.data = next_name;
    next_name += rule.name.size;
  });
  return made;
}

}  // namespace detail

/// A grammar with the language and the tokens of `Grammar`, and no actions. If `Step` refuses, no
/// engine fits it, and a parse stops the build with the reason.
template <const auto& Grammar, transformation Step>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr detail::transformed_grammar<Grammar, Step> transformed{
    grammar(rule<>{"start"} = empty)};

/// The same at run time.
inline result<any_grammar> transform(const any_grammar& source, transformation step) {
  using detail::grammar_access;
  detail::arena memory;
  any_grammar made =
      grammar_access::make(detail::transform_model(grammar_access::model_of(source), step, memory));
  const detail::chars fault = grammar_access::model_of(made).fault;
  if (fault.size != 0) return detail::refused<any_grammar>(fault);
  return {std::in_place, std::move(made)};
}

}  // namespace razbor
#endif
