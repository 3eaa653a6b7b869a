// `fused_source` for a lexer with modes, contextual tokens, line anchors or indentation.
//
// Each decision and each token has the fused code of every condition in which one of its tokens
// competes, behind a test of the current one. Most have a single such condition. Where indentation
// puts a marker before the next token, the position stays, and the marker waits in `memory_`.
#pragma once

#include <razbor/lexer/fused_source.hpp>
#include <razbor/lexer/lexer_memory.hpp>
#include <razbor/top_down/stages.hpp>

namespace razbor::detail {

template <const auto& Grammar, bool TracksEnds, exactness Exact>
class stateful_source : public fused_source<Grammar, TracksEnds, Exact> {
  using base = fused_source<Grammar, TracksEnds, Exact>;
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  static constexpr bool has_markers = lexer.indentation.enabled || lexer.modes.to_close != 0;
  using conditions = std::make_index_sequence<lexer.condition_count>;

 public:
  using razbor_context = void;
  using position = const char*;

  struct bookmark : base::bookmark {
    size_t memory;
  };

  constexpr explicit stateful_source(std::string_view input)
      : base(input), start_(this->last_end_), memory_(lexer) {}

  RAZBOR_INLINE constexpr position start() { return skip(start_); }
  RAZBOR_INLINE constexpr const char* begin_of(position at) const {
    return has_marker() ? memory_.marker_before(at).begin : at;
  }
  RAZBOR_INLINE constexpr bool at_end(position at) const {
    return at == this->end_ && !has_marker();
  }

  constexpr bookmark save(position at) { return {base::save(at), saved_.save(memory_)}; }
  constexpr position restore(const bookmark& place) {
    saved_.restore(place.memory, memory_);
    condition_ = condition_at(place.at);
    this->scanned_at_ = nullptr;
    return base::restore(place);
  }
  constexpr position resume(const bookmark& place) { return restore(place); }

  template <class Add>
  constexpr void describe_context(position, Add add) {
    add(saved_.save(memory_)), add(TracksEnds ? this->number_of(this->last_end_) : 0);
  }

  template <const auto& Row>
  RAZBOR_INLINE constexpr size_t predict(position at) {
    if (RAZBOR_UNLIKELY(has_marker())) return Row.outcomes[memory_.marker];
    if constexpr (Row.outcomes[end_token] != 0)
      if (at == this->end_) return Row.outcomes[end_token];
    return predict_in<Row>(at, conditions{});
  }

  template <token_index Token>
  RAZBOR_INLINE constexpr bool read(position& at, const char*& token_end) {
    if constexpr (Token == end_token) {
      return token_end = at, at_end(at);
    } else if constexpr (model_of<Grammar>.lexical.tokens.data[Token].form == token_form::marker) {
      if (memory_.marker != Token) return false;
      const raw_token marker = memory_.marker_before(at);
      if (token_end = marker.end; TracksEnds && marker.begin != marker.end)
        this->last_end_ = token_end;
      memory_.take_marker();
      at = skip(at);
    } else {
      if (RAZBOR_UNLIKELY(has_marker() || !read_in<Token>(at, token_end, conditions{})))
        return false;
      constexpr token_effects effects = lexer.effects.data[Token];
      if constexpr (lexer.context_count != 1 || effects.change != mode_change::none ||
                    effects.bracket != 0)
        memory_.take(lexer, {Token, at, token_end}, this->number_of(at) - 1);
      if constexpr (TracksEnds) this->last_end_ = token_end;
      at = skip_after<Token>(token_end, conditions{});
    }
    return true;
  }

 private:
  RAZBOR_INLINE constexpr bool has_marker() const {
    return has_markers && memory_.marker != lexer_memory::no_marker;
  }

  RAZBOR_INLINE constexpr size_t condition_at(position at) const {
    return memory_.state.condition(lexer, preceding_case(lexer, at, start_, this->end_));
  }

