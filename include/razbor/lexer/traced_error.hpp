// Words a syntax error from the trail of a generated parser, for a lexer without state. It is the
// error that a table machine gives, but only the text near it is read again.
#pragma once

#include <razbor/lexer/error_notes.hpp>
#include <razbor/lexer/failure_trail.hpp>
#include <razbor/lexer/text_reader.hpp>

namespace razbor::detail {

// The bytes that a run can read after its last match. At any other, all earlier runs have ended.
struct overrun_stage : light_stage<byte_set, token_tables_stage, class_bytes_stage> {
  static constexpr byte_set compute(const token_tables& lexer, view<byte_set> class_bytes) {
    if (lexer.has_trailing_context || lexer.has_end_anchors()) return ~byte_set{};
    const std::uint16_t* const labels = lexer.automaton.labels.data;
    buffer<bool> seen(lexer.automaton.state_count());
    buffer<bool> is_read(class_bytes.size);
    buffer<state_index> pending;
    for (state_index s = 1; s != seen.size; ++s)
      if (labels[s] != 0) pending.push(s);
    while (pending.size != 0) {
      const std::uint16_t* const row = lexer.automaton.next.data + pending.pop() * class_bytes.size;
      for (const std::uint16_t *to = row, *const end = row + class_bytes.size; to != end; ++to) {
        if (*to == 0 || labels[*to] != 0) continue;
        is_read.data[to - row] = true;
        if (!seen.data[*to]) seen.data[*to] = true, pending.push(*to);
      }
    }
    // The start of a character that the end has cut short could be read by any.
    byte_set found{{0, 0, ~word{0}, ~word{0}}};
    for (class_index c = 1; c != class_bytes.size; ++c)
      if (is_read.data[c]) found = found | class_bytes.data[c];
    return found;
  }
};

// Whether some token may end between `from` and `at`, on one of `bytes`, whose run goes on up to
// `until` with no further match.
RAZBOR_COLD constexpr bool may_overrun(const token_tables& lexer, const char* from, const char* at,
                                       const char* until, const char* end, const byte_set& bytes) {
  const std::uint16_t* const labels = lexer.automaton.labels.data;
  for (; from <= at && from != end; ++from)
    for (state_index first = 1; bytes.has(byte_at(from)) && first != lexer.automaton.state_count();
         ++first) {
      // A function's token ends wherever it likes.
      if (labels[first] == 0 && (lexer.functions.size == 0 || &bytes != &lexer.prolonging))
        continue;
      state_index s = first;
      for (const char* p = from; p < until && s != 0;)
        s = next_state(lexer, s, read_class(lexer, p, end)), s = labels[s] == 0 ? s : 0;
      if (s != 0) return true;
    }
  return false;
}

template <const auto& Grammar>
class traced_error {
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  static constexpr size_t words = words_for(lexer.labels.size);
  static constexpr bool blames = lexer.prolonging.any();
  static constexpr byte_set overrun = stage_of<Grammar, overrun_stage>;

 public:
  // `scanner` is the one that the parser has used.
  constexpr traced_error(std::string_view input, const table_scanner& scanner)
      : input_(input), end_(input.data() + input.size()), used_(scanner) {}

