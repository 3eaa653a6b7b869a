// The repairs that are no whole token: a lost quote, an open comment, a wrong margin. They come
// from the lexer's tables, so a quote is whatever opens or closes a token that has a body.
#pragma once

#include <razbor/recovery/edit_costs.hpp>
#include <razbor/recovery/text_source.hpp>
#include <set>

namespace razbor::detail {

class mending_source : public text_source {
 public:
  using text_source::text_source;

  static constexpr size_t cut_limit = 160;    // places in a token's first line
  static constexpr size_t line_limit = 400;   // later lines at whose ends it may be cut
  static constexpr size_t nearby_lines = 24;  // whose margins a line may have been meant to have
  static constexpr std::ptrdiff_t reach = 1 << 16;  // bytes of it that are read

  void add_mends(const standing& from, size_t fault, std::vector<edit>& mends) final {
    mends_ = &mends;
    if (tables_.indentation.enabled) add_margins(from, text.data() + fault);
    const raw_token token = look(from);
    if (lexer_.has_marker() && token.kind == unreadable_token &&
        !lexer_.memory.indentation.misaligned)
      return add_mode_closings(from);
    if (lexer_.has_marker() || token.kind == end_token) return;
    before_ = save();
    std::vector<state_index> starts;
    for_each_start(from, [&](state_index s) { starts.push_back(s); });
    for (const state_index s : starts) add_closings(s, token), add_openings(s, token);
    for (const function_token& each : tables_.functions)
      if (load(before_); tables_.is_active(lexer_.condition(), each.token))
        add_for_function(each, token);
    load(before_);
    if (token.kind == unreadable_token && offset_of(token.begin) >= fault) add_deletions(token);
  }

  void add_rereadings(const standing& from, std::vector<edit>& found) final {
    mends_ = &found;
    const raw_token token = look(from);
    if (steering_ == nullptr || lexer_.has_marker() || token.kind < first_user_token) return;
    before_ = save();
    for_each_rival([&](token_index t) {
      load(before_);
      if (t != token.kind && t < lexical.tokens.size && !lexical.tokens[t].skipped)
        if (const token_match other = match_alone(t); other.kind == t)
          add(edit::sort::rereading, {t, token.begin, other.end}, 0);
    });
  }

  error explain_mend(const standing& from, const edit& mend, locator& places) final {
    const raw_token token = look(from);
    if (mend.what == edit::sort::margin && !lexer_.memory.indentation.misaligned)
      return note_at(error_kind::bad_indentation, mend.token.begin, to_chars(mend.added), places);
    if (token.kind == unreadable_token && mend.what != edit::sort::opening)
      return explain(from, places);
    const ended_run run =
        follow_run(tables_, start_for(mend.token.kind), mend.token.begin, lexer_.end);
    if (mend.what != edit::sort::opening && run.stop > token.end && run.stop >= mend.token.end)
      return unreadable_error(tables_, {mend.token.kind, run.stop}, text,
                              {unreadable_token, token.begin, token.begin}, {}, places);
    const bool opens = mend.what == edit::sort::opening;
    message note;
    note << "missing ";
    if (!mend.added.empty()) note << quoted{to_chars(mend.added)} << " at ";
    note << (opens ? "the start of " : "the end of ");
    if (lexical.labels[mend.token.kind].name.size != 0)
      note << lexical.labels[mend.token.kind];
    else
      note << "skipped text";
    return note_at(error_kind::missing_token, opens ? mend.token.begin : mend.token.end,
                   note.text.items(), places);
  }

 private:
  // Where a token might have been meant to end.
  struct cut_place {
    const char* at;
    state_index state;
  };

  error note_at(error_kind kind, const char* at, chars note, locator& places) const {
    return error_access::make(kind, text, {offset_of(at), offset_of(at)}, note, places);
  }
  state_index start_for(token_index kind) const {
    return tables_.automaton
        .starts[steering_ != nullptr ? tables_.effects[kind].own_start : lexer_.condition()];
  }
  const char* within_reach(const char* p) const {
    return lexer_.end - p > reach ? p + reach : lexer_.end;
  }
  const char* end_of_line(const char* p) const {
    return std::find_if(p, within_reach(p), [](char c) { return is_line_end(c); });
  }
  bool follows_word(const char* p) const {
    return p != lexer_.start && is_word_byte(byte_at(p - 1));
  }

