// Reads a pattern in flex's syntax straight into an NFA. A counted repetition reads its operand
// again for each copy, so there is no syntax tree.
#pragma once

#include <razbor/regex/class_reader.hpp>
#include <razbor/regex/prepared_patterns.hpp>

namespace razbor::detail {

// How much of a match of `r/s` is the token. Both are 0 without trailing context.
struct trailing_context {
  size_t head_length;  // in characters, if r has only one length
  size_t tail_length;  // otherwise that of s
};

struct compiled_pattern {
  position_index entry;
  bool at_line_start;
  bool matches_empty;
  trailing_context trailing;
};

class pattern_reader : public class_reader {
 public:
  // Without `prepared`, a definition in another dialect is read as one character.
  constexpr pattern_reader(nfa& automaton, view<named_pattern> definitions, bool raw_bytes,
                           const prepared_patterns& prepared = {})
      : class_reader(raw_bytes), nfa_(automaton), definitions_(definitions), prepared_(prepared) {}

  bool has_guessed = false;  // it has done that

  constexpr compiled_pattern read_literal(chars text, bool any_case) {
    start(text);
    fragment whole{};
    while (at_ != text_.size)
      whole = nfa_.concatenate(whole, character(read_plain_character(), any_case));
    check_size(0);
    return {nfa_.finish(whole), false, text.size == 0, {}};
  }

  // If `needs_text`, a pattern that can match nothing is read as its non-empty part.
  constexpr compiled_pattern read_pattern(chars text, bool needs_text = false) {
    start(text);
    if (text.size == 0) return {nfa_.finish({}), false, true, {}};
    const bool at_line_start = accept('^');
    fragment head = read_alternatives({});
    const bool matches_empty = head.shortest == 0;
    if (matches_empty && needs_text) head.shortest = 1;
    const size_t slash = at_;
    const bool has_slash = accept('/');
    fragment tail = has_slash ? read_alternatives({}) : fragment{};
    fragment whole = nfa_.concatenate(head, tail);
    const bool is_anchored = accept('$');
    const bool empty_at_end = is_anchored && whole.shortest == 0;
    if (is_anchored) {
      nfa_.accept_at_end(whole.last);
      whole = nfa_.concatenate(whole, line_end());
      ++tail.shortest;
      if (tail.longest != unlimited) ++tail.longest;
    }
    if (at_ != text_.size)
      fail(at_, peek() == ')' ? "this ) closes nothing; remove or escape it"
                              : "a pattern has at most one trailing context; escape this /");
    trailing_context trailing{};
    if (tail.longest != 0 && tail.shortest == tail.longest)
      trailing.tail_length = tail.longest;
    else if (tail.longest != 0 && head.shortest == head.longest)
      trailing.head_length = head.longest;
    else if (tail.longest != 0)
      fail(slash,
           "both sides of this trailing context vary in length; fix the length of one, or escape "
           "the / to match a slash");
    check_size(0);
    const position_index entry = nfa_.finish(whole);
    if (empty_at_end) nfa_.accept_at_end({entry, entry});
    return {entry, at_line_start, matches_empty, trailing};
  }

 private:
  struct flags {
    bool any_case;
    bool dot_matches_newline;
    bool ignore_blanks;
    size_t depth;
  };
  struct known_class {
    size_t start;
    size_t end;
    size_t set;
  };
  static constexpr size_t depth_limit = 48;
  static constexpr size_t count_limit = 1000;

  constexpr void start(chars text) {
    text_ = text;
    at_ = 0;
    known_classes_.size = 0;
  }

  constexpr void check_size(size_t offset) {
    if (nfa_.too_large()) fail(offset, patterns_too_large());
  }

  constexpr fragment character(char32_t code, bool any_case) {
    return nfa_.character(nfa_.intern(code, any_case, raw_bytes_));
  }

  constexpr fragment line_end() {
    character_set set;
    set.add('\n', '\n');
    set.add('\r', '\r');
    return nfa_.character(nfa_.intern(set));
  }

