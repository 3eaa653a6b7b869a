// The names that a document declares, and its lexical declarations.
#pragma once

#include <razbor/regex/dialects/pattern_slices.hpp>
#include <razbor/text/ebnf/notation_tree.hpp>
#include <algorithm>

namespace razbor::detail::notation {

struct symbol {
  chars name;
  item_number declared_at;
  bool is_rule;
  token_index token;
};

// Where a pattern was written.
struct pattern_place {
  item_number written;
  bool is_definition;
  pattern_text pattern;
};

class symbol_table : reader_base {
 public:
  constexpr symbol_table(const reader_base& source, lexicon_builder& out)
      : reader_base(source), out_(out) {}

  // Tokens are numbered in the order of their declarations, wherever those stand.
  constexpr void declare_all() {
    for (item_number s = items.first_statement(); s != 0 && !run.failure; s = items[s].next)
      if (items[s].kind == form::modes)
        declare_modes(s);
      else if (items[s].kind == form::indentation)
        has_indentation_ = true;
    for (item_number s = items.first_statement(); s != 0 && !run.failure; s = items[s].next)
      declare(s), check(s);
    for (item_number s = items.first_statement(); s != 0 && !run.failure; s = items[s].next)
      if (items[s].kind == form::reservation) reserve_tokens(s);
    if (has_lines_ && !handles_blanks_) lower_lexical_part(out_, skip(R"([ \t\r\n]+)"));
  }

  // `unlimited` if there is none.
  constexpr size_t find(chars name) const {
    size_t i = by_name_.first(hash_text(name));
    while (i != unlimited && !same_text(symbols.data[i].name, name)) i = by_name_.next(i);
    return i;
  }

  // A string, a nocase or a marker.
  constexpr token_declaration spelled_token(item_number i) const {
    if (items[i].kind == form::marker) {
      if (text_of(i) == "%at_end") return at_end.declaration;
      if (!has_indentation_ && text_of(i) != "%error") fail(i, text_of(i), " needs %indentation");
      return declare_token(token_form::marker, to_chars(text_of(i).substr(1)), {});
    }
    const bool any_case = items[i].kind == form::nocase;
    const chars text = items.value(any_case ? items[i].child : i);
    if (text.size == 0) fail(i, "a token cannot be empty");
    return declare_token(any_case ? token_form::any_case_literal : token_form::literal, text, text);
  }

  constexpr token_index add_token(const token_declaration& declared) {
    const token_index made = lower_token(out_, declared);
    while (tokens.size <= made) tokens.push(declared.definition);
    return made;
  }

  // Gives the builder's fault a place.
  constexpr void check(item_number i) const {
    if (out_.fault.size != 0) fail(i, out_.fault);
  }

  buffer<symbol> symbols;
  buffer<token_definition> tokens;  // right for those that `add_token` has given
  buffer<pattern_place> patterns;
  item_number first_opaque = 0;

 private:
  constexpr void declare_modes(item_number s) {
    for (item_number i = items[s].child; i != 0 && !run.failure; i = items[i].next) {
      if (find_mode(items.value(i)) != unlimited)
        fail(i, "mode ", printable{items.value(i)}, " is declared already");
      if (modes_.size > mode_limit) fail(i, "this is past the limit of ", mode_limit, " modes");
      modes_.push({items.value(i), text_of(s).starts_with("%inclusive")});
    }
  }

  constexpr void reserve_tokens(item_number s) {
    for (item_number i = items[s].child; i != 0 && !run.failure; check(i), i = items[i].next) {
      const size_t known = items[i].kind == form::name ? find(items.value(i)) : unlimited;
      if (items[i].kind == form::marker ||
          (items[i].kind == form::name &&
           (known == unlimited || symbols[known].is_rule || tokens[symbols[known].token].skipped)))
        return fail(i, printable{to_chars(text_of(i))},
                    " is no token that a rule could read, so it cannot be reserved");
      out_.reserve(known != unlimited ? symbols[known].token : add_token(spelled_token(i)));
    }
  }

  constexpr size_t find_mode(chars name) const {
    for (size_t m = 0; m != modes_.size; ++m)
      if (same_text(modes_.data[m].name, name)) return m;
    return unlimited;
  }

