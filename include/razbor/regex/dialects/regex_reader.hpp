// Reads a regular expression in the dialect that RE2 shares with Perl. Where the two differ, it
// follows RE2.
#pragma once

#include <razbor/regex/class_reader.hpp>
#include <razbor/regex/dialects/pattern_tree.hpp>

namespace razbor::detail {

class regex_reader : class_reader {
 public:
  constexpr regex_reader(pattern_tree& tree, chars text, bool raw_bytes)
      : class_reader(raw_bytes), tree_(tree) {
    text_ = text;
  }

  constexpr void read() {
    tree_.root = read_alternatives({});
    if (at_ != text_.size) fail(at_, "this ) closes nothing; remove or escape it");
    if (fault.found) tree_.fail(fault.offset, fault.cause);
  }

 private:
  struct flags {
    bool any_case;
    bool multi_line;
    bool dot_matches_newline;
    bool swaps_laziness;
    size_t depth;
  };

  // Masks over `4 * before + after`.
  static constexpr size_t text_start = 0xF000, line_start = 0xF0F0;
  static constexpr size_t text_end = 0x8888, line_end = 0xAAAA;
  static constexpr size_t word_boundary = 0x0F00 ^ 0x4444;

  static constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static constexpr bool is_octal(char c) { return c >= '0' && c <= '7'; }

  constexpr bool is_over() const { return at_ == text_.size || tree_.has_fault(); }

  // An option such as (?i) lasts to the end of its group, through later alternatives.
  constexpr term_index read_alternatives(flags mode) {
    const size_t begin = at_;
    term_index last = 0;
    do tree_.link(last, read_sequence(mode));
    while (accept('|'));
    return tree_.join(term_kind::choice, last, begin, at_);
  }

  constexpr term_index read_sequence(flags& mode) {
    const size_t begin = at_;
    term_index last = 0;
    while (!is_over() && peek() != '|' && peek() != ')') {
      if (peek() == '\\' && peek(1) == 'Q') {
        read_quoted(last, mode);
      } else if (const size_t operand = at_; const term_index atom = read_atom(mode)) {
        tree_.link(last, read_quantifier(atom, operand, mode));
      }
    }
    return tree_.join(term_kind::sequence, last, begin, at_);
  }

  // \Q...\E. A quantifier after it takes its last character.
  constexpr void read_quoted(term_index& last, flags mode) {
    const auto accept_end = [this] { return peek() == '\\' && peek(1) == 'E' && (at_ += 2) != 0; };
    at_ += 2;
    for (bool ended = accept_end(); !ended && !is_over();) {
      const size_t begin = at_;
      const term_index atom = character(read_plain_character(), begin, mode);
      ended = accept_end();
      tree_.link(last, ended ? read_quantifier(atom, begin, mode) : atom);
    }
  }

  // A { that starts no count is an ordinary character.
  constexpr bool accept_count(size_t& least, size_t& most) {
    if (peek() != '{' || !is_digit(peek(1))) return false;
    const size_t opening = at_++;
    least = read_count(text_, at_);
    most = !accept(',') ? least : is_digit(peek()) ? read_count(text_, at_) : unlimited;
    return accept('}') || (at_ = opening, false);
  }

  constexpr bool accept_quantifier(size_t& least, size_t& most) {
    const char next = peek();
    if (next != '*' && next != '+' && next != '?') return accept_count(least, most);
    ++at_, least = next == '+' ? 1 : 0, most = next == '?' ? 1 : unlimited;
    return true;
  }

  constexpr term_index read_quantifier(term_index atom, size_t operand, flags mode) {
    const size_t opening = at_;
    size_t least = 0;
    size_t most = 0;
    if (!accept_quantifier(least, most)) return atom;
    check_counts(tree_, opening, least, most);
    const bool is_lazy = accept('?') != mode.swaps_laziness;
    const term_index made = tree_.repeat(atom, least, most, operand, at_);
    tree_.terms.data[made].is_lazy = is_lazy;
    if (const size_t second = at_; peek() == '+')
      fail(second,
           "possessive quantifiers are not supported, and no match backtracks; remove the +");
    else if (accept_quantifier(least, most))
      fail(second, "a quantifier cannot follow another; put the first in (?:...)");
    return made;
  }

