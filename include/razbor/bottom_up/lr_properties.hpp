// The LR classes of a grammar, its states and its precedence relations.
#pragma once

#include <razbor/bottom_up/precedence/stages.hpp>

namespace razbor {

namespace detail {

// Every LALR(1) grammar is LR(1), and that is far quicker to show.
using is_lr1 =
    either<is_in_lr_class<lr_method::lalr1>, constant_stage<true>, is_in_lr_class<lr_method::lr1>>;

constexpr symbol_index symbol_named(const model& grammar, std::string_view name, size_t limit) {
  const size_t tokens = grammar.syntax.token_count;
  for (symbol_index s = end_token; s != limit && s <= tokens + grammar.syntax.rules.size; ++s)
    if (s != tokens &&
        to_string_view(s < tokens ? grammar.lexical.labels[s].name
                                  : grammar.syntax.rules[s - tokens - 1].name) == name)
      return s;
  misuse("this symbol is not in the precedence matrix");
}

}  // namespace detail

/// Whether the grammar is in the class as written: with no conflict, not even a settled one.
template <const auto& Grammar>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr bool is_slr1 =
    detail::stage_of<Grammar, detail::is_in_lr_class<detail::lr_method::slr1>>;
template <const auto& Grammar>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr bool is_lalr1 =
    detail::stage_of<Grammar, detail::is_in_lr_class<detail::lr_method::lalr1>>;
template <const auto& Grammar>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr bool is_lr1 = detail::stage_of<Grammar, detail::is_lr1>;

/// The number of states that an LR engine has for the grammar, conflicts or not. Bison counts one
/// more, since it shifts the end of the input.
template <const auto& Grammar, class Engine>
  requires detail::grammar_type<decltype(Grammar)> && requires { Engine::method; }
inline constexpr std::size_t state_count =
    detail::automaton_of<Grammar, Engine::method>.states.size;

/// The precedence relations between two symbols.
struct relations {
  bool yields = false;  ///< `<`: a handle starts between them
  bool same = false;    ///< `=`: they are in one handle
  bool takes = false;   ///< `>`: a handle ends between them

  friend constexpr bool operator==(const relations&, const relations&) = default;
};

/// A cell of a precedence engine's matrix, by the names of tokens or rules. `end_of_input` stands
/// for both ends.
template <const auto& Grammar, class Engine>
  requires detail::grammar_type<decltype(Grammar)> && requires { Engine::relations; }
constexpr relations precedence_between(std::string_view before, std::string_view after) {
  const detail::precedence_matrix& matrix =
      detail::stage_of<Grammar, detail::precedence_matrix_stage<Engine::relations>>;
  const unsigned cell =
      matrix.at(detail::symbol_named(detail::model_of<Grammar>, before, matrix.width),
                detail::symbol_named(detail::model_of<Grammar>, after, matrix.width));
  return {(cell & detail::relation::yields) != 0, (cell & detail::relation::same) != 0,
          (cell & detail::relation::takes) != 0};
}

}  // namespace razbor
