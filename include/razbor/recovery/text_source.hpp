// The tokens of a text, from any place in it, and the places to which insertions and deletions
// lead.
#pragma once

#include <razbor/lexer/steered_scanner.hpp>
#include <razbor/recovery/mended_input.hpp>
#include <razbor/recovery/running_lexer.hpp>
#include <razbor/recovery/token_samples.hpp>
#include <razbor/recovery/token_source.hpp>

namespace razbor::detail {

// Where a broken token such as a string most likely ends: the DFA passes over what it refuses as if
// it were in the token's body, as far as the end of the line. It has a kind if it is closed there.
inline token_match match_broken_token(const token_tables& lexer, state_index s, const char* p,
                                      const char* end) {
  state_index body = 0;
  while (p != end && !is_line_end(*p)) {
    const char* after = p;
    const state_index next = next_state(lexer, s, read_class(lexer, after, end));
    if (next == 0 && body == 0) break;
    s = next != 0 ? next : body;
    p = after_character(lexer, p, end);
    if (lexer.automaton.labels[s] != 0) return {body != 0 ? lexer.automaton.labels[s] : 0U, p};
    for (class_index c = 1; c != lexer.automaton.class_count && s != body; ++c)
      if (next_state(lexer, s, c) == s) body = s;
  }
  return {unreadable_token, p};
}

class text_source : public token_source {
 public:
  // `steering` is null unless the grammar is directed.
  text_source(std::string_view input, const lexicon& tokens, recogniser& follower,
              const token_tables& tables, const steering_tables* steering)
      : token_source(input, tokens, follower),
        tables_(tables),
        steering_(steering),
        lexer_(tables, input),
        samples_(tables),
        scanner_(tables, input.data()) {
    for (size_t i = 0; steering != nullptr && i != 2; ++i)
      steered_.emplace_back(tables, *steering, input.data());
    start_ = save();
  }

  // With no patches yet.
  patch_list list() const { return {text, {}, nullptr, &tables_, steering_, &memories_}; }

  reading_place start() final { return start_; }

  lexed_token next(const standing& from) final {
    if (steering_ != nullptr) return read(from);
    known_token& known = known_[(from.place.at + 61 * from.place.memory) % known_.size];
    if (!known.is_set || known.place != from.place) known = {true, from.place, read(from)};
    return known.found;
  }

  lexed_token examine(const standing& from) final {
    if (const lexed_token found = next(from); found.token.kind != unreadable_token) return found;
    raw_token token = look(from);
    if (lexer_.has_marker()) {
      if (lexer_.memory.indentation.misaligned)
        lexer_.memory.indentation.accept_line();
      else
        lexer_.memory.openings.clear();
      return lexer_.memory.take_marker(), lexed(token);
    }
    const token_match any = scan_all(token.begin);
    if (any.kind != unreadable_token) return take({any.kind, token.begin, any.end});
    for_each_start(from, [&](state_index s) {
      token.end =
          (std::max)(token.end, match_broken_token(tables_, s, token.begin, lexer_.end).end);
    });
    lexer_.at = token.end = end_of_unreadable(token.begin, token.end);
    return lexed(token);
  }

  error explain(const standing& from, locator& places) final {
    const raw_token token = look(from);
    if (lexer_.memory.indentation.misaligned) return misalignment_error(text, token.begin, places);
    if (lexer_.has_marker())
      return lexer_.memory.openings.explain(tables_, lexer_.memory.state, text, 0, {});
    if (steering_ == nullptr &&
        scanner_.scan(lexer_.condition(), token.begin, lexer_.end).kind != 0)
      return unknown_name_error(text, token, places);
    return unreadable_error(tables_, failure_at(from, token), text, token, {}, places);
  }

  bool run(standing& now, bracket_stack& open, size_t count) override {
    return run_with(now, open, count, [&](size_t condition, const char* p) {
      return scan(condition, p, now.parsed);
    });
  }

