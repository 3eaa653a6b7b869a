// Reads a flex file: its definitions, start conditions, options and rules.
#pragma once

#include <razbor/text/flex/c_code.hpp>
#include <razbor/text/yacc/token_plan.hpp>
#include <map>
#include <string>
#include <vector>

namespace razbor::detail::flex {

struct rule {
  span pattern;
  span action;
  word modes;  // as in `token_definition`
};

struct file {
  std::map<std::string_view, std::string_view> definitions;
  std::vector<yacc::start_condition> modes{{"initial", true}};
  std::map<std::string_view, size_t> mode_numbers{{"INITIAL", 0}, {"0", 0}};
  std::vector<rule> rules;
  helper_table helpers;
  span last_line;  // of the rules
  bool ignores_case = false;
  bool has_default_rule = true;
};

class reader {
 public:
  explicit reader(session& run)
      : run_(run),
        text_(run.input),
        at_(byte_order_mark_length(text_.data(), text_.data() + text_.size())) {}

  // Leaves any fault in the session.
  file read() {
    while (goes_on() && !accept("%%")) read_declaration();
    if (at_ == text_.size() && !text_.ends_with("%%"))
      fail(at_, "expected %% and the rules, found ", end_of_input);
    for (next_line(); goes_on() && (is_blank(peek()) || is_line_end(peek()) || looks_at("%{"));)
      read_code();
    while (goes_on() && !looks_at("%%")) read_rule_line();
    if (!scopes_.empty()) fail(scopes_.back().opening, "this scope is never closed");
    if (takes_next_action_ != made_.rules.size())
      fail(made_.rules.back().pattern.begin, "no rule follows whose action this one could share");
    made_.last_line = {at_, at_};
    add_helpers(text_.substr(at_), made_.helpers);
    add_helpers_of_code();
    return std::move(made_);
  }

 private:
  struct scope {
    word modes;
    size_t opening;
  };

  static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
  bool goes_on() const { return at_ != text_.size() && !run_.failure; }
  char peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }
  bool looks_at(std::string_view wanted) const { return text_.substr(at_).starts_with(wanted); }
  bool accept(std::string_view wanted) { return looks_at(wanted) && (at_ += wanted.size(), true); }
  void skip_blanks() {
    while (is_blank(peek())) ++at_;
  }
  void next_line() {
    at_ = end_of_line(text_, at_);
    if (!accept("\r\n") && at_ != text_.size()) ++at_;
  }
  template <class... Pieces>
  void fail(size_t offset, const Pieces&... pieces) {
    refuse(run_, {offset, (std::min)(offset + 1, text_.size())}, pieces...);
  }

  std::string_view read_name() {
    const size_t begin = at_;
    while (is_name_character(peek()) || peek() == '-') ++at_;
    return text_.substr(begin, at_ - begin);
  }

  void skip_past(std::string_view closing, size_t opening, std::string_view what) {
    at_ = (std::min)(text_.find(closing, at_), text_.size());
    if (!accept(closing)) fail(opening, "this ", what, " is never closed");
  }

  // An indented line, a comment or a block.
  void read_code() {
    const size_t opening = at_;
    skip_blanks();
    if (accept("%{"))
      skip_past("%}", opening, "block of code");
    else if (accept("/*"))
      skip_past("*/", opening, "comment");
    next_line();
    code_.push_back(text_.substr(opening, at_ - opening));
  }

  void add_helpers_of_code() {
    for (const std::string_view each : code_) add_helpers(each, made_.helpers);
  }

  void read_declaration() {
    const size_t begin = at_;
    if (is_blank(peek()) || is_line_end(peek()) || looks_at("%{") || looks_at("/*"))
      return read_code();
    if (accept("%top")) {
      code_.push_back(run_.text_of(read_action()));
    } else if (accept("%")) {
      read_directive(begin);
    } else if (!accept("#line")) {
      const std::string_view name = read_name();
      skip_blanks();
      std::string_view pattern = text_.substr(at_, end_of_line(text_, at_) - at_);
      while (!pattern.empty() && is_blank(pattern.back())) pattern.remove_suffix(1);
      if (name.empty() || pattern.empty())
        fail(begin, "expected a name and its pattern, a directive or %%");
      if (!made_.definitions.emplace(name, pattern).second)
        fail(begin, printable{to_chars(name)}, " is defined twice");
      if (made_.definitions.size() > declaration_limit)
        fail(begin, "this is past the limit of ", declaration_limit, " definitions");
    }
    next_line();
  }

