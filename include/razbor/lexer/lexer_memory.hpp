// All that a lexer remembers of earlier tokens, for a parser that reads one token at a time and may
// go back: modes, the context and indentation.
//
// Its user passes each skipped token, and `arrive`s once it sees that the next is not skipped.
// Either may leave a marker, which is the next token until it is taken. On `a\n  b`: take `a`; pass
// the line end, take newline; pass the blanks; arrive, take indent; arrive; take `b`.
#pragma once

#include <razbor/lexer/indentation.hpp>
#include <razbor/lexer/open_modes.hpp>
#include <razbor/support/word_table.hpp>

namespace razbor::detail {

class lexer_memory {
 public:
  static constexpr token_index no_marker = unlimited;

  constexpr explicit lexer_memory(const token_tables& tables) : state(tables) {}
  // For buffers.
  constexpr lexer_memory() = default;

  lexer_state state;
  open_modes openings;
  indentation_tracker indentation;
  // `unreadable_token` for a line that is misaligned, or for the end in an open mode.
  token_index marker = no_marker;

  RAZBOR_INLINE constexpr raw_token marker_before(const char* at) const {
    return {marker, at - marker_distance_, at - marker_distance_ + marker_size_};
  }

  // `offset` is the token's.
  RAZBOR_INLINE constexpr void pass(const token_tables& tables, const raw_token& blank,
                                    size_t offset) {
    change_state(tables, blank, offset);
    if (!tables.indentation.enabled) return;
    if (const raw_token line_end = indentation.skipped(tables, blank); line_end.kind != 0) {
      marker = line_end.kind;
      marker_distance_ = static_cast<size_t>(blank.end - line_end.begin);
      marker_size_ = line_end.text().size();
      state.after(tables.effects.data[marker]);
    }
  }

  RAZBOR_INLINE constexpr void arrive(const token_tables& tables, const char* at, bool is_end) {
    if (tables.modes.to_close != 0 && is_end && openings.any(tables, state)) {
      marker = unreadable_token;
    } else if (tables.indentation.enabled && (is_end || !indentation.is_within_line())) {
      const token_index kind =
          indentation.before(tables, {is_end ? end_token : unreadable_token, at, at}).kind;
      if (kind >= first_user_token || indentation.misaligned) marker = kind;
    }
  }

  RAZBOR_INLINE constexpr void take_marker() {
    marker = no_marker, marker_distance_ = marker_size_ = 0;
  }

  RAZBOR_INLINE constexpr void take(const token_tables& tables, const raw_token& token,
                                    size_t offset) {
    change_state(tables, token, offset);
    if (tables.indentation.enabled) indentation.count_bracket(tables, token.kind);
  }

  template <class Add>
  constexpr void describe(Add add) const {
    add(marker), add(marker_distance_), add(marker_size_);
    state.describe(add), openings.describe(add), indentation.describe(add);
  }

 private:
  RAZBOR_INLINE constexpr void change_state(const token_tables& tables, const raw_token& token,
                                            size_t offset) {
    if (tables.condition_count == 1) return;
    const token_effects& effects = tables.effects.data[token.kind];
    const size_t depth = state.depth();
    state.after(effects);
    if (tables.modes.to_close != 0 && effects.change != mode_change::none)
      openings.note(effects, state, depth, offset, token.text());
  }

  size_t marker_distance_ = 0;
  size_t marker_size_ = 0;
};

// The memories that a parser may go back to. Equal ones have equal numbers.
class saved_memories {
 public:
  RAZBOR_NOINLINE constexpr size_t save(const lexer_memory& memory) {
    memory.describe([this](size_t item) { numbers_.add(item); });
    const size_t number = numbers_.finish();
    if (number == copies_.size) copies_.push(memory);
    return number;
  }

  RAZBOR_NOINLINE constexpr void restore(size_t number, lexer_memory& memory) const {
    memory = copies_.data[number];
  }

 private:
  word_table numbers_;
  buffer<lexer_memory> copies_;
};

}  // namespace razbor::detail