  // Whether `s` is within a token that needs a closer, and can stay there.
  bool is_body(state_index s) {
    if (bodies_.size == 0) {
      bodies_ = buffer<bool>(tables_.automaton.state_count());
      for (state_index each = 1; each != bodies_.size; ++each)
        for (class_index c = 1; c != tables_.automaton.class_count; ++c)
          if (tables_.automaton.labels[each] == 0 && next_state(tables_, each, c) == each)
            bodies_[each] = true;
    }
    return bodies_[s];
  }

  void add(edit::sort what, const raw_token& token, size_t cost, std::string_view added = {},
           bool swallows = false) {
    if (token.kind >= lexical.tokens.size) return;
    load(before_);
    if (what == edit::sort::deletion)
      lexer_.at = token.end;
    else
      lexer_.take(token);
    mends_->push_back({what, token, save(), cost, added, swallows});
  }

  // In the order of preference: back from the end of the first line, and then the later lines.
  template <class Step>
  std::vector<cut_place> cut_places(const char* p, const char* stop, state_index s, Step step) {
    std::vector<cut_place> first_line;
    std::vector<cut_place> later;
    const char* const line_end = end_of_line(p);
    while (p < stop && later.size() != line_limit) {
      s = step(s, p);
      if (p <= line_end)
        first_line.push_back({p, s});
      else if (p == stop || (is_line_end(*p) && !is_line_end(p[-1])))
        later.push_back({p, s});
    }
    // A long line is cut only near its ends.
    if (first_line.size() > cut_limit)
      first_line.erase(first_line.begin() + cut_limit / 2, first_line.end() - cut_limit / 2);
    later.insert(later.begin(), first_line.rbegin(), first_line.rend());
    return later;
  }

  void add_closings(state_index start, const raw_token& token) {
    const ended_run run = follow_run(tables_, start, token.begin, within_reach(token.begin));
    const bool is_unreadable = token.kind == unreadable_token;
    const bool is_unfinished =
        tables_.automaton.labels[run.state] == 0 && (is_unreadable || run.stop > token.end);
    if (run.stop == token.begin) return;
    if (const token_match broken = match_broken_token(tables_, start, token.begin, lexer_.end);
        is_unfinished && broken.kind != unreadable_token && broken.end > run.stop)
      add(edit::sort::malformed, {broken.kind, token.begin, broken.end}, edit_costs::malformed);

    bool has_body = false;
    const std::vector<cut_place> cuts =
        cut_places(token.begin, run.stop, start, [&](state_index s, const char*& p) {
          s = next_state(tables_, s, read_class(tables_, p, lexer_.end));
          return has_body = has_body || is_body(s), s;
        });
    const bool is_in_mode = (load(before_), lexer_.memory.state.mode != 0);
    const char* const line_end = end_of_line(token.begin);
    // A quote that clings to a word more likely ends a token than starts one.
    const size_t cost = edit_costs::lost_quote + (follows_word(token.begin) ? 6 : 0);
    for (const cut_place cut : cuts) {
      if (const token_index label = tables_.automaton.labels[cut.state]; label != 0) {
        if (is_in_mode && label == token.kind && cut.at < token.end)
          add(edit::sort::cut, {label, token.begin, cut.at}, 0);
      } else if (has_body || (is_unreadable && cut.at == run.stop)) {
        const token_samples::ending& rest = samples_.ending_of(cut.state);
        if (rest.kind != 0 && !lexical.tokens[rest.kind].is_literal() &&
            lexical.tokens[rest.kind].form != token_form::function)
          add(edit::sort::closing, {rest.kind, token.begin, cut.at},
              cost + rest.text.size() + (has_body ? 0 : 5), rest.text,
              is_unfinished && cut.at > line_end);
      }
    }
  }

  void add_openings(state_index start, const raw_token& token) {
    static constexpr std::string_view signs = R"(!"#$%&'()*+,-./:;<=>?@[\]^`{|}~)";
    for (size_t i = 0; i != signs.size(); ++i) {
      state_index s = next_state(tables_, start, tables_.class_of_byte[byte_at(&signs[i])]);
      if (s == 0 || tables_.automaton.labels[s] != 0) continue;
      // Only the rest of a longer opener is a reason to take in further lines.
      const char* const stop =
          *token.begin == signs[i] ? within_reach(token.begin) : end_of_line(token.begin);
      token_match best{unreadable_token, token.begin};
      bool has_body = is_body(s);
      for (const char* p = token.begin;
           p < stop && (s = next_state(tables_, s, read_class(tables_, p, lexer_.end))) != 0;) {
        if (has_body && tables_.automaton.labels[s] != 0) best = {tables_.automaton.labels[s], p};
        has_body = has_body || is_body(s);
      }
      if (best.kind != unreadable_token && best.kind < lexical.tokens.size &&
          !lexical.tokens[best.kind].skipped)
        add(edit::sort::opening, {best.kind, token.begin, best.end}, edit_costs::lost_quote + 2,
            signs.substr(i, 1));
    }
  }

