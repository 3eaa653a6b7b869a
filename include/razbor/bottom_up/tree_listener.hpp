// The listener that builds a parse tree for a bottom-up engine.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <razbor/lexer/table_scanner.hpp>

namespace razbor::detail {

// Passes tokens and the user's productions on to a tree builder.
template <class Builder>
struct tree_listener {
  using mark = size_t;
  static constexpr bool reads_ahead(production_index) { return false; }

  const bnf* grammar;
  Builder& builder;

  constexpr bool shift(const raw_token& token, size_t, mark& start) const {
    start = builder.mark();
    builder.token(token);
    return true;
  }
  template <class Entry>
  constexpr bool reduce(production_index p, const Entry* right, size_t length, const raw_token&,
                        mark& start) const {
    start = length != 0 ? right->mark : builder.mark();
    if (const size_t number = grammar->productions.data[p].number) builder.reduce(number, start);
    return true;
  }
};

}  // namespace razbor::detail
