// What every way of recovering does: takes, skips and makes up tokens, and lists errors.
#pragma once

#include <razbor/bottom_up/lr_recogniser.hpp>
#include <razbor/lexer/syntax_error.hpp>
#include <razbor/recovery/mended_trail.hpp>

namespace razbor::detail {

class mending_reader {
 public:
  mending_reader(token_source& source, size_t max_errors)
      : trail(source),
        source_(source),
        lexical_(source.lexical),
        parser_(source.parser),
        max_errors_(max_errors) {}

  // One of these is the parser.
  top_down_recogniser* top_down = nullptr;
  lr_recogniser* bottom_up = nullptr;
  // Unreadable text is then a token that fits nowhere, and an LR parser makes just yacc's moves.
  bool is_like_yacc = false;
  bool rereads = false;  // the grammar is directed, and has `||`

  mended_trail trail;
  std::vector<error> errors;
  std::vector<edit> mends;  // those within tokens

  // Whether it has met one error more than it may list.
  bool is_full() const { return is_full_; }

  // Says what was expected at the token at hand.
  void report() {
    if (is_muted()) return;
    const raw_token found = ahead();
    if (found.kind == unreadable_token) return add(source_.explain(trail.now, places_));
    if (const std::string note = complaint(); !note.empty())
      return add(error_access::make(error_kind::semantic, source_.text,
                                    {source_.offset_of(found.begin), source_.offset_of(found.end)},
                                    to_chars(note), places_));
    word expected[token_limit / 64] = {};
    for (token_index t = end_token; t != lexical_.tokens.size; ++t)
      if (parser_.take(parsed(), t) != 0) set_bit(expected, t);
    error made = unexpected_token_error(source_.text, lexical_.labels, expected, found, places_);
    error_access::expect_only(made, source_.competing(trail.now));
    add(made);
  }

 protected:
  configuration parsed() const { return trail.now.parsed; }
  raw_token ahead() { return source_.examine(trail.now).token; }
  bool fits() {
    const raw_token next = source_.next(trail.now).token;
    return parser_.take(parsed(), next.kind, next.text()) != 0;
  }
  bool is_muted() const { return quiet_ != 0 || is_echo_; }

  // What a hand-written rule has to say against the token at hand.
  std::string complaint() {
    const raw_token next = ahead();
    return top_down != nullptr ? top_down->complaint_about(parsed(), next.kind, next.text()) : "";
  }

  bool take(const lexed_token& next) {
    if (!trail.put(next.token, next.after, false)) return false;
    return is_echo_ = false, true;
  }

  // Passes the token at hand, which still has its effect on the lexer.
  void skip() {
    const lexed_token found = source_.examine(trail.now);
    if (found.token.kind == unreadable_token && !is_like_yacc)
      add(source_.explain(trail.now, places_));
    skipped_end_ = found.token.end;
    trail.now.place = found.after;
  }

  // False at the end of the input, if that does not fit either.
  bool skip_until_fitting() {
    while (!fits() && ahead().kind != end_token) skip();
    return fits();
  }

  bool make_up(token_index kind, reading_place after) {
    const char* const at = trail.reaches(1) ? trail.behind(1).end : source_.text.data();
    return trail.put({kind, at, at}, after, true);
  }
  bool make_up(view<token_index> kinds) {
    for (size_t i = 0; i != kinds.size && kinds[i] != end_token; ++i)
      if (parser_.take(parsed(), kinds[i]) == 0 ||
          !make_up(kinds[i], source_.after_inserting(trail.now, kinds[i])))
        return false;
    return true;
  }

  void add(error found) {
    if (is_full_ = errors.size() == max_errors_; is_full_) return;
    if (may_concern_bracket(found))
      if (const bracket_stack open = trail.open_brackets(); open.size != 0)
        blame_bracket(found, open.back() % 8, open.back() / 8);
    errors.push_back(found);
  }

  token_source& source_;
  const lexicon& lexical_;
  recogniser& parser_;
  locator places_;
  size_t max_errors_;
  size_t quiet_ = 0;
  bool is_echo_ = false;  // no token has been taken since a repair, so an error is only its echo
  bool is_full_ = false;
  const char* skipped_end_ = nullptr;
};

}  // namespace razbor::detail
