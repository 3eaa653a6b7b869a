// Tokens for recursive descent under razbor::directed, with the lexer fused in. Each place has code
// for its own tokens alone. A position points at the next token, past any text that is skipped
// there.
//
// For `"-" number | name` the byte `-` settles the choice, and `read` compares it. Had `name` been
// able to start with `-`, both would be matched there, and `read` would find the winner waiting.
#pragma once

#include <razbor/lexer/code_scanner.hpp>
#include <razbor/lexer/lexer_state.hpp>
#include <razbor/lexer/steered_scanner.hpp>
#include <razbor/support/slot.hpp>
#include <razbor/top_down/analysis/directed_decisions.hpp>
#include <razbor/top_down/stages.hpp>

namespace razbor::detail {

// With `TracksEnds` it can tell where the last token ended.
template <const auto& Grammar, bool TracksEnds>
class directed_source {
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  static constexpr const steering_tables& steering = stage_of<Grammar, steering_stage>;
  static constexpr const scan_plan& plan = scan_plan_of<Grammar>;
  static constexpr const direction& directing = stage_of<Grammar, direction_stage>;
  static constexpr size_t words = steering.words;
  static constexpr bool has_windows = steering.payload != 0;

  struct no_windows {
    static constexpr size_t size = 0;
  };

  struct token_bits {
    word bits[words];
  };

 public:
  using razbor_steered = void;
  using razbor_context = void;
  using position = const char*;
  using outer_scope = token_bits;

  struct bookmark {
    position at;
    const char* last_end;
    const char* end;
    size_t windows;
  };

  constexpr explicit directed_source(std::string_view input)
      : begin_(input.data()),
        end_(input.data() + input.size()),
        last_end_(start_of_text(lexer, input)),
        overshot_until_(input.data()) {}

  RAZBOR_INLINE constexpr position start() const { return last_end_; }
  RAZBOR_INLINE static constexpr const char* begin_of(position at) { return at; }
  RAZBOR_INLINE constexpr const char* end_before(position) const { return last_end_; }
  RAZBOR_INLINE constexpr bool at_end(position at) const { return at == end_; }
  constexpr size_t number_of(position at) const { return static_cast<size_t>(at - begin_) + 1; }
  static constexpr void hold(position) {}
  static constexpr void release() {}

  RAZBOR_INLINE constexpr bookmark save(position at) const {
    return {at, last_end_, end_, windows_.size};
  }
  RAZBOR_INLINE constexpr position restore(const bookmark& place) {
    if constexpr (has_windows)
      if (windows_.size = place.windows; end_ != place.end) move_end(place.end);
    return resume(place);
  }
  RAZBOR_INLINE constexpr position resume(const bookmark& place) {
    return last_end_ = place.last_end, place.at;
  }

  template <class Add>
  constexpr void describe_context(position, Add add) const {
    add(number_of(end_)), add(TracksEnds ? number_of(last_end_) : 0);
    for (const word bits : scope_.bits) add(bits);
  }

  static constexpr bool tracks(rule_index rule) { return directing.tracks.data[rule]; }
  RAZBOR_INLINE constexpr outer_scope enter(const known_place<words>& place, bool) {
    const token_bits outer = scope_;
    return scope_ = tokens_at(place), outer;
  }
  RAZBOR_INLINE constexpr void leave(const outer_scope& outer) { scope_ = outer; }

  // Passes what is skipped at the place.
  template <const auto& Place>
  RAZBOR_INLINE constexpr position direct(position at) {
    if constexpr (skip_starts.any() && !(!Place.uses_scope && is_only_payload(Place.sets))) {
      if (at == end_ || !is_in<skip_starts>(byte_at(at))) return at;
      constexpr byte_set contested =
          has_windows && has_bit(Place.possible, steering.payload)
              ? skip_starts
              : first_bytes_of(steering, Place.possible) | reserved_starts;
      if constexpr (skips_one_blank && !contested.has(' '))
        if (*at == ' ' && (at + 1 == end_ || !is_in<skip_starts>(byte_at(at + 1)))) return at + 1;
      return skip_among((contested & skip_starts).any() ? tokens_at(Place) : token_bits{}, at);
    }
    return at;
  }

  template <const auto& Row, const auto& Place>
  RAZBOR_INLINE constexpr size_t predict(position at) {
    constexpr const byte_verdicts& verdicts = verdicts_for<Row, Place>;
    if (RAZBOR_UNLIKELY(at == end_)) return Row.outcomes[end_token];
    const unsigned byte = byte_at(at);
    if constexpr (verdicts.count <= byte_verdicts::capacity) {
      if (const size_t outcome =
              settle<Row, Place>(byte, std::make_index_sequence<verdicts_for<Row, Place>.count>{}))
        return outcome;
      if (!is_in<verdicts.unclear>(byte)) return 0;
    } else if (const size_t outcome = outcome_by_byte<Row, Place>.outcomes[byte];
               outcome != unclear_outcome) {
      return outcome;
    }
    if constexpr (constexpr size_t count = candidates<Row, Place>.count; count == 0)
      return 0;
    else if constexpr (count <= few_tokens::capacity)
      return scan_few<Row, Place>(at, std::make_index_sequence<count>{});
    else
      return Row.outcomes[scan_among(tokens_at(Place), at).kind];
  }

