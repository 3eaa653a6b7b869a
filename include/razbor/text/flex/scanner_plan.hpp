// From the rules of a flex file to tokens that split any text as flex does.
//
// In flex the first rule wins a tie, and in razbor a literal does. So a rule becomes a literal only
// if no earlier one matches its text. Rules that return one token are joined into one pattern where
// no rule between them matches a text of the later one; otherwise that token is several.
#pragma once

#include <razbor/dsl/token.hpp>
#include <razbor/regex/pattern_habits.hpp>
#include <razbor/text/flex/flex_actions.hpp>
#include <razbor/text/flex/flex_patterns.hpp>
#include <razbor/text/yacc/port_notes.hpp>
#include <bit>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace razbor::detail::flex {

class scanner_planner {
 public:
  scanner_planner(session& run, const file& scanner, const yacc::file& parser,
                  yacc::note_list& notes)
      : run_(run),
        scanner_(scanner),
        parser_(parser),
        notes_(notes),
        actions_(scanner, parser),
        used_(parser.used_symbols()),
        patterns_(list_definitions()) {}

  // Leaves any fault in the session.
  yacc::token_plan build() {
    plan_.raw_bytes = true;

    for (const rule& each : scanner_.rules)
      if (!run_.failure) add_rule(each);
    if (run_.failure) return {};
    if (scanner_.has_default_rule) add_default_rule();
    if (has_doubts_) add_spelled_symbols();
    while (drop_losers()) {
    }
    for (size_t i = 0; i != entries_.size(); ++i) choose_form(i);
    std::erase_if(entries_, [](const entry& each) { return each.is_joined; });
    for (const entry& each : entries_) add_token(each);
    add_missing_symbols();
    drop_unused_definitions();
    drop_unused_modes();
    return std::move(plan_);
  }

 private:
  struct entry {
    yacc::planned_token token;
    respelled_pattern pattern;
    std::vector<position_index> starts;  // more than one once others are joined to it
    bool matches_empty = false;
    bool ignores_case = false;
    bool is_implied = false;  // no rule of the file says just this
    bool is_joined = false;
    std::string warning = {};  // for if it can win
  };

  view<named_pattern> list_definitions() {
    for (const auto& [name, pattern] : scanner_.definitions)
      respelled_.emplace(name, respell(pattern, true).head);
    for (const auto& [name, pattern] : respelled_)
      definitions_.push_back({to_chars(name), to_chars(pattern), {}, {}});
    return {definitions_.data(), definitions_.size()};
  }

  void note(span where, const std::string& text, bool changes_language = true) {
    notes_.add(true, where, text, changes_language);
  }
  std::string shown(span pattern) const { return yacc::shown(run_.text_of(pattern)); }

  word active_modes(const entry& each) const {
    if (each.token.modes != 0) return each.token.modes;
    word inclusive = 0;
    for (size_t m = 0; m != scanner_.modes.size(); ++m)
      inclusive |= word{scanner_.modes[m].is_inclusive} << m;
    return inclusive;
  }