  reading_place after_inserting(const standing& from, token_index kind) final {
    if (tables_.is_stateless()) return from.place;
    const indentation_rules& rules = tables_.indentation;
    indentation_tracker& margins = lexer_.memory.indentation;
    load(from.place);
    if (rules.enabled && kind == rules.dedent) {
      if (margins.depth() != 0) margins.close_block();
      return save();
    }
    if (rules.enabled && !margins.is_within_line()) {
      // The margin is read first, or it would be lost to a bracket or a mode.
      lexer_.pass_skipped(scanning{this, from.parsed});
      if (kind != rules.indent && margins.margin() == margins.margin_of(margins.depth()))
        margins.accept_line();
    }
    if (rules.enabled && kind == rules.indent)
      margins.open_block(true);
    else
      lexer_.memory.take(tables_, {kind, lexer_.at, lexer_.at}, lexer_.offset());
    return save();
  }

  // A deleted token changes no mode and opens no bracket.
  reading_place after_deleting(const standing& from, const lexed_token& found) final {
    if (tables_.is_stateless() || found.token.kind == unreadable_token) return found.after;
    load(from.place);
    lexer_.pass_skipped(scanning{this, from.parsed});
    if (lexer_.at == lexer_.end && !lexer_.has_marker()) return found.after;
    if (lexer_.has_marker()) lexer_.memory.take_marker();
    if (tables_.indentation.enabled) lexer_.memory.indentation.accept_line();
    lexer_.at = text.data() + found.after.at;
    return save();
  }

  reading_place with_brackets_of(reading_place place, reading_place earlier) final {
    const size_t open = (load(earlier), lexer_.memory.indentation.open_brackets());
    load(place);
    if (lexer_.memory.indentation.open_brackets() > open)
      lexer_.memory.indentation.set_open_brackets(open);
    return save();
  }

  const word* competing(const standing& from) final {
    return look(from), tables_.tokens_of_mode(lexer_.memory.state.mode);
  }

  std::string_view sample_of(token_index kind) final {
    return lexical.tokens[kind].is_literal() ? token_source::sample_of(kind) : samples_.of(kind);
  }

  bool sees(const word* tokens, const char* at) final {
    const auto is_wanted = [tokens](token_index t) { return has_bit(tokens, t); };
    return at != lexer_.end &&
           steered_[1].scan(last_condition_, at, lexer_.end, is_wanted, true).kind != 0;
  }

 protected:
  struct scanning {
    text_source* source;
    configuration parsed;
    token_match operator()(size_t condition, const char* p) const {
      return source->scan(condition, p, parsed);
    }
  };

  template <class Scan>
  bool run_with(standing& now, bracket_stack& open, size_t count, Scan scan_at) {
    load(now.place);
    for (bool has_moved = false; count != 0 || !has_moved; count -= count != 0 ? 1 : 0) {
      const raw_token token = lexer_.look(scan_at);
      if (token.kind >= lexical.tokens.size || !pass(now.parsed, open, token)) return false;
      has_moved = !lexer_.has_marker();
      lexer_.take(token);
    }
    return now.place = save(), true;
  }

  void load(reading_place place) {
    lexer_.at = text.data() + place.at;
    if (!tables_.is_stateless()) memories_.restore(place.memory, lexer_.memory);
  }
  reading_place save() {
    return {lexer_.offset(), tables_.is_stateless() ? 0 : memories_.save(lexer_.memory)};
  }

  // Leaves the lexer before the token.
  raw_token look(const standing& from) {
    load(from.place);
    const raw_token token = lexer_.look(scanning{this, from.parsed});
    return {token.kind < lexical.tokens.size ? token.kind : unreadable_token, token.begin,
            token.end};
  }
  lexed_token take(const raw_token& token) { return lexer_.take(token), lexed(token); }

  // Whether `t` competes, in a directed grammar.
  bool is_allowed(configuration parsed, token_index t, const char* p) {
    return t < lexical.tokens.size &&
           (lexical.tokens[t].skipped || parser.take(parsed, t, {p, 1}) != 0);
  }