  // Gives the token's end, or null if it does not come here.
  template <token_index Token>
  RAZBOR_INLINE constexpr position read(position at, raw_token& taken) {
    const char* end = at;
    if constexpr (Token == end_token) {
      return at == end_ ? at : nullptr;
    } else if constexpr (!first_bytes<Token>.any()) {
      return nullptr;
    } else if constexpr (is_rivalled<Token>) {
      token_bits only{};
      set_bit(only.bits, Token);
      if (at == end_ || scan_among(only, at).kind != Token) return nullptr;
      end = seen_.end;
    } else if (shape<Token>.literal.size + shape<Token>.width == 0 && at == seen_at_ &&
               seen_.kind == Token) {
      end = seen_.end;
    } else {
      if (RAZBOR_UNLIKELY(at == end_)) return nullptr;
      const token_extent found = match<Token>(at);
      if (RAZBOR_UNLIKELY(found.reach == 0 || (!same_address(shape<Token>.function, nullptr) &&
                                               found.reach == malformed_reach)))
        return nullptr;
      end = found.end;
    }
    taken = {Token, at, end};
    if constexpr (TracksEnds) last_end_ = end;
    return end;
  }

  // These give the position after them, or null if the bytes are not there.
  RAZBOR_INLINE constexpr position take_bytes(position, size_t count, raw_token& taken) {
    if (RAZBOR_UNLIKELY(count > static_cast<size_t>(end_ - last_end_))) return nullptr;
    taken = {steering.payload, last_end_, last_end_ + count};
    return last_end_ = taken.end;
  }
  RAZBOR_INLINE constexpr position open_window(position, size_t count) {
    if (RAZBOR_UNLIKELY(count > static_cast<size_t>(end_ - last_end_))) return nullptr;
    windows_.push(end_);
    return move_end(last_end_ + count), last_end_;
  }
  RAZBOR_INLINE constexpr position close_window(position at) {
    if (RAZBOR_UNLIKELY(at != end_)) return nullptr;
    return move_end(windows_.pop()), last_end_ = at;
  }

 private:
  template <token_index Token>
  static constexpr token_shape shape = steering.shapes.data[Token];
  template <token_index Token>
  static constexpr byte_set first_bytes = steering.first_bytes.data[Token];

  template <token_index Token>
  static constexpr scan_group group = plan.groups.data[plan.group_of_token.data[Token]];
  static constexpr size_t inlined_states = 3;

  static constexpr byte_set skip_starts = first_bytes_of(steering, steering.skipped.data);
  static constexpr byte_set reserved_starts = first_bytes_of(steering, steering.reserved.data);
  static constexpr bool skips_one_blank =
      is_one_blank_skipped(lexer, steering, stage_of<Grammar, class_bytes_stage>);

  // Whether another token that is reserved can start as it does.
  template <token_index Token>
  static constexpr bool is_rivalled =
      tokens_starting_with(steering, token_bits{}.bits, first_bytes<Token>).count >
      (has_bit(steering.reserved.data, Token) ? 1 : 0);

  // Where a failure is final, it does no harm to go by a byte that starts no token after all.
  template <const auto& Row, const auto& Place>
  static constexpr byte_verdicts verdicts_for =
      judge_directed_bytes(lexer, steering, stage_of<Grammar, class_bytes_stage>, Row.outcomes,
                           Row.tokens, Place.possible, Row.has_default || directing.acts_early);
  template <const auto& Row, const auto& Place>
  static constexpr outcome_table outcome_by_byte =
      make_outcome_table(steering.first_bytes, Row.outcomes, verdicts_for<Row, Place>.unclear);
  template <const auto& Row, const auto& Place>
  static constexpr few_tokens candidates = tokens_starting_with(
      steering, Place.uses_scope ? Place.possible : Place.sets, verdicts_for<Row, Place>.unclear);

  static constexpr bool is_only_payload(const word* tokens) {
    return has_windows && next_bit(tokens, words, 0) == steering.payload &&
           next_bit(tokens, words, steering.payload + 1) == unlimited;
  }

  RAZBOR_INLINE constexpr token_bits tokens_at(const known_place<words>& place) const {
    token_bits tokens{};
    for (size_t i = 0; i != words; ++i)
      tokens.bits[i] =
          place.sets[i] | (place.uses_scope ? scope_.bits[i] & place.sets[words + i] : 0);
    return tokens;
  }

