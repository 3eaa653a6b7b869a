// Reads tokens from input that arrives in pieces. A token that reaches the end of what has come is
// left waiting with its DFA state, so no byte is scanned again when more comes.
#pragma once

#include <razbor/lexer/code_scanner.hpp>
#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

template <const auto& Grammar>
class stream_scanner {
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  // Unless it goes round a cycle, the DFA cannot read this far past its match.
  static constexpr auto reach =
      static_cast<std::ptrdiff_t>(4 * lexer.automaton.state_count()) + overshoot_memory::tolerance;

 public:
  explicit stream_scanner(const char* input) : fast_(input) {}

  static constexpr const token_tables& tables() { return lexer; }

  bool closed = false;   // no more input will come
  bool starved = false;  // the last token given was no token, but a need for more input

  // The input has moved or grown.
  void rebase(const char* input) { fast_ = code_scanner<Grammar>(input); }

  RAZBOR_INLINE token_match scan(size_t condition, const char* p, const char* end) {
    if (RAZBOR_LIKELY(state_ == 0 && (closed || end - p > reach))) {
      const token_match found = fast_.scan(condition, p, end);
      if (RAZBOR_LIKELY(closed || (found.kind != unreadable_token && end - found.end > reach &&
                                   !(lexer.can_overshoot && fast_.is_retracing(end - 4)))))
        return found;
    }
    return resume(condition, p, end);
  }

 private:
  static bool can_go_on(state_index s) {
    for (class_index c = 1; c != lexer.automaton.class_count; ++c)
      if (next_state(lexer, s, c) != 0) return true;
    return false;
  }

  static bool is_cut_short(const char* p, const char* end) {
    const unsigned lead = byte_at(p);
    return !lexer.raw_bytes && lead >= 0xC0 && end - p < (lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4);
  }

  RAZBOR_NOINLINE token_match resume(size_t condition, const char* begin, const char* end) {
    if (state_ == 0)
      state_ = lexer.automaton.starts[condition], read_ = best_length_ = 0,
      best_kind_ = unreadable_token;
    const char* p = begin + read_;
    while (state_ != 0 && p != end && !is_cut_short(p, end)) {
      state_ = next_state(lexer, state_, read_class(lexer, p, end));
      if (const token_index label = lexer.automaton.labels.data[state_])
        best_kind_ = label, best_length_ = static_cast<size_t>(p - begin);
    }
    read_ = static_cast<size_t>(p - begin);
    starved = state_ != 0 && !closed && (best_kind_ == unreadable_token || can_go_on(state_));
    if (starved) return {unreadable_token, begin};
    state_ = 0;
    return settle_match(lexer, condition, begin, end, {best_kind_, begin + best_length_});
  }

  code_scanner<Grammar> fast_;
  state_index state_ = 0;  // of the waiting token; 0 if there is none
  size_t read_ = 0;
  token_index best_kind_ = unreadable_token;
  size_t best_length_ = 0;
};

template <const auto& Grammar>
struct stream_reader : token_reader<stream_scanner<Grammar>> {
  static constexpr bool streams = true;

  explicit stream_reader(std::string_view text)
      : token_reader<stream_scanner<Grammar>>(stream_scanner<Grammar>(text.data()), text) {}

  RAZBOR_INLINE bool starved() const { return this->scanner_.starved; }
  const char* position() const { return this->at_; }
  void close() { this->scanner_.closed = true; }

  // Goes on at `at` within `text`. `start` is where the whole input begins, or null if that is
  // gone.
  void rebase(std::string_view text, const char* start, const char* at, location place) {
    this->start_ = start;
    this->at_ = at;
    this->end_ = text.data() + text.size();
    this->origin_place_ = place;
    this->scanner_.starved = false;
    this->scanner_.rebase(text.data());
  }
};

// Why an engine has stopped reading pushed input.
enum class push_outcome : unsigned char { starved, accepted, rejected };

}  // namespace razbor::detail
