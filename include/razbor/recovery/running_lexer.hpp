// A lexer that can be put at any place, with any memory.
#pragma once

#include <razbor/lexer/lexer_memory.hpp>
#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

class running_lexer {
 public:
  running_lexer(const token_tables& lexer, std::string_view text)
      : tables(&lexer),
        input(text.data()),
        start(start_of_text(lexer, text)),
        end(text.data() + text.size()),
        at(start),
        memory(lexer) {}

  const token_tables* tables;
  const char* input;
  const char* start;
  const char* end;
  const char* at;
  lexer_memory memory;

  size_t offset() const { return static_cast<size_t>(at - input); }
  bool has_marker() const { return memory.marker != lexer_memory::no_marker; }
  size_t condition() const {
    return memory.state.condition(*tables, preceding_case(*tables, at, start, end));
  }

  // Gives what `scan(condition, at)` finds after any skipped text, unless a line ends before it.
  template <class Scan, class OnSkipped = ignore_skipped>
  RAZBOR_INLINE raw_token pass_skipped(Scan scan, OnSkipped on_skipped = {}) {
    while (!has_marker()) {
      const token_match found = at != end ? scan(condition(), at) : token_match{end_token, at};
      const raw_token token{found.kind, at, found.end};
      if (!tables->effects.data[found.kind].skipped) return token;
      on_skipped(token), take(token);
    }
    return memory.marker_before(at);
  }

  template <class Scan, class OnSkipped = ignore_skipped>
  RAZBOR_INLINE raw_token look(Scan scan, OnSkipped on_skipped = {}) {
    const raw_token token = pass_skipped(scan, on_skipped);
    if (!has_marker()) memory.arrive(*tables, at, at == end);
    return has_marker() ? memory.marker_before(at) : token;
  }

  // It stays before unreadable text and the end.
  RAZBOR_INLINE void take(const raw_token& token) {
    if (token.kind < first_user_token) return;
    if (has_marker()) return memory.take_marker();
    if (tables->effects.data[token.kind].skipped)
      memory.pass(*tables, token, offset());
    else
      memory.take(*tables, token, offset());
    at = token.end;
  }
};

}  // namespace razbor::detail