  // Such a token shows only how it starts. Its closer is guessed to be the mirror image of that.
  void add_for_function(const function_token& candidate, const raw_token& token) {
    const state_index start = tables_.automaton.starts[tables_.effects[candidate.token].own_start];
    const char* stop = nullptr;
    const token_match opener = run_dfa(tables_, start, token.begin, lexer_.end, stop);
    if (opener.kind == unreadable_token) return add_function_opening(candidate, token);
    std::string mirrored(token.begin, opener.end);
    std::reverse(mirrored.begin(), mirrored.end());
    for (char& c : mirrored)
      if (const size_t i = std::string_view("()[]{}<>").find(c); i != unlimited)
        c = "()[]{}<>"[i ^ 1];
    const char* const line_end = end_of_line(token.begin);
    for (const cut_place cut :
         cut_places(opener.end, (std::min)(token.end, within_reach(token.begin)), 0,
                    [this](state_index, const char*& p) {
                      return p = after_character(tables_, p, lexer_.end), state_index{0};
                    })) {
      std::string closed = std::string(token.begin, cut.at) + mirrored;
      const size_t kept = closed.size() - mirrored.size();
      const size_t length = candidate.function(closed);
      if (length <= kept) continue;
      const std::string& closer =
          *closers_.insert(length <= closed.size() ? closed.substr(kept, length - kept) : "").first;
      add(edit::sort::closing, {candidate.token, token.begin, cut.at},
          edit_costs::lost_quote + (closer.empty() ? 4 : closer.size()), closer,
          token.kind == unreadable_token && cut.at > line_end);
    }
  }

  // Tries it with its first character doubled.
  void add_function_opening(const function_token& candidate, const raw_token& token) {
    std::string opened =
        *token.begin +
        std::string(token.begin, (std::min)(token.begin + 8, end_of_line(token.begin)));
    if (!opens(tables_, candidate.token, opened.data(), opened.data() + opened.size())) return;
    opened = *token.begin + std::string(token.begin, within_reach(token.begin));
    if (const size_t length = candidate.function(opened); length > 1 && length <= opened.size())
      add(edit::sort::opening, {candidate.token, token.begin, token.begin + length - 1},
          edit_costs::lost_quote + 2, {token.begin, 1},
          token.begin + length - 1 > end_of_line(token.begin));
  }

  // Less than `examine` finds at fault.
  void add_deletions(const raw_token& token) {
    const char* const first = after_character(tables_, token.begin, lexer_.end);
    if (steering_ != nullptr)
      for_each_rival([&](token_index t) {
        load(before_);
        if (const token_match other = match_alone(t); other.kind == t && t < lexical.tokens.size)
          add(edit::sort::deletion, {t, token.begin, other.end},
              edit_costs::of_deleting(lexical.tokens[t]));
      });
    if (!is_word_byte(byte_at(token.begin)))
      add(edit::sort::deletion, {unreadable_token, token.begin, first}, edit_costs::unreadable + 1);
  }

  // Skipped text has entered a mode that is still open at the end: it may end with any line.
  void add_mode_closings(const standing& from) {
    locator places;
    const char* const opener = text.data() + explain(from, places).offset;
    load(from.place);
    if (opener < lexer_.at) return;
    before_ = from.place;
    lexer_.pass_skipped(scanning{this, from.parsed}, [&](const raw_token& blank) {
      if (blank.begin == opener) before_ = save();
    });
    const char* p = end_of_line(opener);
    for (size_t line = 0; line != line_limit && p != lexer_.end; ++line, p = end_of_line(p + 1))
      add(edit::sort::deletion, {unreadable_token, opener, p}, edit_costs::lost_quote, {},
          line != 0);
  }

  std::string_view margin_at(const char* p) const {
    while (p != lexer_.start && !is_line_end(p[-1])) --p;
    const char* const end =
        std::find_if(p, lexer_.end, [](char c) { return c != ' ' && c != '\t'; });
    return {p, static_cast<size_t>(end - p)};
  }

