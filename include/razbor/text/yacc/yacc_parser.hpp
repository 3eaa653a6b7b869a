// The declarations and rules of a yacc or Bison file.
#pragma once

#include <razbor/grammar/lexicon_builder.hpp>
#include <razbor/grammar/model_copy.hpp>
#include <razbor/grammar/size_limits.hpp>
#include <razbor/text/yacc/yacc_file.hpp>
#include <razbor/text/yacc/yacc_scanner.hpp>
#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace razbor::detail::yacc {

// These say nothing about the language.
inline constexpr std::string_view passed_directives[] = {"%code",
                                                         "%debug",
                                                         "%defines",
                                                         "%destructor",
                                                         "%error-verbose",
                                                         "%file-prefix",
                                                         "%fixed-output-files",
                                                         "%header",
                                                         "%initial-action",
                                                         "%language",
                                                         "%lex-param",
                                                         "%locations",
                                                         "%name-prefix",
                                                         "%no-lines",
                                                         "%output",
                                                         "%param",
                                                         "%parse-param",
                                                         "%printer",
                                                         "%pure-parser",
                                                         "%require",
                                                         "%token-table",
                                                         "%union",
                                                         "%verbose",
                                                         "%yacc"};

class parser {
 public:
  explicit parser(session& run) : run_(run), scanner_(run) {}

  // Leaves any fault in the session.
  file read() {
    for (advance(); !at(lexeme_kind::section) && !at(lexeme_kind::end);)
      if (at(lexeme_kind::directive))
        read_declaration();
      else if (at(lexeme_kind::prologue) || at_sign(";"))
        advance();
      else
        fail_unexpected("a declaration or %%");
    if (!at(lexeme_kind::section)) fail_unexpected("%% and the rules");
    for (advance(); !at(lexeme_kind::section) && !at(lexeme_kind::end);)
      if (at(lexeme_kind::rule_head))
        read_rule();
      else if (at(lexeme_kind::directive))
        read_declaration();
      else if (at_sign(";"))
        advance();
      else
        fail_unexpected("a rule");
    if (made_.rules.empty()) fail_unexpected("a rule");
    for (symbol& each : made_.symbols) {
      each.is_declared_rule = each.is_named() && declared_rules_.contains(each.name());
      each.has_type = each.has_type || (each.is_named() && typed_.contains(each.name()));
    }
    return std::move(made_);
  }

 private:
  bool at(lexeme_kind kind) const { return (run_.failure ? lexeme_kind::end : next_.kind) == kind; }
  bool at_sign(std::string_view sign) const {
    return at(lexeme_kind::other) && next_.value == sign;
  }
  bool at_symbol() const {
    return at(lexeme_kind::name) || at(lexeme_kind::character) || at(lexeme_kind::string);
  }
  void advance() { next_ = scanner_.next(); }

  template <class... Pieces>
  void fail(const Pieces&... pieces) {
    refuse(run_, next_.where, pieces...);
  }
  quoted next_text() const { return {to_chars(run_.text_of(next_.where))}; }
  void fail_unexpected(std::string_view wanted) {
    if (next_.kind == lexeme_kind::end)
      fail("expected ", wanted, ", found ", end_of_input);
    else
      fail("expected ", wanted, ", found ", next_text());
  }

  symbol_number symbol_of(lexeme written) {
    if (written.kind == lexeme_kind::rule_head) written.kind = lexeme_kind::name;
    const bool is_name = written.kind == lexeme_kind::name;
    if (is_name && written.value == "YYerror") written.value = error_name;

    const auto [place, is_new] =
        numbers_.try_emplace({written.kind, written.value}, made_.symbols.size());
    if (!is_new) return place->second;
    if (made_.symbols.size() == node_count_limit)
      fail("this is past the limit of ", node_count_limit, " symbols");
    const bool is_end = is_name && written.value == "YYEOF";
    const bool is_token =
        !is_name || is_end || written.value == error_name || written.value == "YYUNDEF";
    made_.symbols.push_back({std::move(written), is_token, is_end});
    return place->second;
  }

