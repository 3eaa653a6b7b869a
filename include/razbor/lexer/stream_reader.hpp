// Reads tokens from input that arrives in pieces. A token that reaches the end of what has come is
// left waiting with its DFA state, so no byte is scanned again when more comes.
#pragma once

#include <razbor/lexer/code_scanner.hpp>
#include <razbor/lexer/text_reader.hpp>
#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

template <const auto& Grammar>
class stream_scanner {
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  // Unless it goes round a cycle, the DFA cannot read this far past its match.
  static constexpr auto reach =
      static_cast<std::ptrdiff_t>(4 * lexer.automaton.state_count()) + overshoot_memory::tolerance;

 public:
  explicit stream_scanner(const char* input) : fast_(input), overshoots_(input) {}

  static constexpr const token_tables& tables() { return lexer; }

  bool closed = false;   // no more input will come
  bool starved = false;  // the last token given was no token, but a need for more input

  // The input has moved or grown.
  void rebase(const char* input, size_t origin) {
    fast_ = code_scanner<Grammar>(input);
    overshoots_.rebase(input, origin);
  }

  RAZBOR_INLINE token_match scan(size_t condition, const char* p, const char* end) {
    if (RAZBOR_LIKELY(waiting_.state == 0 && (closed || end - p > reach) &&
                      !(lexer.can_overshoot && overshoots_.covers(p)))) {
      const token_match found = fast_.scan(condition, p, end);
      if (RAZBOR_LIKELY(closed || (found.kind != unreadable_token && end - found.end > reach &&
                                   !(lexer.can_overshoot && fast_.is_retracing(end - 4)))))
        return found;
    }
    return resume(condition, p, end);
  }

 private:
  RAZBOR_NOINLINE token_match resume(size_t condition, const char* begin, const char* end) {
    if (waiting_.state == 0)
      overshoots_.begin(lexer, waiting_, lexer.automaton.starts[condition], begin, end);
    overshoots_.go_on(lexer, waiting_, begin, closed ? end : end_of_characters(lexer, begin, end));
    starved = waiting_.state != 0 && !closed &&
              (waiting_.kind == unreadable_token || can_go_on(lexer, waiting_.state, end, end));
    if (starved) return {unreadable_token, begin};
    const token_match found =
        settle_match(lexer, condition, begin, end,
                     overshoots_.finish(lexer, waiting_, begin, closed ? end : nullptr));
    overshoots_.move_up(lexer, found.end, end);
    return found;
  }

  code_scanner<Grammar> fast_;
  overshoot_memory overshoots_;
  overshoot_memory::run_in_progress waiting_;
};

template <const auto& Grammar>
struct stream_reader : token_reader<stream_scanner<Grammar>> {
  static constexpr bool streams = true;

  explicit stream_reader(std::string_view text)
      : token_reader<stream_scanner<Grammar>>(stream_scanner<Grammar>(text.data()), text) {}

  RAZBOR_INLINE bool starved() const { return this->scanner_.starved; }
  const char* position() const { return this->at_; }
  void close() { this->scanner_.closed = true; }
  static constexpr bool is_fault_unfinished() { return false; }

  // Whether the token that waits for more input could be one of those that are `expected`.
  bool is_on_its_way(const word* expected) const {
    return this->at_ != this->end_ &&
           could_become(this->tables(), this->condition(), this->at_, this->end_, expected);
  }

  const word* tokens_of_mode() const { return this->tables().tokens_of_mode(this->state_.mode); }

  // Goes on at `at` within the input of `run`. `start` is where the whole input begins, or null if
  // that is gone.
  void rebase(const session& run, const char* start, const char* at) {
    this->start_ = start;
    this->at_ = at;
    this->input_ = run.input.data();
    this->end_ = run.input.data() + run.input.size();
    this->origin_ = run.origin;
    this->origin_place_ = run.origin_place;
    this->scanner_.starved = false;
    this->scanner_.rebase(run.input.data(), run.origin);
  }

  // Called once all tokens so far are parsed. Gives the offset from which it still needs the input.
  size_t release_input(session& run) {
    this->open_modes_.place(run);
    return this->history_.forget_before(run.offset_of(this->at_));
  }
};

template <const auto& Grammar>
using pushed_reader =
    std::conditional_t<model_of<Grammar>.lexical.is_steered(), known_steered_reader<Grammar, true>,
                       stream_reader<Grammar>>;

// Why an engine has stopped reading pushed input.
enum class push_outcome : unsigned char { starved, accepted, rejected };

}  // namespace razbor::detail
