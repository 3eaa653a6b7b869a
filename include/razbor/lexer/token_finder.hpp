// Passes over text in which no token of a lexer can start, for searches and filters.
#pragma once

#include <razbor/lexer/stages.hpp>
#include <razbor/lexer/start_finder.hpp>
#include <utility>

namespace razbor::detail {

template <size_t Mode>
struct token_search_stage
    : light_stage<search_plan, lexicon_stage, token_tables_stage, token_dfa_stage> {
  static constexpr search_plan compute(const lexicon& lexical, const token_tables& tables,
                                       const token_dfa& subsets) {
    buffer<search_start> starts;
    const auto add = [&](size_t start) {
      for (const search_start& known : starts)
        if (known.state == tables.automaton.starts[start]) return;
      starts.push({tables.automaton.starts[start], ~byte_set{}});
    };
    const size_t per_mode = tables.condition_count / lexical.modes.size;
    for (size_t c = Mode * per_mode; c != (Mode + 1) * per_mode; ++c) add(c);
    for (const function_token& each : tables.functions) add(tables.effects[each.token].own_start);
    return make_search_plan(tables.automaton, subsets.class_bytes, subsets.intervals,
                            starts.items());
  }
};

template <const auto& Lexer, size_t Mode>
struct mode_finder : start_finder<stage_of<Lexer, token_search_stage<Mode>>> {};

// Modes past the first few are searched a character at a time, to bound the time that it compiles.
template <const auto& Lexer,
          class Modes = std::make_index_sequence<
              model_of<Lexer>.lexical.modes.size<4 ? model_of<Lexer>.lexical.modes.size : 4>> class
          token_finder;

template <const auto& Lexer, size_t... Mode>
class token_finder<Lexer, std::index_sequence<Mode...>> : mode_finder<Lexer, Mode>... {
 public:
  constexpr explicit token_finder(const char* begin)
      : mode_finder<Lexer, Mode>{
            start_finder<stage_of<Lexer, token_search_stage<Mode>>>(begin)}... {}

  // The first place from `p` on where a token may start, or else `end`.
  RAZBOR_INLINE constexpr const char* next(size_t mode, const char* p, const char* end) {
    (void)((is_worth_it<Mode> && mode == Mode &&
            (p = mode_finder<Lexer, Mode>::next(p, end), true)) ||
           ...);
    return p;
  }

 private:
  // Where half of all bytes can start a token, the scanner says so sooner.
  template <size_t Number>
  static constexpr bool is_worth_it = stage_of<Lexer, token_search_stage<Number>>.cost < 15;
};

}  // namespace razbor::detail
