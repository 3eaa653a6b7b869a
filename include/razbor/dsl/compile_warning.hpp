// Turns the warnings that stages give into the compiler's. Equal messages are one instantiation,
// so each is printed once.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/dsl/warning_pieces.hpp>
#include <razbor/grammar/warning_list.hpp>
#include <utility>

namespace razbor::detail {

template <const auto& Grammar, class Stage, size_t Number>
struct listed_warning {
  static constexpr chars text() { return stage_of<Grammar, Stage>[Number]; }
};

template <class Warning, size_t... Piece>
constexpr void print_warning(std::index_sequence<Piece...>) {
  detail::warning<make_piece<Warning, Piece>()...>();
}

template <const auto& Grammar, class Stage, size_t... Number>
constexpr void print_warnings(std::index_sequence<Number...>) {
  (detail::print_warning<listed_warning<Grammar, Stage, Number>>(
       std::make_index_sequence<piece_count(ascii_text<listed_warning<Grammar, Stage, Number>>)>{}),
   ...);
}

template <const auto& Grammar, class... Stages>
struct compiled_warnings {
  static constexpr size_t count = (stage_of<Grammar, Stages>.count + ...);

  static constexpr void print() {
    if constexpr (count != 0)
      (detail::print_warnings<Grammar, Stages>(
           std::make_index_sequence<stage_of<Grammar, Stages>.worded>{}),
       ...);
  }
};

// For a static_assert, which prints the warnings and leaves no code.
template <class Warnings>
inline constexpr bool warned = (Warnings::print(), true);

}  // namespace razbor::detail
