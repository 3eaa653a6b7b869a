// Tokens for a parser that is code, with the lexer fused in. A position is a pointer to the start
// of a token that is not skipped, and null only to signal failure.
//
// Decisions look at one byte where that is enough, and a token that the parser expects is checked
// by its own code. For `number | "(" sum ")"` on `( 1`, `predict` sees the byte `(`, and `read`
// compares that byte and passes the blank. No token is ever built.
#pragma once

#include <razbor/lexer/analysis/byte_decisions.hpp>
#include <razbor/lexer/analysis/first_bytes.hpp>
#include <razbor/lexer/code_scanner.hpp>
#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

// With `TracksEnds` it can tell where the last token ended. A `Condition` other than 0 is for
// top_down/descent/stateful_source.hpp.
template <const auto& Grammar, bool TracksEnds, exactness Exact>
class fused_source {
 protected:
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  template <size_t Condition>
  static constexpr scan_plan plan = scan_plan_of<Grammar>.within(Condition);

 public:
  using position = const char*;

  struct bookmark {
    position at;
    const char* last_end;
  };

  constexpr explicit fused_source(std::string_view input)
      : begin_(input.data()),
        end_(input.data() + input.size()),
        last_end_(start_of_text(lexer, input)),
        scanned_at_(end_),
        scanned_{end_token, end_},
        scanner_(input.data()) {}

  RAZBOR_INLINE constexpr position start() { return skip(last_end_); }
  RAZBOR_INLINE constexpr const char* begin_of(position at) const { return at; }
  RAZBOR_INLINE constexpr const char* end_before(position) const { return last_end_; }
  RAZBOR_INLINE constexpr bool at_end(position at) const { return at == end_; }
  RAZBOR_INLINE constexpr bookmark save(position at) const { return {at, last_end_}; }
  RAZBOR_INLINE constexpr position restore(const bookmark& place) {
    if constexpr (TracksEnds) last_end_ = place.last_end;
    return place.at;
  }
  RAZBOR_INLINE static constexpr std::string_view value_of(token_index, std::string_view text) {
    return text;
  }
  // For the memo, to which 0 is failure.
  constexpr size_t number_of(position at) const { return static_cast<size_t>(at - begin_) + 1; }
  constexpr position position_of(size_t number) const {
    return number != 0 ? begin_ + (number - 1) : nullptr;
  }
  constexpr const table_scanner& scanner() const { return scanner_; }
  constexpr void hold(position) {}
  constexpr void release() {}

  constexpr raw_token peek(position at) {
    const token_match found = scan<0>(at);
    return {found.kind, at, found.end};
  }
  constexpr position advance(position at) { return finish_token(scan<0>(at).end); }

  template <const auto& Row, size_t Condition = 0>
  RAZBOR_INLINE constexpr size_t predict(position at) {
    constexpr size_t count = verdicts_for<Row, Condition>.count;
    constexpr size_t at_the_end = Row.outcomes[end_token];
    if (RAZBOR_UNLIKELY(at == end_)) return at_the_end;
    const unsigned byte = byte_at(at);
    if constexpr (count <= byte_verdicts::capacity) {
      return settle<Row, Condition>(byte, at, std::make_index_sequence<count>{});
    } else {
      constexpr byte_set unclear = verdicts_for<Row, Condition>.unclear;
      const size_t outcome = outcome_by_byte<Row, Condition>.outcomes[byte];
      if constexpr (unclear.any())
        if (outcome == unclear_outcome)
          return Row.outcomes[scan<Condition, (unclear & word_starts<Condition>).any()>(at).kind];
      return outcome;
    }
  }

  // Without `Skips`, it leaves `at` alone.
  template <token_index Token, size_t Condition = 0, bool Skips = true>
  RAZBOR_INLINE constexpr bool read([[maybe_unused]] position& at,
                                    [[maybe_unused]] const char*& token_end) {
    constexpr token_definition token = model_of<Grammar>.lexical.tokens.data[Token];
    constexpr size_t group = plan<Condition>.group_of_token.data[Token];
    if constexpr (group == unlimited) {
      return token_end = at, Token == end_token && at == end_;
    } else if constexpr (token.form == token_form::literal &&
                         !plan<0>.groups.data[group].has_functions) {
      if (RAZBOR_UNLIKELY((!is_literal<Token, Condition>(at)))) return false;
      token_end = at + token.pattern.size;
    } else if constexpr (plan<0>.groups.data[group].token_count == 1) {
      if (RAZBOR_UNLIKELY(at == end_)) return false;
      const token_match found = Exact != exactness::none && at == scanned_at_
                                    ? scanned_
                                    : scanner_.template scan_group_at<group>(at, end_);
      if (RAZBOR_UNLIKELY(found.kind != Token)) return false;
      token_end = found.end;
    } else {
      const token_match found = scan < Condition, group == words < Condition >> (at);
      if (RAZBOR_UNLIKELY(found.kind != Token)) return false;
      token_end = found.end;
    }
    if constexpr (Skips) at = finish_token(token_end);
    return true;
  }

 protected:
  template <const auto& Row, size_t Condition>
  static constexpr byte_verdicts verdicts_for =
      judge_bytes(plan<Condition>, lexer, Row.outcomes, Row.tokens, Row.has_default,
                  Exact >= (Row.has_default ? exactness::with_default : exactness::all));
  template <const auto& Row, size_t Condition>
  static constexpr outcome_table outcome_by_byte = make_outcome_table(
      plan<Condition>.first_bytes, Row.outcomes, verdicts_for<Row, Condition>.unclear);

  template <const auto& Row, size_t Condition, size_t I>
  static constexpr size_t outcome_of = verdicts_for<Row, Condition>.outcomes[I];