  constexpr void skip_ignored(flags mode) {
    for (;;) {
      const size_t opening = at_;
      const char next = peek();
      if (next == '(' && peek(1) == '?' && peek(2) == '#') {
        read_name(')', opening, "this comment is never closed; add )");
      } else if (mode.ignore_blanks && (next == ' ' || (next >= '\t' && next <= '\r'))) {
        ++at_;
      } else if (mode.ignore_blanks && next == '/' && peek(1) == '*') {
        for (at_ += 2; at_ != text_.size && (peek() != '*' || peek(1) != '/');) ++at_;
        if (!accept('*') || !accept('/')) fail(opening, "this comment is never closed; add */");
      } else {
        return;
      }
    }
  }

  constexpr fragment read_alternatives(flags mode) {
    fragment whole = read_sequence(mode);
    while (accept('|')) whole = nfa_.alternate(whole, read_sequence(mode));
    return whole;
  }

  constexpr fragment read_sequence(flags mode) {
    fragment whole{};
    bool empty = true;
    for (skip_ignored(mode); at_ != text_.size && !fault.found; empty = false) {
      const char next = text_.data[at_];
      if (next == '/' && (mode.depth != 0 || empty))
        fail(at_,
             "a / starts trailing context, which cannot stand here; escape it to match a slash");
      if (next == '|' || next == ')' || next == '/') break;
      if (next == '$' && mode.depth == 0 && at_ + 1 == text_.size) return whole;
      whole = nfa_.concatenate(whole, read_repeated(mode, text_.size));
    }
    if (empty) fail(at_, "an alternative or group is empty; write x? for an optional x");
    return whole;
  }

  // An atom, and the quantifiers after it that start before `stop`.
  constexpr fragment read_repeated(flags mode, size_t stop) {
    const size_t operand = at_;
    fragment whole = read_atom(mode);
    for (skip_ignored(mode); at_ < stop; skip_ignored(mode)) {
      const char next = text_.data[at_];
      if (next == '{' && peek(1) >= '0' && peek(1) <= '9') {
        whole = read_count(whole, operand, mode);
        continue;
      }
      if (next != '*' && next != '+' && next != '?') break;
      ++at_;
      if (next != '?') whole = nfa_.one_or_more(whole);
      if (next != '+') whole = nfa::optional(whole);
    }
    return whole;
  }

  constexpr size_t read_number() {
    size_t value = 0;
    for (; peek() >= '0' && peek() <= '9'; ++at_)
      if (value <= count_limit) value = value * 10 + static_cast<size_t>(peek() - '0');
    return value;
  }

  constexpr fragment read_count(fragment original, size_t operand, flags mode) {
    const size_t opening = at_++;
    const size_t least = read_number();
    const size_t most = !accept(',') ? least : peek() == '}' ? unlimited : read_number();
    const size_t copies = most != unlimited ? most : least != 0 ? least : 1;
    if (!accept('}'))
      fail(opening, "a count is written {m}, {m,} or {m,n}");
    else if (most < least)
      fail(opening, "this count runs backwards; put the smaller number first");
    else if (copies > count_limit)
      fail(opening, "a count is at most 1000");
    else if (++mode.depth > depth_limit)
      fail(opening, "counts nest more than 48 deep");
    const size_t resume = at_;
    // Built from the right as x(x(x)?)?, which keeps the number of edges linear.
    fragment whole{};
    for (size_t i = copies; i != 0 && !fault.found; --i) {
      if (i != copies) at_ = operand;
      fragment copy = i == copies ? original : read_repeated(mode, opening);
      if (i == copies && most == unlimited) copy = nfa_.one_or_more(copy);
      whole = nfa_.concatenate(copy, whole);
      if (i > least) whole = nfa::optional(whole);
      check_size(opening);
    }
    at_ = fault.found ? text_.size : resume;
    return whole;
  }