  template <const auto& Row, size_t Condition>
  RAZBOR_INLINE constexpr bool predicts_in([[maybe_unused]] position at,
                                           [[maybe_unused]] size_t& outcome) {
    if constexpr (base::template verdicts_for<Row, Condition>.count != 0)
      if (lexer.condition_count == 1 || condition_ == Condition)
        return outcome = base::template predict<Row, Condition>(at), true;
    return false;
  }
  template <const auto& Row, size_t... Condition>
  RAZBOR_INLINE constexpr size_t predict_in(position at, std::index_sequence<Condition...>) {
    size_t outcome = 0;
    (void)(predicts_in<Row, Condition>(at, outcome) || ...);
    return outcome;
  }

  template <token_index Token, size_t Condition>
  RAZBOR_INLINE constexpr bool reads_in([[maybe_unused]] position at,
                                        [[maybe_unused]] const char*& token_end) {
    if constexpr (base::template plan<Condition>.group_of_token.data[Token] != unlimited)
      if (lexer.condition_count == 1 || condition_ == Condition)
        return base::template read<Token, Condition, false>(at, token_end);
    return false;
  }
  template <token_index Token, size_t... Condition>
  RAZBOR_INLINE constexpr bool read_in(position at, const char*& token_end,
                                       std::index_sequence<Condition...>) {
    return (reads_in<Token, Condition>(at, token_end) || ...);
  }

  template <size_t Condition>
  static constexpr skip_summary skipping =
      summarise_skipping(base::template plan<Condition>, lexer);

  // Whether skipping has anything to do at `p`, which it moves over a single blank.
  template <size_t Condition>
  RAZBOR_INLINE constexpr bool needs_skip(const char*& p) {
    constexpr byte_set starts = skipping<Condition>.starts;
    if constexpr (!has_markers && !starts.any()) return false;
    if (RAZBOR_UNLIKELY(p == this->end_)) return has_markers;
    if (!is_in<starts>(byte_at(p))) return false;
    if constexpr (skipping<Condition>.blanks.has(' '))
      if (*p == ' ' && (++p == this->end_ ? !has_markers : !is_in<starts>(byte_at(p))))
        return false;
    // The parser will find the token scanned if it is not a skipped one.
    if constexpr (!has_markers && !skipping<Condition>.blanks.any())
      return lexer.effects.data[this->template scan<Condition, false>(p).kind].skipped;
    return true;
  }

  template <token_index Token, size_t... Condition>
  RAZBOR_INLINE constexpr position skip_after(const char* p, std::index_sequence<Condition...>) {
    const size_t condition = condition_ = condition_at(p);
    bool is_needed = false;
    (void)((std::bool_constant<can_follow(lexer, Token, Condition)>::value &&
            condition == Condition && (is_needed = needs_skip<Condition>(p), true)) ||
           ...);
    return is_needed ? skip(p) : p;
  }

  // The token at `p` if it may be a skipped one, after any blanks that need no scan.
  template <size_t Condition>
  RAZBOR_INLINE constexpr token_match scan_skipped(const char*& p) {
    constexpr byte_set blanks = skipping<Condition>.blanks;
    constexpr byte_set others = skipping<Condition>.starts & ~blanks;
    if constexpr (blanks.any()) p = skip_run<blanks, true>(p, this->end_);
    if constexpr (others.any())
      if (p != this->end_ && is_in<others>(byte_at(p)))
        return this->template scan<Condition, false>(p);
    return {unreadable_token, p};
  }
  template <size_t... Condition>
  RAZBOR_INLINE constexpr token_match scan_skipped(const char*& p,
                                                   std::index_sequence<Condition...>) {
    token_match found{};
    (void)((condition_ == Condition && (found = scan_skipped<Condition>(p), true)) || ...);
    return found;
  }

  RAZBOR_NOINLINE constexpr position skip(const char* p) {
    for (;;) {
      condition_ = condition_at(p);
      if (has_marker()) return p;
      const token_match found = scan_skipped(p, conditions{});
      if (!lexer.effects.data[found.kind].skipped) break;
      memory_.pass(lexer, {found.kind, p, found.end}, this->number_of(p) - 1);
      p = found.end;
    }
    if constexpr (has_markers) memory_.arrive(lexer, p, p == this->end_);
    return p;
  }

  const char* start_;
  size_t condition_ = 0;
  lexer_memory memory_;
  saved_memories saved_;
};

}  // namespace razbor::detail
