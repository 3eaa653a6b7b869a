// Where recovery gets its tokens. It may read from any place that it has seen, or that a repair has
// led to, and a place holds all that the lexer remembers. So text is lexed anew after each repair.
#pragma once

#include <razbor/lexer/brackets.hpp>
#include <razbor/lexer/token_match.hpp>
#include <razbor/top_down/top_down_recogniser.hpp>
#include <vector>

namespace razbor::detail {

struct reading_place {
  size_t at;      // an offset in text, or a number of the user's own tokens
  size_t memory;  // numbers the lexer's modes, brackets and margins

  friend bool operator==(const reading_place&, const reading_place&) = default;
};

// Where both the lexer and the parser are.
struct standing {
  reading_place place;
  configuration parsed;
};

struct lexed_token {
  raw_token token;
  size_t start;  // counted like `reading_place::at`
  reading_place after;
};

// One change to the input.
struct edit {
  enum class sort : unsigned char {
    insertion,
    deletion,
    closing,    // of a token that starts at `token.begin`, with the characters `added`
    opening,    // the same for one that has lost its start
    malformed,  // the text stands for a token, although some of it does not fit
    cut,        // a token ends early, so that another can be inserted
    rereading,  // the text is another token, as the engine would find by itself: no error
    margin,
    stray_blank,  // in a margin, beside a slip in the line's first token: no error by itself
  };

  sort what;
  raw_token token;  // the parser takes it, unless it is deleted or skipped or this is a margin
  reading_place after;
  size_t cost;
  std::string_view added = {};
  bool swallows = false;  // it takes whole lines from the parser, so it is a last resort

  bool is_silent() const {
    return what == sort::cut || what == sort::rereading || what == sort::stray_blank;
  }
};

// The brackets that are open: each is its offset times 8, plus its `bracket_number`.
using bracket_stack = buffer<size_t>;

class token_source : public token_oracle {
 public:
  token_source(std::string_view input, const lexicon& tokens, recogniser& follower)
      : text(input), lexical(tokens), parser(follower), brackets_(token_limit) {
    for (token_index t = 0; t != lexical.labels.size; ++t)
      brackets_[t] = static_cast<unsigned char>(bracket_number(lexical.labels[t]));
  }
  token_source(const token_source&) = delete;
  token_source& operator=(const token_source&) = delete;
  virtual ~token_source() = default;

  virtual reading_place start() { return {}; }
  // Gives `unreadable_token` for what is none of those that compete.
  virtual lexed_token next(const standing& from) = 0;
  // The same, but it knows all tokens, and where unreadable text ends.
  virtual lexed_token examine(const standing& from) { return next(from); }
  // Needs `examine` to give `unreadable_token`.
  virtual error explain(const standing& from, locator& places) = 0;

  // Takes `count` tokens and a few more, or returns false and leaves its arguments undefined.
  virtual bool run(standing& now, bracket_stack& open, size_t count) {
    for (lexed_token found{}; count != 0; --count, now.place = found.after)
      if (found = next(now); !pass(now.parsed, open, found.token)) return false;
    return true;
  }

  virtual reading_place after_inserting(const standing& from, token_index) { return from.place; }
  virtual reading_place after_deleting(const standing&, const lexed_token& found) {
    return found.after;
  }
  // `place` without the brackets that were opened since `earlier`.
  virtual reading_place with_brackets_of(reading_place place, reading_place) { return place; }
  // Adds the edits within the next token, or to its margin. The parse is stuck at offset `fault`.
  virtual void add_mends(const standing&, size_t /*fault*/, std::vector<edit>&) {}
  // Adds the other tokens that the next one could be.
  virtual void add_rereadings(const standing&, std::vector<edit>&) {}
  // The report for an edit of `add_mends`.
  virtual error explain_mend(const standing& from, const edit&, locator& places) {
    return explain(from, places);
  }
  // The tokens of the current mode; null if there is only one.
  virtual const word* competing(const standing&) { return nullptr; }

  std::string_view sample_of(token_index kind) override {
    return lexical.tokens[kind].is_literal() ? to_string_view(lexical.tokens[kind].pattern) : "";
  }
  bool sees(const word*, const char*) override { return false; }

  size_t offset_of(const char* p) const { return static_cast<size_t>(p - text.data()); }
  bool is_taken(const edit& change) const {
    return change.what != edit::sort::deletion && change.what < edit::sort::margin &&
           !lexical.tokens[change.token.kind].skipped;
  }

  RAZBOR_INLINE void note_bracket(bracket_stack& open, const raw_token& token) const {
    const size_t number = brackets_.data[token.kind];
    if (number == 0) return;
    if (number % 2 == 1)
      open.push(8 * offset_of(token.begin) + number);
    else if (open.size != 0 && open.back() % 8 + 1 == number)
      --open.size;
  }

  std::string_view text;
  const lexicon& lexical;
  recogniser& parser;

 protected:
  RAZBOR_INLINE bool pass(configuration& parsed, bracket_stack& open, const raw_token& token) {
    if (RAZBOR_UNLIKELY(token.kind < first_user_token)) return false;
    parsed = parser.take(parsed, token.kind, token.text());
    return note_bracket(open, token), parsed != 0;
  }

 private:
  buffer<unsigned char> brackets_;  // by token
};

// The user's own tokens, which no repair can change.
template <class Reader>
class given_tokens final : public token_source {
 public:
  template <class Given>
  given_tokens(const Given& given, const lexicon& tokens, recogniser& follower)
      : token_source(given.text, tokens, follower), reader_(given) {}

  lexed_token next(const standing& from) override {
    const size_t at = from.place.at;
    while (tokens_.size() <= at) tokens_.push_back(reader_.next());
    return {tokens_[at], at, {tokens_[at].kind != end_token ? at + 1 : at, 0}};
  }

  error explain(const standing& from, locator& places) override {
    return reader_.explain(text, next(from).token, places);
  }

 private:
  Reader reader_;
  std::vector<raw_token> tokens_;
};

}  // namespace razbor::detail
