// The listener that builds a parse tree, or sends events, for a bottom-up engine.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <razbor/lexer/table_scanner.hpp>

namespace razbor::detail {

// Passes tokens and the user's productions on to a builder; see tree/tree_builder.hpp. It has a
// stack of its own, which code and tables can share.
template <class Builder>
struct tree_listener {
  struct mark {};
  static constexpr bool reads_ahead(production_index) { return false; }

  const bnf* grammar;
  Builder& builder;
  small_stack<typename Builder::mark_type, 64> starts = {};

  RAZBOR_INLINE constexpr bool shift(const raw_token& token) {
    starts.push(builder.mark_at(token.begin));
    builder.token(token);
    return builder.goes_on();
  }
  // `number` is 0 for a helper's production.
  RAZBOR_INLINE constexpr bool reduce(size_t number, size_t length) {
    if (length == 0) starts.push(builder.mark_at(nullptr));
    starts.size -= length != 0 ? length - 1 : 0;
    auto* const start = &starts.back();
    if constexpr (requires { start->join(*start); })
      for (size_t i = 1; i < length; ++i) start->join(start[i]);
    if (number != 0) *start = builder.reduce(number, *start);
    return builder.goes_on();
  }

  constexpr bool shift(const raw_token& token, size_t, mark&) { return shift(token); }
  template <class Entry>
  constexpr bool reduce(production_index p, const Entry*, size_t length, const raw_token&, mark&) {
    return reduce(grammar->productions.data[p].number, length);
  }
};

template <class Listener>
inline constexpr bool is_tree_listener = false;
template <class Builder>
inline constexpr bool is_tree_listener<tree_listener<Builder>> = true;

}  // namespace razbor::detail