  void read_directive(size_t begin) {
    const std::string_view name = read_name();
    const char first = name.empty() ? ' ' : static_cast<char>(name[0] | 0x20);
    if (name == "option") return read_options();
    if (first != 's' && first != 'x') {
      // The others give sizes to lex.
      if (name.size() != 1 && name != "array" && name != "pointer")
        fail(begin, "%", printable{to_chars(name)}, " is not supported");
      return;
    }
    for (skip_blanks(); is_name_character(peek()) && !run_.failure; skip_blanks()) {
      const size_t start = at_;
      const std::string_view mode = read_name();
      if (made_.modes.size() == mode_limit)
        fail(start, "this is past the limit of ", mode_limit, " start conditions");
      if (made_.mode_numbers.emplace(mode, made_.modes.size()).second)
        made_.modes.push_back({mode == "initial" ? "initial 2" : std::string(mode), first == 's'});
    }
  }

  void read_options() {
    while (!is_line_end(peek())) {
      std::string_view name = read_name();
      if (name.empty()) at_ = end_of_word(text_, at_);
      bool is_on = true;
      for (; name.starts_with("no"); name.remove_prefix(2)) is_on = !is_on;
      if (name == "caseless" || name == "case-insensitive") made_.ignores_case = is_on;
      if (name == "caseful" || name == "case-sensitive") made_.ignores_case = !is_on;
      if (name == "default") made_.has_default_rule = is_on;
    }
  }

  word read_conditions() {
    word modes = 0;
    do {
      skip_blanks();
      const size_t begin = at_;
      if (accept("*"))
        modes = ~word{0};
      else if (const auto known = made_.mode_numbers.find(read_name());
               known != made_.mode_numbers.end())
        modes |= word{1} << known->second;
      else
        fail(begin, "this start condition is undeclared; declare it with %s or %x");
      skip_blanks();
    } while (accept(","));
    if (!accept(">")) fail(at_, "expected > after the start conditions");
    return modes;
  }

  bool opens_scope() {
    const size_t brace = (std::min)(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    if (text_.substr(brace, 1) != "{" ||
        (brace + 1 != text_.size() && is_name_character(text_[brace + 1])))
      return false;
    at_ = brace + 1;
    return true;
  }

  void read_rule_line() {
    skip_blanks();
    const size_t begin = at_;
    if (is_line_end(peek()) || looks_at("%{") || looks_at("/*") || looks_at("//"))
      return read_code();
    if (!scopes_.empty() && accept("}")) return scopes_.pop_back();
    word modes = scopes_.empty() ? 0 : scopes_.back().modes;
    if (!looks_at("<<") && accept("<")) {
      modes |= read_conditions();
      if (opens_scope()) return scopes_.push_back({modes, begin});
    }
    const span pattern = read_pattern();
    skip_blanks();
    const bool shares = accept("|");
    made_.rules.push_back({pattern, {}, modes});
    if (made_.rules.size() > declaration_limit)
      fail(begin, "this is past the limit of ", declaration_limit, " rules");
    if (!shares)
      for (const span action = read_action(); takes_next_action_ != made_.rules.size();)
        made_.rules[takes_next_action_++].action = action;
    next_line();
  }

  void skip_enclosed(char closing) {
    const size_t opening = at_++;
    if (closing == ']') accept("^"), accept("]");
    while (!is_line_end(peek()) && peek() != closing)
      if (closing == ']' && looks_at("[:") && text_.substr(at_, 12).find(":]") != text_.npos)
        at_ = text_.find(":]", at_) + 2;
      else
        at_ += peek() == '\\' && !is_line_end(peek(1)) ? 2U : 1U;
    if (!accept({&closing, 1}))
      fail(opening, "this ", closing == ']' ? "class" : "quote", " is never closed");
  }

  // Blanks end it, except in a group that may ignore them.
  span read_pattern() {
    const size_t begin = at_;
    for (size_t free_depth = 0;
         goes_on() && (free_depth != 0 || !(is_blank(peek()) || is_line_end(peek())));) {
      if (peek() == '"' || peek() == '[') {
        skip_enclosed(peek() == '"' ? '"' : ']');
        continue;
      }
      if (peek() == '(' && (free_depth != 0 || peek(1) == '?')) ++free_depth;
      if (peek() == ')' && free_depth != 0) --free_depth;
      at_ += peek() == '\\' && !is_line_end(peek(1)) ? 2U : 1U;
    }
    if (at_ == begin) fail(begin, "expected a pattern");
    return {begin, at_};
  }

  span read_action() {
    const size_t begin = at_;
    if (accept("%{")) {
      skip_past("%}", begin, "action");
      return run_.failure ? span{} : span{begin + 2, at_ - 2};
    }
    size_t depth = 0;
    for (; at_ != text_.size() && (depth != 0 || !is_line_end(peek()));
         at_ = end_of_word(text_, at_))
      depth = peek() == '{' ? depth + 1 : peek() == '}' && depth != 0 ? depth - 1 : depth;
    if (depth != 0) fail(begin, "this action is never closed");
    return {begin, at_};
  }

  session& run_;
  std::string_view text_;
  size_t at_;
  file made_;
  std::vector<scope> scopes_;
  std::vector<std::string_view> code_;
  size_t takes_next_action_ = 0;  // the first rule that has none yet
};

}  // namespace razbor::detail::flex