  // False if the trail cannot tell.
  template <class Trail>
  RAZBOR_INLINE constexpr bool follow(const Trail& trail) {
    constexpr const trail_plan& plan = Trail::plan;
    const char* at = trail.missed_at;
    for (const char* const place : trail.places)
      if (place != nullptr && (at == nullptr || place > at)) at = place;
    if (!plan.tells_all && (at == nullptr || trail.is_lost)) return false;
    found_ = token_at(at);
    constexpr const auto& sets = frozen<runnable_trail<Trail::plan>>;
    const auto add = [this](size_t set) {
      if (constexpr size_t count = Trail::plan.set_count; set >= count)
        set_bit(expected_, set - count);
      else
        merge_bits(expected_, frozen<runnable_trail<Trail::plan>>.sets.data + set * words, words);
    };
    if (trail.missed_at == at) add(trail.missed);
    for (size_t slot = 0; slot != sizeof trail.places / sizeof at - 1; ++slot)
      if (trail.places[slot] == at)
        add(slot < plan.slot_count ? slot : slot - plan.slot_count + plan.set_count);
    for (const trail_doubt& doubt : sets.doubts) {
      const bool is_misled = found_.kind == unreadable_token && doubt.bytes.has(byte_at(at));
      if ((!is_misled && !doubt.is_always) || trail.places[doubt.set] != at) continue;
      if (doubt.after == unlimited || (is_misled && doubt.is_always)) return false;
      if (!doubt.is_always) add(doubt.after);
    }
    // A refusal hides tokens only from later decisions, and the trail has no order.
    if constexpr (Trail::goes_back)
      for (const trail_doubt& doubt : sets.doubts)
        if (doubt.is_always && trail.places[doubt.set] == at)
          if (const word* const refused = sets.sets.data + doubt.after * words;
              has_bit(refused, found_.kind) || common_bit(refused, expected_, words) != unlimited)
            return false;
    opened_ = trail.brackets.innermost();
    knows_brackets_ = !trail.brackets.has_overflowed;
    if constexpr (Trail::goes_back)
      if (trail.last_bracket != nullptr && trail.last_bracket >= at) return false;
    // The end as a token does not move the place on.
    constexpr bool reads_end = model_of<Grammar>.lexical.reads_end;
    return plan.tells_all ||
           (!has_bit(expected_, found_.kind) && !(reads_end && found_.kind == end_token));
  }

  RAZBOR_INLINE constexpr void write(error& made) {
    locator places;
    if constexpr (!lexer.raw_bytes && lexer.functions.size == 0 && !lexer.has_trailing_context)
      places.trust(static_cast<size_t>(found_.begin - input_.data()));
    if (found_.kind != unreadable_token)
      word_unexpected_token(made, input_, lexer.labels, expected_, found_, places);
    else
      word_unreadable(made, lexer, examine_failure(lexer, 0, found_, end_), input_, found_, {},
                      places);
    error_access::expect(made, lexer.labels, expected_);
    add_history(made);
    add_labels<Grammar>(made);
    if constexpr (has_brackets(lexer.labels))
      if (may_concern_bracket(made) &&
          (knows_brackets_ ? opened_ : opened_ = find_open_bracket()) != nullptr)
        blame_bracket(made, bracket_number({{opened_, 1}, true, false}),
                      static_cast<size_t>(opened_ - input_.data()));
  }

 private:
  // Only this much of a plan reaches the executable.
  template <const trail_plan& Plan>
  struct runnable_trail {
    static constexpr trail_plan compute(arena&) {
      return {{}, Plan.sets, Plan.doubts, 0, 0, 0, false};
    }
  };

  RAZBOR_NOINLINE constexpr raw_token token_at(const char* at) {
    if (at == end_) return {end_token, at, at};
    const token_match found = scanner_.scan(0, at, end_);
    return {found.kind, at, found.end};
  }

  RAZBOR_COLD constexpr const char* find_open_bracket() {
    small_stack<const char*, 32> open;
    for (raw_token token = token_at(start_of_text(lexer, input_));
         token.kind >= first_user_token && token.begin < found_.begin;
         token = token_at(token.end)) {
      const size_t number =
          lexer.effects.data[token.kind].skipped ? 0 : bracket_number(lexer.labels[token.kind]);
      if (number % 2 == 1)
        open.push(token.begin);
      else if (number != 0 && open.size != 0 && *open.back() == "()[]{}"[number - 2])
        --open.size;
    }
    return open.size != 0 ? open.back() : nullptr;
  }