  symbol_number read_symbol() {
    if (!at_symbol()) fail_unexpected("a symbol");
    const symbol_number s = symbol_of(next_);
    advance();
    return s;
  }

  void read_declaration() {
    std::string directive = next_.value;
    std::replace(directive.begin(), directive.end(), '_', '-');
    if (directive == "%token" || directive == "%term") return read_tokens(0);
    if (directive == "%start") return read_start();
    if (directive == "%left") return read_level(fixity::left);
    if (directive == "%right") return read_level(fixity::right);
    if (directive == "%nonassoc" || directive == "%binary") return read_level(fixity::nonassoc);
    if (directive == "%precedence") return read_level(fixity::prefix);
    if (directive == "%nterm" || directive == "%type") return read_types(directive == "%nterm");
    if (directive == "%expect") return advance(), void(made_.shift_reduce = read_number());
    if (directive == "%expect-rr") return advance(), void(made_.reduce_reduce = read_number());
    if (directive == "%define") return read_variable();
    if (directive == "%skeleton") {
      advance();
      if (next_.value.find("glr") != std::string::npos) made_.is_generalised = true;
      return advance();
    }
    if (directive == "%glr-parser" || directive == "%nondeterministic-parser")
      made_.is_generalised = true;
    else if (directive == "%default-prec" || directive == "%no-default-prec")
      made_.has_default_precedence = directive == "%default-prec";
    else if (std::ranges::find(passed_directives, directive) == std::end(passed_directives))
      return fail(next_text(), " is not supported");
    for (advance(); at_symbol() || at(lexeme_kind::number) || at(lexeme_kind::tag) ||
                    at(lexeme_kind::code) || at_sign("=");)
      advance();
  }

  size_t read_number() {
    if (!at(lexeme_kind::number)) return fail_unexpected("a number"), 0;
    const bool is_hexadecimal = next_.value.size() > 2 && (next_.value[1] | 0x20) == 'x';
    const size_t base = is_hexadecimal ? 16 : 10;
    size_t value = 0;
    for (const char c : std::string_view(next_.value).substr(is_hexadecimal ? 2 : 0))
      if (hexadecimal_digit(c) >= base || value > 0x7FFFFFFF / base)
        return fail(next_text(), " is no number, or is too large"), 0;
      else
        value = base * value + hexadecimal_digit(c);
    return advance(), value;
  }

  void read_variable() {
    advance();
    const std::string name = next_.value;
    if (!at_symbol()) return fail_unexpected("a variable");
    advance();
    if (!at_symbol() && !at(lexeme_kind::code) && !at(lexeme_kind::number)) return;
    std::string value(run_.text_of(next_.where));
    std::erase_if(value, [](char c) { return c == '{' || c == '}' || c == '"' || c == ' '; });
    if (name == "api.token.prefix") made_.token_prefix = value;
    if (name == "lr.type") {
      if (value != "lalr" && value != "ielr" && value != "canonical-lr")
        fail("lr.type is lalr, ielr or canonical-lr");
      made_.table_type = value;
    }
    advance();
  }

  // It adds no symbol, since the order of first mentions is that of the tokens.
  void read_types(bool are_rules) {
    for (advance(); at_symbol() || at(lexeme_kind::tag); advance())
      if (at(lexeme_kind::name)) (are_rules ? declared_rules_ : typed_).insert(next_.value);
  }

  void read_start() {
    advance();
    if (made_.start == unlimited) made_.start = read_symbol();
    for (; at_symbol(); advance())
      if (symbol_of(next_) != made_.start) fail("a second start symbol is not supported");
  }

  void read_level(fixity kind) {
    if (made_.levels.size() == declaration_limit)
      fail("this is past the limit of ", declaration_limit, " levels");
    made_.levels.push_back(kind);
    read_tokens(made_.levels.size());
  }