  constexpr mode_name mode_at(item_number i, bool allows_every) const {
    const size_t m = find_mode(items.value(i));
    if (m != unlimited && (allows_every || to_string_view(items.value(i)) != every_mode.name))
      return modes_.data[m];
    fail(i, "mode ", printable{items.value(i)},
         " is undeclared; declare it with %inclusive or %exclusive");
    return modes_.data[0];
  }

  constexpr void add_symbol(item_number name, bool is_rule, token_index token) {
    if (const size_t known = find(items.value(name)); known != unlimited)
      fail(name, printable{items.value(name)}, " is defined twice, first on line ",
           locate(run.input, items[symbols.data[known].declared_at].begin).line,
           is_rule && symbols.data[known].is_rule ? "; join the two definitions with |"
                                                  : "; rename one of them");
    if (symbols.size == rule_count_limit + declaration_limit)
      fail(name, "this is past the limit of ", rule_count_limit, " rules and ", declaration_limit,
           " names of tokens");
    by_name_.add(hash_text(items.value(name)));
    symbols.push({items.value(name), name, is_rule, token});
  }

  constexpr pattern_text pattern_at(item_number i, bool is_definition) {
    const form kind = items[i].kind;
    if (kind != form::pattern) i = items[i].child;
    const pattern_text made{items.value(i),
                            kind == form::regex  ? pattern_dialect::regex
                            : kind == form::abnf ? pattern_dialect::abnf
                                                 : pattern_dialect::flex,
                            kind == form::abnf ? items.value(items[i].next) : chars{}};
    if (patterns.size == declaration_limit)
      fail(i, "this is past the limit of ", declaration_limit, " patterns");
    patterns.push({i, is_definition, made});
    return made;
  }

  constexpr void define_pattern(item_number name) {
    const pattern_text made = pattern_at(items[name].next, true);
    out_.define_pattern({items.value(name), made.text, made.dialect, made.rule});
  }

  constexpr token_declaration token_by_pattern(token_form how, chars name, item_number source) {
    const pattern_text written = pattern_at(source, false);
    token_declaration made = declare_token(how, name, written.text);
    made.definition.dialect = written.dialect, made.definition.rule = written.rule;
    return made;
  }

  constexpr size_t count_at(item_number i) const {
    size_t count = 0;
    if (i == 0) return count;
    for (const char c : text_of(i))
      if (c < '0' || c > '9' || count >= 100'000'000)
        return fail(i, "a count of conflicts is a whole number of at most nine digits"), 0;
      else
        count = 10 * count + static_cast<size_t>(c - '0');
    return count;
  }

  constexpr void declare(item_number s) {
    const item_number first = items[s].child;
    switch (items[s].kind) {
      case form::line_definition:
        has_lines_ = true;
        [[fallthrough]];
      case form::definition:
        return add_symbol(first, true, 0);
      case form::token_list:
        for (item_number i = first; i != 0 && !run.failure; check(i), i = items[i].next)
          if (items[i].kind == form::name)
            add_symbol(i, false,
                       add_token(declare_token(token_form::external, items.value(i), {})));
          else
            add_token(spelled_token(i));
        return;
      case form::token_declaration:
      case form::skip_declaration:
        return declare_one_token(s);
      case form::pattern_definition:
        return define_pattern(first);
      case form::allowance:
        for (item_number i = first; i != 0; i = items[i].next) out_.allow(items.value(i));
        return;
      case form::expectation:
        return out_.expect_conflicts(count_at(first), count_at(items[first].next));
      case form::directed:
        return out_.use_direction();
      case form::bytes:
        return out_.use_raw_bytes();
      case form::indentation:
        handles_blanks_ = true;
        return out_.use_indentation(first != 0 ? items.value(first) : indentation().brackets);
      default:
        return;
    }
  }

  constexpr token_declaration token_from(item_number source, chars name) {
    switch (items[source].kind) {
      case form::string:
      case form::nocase:
        return spelled_token(source);
      case form::external:
        return declare_token(token_form::external, name, {});
      case form::function:
        if (first_opaque == 0) first_opaque = source;
        return token_by_pattern(token_form::function, name, items[source].child);
      default:
        return token_by_pattern(token_form::pattern, name, source);
    }
  }