  static respelled_pattern quoting(std::string_view text) {
    respelled_pattern made;
    for (const char& c : text)
      if (const unsigned byte = byte_at(&c); byte <= ' ' || byte > '~')
        made.head += {'\\', 'x', "0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
      else
        made.head += is_name_character(c) ? std::string{c} : std::string{'\\', c};
    return made;
  }

  void add_end_rule(const rule& source, const action_meaning& meaning) {
    if (meaning.does != outcome::skips && meaning.does != outcome::ends_input)
      note(source.pattern,
           "the rule for <<EOF>> is left out; in a grammar's rule, razbor::at_end matches there");
    else if (meaning.has_other_code || !meaning.doubts.empty())
      note(source.pattern, "the action for <<EOF>> is left out", !meaning.doubts.empty());
  }

  void add_rule(const rule& source) {
    const action_meaning meaning = actions_.read(run_.text_of(source.action));
    if (run_.text_of(source.pattern) == "<<EOF>>") return add_end_rule(source, meaning);
    entry made{{meaning.symbol, token_form::pattern, "", "", meaning.does == outcome::skips,
                source.modes, meaning.change, meaning.target_mode, "", source.pattern},
               respell(with_anchors_written_out(run_.text_of(source.pattern), scanner_)),
               {}};
    made.ignores_case = scanner_.ignores_case;
    const pattern_set::reading read = patterns_.read(made.pattern.text(made.ignores_case));
    if (patterns_.is_too_large()) return refuse(run_, source.pattern, read.fault);
    has_doubts_ = has_doubts_ || !read.fault.empty() || !meaning.doubts.empty();
    if (!read.fault.empty())
      return note(source.pattern,
                  "the rule for " + shown(source.pattern) + " is left out: " + read.fault);
    made.starts = {read.entry};
    made.matches_empty = read.matches_empty;
    for (const std::string& doubt : meaning.doubts)
      note(source.pattern, "in the action for " + shown(source.pattern) + ", " + doubt);
    if (meaning.does == outcome::ends_input)
      note(source.pattern,
           shown(source.pattern) + " ends the input, and is taken as a token that no rule takes");
    if (meaning.has_other_code || !meaning.doubts.empty())
      made.token.remark = without_braces(run_.text_of(source.action));
    if (meaning.has_other_code && meaning.doubts.empty())
      note(source.pattern,
           "the other code in the action for " + shown(source.pattern) + " is left as a comment",
           false);
    if (meaning.does == outcome::gives_first_byte) add_bytes_of(made);
    entries_.push_back(std::move(made));
  }

  // What is left of `whole` is a token that no rule takes.
  void add_bytes_of(entry& whole) {
    const auto bytes =
        whole.pattern.tail.empty() ? patterns_.single_bytes(whole.starts[0]) : std::nullopt;
    if (!bytes)
      return has_doubts_ = true,
             note(whole.token.where, shown(whole.token.where) +
                                         " returns the first of several characters, and is taken "
                                         "as a token that no rule takes");
    whole.is_implied = true;
    for (const char c : *bytes)
      if (const yacc::symbol_number s = actions_.symbol_of_byte(c); s != unlimited) {
        entries_.push_back({whole.token,
                            quoting({&c, 1}),
                            {patterns_.read_literal({c}, false)},
                            false,
                            false,
                            true});
        entries_.back().token.symbol = s;
        entries_.back().pattern.at_line_start = whole.pattern.at_line_start;
      }
  }

  void add_default_rule() {
    entry made{{unlimited, token_form::pattern, "", "", true, ~word{0}},
               respell(R"(.|\n)"),
               {},
               false,
               false,
               true};
    made.starts = {patterns_.read(made.pattern.head).entry};
    made.token.where = scanner_.last_line;
    made.token.remark = "flex's default rule";
    made.warning =
        "some text matches no rule. Flex prints such text and goes on, so it is skipped; remove "
        "that skip to make it an error";
    entries_.push_back(std::move(made));
  }

  // Code that was not understood may return the characters and aliases that no rule does.
  void add_spelled_symbols() {
    std::set<yacc::symbol_number> returned;
    for (const entry& each : entries_) returned.insert(each.token.symbol);
    std::vector<entry> spelled;
    for (yacc::symbol_number s = 0; s != used_.size(); ++s) {
      const yacc::symbol& each = parser_.symbols[s];
      if (!used_[s] || !yacc::is_scanned(each) || returned.contains(s)) continue;
      const std::string text = each.first_mention.kind == yacc::lexeme_kind::character
                                   ? byte_of_character(each.name())
                               : !each.is_named() ? each.name()
                                                  : yacc::spelling_alias(parser_, each);
      if (text.empty()) continue;
      spelled.push_back({{s, token_form::pattern, ""},
                         quoting(text),
                         {patterns_.read_literal(text, scanner_.ignores_case)},
                         false,
                         scanner_.ignores_case,
                         true});
      notes_.add(false, each.first_mention.where,
                 "no rule of the scanner plainly returns " + yacc::shown(each.name()) +
                     ", so it is taken as the literal " + yacc::shown(text),
                 true);
    }
    entries_.insert(entries_.begin(), spelled.begin(), spelled.end());
  }

  word entered_modes() const {
    word entered = 1;
    for (word before = 0; before != entered;) {
      before = entered;
      for (const entry& each : entries_)
        if ((active_modes(each) & entered) != 0) entered |= word{1} << each.token.target_mode;
    }
    return entered;
  }

  // Tells whether it has dropped any.
  bool drop_losers() {
    const word entered = entered_modes();
    std::vector<position_index> all;
    std::vector<std::vector<size_t>> starts(2 * scanner_.modes.size());
    for (const entry& each : entries_) {
      for (word bits = active_modes(each) & entered; bits != 0; bits &= bits - 1)
        for (size_t line_starts = each.pattern.at_line_start ? 1 : 0; line_starts != 2;
             ++line_starts)
          starts[2 * lowest_bit(bits) + line_starts].push_back(all.size());
      all.push_back(each.starts[0]);
    }
    const std::vector<bool> wins = patterns_.winners(all, starts);
    std::vector<entry> kept;
    for (size_t i = 0; i != wins.size(); ++i)
      if (entry& each = entries_[i]; wins[i] && (active_modes(each) & entered) != 0)
        kept.push_back(std::move(each));
      else if (const bool is_entered = (active_modes(each) & entered) != 0; !each.is_implied)
        note(each.token.where,
             "the rule for " + shown(each.token.where) + " is left out, since " +
                 (is_entered ? "earlier rules take all its texts"
                             : "nothing that is carried over enters its start condition"),
             !is_entered);
    entries_.swap(kept);
    return entries_.size() != wins.size();
  }

  bool ties(const entry& earlier, const entry& later) const {
    return !earlier.is_joined && (active_modes(earlier) & active_modes(later)) != 0 &&
           std::ranges::any_of(earlier.starts, [&](position_index start) {
             return patterns_.overlap(start, later.starts[0]);
           });
  }

  static bool are_alike(const entry& a, const entry& b) {
    return a.token.symbol == b.token.symbol && a.token.symbol != unlimited &&
           a.token.modes == b.token.modes && a.token.change == b.token.change &&
           a.token.target_mode == b.token.target_mode && a.pattern.is_plain() &&
           b.pattern.is_plain() && a.ignores_case == b.ignores_case;
  }

  void choose_form(size_t i) {
    entry& mine = entries_[i];
    const auto alike = [&](const entry& other) {
      return &other != &mine && !other.is_joined && are_alike(other, mine);
    };
    if (!mine.token.skipped && mine.pattern.is_plain() && std::ranges::none_of(entries_, alike))
      if (const auto text = patterns_.only_text(mine.starts[0], mine.ignores_case);
          text &&
          std::none_of(entries_.data(), &mine,
                       [&](const entry& earlier) {
                         return earlier.token.form == token_form::pattern
                                    ? ties(earlier, mine)
                                    : earlier.token.name == *text &&
                                          (active_modes(earlier) & active_modes(mine)) != 0;
                       }) &&
          owners_.try_emplace(*text, mine.token.symbol).first->second == mine.token.symbol) {
        const bool has_letter =
            std::ranges::any_of(*text, [](char c) { return c >= 'a' && c <= 'z'; });
        mine.token.form =
            mine.ignores_case && has_letter ? token_form::any_case_literal : token_form::literal;
        mine.token.name = mine.token.pattern = *text;
        return;
      }
    size_t earlier = i;
    while (earlier != 0 && !alike(entries_[earlier - 1])) --earlier;
    if (earlier == 0 || std::any_of(entries_.data() + earlier, &mine,
                                    [&](const entry& between) { return ties(between, mine); }))
      return;
    entry& first = entries_[earlier - 1];
    first.pattern.head += "|" + mine.pattern.head;
    first.starts.push_back(mine.starts[0]);
    first.matches_empty = first.matches_empty || mine.matches_empty;
    if (first.token.remark.find(mine.token.remark) == std::string::npos)
      first.token.remark += "\n" + mine.token.remark;
    mine.is_joined = true;
  }

  void allow(const std::string& name) {
    if (std::ranges::find(plan_.allowed, name) == plan_.allowed.end())
      plan_.allowed.push_back(name);
  }

  // The habits of flex are right in its own patterns.
  static bool gets_warning(const std::string& pattern, bool is_definition) {
    return find_habits(to_chars(pattern), {is_definition, true, {}}).size != 0;
  }

  void add_token(const entry& source) {
    if (!source.warning.empty()) note(source.token.where, source.warning, false);
    yacc::planned_token made = source.token;
    if (made.form == token_form::pattern) made.pattern = source.pattern.text(source.ignores_case);
    word left = made.modes == ~word{0} ? 0 : made.modes & entered_modes();
    // A token names only so many modes.
    do {
      if (left != 0) made.modes = 0;
      for (size_t count = 0; left != 0 && count != token_declaration::mode_capacity;
           ++count, left &= left - 1)
        made.modes |= word{1} << lowest_bit(left);
      if (made.form == token_form::pattern && !made.skipped)
        made.name = names_.claim(made.symbol != unlimited ? parser_.symbols[made.symbol].name()
                                                          : "invalid text");
      if (made.form == token_form::pattern &&
          (source.matches_empty || gets_warning(made.pattern, false)))
        allow(made.skipped ? made.pattern : made.name);
      plan_.tokens.push_back(made);
    } while (left != 0);
  }

  void add_missing_symbols() {
    std::set<yacc::symbol_number> planned;
    for (const yacc::planned_token& each : plan_.tokens) planned.insert(each.symbol);
    for (yacc::symbol_number s = 0; s != used_.size(); ++s) {
      const yacc::symbol& each = parser_.symbols[s];
      if (!used_[s] || !each.is_token || each.is_end || planned.contains(s)) continue;
      if (!yacc::is_scanned(each)) {
        plan_.tokens.push_back(yacc::plain_token(parser_, s));
        continue;
      }
      plan_.tokens.push_back({s, token_form::external, names_.claim(each.name())});
      allow(plan_.tokens.back().name);
      notes_.add(false, each.first_mention.where,
                 "no rule of the scanner plainly returns " + yacc::shown(each.name()) +
                     ", so no text matches it; give it a pattern",
                 has_doubts_);
    }
  }

  // Each mode makes the lexer larger.
  void drop_unused_modes() {
    const word entered = entered_modes();
    const auto renumbered = [&](size_t m) {
      return static_cast<size_t>(std::popcount(entered & ((word{1} << m) - 1)));
    };
    for (word bits = entered; bits != 0; bits &= bits - 1)
      plan_.modes.push_back(scanner_.modes[lowest_bit(bits)]);
    for (yacc::planned_token& each : plan_.tokens) {
      each.target_mode = renumbered(each.target_mode);
      if (each.modes == ~word{0}) continue;
      for (word bits = std::exchange(each.modes, 0); bits != 0; bits &= bits - 1)
        each.modes |= word{1} << renumbered(lowest_bit(bits));
    }
  }

  void drop_unused_definitions() {
    std::vector<std::string> pending;
    for (const yacc::planned_token& each : plan_.tokens)
      if (each.form == token_form::pattern) pending.push_back(each.pattern);
    for (size_t i = 0; i != pending.size(); ++i)
      for (size_t open = pending[i].find('{'); open != std::string::npos;
           open = pending[i].find('{', open + 1))
        if (auto used = respelled_.extract(
                std::string_view(pending[i])
                    .substr(open + 1, pending[i].find_first_of("{}", open + 1) - open - 1))) {
          plan_.definitions.emplace_back(used.key(), used.mapped());
          if (gets_warning(used.mapped(), true)) allow(std::string(used.key()));
          pending.push_back(used.mapped());
        }
  }

  session& run_;
  const file& scanner_;
  const yacc::file& parser_;
  yacc::note_list& notes_;
  action_reader actions_;
  std::vector<bool> used_;
  std::map<std::string_view, std::string> respelled_;
  std::vector<named_pattern> definitions_;
  pattern_set patterns_;
  std::vector<entry> entries_;
  std::map<std::string, yacc::symbol_number>
      owners_;  // of literals, which precedence knows by their text
  unique_names names_;
  yacc::token_plan plan_;
  bool has_doubts_ = false;
};

}  // namespace razbor::detail::flex