  constexpr fragment read_atom(flags mode) {
    const char next = text_.data[at_];
    if (next == '(') return read_group(mode);
    if (next == '"') return read_quoted(mode);
    if (next == '{') return read_definition(mode);
    if (next == '*' || next == '+' || next == '?')
      return fail(at_, "there is nothing to repeat here; escape the character to match it"),
             fragment{};
    if (next == '[' || next == '.' || (next == '\\' && at_class_escape())) return read_set(mode);
    return character(read_character(), mode.any_case);
  }

  constexpr fragment read_set(flags mode) {
    const size_t start = at_;
    for (const known_class& known : known_classes_)
      if (known.start == start) return at_ = known.end, nfa_.character(known.set);
    character_set set;
    if (accept('.')) {
      if (!mode.dot_matches_newline) set.add('\n', '\n');
      set.invert(last_character());
    } else if (peek() == '[') {  // not ?:, whose temporaries g++ 12 destroys too early here
      set = read_class(mode.any_case);
    } else {
      set = read_class_escape();
      if (mode.any_case) set.add_other_case(raw_bytes_);
    }
    if (set.empty()) fail(start, "this class holds no character");
    known_classes_.push({start, at_, nfa_.intern(set)});
    return nfa_.character(known_classes_.back().set);
  }

  constexpr fragment read_group(flags mode) {
    const size_t opening = at_++;
    if (++mode.depth > depth_limit)
      return fail(opening, "groups nest more than 48 deep"), fragment{};
    if (accept('?')) {
      for (bool on = true; !accept(':') && !fault.found;) {
        if (accept('-'))
          on = false;
        else if (accept('i'))
          mode.any_case = on;
        else if (accept('s'))
          mode.dot_matches_newline = on;
        else if (accept('x'))
          mode.ignore_blanks = on;
        else
          fail(opening, "the options of a group are i, s and x, as in (?i:abc)");
      }
    }
    if (at_ == text_.size) fail(opening, "this ( is never closed; add ) or escape it");
    const fragment inner = read_alternatives(mode);
    if (!accept(')')) fail(opening, "this ( is never closed; add ) or escape it");
    return inner;
  }

  constexpr fragment read_quoted(flags mode) {
    const size_t opening = at_++;
    fragment whole{};
    // An unused position, so that no number of copies of nothing escapes the limit on size.
    if (peek() == '"') character('"', false);
    while (!accept('"')) {
      if (at_ == text_.size)
        return fail(opening, "this quote is never closed; escape it to match a quote"), whole;
      whole = nfa_.concatenate(whole, character(read_character(), mode.any_case));
    }
    return whole;
  }

  constexpr fragment read_definition(flags mode) {
    const size_t opening = at_++;
    if (peek() >= '0' && peek() <= '9') fail(opening, "there is nothing to repeat here");
    const chars name = to_chars(read_name('}', opening, "this { is never closed; escape it"));
    if (++mode.depth > depth_limit) fail(opening, "this definition uses itself; write it out");
    check_size(opening);
    for (const named_pattern& definition : definitions_) {
      if (fault.found || !same_text(definition.name, name)) continue;
      if (definition.dialect != pattern_dialect::flex)
        return read_prepared(static_cast<size_t>(&definition - definitions_.data));
      pattern_reader inner(nfa_, definitions_, raw_bytes_, prepared_);
      inner.start(definition.pattern);
      const fragment whole = inner.read_alternatives(mode);
      if (inner.at_ != inner.text_.size) inner.fail(inner.at_, "this ) closes nothing");
      fault = inner.fault, has_guessed = has_guessed || inner.has_guessed;
      if (fault.found) at_ = text_.size;
      return whole;
    }
    fail(opening, "no pattern has this name; add it with razbor::define, or escape the {");
    return {};
  }

  constexpr fragment read_prepared(size_t definition) {
    if (prepared_.of_definition.size == 0) return has_guessed = true, character('?', false);
    return pattern_splice(nfa_, prepared_, prepared_.of_definition[definition]).as_fragment();
  }

  nfa& nfa_;
  view<named_pattern> definitions_;
  prepared_patterns prepared_;
  buffer<known_class> known_classes_;  // so that a count does not build a large class again
};

}  // namespace razbor::detail