  // The tokens of a directed grammar that can start where the lexer is.
  template <class Visit>
  void for_each_rival(Visit visit) {
    const word* const row = steering_->starting.data + byte_at(lexer_.at) * steering_->words;
    const size_t condition = lexer_.condition();
    for (token_index t = next_bit(row, steering_->words, 0); t != unlimited;
         t = next_bit(row, steering_->words, t + 1))
      if (tables_.is_active(condition, t)) visit(t);
  }
  token_match match_alone(token_index t) {
    const auto is_it = [t](token_index other) { return other == t; };
    return steered_[1].scan(lexer_.condition(), lexer_.at, lexer_.end, is_it, true);
  }

  // The states in which the DFA starts where the lexer is.
  template <class Visit>
  void for_each_start(const standing& from, Visit visit) {
    if (steering_ == nullptr) return visit(tables_.automaton.starts[lexer_.condition()]);
    for (token_index t = first_user_token; t != lexical.tokens.size; ++t)
      if (const size_t own = tables_.effects[t].own_start;
          own != 0 && tables_.is_active(lexer_.condition(), t) &&
          is_allowed(from.parsed, t, lexer_.at))
        visit(tables_.automaton.starts[own]);
  }

  // Why nothing matches where the lexer is.
  failed_match failure_at(const standing& from, const raw_token& token) {
    if (steering_ == nullptr)
      return examine_failure(tables_, lexer_.condition(), token, lexer_.end);
    failed_match furthest{0, token.begin};
    for_each_rival([&](token_index t) {
      if (!is_allowed(from.parsed, t, token.begin) || tables_.effects[t].own_start == 0) return;
      const failed_match tried =
          match_alone(t).end == lexer_.end
              ? failed_match{t, lexer_.end}
              : examine_dfa_failure(tables_, tables_.effects[t].own_start, token, lexer_.end);
      if (tried.stop > furthest.stop) furthest = tried;
    });
    return furthest;
  }

  // A run of unreadable characters is one mistake. Its first part reaches `least`.
  const char* end_of_unreadable(const char* begin, const char* least) {
    const char* p = after_character(tables_, begin, lexer_.end);
    while (p < least && !is_line_end(*p)) ++p;
    while (p != lexer_.end && !is_line_end(*p) && !starts_any(p))
      p = after_character(tables_, p, lexer_.end);
    return p;
  }

  const token_tables& tables_;
  const steering_tables* steering_;
  running_lexer lexer_;
  token_samples samples_;
  table_scanner scanner_;

 private:
  struct known_token {
    bool is_set;
    reading_place place;
    lexed_token found;
  };

  token_match scan(size_t condition, const char* p, configuration parsed) {
    if (steering_ == nullptr) {
      if (RAZBOR_UNLIKELY(scanner_.is_retracing(p)))
        return scanner_.retrace(condition, p, lexer_.end);
      const token_match found = scanner_.scan(condition, p, lexer_.end);
      if (found.kind == unreadable_token) scanner_.note_mismatch(condition, p, lexer_.end);
      return found;
    }
    last_condition_ = condition;
    return steered_[0].scan(condition, p, lexer_.end,
                            [&](token_index t) { return is_allowed(parsed, t, p); });
  }

  // By the tokens that the parser has no use for here.
  token_match scan_all(const char* p) {
    if (steering_ == nullptr) return {unreadable_token, p};
    const auto is_known = [this](token_index t) { return t < lexical.tokens.size; };
    return steered_[1].scan(lexer_.condition(), p, lexer_.end, is_known);
  }
  bool starts_any(const char* p) {
    const token_match found = steering_ != nullptr ? scan_all(p) : scan(lexer_.condition(), p, 0);
    return found.end != p;
  }

  lexed_token lexed(const raw_token& token) { return {token, offset_of(token.begin), save()}; }
  lexed_token read(const standing& from) {
    const raw_token token = look(from);
    return token.kind != unreadable_token ? take(token)
                                          : lexed_token{token, offset_of(token.begin), from.place};
  }

  std::vector<steered_scanner> steered_;  // the second answers questions while the first scans
  saved_memories memories_;
  size_t last_condition_ = 0;
  reading_place start_{};
  buffer<known_token> known_ = buffer<known_token>(509);
};

}  // namespace razbor::detail