  // With level 0, a string after a token is its alias.
  void read_tokens(size_t level) {
    bool has_type = false;
    for (advance(); at_symbol() || at(lexeme_kind::tag);) {
      if (at(lexeme_kind::tag)) {
        has_type = true;
        advance();
        continue;
      }
      const bool takes_alias = level == 0 && !at(lexeme_kind::string);
      const symbol_number s = made_.resolved(symbol_of(next_));
      made_.symbols[s].is_token = true;
      if (has_type) made_.symbols[s].has_type = true;
      give_level(s, level);
      advance();
      if (at(lexeme_kind::number) && read_number() == 0) made_.symbols[s].is_end = true;
      if (!takes_alias || !at(lexeme_kind::string)) continue;
      // As in Bison, only the first pairing of a token and a string counts.
      const symbol_number text = symbol_of(next_);
      if (symbol& alias = made_.symbols[text];
          alias.alias_of == unlimited && made_.symbols[s].alias == unlimited)
        alias.alias_of = s, made_.symbols[s].alias = text, give_level(s, alias.level);
      advance();
    }
  }

  void give_level(symbol_number s, size_t level) {
    if (level == 0) return;
    if (made_.symbols[s].level != 0)
      fail("the precedence of ", next_text(), " is declared twice; remove one");
    made_.symbols[s].level = level;
  }

  void add_production(symbol_number left, span head, production made) {
    symbol& defined = made_.symbols[left];
    if (defined.productions.empty()) made_.rules.push_back(left), defined.defined_at = head;
    defined.productions.push_back(made_.productions.size());
    made_.productions.push_back(std::move(made));
  }

  void count_symbol() {
    if (++size_ == node_count_limit)
      fail("this takes the grammar past the limit of ", node_count_limit, " symbols and operators");
  }

  void read_rule() {
    const span head = next_.where;
    const symbol_number left = symbol_of(next_);
    do {
      advance();
      count_symbol();
      read_alternative(left, head);
      while (at_sign(";")) advance();
    } while (at_sign("|"));
  }

  void read_alternative(symbol_number left, span head) {
    // It is added first, so that its rule comes before those of its actions.
    const size_t p = made_.productions.size();
    add_production(left, head, {{}, next_.where});
    production made = made_.productions[p];
    span action{};
    bool is_marked_empty = false;
    for (;;) {
      if (at_symbol() || at(lexeme_kind::code)) {
        count_symbol();
        if (action.size() != 0) made.right.push_back(mid_rule_action(action));
        action = at(lexeme_kind::code) ? next_.where : span{};
        if (at_symbol()) made.right.push_back(symbol_of(next_));
        advance();
      } else if (at(lexeme_kind::tag) || at(lexeme_kind::reference)) {
        advance();
      } else if (!at(lexeme_kind::directive)) {
        break;
      } else if (next_.value == "%empty") {
        is_marked_empty = true, advance();
      } else if (next_.value == "%prec") {
        if (made.precedence != unlimited) fail("an alternative takes only one %prec");
        advance();
        made.precedence = read_symbol();
        made_.symbols[made.precedence].is_token = true;
      } else if (next_.value == "%dprec") {
        advance();
        made.preference = read_number();
      } else if (next_.value == "%merge" || next_.value.starts_with("%expect")) {
        if (next_.value == "%merge") made.merge = next_.where;
        advance();
        if (!at(lexeme_kind::number) && !at(lexeme_kind::tag)) fail_unexpected("a number or a tag");
        advance();
      } else {
        if (next_.value == "%?") fail("a semantic predicate %?{ } is not supported");
        break;
      }
    }
    if (is_marked_empty && !made.right.empty())
      refuse(run_, made.where, "this alternative has %empty, but is not empty");
    made.action = action;
    made_.productions[p] = std::move(made);
  }

  symbol_number mid_rule_action(span where) {
    const symbol_number s =
        symbol_of({lexeme_kind::name, where, "$@" + std::to_string(++action_count_)});
    add_production(s, where, {{}, where, unlimited, where});
    return s;
  }

  session& run_;
  scanner scanner_;
  lexeme next_;
  file made_;
  std::map<std::pair<lexeme_kind, std::string>, symbol_number> numbers_;
  std::set<std::string> declared_rules_;
  std::set<std::string> typed_;
  size_t action_count_ = 0;
  size_t size_ = 0;
};

}  // namespace razbor::detail::yacc
