// Tokens for recursive ascent that are each scanned once, by one shared function. It has the calls
// of lexer/fused_source.hpp, which puts a little lexer into every state instead: that is faster on
// a small automaton, but too much code for a large one, and cannot follow a lexer with state.
#pragma once

#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

template <class Reader>
class scanned_source {
 public:
  template <class Given>
  explicit scanned_source(const Given& input) : reader_(input) {}

  raw_token token{};

  RAZBOR_INLINE const char* start() { return advance(nullptr); }
  const table_scanner& scanner() const { return reader_.scanner(); }
  RAZBOR_INLINE raw_token peek(const char*) const { return token; }
  RAZBOR_NOINLINE const char* advance(const char*) { return (token = reader_.next()).begin; }

  template <const auto& Row>
  RAZBOR_INLINE size_t predict(const char*) const {
    return Row.outcomes[token.kind];
  }

  template <token_index Token>
  RAZBOR_INLINE bool read(const char*& at, const char*& token_end) {
    if (RAZBOR_UNLIKELY(token.kind != Token)) return false;
    token_end = token.end;
    return at = advance(at), true;
  }

 private:
  struct open_reader : Reader {
    using Reader::Reader;
    const table_scanner& scanner() const { return this->scanner_; }
  };

  open_reader reader_;
};

}  // namespace razbor::detail
