// Token readers for a lexer that is known at compile time.
#pragma once

#include <razbor/lexer/code_scanner.hpp>
#include <razbor/lexer/steered_reader.hpp>
#include <razbor/lexer/token_reader.hpp>
#include <string_view>

namespace razbor::detail {

// The table scanner with its tables known, so that code for unused features is left out.
template <const auto& Grammar>
struct known_table_scanner : table_scanner {
  constexpr explicit known_table_scanner(const char* input) : table_scanner(tables(), input) {}
  static constexpr const token_tables& tables() { return token_tables_of<Grammar>; }
  constexpr token_match scan(size_t condition, const char* p, const char* end) {
    return scan_with(tables(), condition, p, end);
  }
};

template <const auto& Grammar, bool Streams = false>
struct known_steered_reader : steered_reader {
  static constexpr bool streams = Streams;
  constexpr explicit known_steered_reader(std::string_view text)
      : steered_reader(token_tables_of<Grammar>, stage_of<Grammar, steering_stage>, text, Streams) {
  }
};

// Has an engine read no token before it needs it, as the cost of a sentence must not follow the
// text after it.
template <class Reader>
struct sparing_reader : Reader {
  using razbor_sparing = void;
  using Reader::Reader;
};

template <class Scanner, bool GoesOn = false>
struct text_reader : token_reader<Scanner, GoesOn> {
  constexpr explicit text_reader(std::string_view text)
      : token_reader<Scanner, GoesOn>(Scanner(text.data()), text) {}
};

}  // namespace razbor::detail