  constexpr void move_end(const char* end) {
    end_ = end;
    seen_at_ = nullptr;
    overshot_until_ = begin_;
  }

  template <const auto& Row, const auto& Place, size_t... I>
  RAZBOR_INLINE static constexpr size_t settle([[maybe_unused]] unsigned byte,
                                               std::index_sequence<I...>) {
    size_t outcome = 0;
    (void)((is_in<byte_set(verdicts_for<Row, Place>.bytes[I])>(byte) &&
            (outcome = std::integral_constant<size_t, verdicts_for<Row, Place>.outcomes[I]>::value,
             true)) ||
           ...);
    return outcome;
  }

  template <const auto& Row, const auto& Place, size_t... I>
  RAZBOR_INLINE constexpr size_t scan_few(position at, std::index_sequence<I...>) {
    const token_bits tokens = tokens_at(Place);
    if constexpr (sizeof...(I) == 1) {
      constexpr token_index only = candidates<Row, Place>.tokens[0];
      if constexpr (shape<only>.literal.size + shape<only>.width != 0)
        return match<only>(at).reach != 0
                   ? std::integral_constant<size_t, Row.outcomes[only]>::value
                   : 0;
    }
    if (!has_seen(tokens, at)) {
      contest rivals{{unreadable_token, at}};
      (enter_if_allowed < Place, candidates<Row, Place>.tokens[I],
       sizeof...(I) == 1 > (rivals, tokens, at), ...);
      seen_at_ = at, seen_ = rivals.best, seen_among_ = tokens;
    }
    size_t outcome = 0;
    (void)((seen_.kind == candidates<Row, Place>.tokens[I] &&
            (outcome =
                 std::integral_constant<size_t,
                                        Row.outcomes[candidates<Row, Place>.tokens[I]]>::value,
             true)) ||
           ...);
    return outcome;
  }

  template <const auto& Place, token_index Token, bool IsAlone>
  RAZBOR_INLINE constexpr void enter_if_allowed(contest& rivals, const token_bits& tokens,
                                                position at) {
    constexpr bool is_sure = has_bit(Place.sets, Token) || has_bit(steering.reserved.data, Token);
    constexpr size_t rank = shape<Token>.rank;
    if ((is_sure || has_bit(tokens.bits, Token)) &&
        (IsAlone || is_in<first_bytes<Token>>(byte_at(at))))
      rivals.enter(Token, rank, match<Token>(at));
  }

  // A token that has won among some also wins among fewer.
  RAZBOR_INLINE constexpr bool has_seen(const token_bits& tokens, position at) const {
    if (at != seen_at_) return false;
    for (size_t i = 0; i != words; ++i)
      if ((tokens.bits[i] & ~seen_among_.bits[i]) != 0) return false;
    return seen_.kind == unreadable_token ? seen_.end == at : has_bit(tokens.bits, seen_.kind);
  }

  RAZBOR_NOINLINE constexpr token_match scan_among(token_bits tokens, position at) {
    if (has_seen(tokens, at)) return seen_;
    seen_at_ = at, seen_among_ = tokens;
    return seen_ = longest<false>(tokens, at);
  }

  RAZBOR_NOINLINE constexpr position skip_among(token_bits tokens, position at) {
    if (is_only_payload(tokens.bits)) return at;
    do {
      const token_match found = longest<true>(tokens, at);
      if (!has_bit(steering.skipped.data, found.kind)) break;
      at = found.end;
    } while (at != end_ && is_in<skip_starts>(byte_at(at)));
    return at;
  }

  template <bool WithSkips>
  RAZBOR_INLINE constexpr token_match longest(const token_bits& tokens, position at) {
    constexpr const word* starting = steering.starting.data;
    contest rivals{{unreadable_token, at}};
    for (size_t i = 0; i != words; ++i)
      for (word bits =
               starting[byte_at(at) * words + i] & (tokens.bits[i] | steering.reserved.data[i] |
                                                    (WithSkips ? steering.skipped.data[i] : 0));
           bits != 0; bits &= bits - 1) {
        const token_index t = 64 * i + lowest_bit(bits);
        rivals.enter(
            t, steering.shapes.data[t].rank,
            matchers<std::make_index_sequence<steering.shapes.size>>::each[t](*this, t, at));
      }
    return rivals.best;
  }