  template <const auto& Row, size_t Condition, size_t... I>
  RAZBOR_INLINE constexpr size_t settle([[maybe_unused]] unsigned byte,
                                        [[maybe_unused]] position at, std::index_sequence<I...>) {
    constexpr byte_set unclear = verdicts_for<Row, Condition>.unclear;
    size_t outcome = 0;
    if (((is_in<byte_set(verdicts_for<Row, Condition>.bytes[I])>(byte) &&
          (outcome = outcome_of<Row, Condition, I>, true)) ||
         ...))
      return outcome;
    if constexpr (unclear.any())
      if (is_in<unclear>(byte))
        return Row.outcomes[scan<Condition, (unclear & word_starts<Condition>).any()>(at).kind];
    return 0;
  }

  template <token_index Token, size_t Condition>
  RAZBOR_INLINE constexpr bool is_literal(position at) {
    constexpr chars text = model_of<Grammar>.lexical.tokens.data[Token].pattern;
    constexpr byte_set extending =
        bytes_that_extend(lexer, stage_of<Grammar, class_bytes_stage>, Condition, text);
    constexpr bool is_word = plan<Condition>.group_of_token.data[Token] == words<Condition>;
    if constexpr (text.size == 1) {
      if (at == end_ || *at != text.data[0]) return false;
    } else {
      if (end_ - at < static_cast<std::ptrdiff_t>(text.size)) return false;
      if (std::is_constant_evaluated() ? !same_text({at, text.size}, text)
                                       : RAZBOR_MEMCMP(at, text.data, text.size) != 0)
        return false;
    }
    // With state, an earlier literal of the same text may compete here and not elsewhere.
    if constexpr (lexer.condition_count != 1 &&
                  is_hidden_literal(model_of<Grammar>.lexical, lexer, Condition, Token))
      return false;
    if constexpr (extending.any())
      if (RAZBOR_UNLIKELY(at + text.size == end_ ? lexer.has_end_anchors()
                                                 : is_in<extending>(byte_at(at + text.size))))
        return scan<Condition, is_word>(at).kind == Token;
    return true;
  }

  // Most scans are to tell a keyword from a name, so that has a short way of its own.
  template <size_t Condition>
  static constexpr size_t words = group_with_keywords(plan<Condition>);
  template <size_t Condition>
  static constexpr byte_set word_starts =
      words<Condition> != unlimited ? plan<0>.groups.data[words<Condition>].first_bytes
                                    : byte_set{};

  // Decisions often ask for the same token several times before it is read.
  template <size_t Condition, bool MayBeWord = true>
  RAZBOR_INLINE constexpr token_match scan(position at) {
    if (at == scanned_at_) return scanned_;
    if constexpr (MayBeWord && words<Condition> != unlimited)
      return scan_word<Condition>(at);
    else
      return scan_any<Condition>(at);
  }

  template <size_t Condition>
  RAZBOR_NOINLINE constexpr token_match scan_word(position at) {
    if (at == end_ || !is_in<word_starts<Condition>>(byte_at(at))) return scan_any<Condition>(at);
    scanned_at_ = at;
    return scanned_ = scanner_.template scan_group_at<words<Condition>, true>(at, end_);
  }

  template <size_t Condition>
  RAZBOR_NOINLINE constexpr token_match scan_any(position at) {
    scanned_at_ = at;
    return scanned_ = at != end_ ? scanner_.template scan_condition<Condition>(at, end_)
                                 : token_match{end_token, at};
  }

  static constexpr skip_summary skipping = code_scanner<Grammar>::skipping;
  static constexpr byte_set blanks = skipping.blanks;
  static constexpr byte_set other_skipped = skipping.starts & ~blanks;

  RAZBOR_INLINE constexpr position finish_token(const char* end) {
    if constexpr (TracksEnds) last_end_ = end;
    return skip(end);
  }

  // No blank and one blank are by far the commonest cases, and need no call.
  RAZBOR_INLINE constexpr position skip(const char* p) {
    constexpr byte_set starts = skipping.starts;
    if constexpr (!other_skipped.any()) {
      return code_scanner<Grammar>::skip_blanks(p, end_);
    } else {
      if (p == end_ || !is_in<starts>(byte_at(p))) return p;
      if (blanks.has(' ') && *p == ' ' && (++p == end_ || !is_in<starts>(byte_at(p)))) return p;
      return skip_more(p);
    }
  }

  RAZBOR_NOINLINE constexpr position skip_more(const char* p) {
    p = past_blanks(p);
    return starts_comment(p) ? skip_comments(p) : p;
  }

  RAZBOR_NOINLINE constexpr position skip_comments(const char* p) {
    constexpr size_t comments = group_starting_with(plan<0>, other_skipped);
    do {
      token_match found{};
      if constexpr (comments != unlimited)
        found = scanner_.template scan_group_at<comments, true>(p, end_);
      else
        found = scan<0, false>(p);
      if (!lexer.effects.data[found.kind].skipped) break;
      p = past_blanks(found.end);
    } while (starts_comment(p));
    return p;
  }

  RAZBOR_INLINE constexpr const char* past_blanks(const char* p) const {
    if constexpr (blanks.any()) return skip_run<blanks, true>(p, end_);
    return p;
  }

  RAZBOR_INLINE constexpr bool starts_comment(const char* p) const {
    return p != end_ && is_in<other_skipped>(byte_at(p));
  }

  const char* begin_;
  const char* end_;
  const char* last_end_;
  position scanned_at_;
  token_match scanned_;
  code_scanner<Grammar> scanner_;
};

}  // namespace razbor::detail