  void add_margins(const standing& from, const char* fault) {
    indentation_tracker& margins = lexer_.memory.indentation;
    load(from.place);
    if (margins.is_within_line()) return;
    lexer_.pass_skipped(scanning{this, from.parsed});
    if (lexer_.has_marker() || lexer_.at == lexer_.end) return;
    before_ = save();
    const char* const at = lexer_.at;
    const size_t depth = margins.depth();
    const std::string own(margins.margin());
    const auto offer = [&](size_t cost, bool is_too_deep) {
      mends_->push_back(
          {edit::sort::margin,
           {unreadable_token, at, at},
           save(),
           cost,
           is_too_deep ? "this line is indented too far" : "this line is not indented far enough"});
      load(before_);
    };

    if (own.ends_with(' ')) {
      margins.set_margin(std::string_view(own).substr(0, own.size() - 1));
      offer(edit_costs::stray_blank, true), mends_->back().what = edit::sort::stray_blank;
    }

    // The line was meant to have another margin ...
    std::vector<std::string> others;
    for (size_t level = depth + 1; level-- != 0 && others.size() != 64;)
      others.emplace_back(margins.margin_of(level));
    others.emplace_back(margin_at(fault));
    const char* line = at;
    for (size_t n = 0; n != nearby_lines && line != lexer_.end; ++n) {
      line = std::find_if(end_of_line(line), lexer_.end,
                          [](char c) { return c != ' ' && c != '\t' && !is_line_end(c); });
      if (n == 0 || margin_at(line).size() < own.size() + 8) others.emplace_back(margin_at(line));
    }
    others.push_back(others.front() + ' ');
    for (auto other = others.begin(); other != others.end(); ++other)
      if (*other != own && std::find(others.begin(), other, *other) == other)
        margins.set_margin(*other), offer(edit_costs::margin, other->size() < own.size());

    // ... or it is right, and the first lines of its block were not ...
    for (size_t level = 1; level <= depth; ++level)
      if (const size_t width = margins.margin_of(level).size();
          margins.margin_of(level - 1).size() < own.size() && margins.margin_of(level) != own &&
          (level == depth || own.size() < margins.margin_of(level + 1).size()))
        margins.move_block(level), offer(edit_costs::margin + 4, width < own.size());

    // ... or a whole block has no reason to be one.
    if (own.size() > margins.margin_of(depth).size())
      margins.open_block(false), offer(edit_costs::stray_block, true);
  }

  std::vector<edit>* mends_ = nullptr;
  reading_place before_{};  // the token being mended
  buffer<bool> bodies_;     // by state
  std::set<std::string> closers_;
};

// The same, with valid stretches read by a scanner that is code.
template <class Scanner>
class scanning_source final : public mending_source {
 public:
  using mending_source::mending_source;

  bool run(standing& now, bracket_stack& open, size_t count) override {
    const char* const end = lexer_.end;
    if constexpr (Scanner::tables().is_stateless()) {
      return run_without_state(now, open, count);
    } else {
      return run_with(now, open, count, [&](size_t condition, const char* p) {
        return fast_.scan(condition, p, end);
      });
    }
  }

 private:
  // The loop that a large text spends its time in, so all that it changes is in local variables.
  bool run_without_state(standing& now, bracket_stack& open, size_t count) {
    const char* const input = text.data();
    const char* const end = lexer_.end;
    const char* at = input + now.place.at;
    recogniser::row_offset row = parser.row_of(now.parsed, token_count);
    const recogniser::row_offset* rows = parser.rows();
    open.reserve(open.size + count);
    size_t* const bottom = open.data;
    size_t* top = bottom + open.size;
    for (; count != 0; --count) {
      const raw_token token = fast_.template next<false>(at, end);
      const recogniser::row_offset next = (rows + token.kind)[row];
      if (RAZBOR_LIKELY(next != 0))
        row = next;
      else if (token.kind < first_user_token ||
               (row = parser.learn_row(row, token.kind, token.text(), token_count)) == 0)
        return false;
      else
        rows = parser.rows();
      if (const size_t number = brackets.of_token[token.kind]; number % 2 == 1)
        *top++ = 8 * static_cast<size_t>(token.begin - input) + number;
      else if (number != 0 && top != bottom && top[-1] % 8 + 1 == number)
        --top;
    }
    open.size = static_cast<size_t>(top - bottom);
    return now = {{offset_of(at), 0}, parser.configuration_of(row)}, true;
  }

  static constexpr size_t token_count = Scanner::tables().labels.size;
  struct bracket_numbers {
    unsigned char of_token[token_count];
  };
  static constexpr bracket_numbers brackets = [] {
    bracket_numbers made{};
    for (token_index t = 0; t != token_count; ++t)
      made.of_token[t] = static_cast<unsigned char>(bracket_number(Scanner::tables().labels[t]));
    return made;
  }();

  Scanner fast_{text.data()};
};

}  // namespace razbor::detail