  // As `token_reader::add_history`, which reads all the input again.
  RAZBOR_INLINE constexpr void add_history(error& made) {
    const char* const at = found_.begin;
    if (at == end_) return;
    const bool is_cut_short =
        could_grow(at, expected_) || (!lexer.raw_bytes && is_cut_byte_order_mark(input_));
    error_access::set_incomplete(made, is_cut_short);
    if (blames || lexer.functions.size != 0 || overrun.has(byte_at(at))) read_earlier_tokens(made);
  }

  RAZBOR_NOINLINE constexpr bool could_grow(const char* token, const word* wanted) const {
    return could_become(lexer, 0, token, end_, wanted);
  }

  RAZBOR_COLD constexpr void read_earlier_tokens(error& made) {
    const char* const at = found_.begin;
    const bool asks_cut =
        end_ - at <= shortly_before_end && !made.incomplete() && may_be_cut_earlier();
    const bool asks_blame = blames && may_lie_in_long_token();
    [[maybe_unused]] std::conditional_t<blames, lexing_history, bool> history{};
    for (raw_token token = asks_cut || asks_blame ? token_at(start_of_text(lexer, input_)) : found_;
         token.kind >= first_user_token; token = token_at(token.end)) {
      if constexpr (blames) history.note(lexer, 0, token, 0, input_, 0);
      if (token.begin >= at) break;
      if constexpr (blames)
        if (!lexer.effects.data[token.kind].skipped)
          history.forget_before(static_cast<size_t>(token.begin - input_.data()));
      if (asks_cut && end_ - token.begin <= 2 * shortly_before_end &&
          could_grow(token.begin, all_tokens.bits))
        error_access::set_incomplete(made);
    }
    if constexpr (blames) history.blame_long_token(made, lexer, expected_, found_, input_, 0, {});
  }

  // Past this, it is cheaper to try all that might have happened than to read the input again.
  static constexpr std::ptrdiff_t long_input = 1024;

  constexpr bool may_be_cut_earlier() const {
    const char* const at = found_.begin;
    const char* const from =
        at - input_.data() > long_input ? end_ - 2 * shortly_before_end : nullptr;
    if constexpr (lexer.functions.size != 0)
      for (const function_token& candidate : lexer.functions)
        for (const char* p = from; p != at; ++p)
          if (from == nullptr ||
              follow_run(lexer, lexer.automaton.starts[lexer.effects[candidate.token].own_start], p,
                         end_)
                      .stop == end_)
            return true;
    return overrun.has(byte_at(at)) &&
           (from == nullptr || lexer.has_trailing_context || lexer.has_end_anchors() ||
            may_overrun(lexer, from, at, end_of_characters(lexer, at, end_), end_, overrun));
  }

  // The scanner remembers any run that has gone far past its token.
  constexpr bool may_lie_in_long_token() const {
    constexpr auto reach = static_cast<std::ptrdiff_t>(4 * lexer.automaton.state_count()) +
                           overshoot_memory::tolerance;
    const char* const at = found_.begin;
    return (overrun.has(byte_at(at)) || lexer.functions.size != 0) &&
           (at - input_.data() <= reach + long_input || lexer.has_trailing_context ||
            lexer.has_end_anchors() || used_.is_retracing(at) ||
            may_overrun(lexer, at - reach, at, at + 1, end_, lexer.prolonging));
  }

  std::string_view input_;
  const char* end_;
  const table_scanner& used_;
  known_table_scanner<Grammar> scanner_{input_.data()};
  raw_token found_{};
  const char* opened_ = nullptr;
  bool knows_brackets_ = true;
  word expected_[words] = {};
};

// Leaves the error of a failed parse in `into`, unless its trail cannot tell.
template <const auto& Grammar, class Trail>
RAZBOR_NOINLINE constexpr bool explain_by_trail(optional_error& into, std::string_view input,
                                                const Trail& trail, const table_scanner& scanner) {
  traced_error<Grammar> traced(input, scanner);
  return traced.follow(trail) && (traced.write(into.emplace()), true);
}

}  // namespace razbor::detail