  // 0 for a group that only sets options.
  constexpr term_index read_atom(flags& mode) {
    const size_t begin = at_;
    if (size_t least = 0, most = 0; accept_quantifier(least, most))
      return fail(begin, "there is nothing to repeat here; escape the character to match it"), 0;
    if (accept('(')) return read_group(begin, mode);
    if (accept('^')) return assertion(mode.multi_line ? line_start : text_start, begin);
    if (accept('$')) return assertion(mode.multi_line ? line_end : text_end, begin);
    if (const char letter = peek() == '\\' ? peek(1) : '\0';
        letter == 'A' || letter == 'z' || letter == 'b' || letter == 'B')
      return at_ += 2, assertion(letter == 'A'   ? text_start
                                 : letter == 'z' ? text_end
                                 : letter == 'b' ? word_boundary
                                                 : word_boundary ^ 0xFFFF,
                                 begin);
    character_set set;
    if (accept('.')) {
      if (!mode.dot_matches_newline) set.add('\n', '\n');
      set.invert(last_character());
    } else if (accept('[')) {
      read_class_into(set, begin, mode);
    } else if (at_class_escape()) {
      add_class_escape(set, mode);
    } else {
      return character(read_one_character(), begin, mode);
    }
    return tree_.add(term_kind::set, tree_.store(set), 0, begin, at_);
  }

  constexpr term_index assertion(size_t holds, size_t begin) {
    return tree_.add(term_kind::assertion, holds, 0, begin, at_);
  }

  constexpr term_index character(char32_t code, size_t begin, flags mode) {
    character_set set;
    set.add(code, code);
    finish_set(set, false, mode);
    return tree_.add(term_kind::set, tree_.store(set), 0, begin, at_);
  }

  constexpr term_index read_group(size_t opening, flags& outer) {
    flags mode = outer;
    if (++mode.depth > pattern_depth_limit)
      return fail(opening, "groups nest more than 64 deep"), 0;
    size_t number = 0;
    if (!accept('?')) {
      number = add_group({}, opening);
    } else if (const char* const refusal = refusal_of_group()) {
      return fail(opening, refusal), 0;
    } else if (peek() == '<' || (peek() == 'P' && peek(1) == '<')) {
      at_ += peek() == 'P' ? 2U : 1U;
      const chars name =
          to_chars(read_name('>', opening, "the name of this group has no closing >"));
      if (name.size == 0) fail(opening, "the name of this group is empty");
      number = add_group(name, opening);
    } else if (!read_options(mode, opening)) {
      return --mode.depth, outer = mode, 0;
    }
    const term_index inner = read_alternatives(mode);
    if (!accept(')')) fail(opening, "this ( is never closed; add ) or escape it");
    return number != 0 ? tree_.add(term_kind::group, number, inner, opening, at_) : inner;
  }

  constexpr const char* refusal_of_group() const {
    const char first = peek();
    const char second = peek(1);
    if (first == '=' || first == '!' || (first == '<' && (second == '=' || second == '!')))
      return "look-around is not supported, since every match takes linear time; match the "
             "context too, and put the part that you want in a group";
    if (first == 'P' && second == '=') return back_reference;
    if (first == '>')
      return "atomic groups are not supported, and no match backtracks; use (?:...)";
    if (first == 'R' || first == '&' || is_digit(first) || (first == 'P' && second == '>'))
      return "a pattern cannot recurse; write a razbor::grammar for that";
    return first == '#' ? "comments are not supported; remove this one" : nullptr;
  }

  constexpr size_t add_group(chars name, size_t opening) {
    for (const char c : name)
      if (!is_word_byte(static_cast<unsigned char>(c)))
        fail(opening, "the name of a group is made of letters, digits and _");
    for (const chars known : tree_.group_names)
      if (name.size != 0 && same_text(known, name))
        fail(opening, "an earlier group has this name; rename one of them");
    tree_.group_names.push(name);
    return tree_.group_names.size - 1;
  }

  // True if a group follows, after a colon.
  constexpr bool read_options(flags& mode, size_t opening) {
    for (bool on = true; !fault.found;) {
      if (text_.data[at_ - 1] != '-' && (peek() == ':' || peek() == ')'))
        return text_.data[at_++] == ':';
      if (on && accept('-'))
        on = false;
      else if (bool* const option = accept('i')   ? &mode.any_case
                                    : accept('m') ? &mode.multi_line
                                    : accept('s') ? &mode.dot_matches_newline
                                    : accept('U') ? &mode.swaps_laziness
                                                  : nullptr)
        *option = on;
      else
        fail(opening, "the options of a group are i, m, s and U, as in (?i) or (?i:abc)");
    }
    return false;
  }