  constexpr void declare_one_token(item_number s) {
    const item_number first = items[s].child;
    const bool is_named = items[first].kind == form::head;
    const item_number source = is_named ? items[first].next : first;
    token_declaration made = token_from(source, is_named ? items.value(first) : chars{});
    made.definition.skipped = items[s].kind == form::skip_declaration;
    handles_blanks_ = handles_blanks_ || made.definition.skipped;
    for (item_number i = items[source].next; i != 0; i = items[i].next) modify(made, i);
    if (made.definition.form == token_form::external && made.definition.name.size == 0)
      fail(source, "a token without a pattern needs a name");
    const token_index token = add_token(made);
    if (is_named) add_symbol(first, false, token);
  }

  constexpr void modify(token_declaration& made, item_number modifier) const {
    token_definition& token = made.definition;
    const std::string_view text = text_of(modifier);
    const item_number first = items[modifier].child;
    if (text == "%contextual") {
      token.contextual = true;
    } else if (text == "%joins_lines") {
      if (!token.skipped) fail(modifier, "%joins_lines is for %skip");
      token.joins_lines = true;
    } else if (text.starts_with("%as")) {
      if (token.is_literal()) fail(modifier, "a literal is always named by its text; remove %as");
      token.name = items.value(first);
    } else if (text.starts_with("%in")) {
      for (item_number i = first; i != 0; i = items[i].next) {
        if (made.mode_count == token_declaration::mode_capacity)
          return fail(i, "a token names at most eight modes; <*> stands for all of them");
        made.modes[made.mode_count++] = mode_at(i, true);
      }
    } else {
      if (token.change != mode_change::none) fail(modifier, "a token changes the mode only once");
      token.change = first == 0                  ? mode_change::pop
                     : text.starts_with("%push") ? mode_change::push
                                                 : mode_change::begin;
      made.target = first == 0 ? modes_.data[0] : mode_at(first, false);
    }
  }

  static constexpr buffer<mode_name> given_modes() {
    buffer<mode_name> modes;
    for (const mode& given : {initial_mode, every_mode}) modes.push({to_chars(given.name), true});
    return modes;
  }

  lexicon_builder& out_;
  hash_index by_name_;
  buffer<mode_name> modes_ = given_modes();
  bool has_indentation_ = false;
  bool has_lines_ = false;
  bool handles_blanks_ = false;
};

constexpr void refuse_pattern(const reader_base& source, item_number at, size_t offset,
                              chars cause) {
  const item& found = source.items[at];
  refuse(source.run, {found.begin + (found.kind == form::pattern ? 1 + offset : 0), found.end},
         "malformed pattern: ", cause);
}

// The lexer would find these faults too, but could not say where they are.
constexpr void check_patterns(const reader_base& source, view<pattern_place> patterns,
                              const lexicon& lexical) {
  nfa automaton;
  for (const pattern_place& place : patterns) {
    if (place.pattern.dialect != pattern_dialect::flex) {
      pattern_tree tree;
      read_dialect(tree, {place.pattern, {}, lexical.raw_bytes, {}, {}});
      if (tree.has_fault())
        return refuse_pattern(source, place.written, tree.fault_offset, tree.fault.text.items());
    }
    if (place.is_definition || place.pattern.dialect != pattern_dialect::flex) continue;
    pattern_reader reader(automaton, lexical.definitions, lexical.raw_bytes);
    const bool matches_empty = reader.read_pattern(source.items.value(place.written)).matches_empty;
    if (const pattern_fault& fault = reader.fault; fault.found) {
      item_number at = place.written;
      for (const pattern_place& other : patterns)
        if (other.is_definition && !same_text(fault.pattern, source.items.value(at)) &&
            same_text(fault.pattern, source.items.value(other.written)))
          at = other.written;
      return refuse_pattern(source, at, fault.offset, to_chars(fault.cause));
    }
    const auto is_allowed = [&](const token_definition& token) {
      return same_text(token.pattern, source.items.value(place.written)) && lexical.allows(token);
    };
    if (matches_empty && std::none_of(lexical.tokens.begin(), lexical.tokens.end(), is_allowed))
      return source.fail(place.written,
                         "this pattern matches the empty string; make it need a character (+ for "
                         "*), and make its use optional instead");
  }
}

}  // namespace razbor::detail::notation