  // Needs at != end_.
  template <token_index Token>
  RAZBOR_INLINE constexpr token_extent match(position at) {
    constexpr size_t size = shape<Token>.literal.size + shape<Token>.width;
    if constexpr (size != 0) {
      constexpr chars text = shape<Token>.literal;
      if (size != 1 && end_ - at < static_cast<std::ptrdiff_t>(size)) return {0, at};
      if constexpr (text.size != 0)
        if (!(shape<Token>.any_case || size == 1 || std::is_constant_evaluated()
                  ? is_spelled<Token>(at, std::make_index_sequence<(size < 32 ? size : 0)>{})
                  : RAZBOR_MEMCMP(at, text.data, size) == 0))
          return {0, at};
      return {shape<Token>.needs_boundary && starts_word(steering, at + size, end_) ? 0 : size,
              at + size};
    } else if constexpr (group<Token>.state_count <= inlined_states) {
      return match_pattern<Token>(at);
    } else {
      return match_apart<Token>(*this, Token, at);
    }
  }

  template <token_index Token, size_t... I>
  RAZBOR_INLINE static constexpr bool is_spelled(position at, std::index_sequence<I...>) {
    constexpr chars text = shape<Token>.literal;
    if constexpr (sizeof...(I) == 0)
      return starts_alike(at, text, text.size, shape<Token>.any_case);
    else
      return (is_byte<byte_at(text.data + I), shape<Token>.any_case>(byte_at(at + I)) && ...);
  }
  template <unsigned Wanted, bool AnyCase>
  RAZBOR_INLINE static constexpr bool is_byte(unsigned byte) {
    return AnyCase && (Wanted | 0x20) - 'a' < 26 ? (byte | 0x20) == (Wanted | 0x20)
                                                 : byte == Wanted;
  }

  template <token_index Token>
  RAZBOR_INLINE constexpr token_extent match_pattern(position at) {
    constexpr token_effects effects = lexer.effects.data[Token];
    token_extent found{};
    if constexpr (!same_address(shape<Token>.function, nullptr)) {
      found = extent_by_function(lexer, Token, shape<Token>.function, at, end_);
    } else if constexpr (effects.head_length + effects.tail_length != 0 ||
                         group<Token>.state_count == 0) {
      found = match_by_table(Token, at);
    } else {
      const char* stop = at;
      if (group<Token>.backs_up_far && RAZBOR_UNLIKELY(at < overshot_until_))
        return match_by_table(Token, at);
      const token_match run =
          code_scanner<Grammar>::template run_group<plan.group_of_token.data[Token], false>(stop,
                                                                                            end_);
      if (group<Token>.backs_up_far &&
          RAZBOR_UNLIKELY(stop - run.end >= overshoot_memory::tolerance))
        return match_by_table(Token, at);
      found = {static_cast<size_t>(run.end - at), run.end};
    }
    if (shape<Token>.needs_boundary && starts_word(steering, found.end, end_)) found.reach = 0;
    return found;
  }

  // Few parses need the memory of long runs, so it is set up only here.
  RAZBOR_NOINLINE constexpr token_extent match_by_table(token_index token, position at) {
    if (!overshoots_.filled) overshoots_.fill(overshoot_memory(begin_));
    if (overshot_until_ == begin_) overshoots_.value.forget(begin_);
    const token_match longest = overshoots_.value.run(
        lexer, lexer.automaton.starts.data[lexer.effects.data[token].own_start], at, end_);
    overshot_until_ = overshoots_.value.until();
    return extent_of(lexer, at, longest);
  }

  using matcher = token_extent (*)(directed_source&, token_index, position);

  template <token_index Token>
  RAZBOR_NOINLINE static constexpr token_extent match_apart(directed_source& self, token_index,
                                                            position at) {
    return self.template match_pattern<Token>(at);
  }

  // One function for all literals, of which there may be hundreds. The first byte is known to fit.
  static constexpr token_extent match_literal(directed_source& self, token_index token,
                                              position at) {
    const token_shape& its = steering.shapes.data[token];
    const size_t size = its.literal.size;
    const bool fits =
        size <= static_cast<size_t>(self.end_ - at) &&
        starts_alike(at + 1, {its.literal.data + 1, size - 1}, size - 1, its.any_case) &&
        !(its.needs_boundary && starts_word(steering, at + size, self.end_));
    return fits ? token_extent{size, at + size} : token_extent{0, at};
  }

  template <token_index Token>
  static constexpr matcher matcher_of() {
    if constexpr (lexer.effects.data[Token].own_start != 0)
      return &match_apart<Token>;
    else
      return &match_literal;
  }

  template <class Tokens>
  struct matchers;
  template <size_t... Token>
  struct matchers<std::index_sequence<Token...>> {
    static constexpr matcher each[sizeof...(Token)] = {matcher_of<Token>()...};
  };

  const char* begin_;
  const char* end_;  // of the window, or of the input
  const char* last_end_;
  token_bits scope_{};
  position seen_at_ = nullptr;
  token_match seen_{};
  token_bits seen_among_{};
  [[no_unique_address]] std::conditional_t<has_windows, small_stack<const char*, 16>, no_windows>
      windows_;  // the ends of the outer ones
  const char* overshot_until_;
  slot<overshoot_memory> overshoots_;
};

}  // namespace razbor::detail