  constexpr char32_t read_one_character() {
    const size_t begin = at_;
    if (!accept('\\')) return read_plain_character();
    if (at_ == text_.size) return fail(begin, "a backslash ends the pattern; double it"), 0;
    const char letter = peek();
    constexpr std::string_view controls = "a\af\fn\nr\rt\tv\v";
    for (size_t i = 0; i != controls.size(); i += 2)
      if (accept(controls[i])) return static_cast<char32_t>(controls[i + 1]);
    char32_t code = 0;
    if (accept('x')) {
      if (accept('{') ? !read_digits(16, 7, code) || !accept('}')
                      : !read_digits(16, 2, code) || at_ != begin + 4)
        fail(begin, "two hexadecimal digits, or any number of them in braces, must follow the x");
    } else if (letter == '0' || (is_octal(letter) && is_octal(peek(1)))) {
      read_digits(8, 3, code);
    } else if (byte_at(text_.data + at_) < 0x80 &&
               (letter == '_' || !is_word_byte(byte_at(text_.data + at_)))) {
      code = read_plain_character();
    } else {
      fail(begin, refusal_of_escape(letter));
    }
    if (code > last_character())
      return fail(begin, raw_bytes_ ? "a byte is at most FF" : "no such code point exists"), 0;
    return code;
  }

  static constexpr const char* refusal_of_escape(char letter) {
    if (is_digit(letter) || letter == 'k' || letter == 'g') return back_reference;
    if (letter == 'Z') return "this escape is not supported; the end of the text is $ or a small z";
    if (letter == 'u')
      return "a code point is written with x in place of u, and its digits in braces";
    return "this escape has no meaning here; remove the backslash, or double it";
  }

  constexpr void finish_set(character_set& set, bool negated, flags mode) const {
    if (mode.any_case) {
      set.add_other_case(raw_bytes_);
      if (!raw_bytes_) join_cases(set, 'k', 0x212A), join_cases(set, 's', 0x17F);
    }
    if (negated) set.invert(last_character());
  }

  // The Kelvin sign and the long s are cases of ASCII letters.
  static constexpr void join_cases(character_set& set, char32_t letter, char32_t wide) {
    bool has_one = (set.high >> (letter - 64) & 1) != 0;
    for (const code_range range : set.wide) has_one |= range.first <= wide && wide <= range.last;
    if (has_one) set.add(letter, letter), set.add(letter - 32, letter - 32), set.add(wide, wide);
  }

  constexpr void add_class_escape(character_set& into, flags mode) {
    const size_t begin = at_;
    const char letter = static_cast<char>(peek(1) | 0x20);
    bool negated = peek(1) != letter;
    at_ += 2;
    character_set set;
    if (letter == 'p') {
      std::string_view name(text_.data + at_, at_ != text_.size ? 1 : 0);
      if (accept('{'))
        name = read_name('}', begin, "this property has no closing brace");
      else
        at_ += name.size();
      if (name.starts_with('^')) name.remove_prefix(1), negated = !negated;
      if (name == "Any")
        set.add(0, last_character());
      else
        add_property(set, name, begin);
    } else {
      set.add_ranges(letter == 's' ? "\t\n\f\r  " : posix_class(letter == 'd' ? "digit" : "word"));
    }
    finish_set(set, negated, mode);
    into.add(set);
  }

  constexpr void add_posix_class(character_set& into, flags mode) {
    const bool negated = peek(2) == '^';
    character_set set;
    if (std::string_view(text_.data + at_, text_.size - at_)
            .substr(negated ? 3 : 2)
            .starts_with("ascii:]")) {
      set.add(0, 0x7F);
      at_ += negated ? 10 : 9;
    } else {
      set = read_posix_class();
      if (negated) set.invert(last_character());
    }
    finish_set(set, negated, mode);
    into.add(set);
  }

  constexpr void read_class_into(character_set& set, size_t opening, flags mode) {
    const bool negated = accept('^');
    character_set listed;
    for (bool first = true; first || !accept(']'); first = false) {
      const size_t begin = at_;
      if (at_ == text_.size) return fail(opening, "this [ is never closed; add ] or escape it");
      if (text_.data[at_] == '[' && at_posix_class()) {
        add_posix_class(set, mode);
      } else if (text_.data[at_] == '\\' && at_class_escape()) {
        add_class_escape(set, mode);
      } else {
        const char32_t low = read_one_character();
        char32_t high = low;
        if (peek() == '-' && peek(1) != ']' && at_ + 1 < text_.size) {
          ++at_;
          if (at_class_escape())
            return fail(begin, "a range cannot end in a class; put the dash last");
          high = read_one_character();
        }
        if (high < low)
          return fail(begin, "this range runs backwards; swap its ends, or put the dash last");
        listed.add(low, high);
      }
    }
    finish_set(listed, false, mode);
    set.add(listed);
    if (negated) set.invert(last_character());
  }

  static constexpr const char* back_reference =
      "back-references are not supported, since every match takes linear time; capture both "
      "parts, and compare them";

  pattern_tree& tree_;
};

}  // namespace razbor::detail
