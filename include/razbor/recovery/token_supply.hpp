// The tokens of a broken input, read on demand, with unreadable text set aside.
#pragma once

#include <razbor/parse/input.hpp>
#include <vector>

namespace razbor::detail {

// Text that no token matches. It comes just before token number `before`.
struct unreadable_stretch {
  size_t before;
  error report;
  raw_token meant;  // an empty token of the kind that was being read, if that is known
  const char* end = nullptr;
};

class token_supply {
 public:
  token_supply() = default;
  token_supply(const token_supply&) = delete;
  token_supply& operator=(const token_supply&) = delete;
  virtual ~token_supply() = default;

  // The last token, repeated for any later index, is the end of the input.
  raw_token at(size_t index) {
    while (tokens_.size() <= index && (tokens_.empty() || tokens_.back().kind != end_token))
      read_more();
    return tokens_[index < tokens_.size() ? index : tokens_.size() - 1];
  }

  // The tokens of the mode in which token `index` was read; null if there is only one mode.
  const word* competing_at(size_t index) const {
    return index < competing_.size() ? competing_[index] : nullptr;
  }

  std::vector<raw_token> skipped;
  std::vector<unreadable_stretch> unreadable;

 protected:
  virtual void read_more() = 0;
  std::vector<raw_token> tokens_;
  std::vector<const word*> competing_;
};

// Where a broken token such as a string most likely ends: the DFA passes over what it refuses as if
// it were in the token's body, as far as the end of the line.
inline const char* end_of_broken_token(const token_tables& lexer, state_index s, const char* p,
                                       const char* end) {
  state_index body = 0;
  const char* first_refusal = nullptr;
  while (p != end) {
    const char* after = p;
    const state_index next = next_state(lexer, s, read_class(lexer, after, end));
    if (next == 0 && first_refusal == nullptr) first_refusal = p;
    if (next == 0 && (body == 0 || *p == '\n' || *p == '\r')) return body == 0 ? first_refusal : p;
    s = next != 0 ? next : body;
    p = after_character(lexer, p, end);
    if (lexer.automaton.labels[s] != 0) break;
    for (class_index c = 1; c != lexer.automaton.class_count && s != body; ++c)
      if (next_state(lexer, s, c) == s) body = s;
  }
  return p;
}

template <class Reader>
class reader_supply final : public token_supply {
 public:
  // Past `limit` unreadable stretches it ends the input, as recovery stops there anyway.
  template <class Given>
  reader_supply(std::string_view text, const Given& given, size_t limit)
      : text_(text), reader_(given), limit_(limit) {}

 private:
  void read_more() override {
    const char* const end = text_.data() + text_.size();
    raw_token token = reader_.next([this](const raw_token& blank) { skipped.push_back(blank); });
    if (token.kind == unreadable_token && unreadable.size() > limit_) token = {end_token, end, end};
    if constexpr (requires { reader_.competing_tokens(); })
      if (const word* const mode = reader_.competing_tokens();
          mode != nullptr && token.kind != unreadable_token)
        competing_.push_back(mode);
    if (token.kind != unreadable_token) return tokens_.push_back(token);
    // A run of unreadable characters is one mistake.
    const bool continues = token.begin == resumed_at_ && token.begin != failed_at_;
    if (!continues)
      unreadable.push_back({tokens_.size(),
                            reader_.explain(text_, token, places_),
                            {unreadable_token, token.begin, token.begin}});
    failed_at_ = token.begin;
    unreadable.back().end = resumed_at_ = pass(token, continues);
  }

  const char* pass(const raw_token& token, [[maybe_unused]] bool continues) {
    if constexpr (requires { reader_.pass_unreadable(token); }) {
      const token_tables& lexer = reader_.tables();
      const state_index start = reader_.start_state();
      const char* const end = text_.data() + text_.size();
      const bool by_dfa = token.end == token.begin && !reader_.is_misaligned();
      if (!continues && !reader_.is_misaligned())
        unreadable.back().meant.kind = reader_.token_being_read(token);
      return reader_.pass_unreadable(
          {token.kind, token.begin,
           by_dfa ? end_of_broken_token(lexer, start, token.begin, end) : token.end});
    } else {
      return token.end;
    }
  }

  std::string_view text_;
  Reader reader_;
  size_t limit_;
  locator places_;
  const char* failed_at_ = nullptr;
  const char* resumed_at_ = nullptr;
};

}  // namespace razbor::detail
