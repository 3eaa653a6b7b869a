// Reads ABNF, by RFC 5234 and RFC 7405, as RFCs print it. A rule starts wherever a line starts with
// a name and `=`, so the text may have any margin.
#pragma once

#include <razbor/regex/dialects/pattern_tree.hpp>
#include <razbor/support/hash_index.hpp>
#include <string_view>

namespace razbor::detail {

class abnf_reader {
 public:
  constexpr abnf_reader(pattern_tree& tree, chars text, bool raw_bytes)
      : tree_(tree), text_(text), last_character_(raw_bytes ? 0xFF : last_code_point) {}

  buffer<size_t> written_rules;  // in the order of the text

  constexpr void read() {
    at_ = line_start_ = byte_order_mark_length(text_.data, text_.end());
    for (skip_gap(); at_ != text_.size && !tree_.has_fault();) read_rule();
    for (pattern_term& term : tree_.terms)
      if (term.kind == term_kind::prose) name_rule_if_known(term);
    define_core_rules();
  }

  // Also finds a core rule that the text does not use. `unlimited` if there is none.
  constexpr size_t defined_rule(chars name) {
    const size_t rule = rule_named(name, 0);
    define_core_rules();
    return tree_.rules.data[rule].root != 0 ? rule : unlimited;
  }

 private:
  static constexpr bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
  static constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

  static constexpr bool same_name(chars a, chars b) {
    for (size_t i = 0; a.size == b.size && i != a.size; ++i)
      if ((a.data[i] | 0x20) != (b.data[i] | 0x20)) return false;
    return a.size == b.size;
  }
  static constexpr size_t hash_name(chars name) {
    return name.size == 0 ? 0
                          : 31 * name.size + static_cast<size_t>(name.data[name.size - 1] | 0x20);
  }

  static constexpr chars core_rule(chars name) {
    constexpr std::string_view rules[][2] = {{"ALPHA", "%x41-5A / %x61-7A"},
                                             {"BIT", "%x30 / %x31"},
                                             {"CHAR", "%x01-7F"},
                                             {"CR", "%x0D"},
                                             {"CRLF", "CR LF"},
                                             {"CTL", "%x00-1F / %x7F"},
                                             {"DIGIT", "%x30-39"},
                                             {"DQUOTE", "%x22"},
                                             {"HEXDIG", "DIGIT / %x41-46 / %x61-66"},
                                             {"HTAB", "%x09"},
                                             {"LF", "%x0A"},
                                             {"LWSP", "*(WSP / CRLF WSP)"},
                                             {"OCTET", "%x00-FF"},
                                             {"SP", "%x20"},
                                             {"VCHAR", "%x21-7E"},
                                             {"WSP", "SP / HTAB"}};
    for (const auto& rule : rules)
      if (same_name(to_chars(rule[0]), name)) return to_chars(rule[1]);
    return {};
  }

  constexpr char peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size ? text_.data[at_ + ahead] : '\0';
  }
  constexpr bool accept(char wanted) { return peek() == wanted && ++at_ != 0; }

  template <class... Pieces>
  constexpr term_index fail(size_t offset, const Pieces&... pieces) {
    tree_.fail(offset, pieces...);
    at_ = text_.size;
    return tree_.add(term_kind::sequence, 0, 0, 0, 0);
  }

  constexpr size_t find_rule(chars name) const {
    size_t r = by_name_.first(hash_name(name));
    while (r != unlimited && !same_name(tree_.rules.data[r].name, name)) r = by_name_.next(r);
    return r;
  }

  constexpr size_t rule_named(chars name, size_t offset) {
    if (const size_t known = find_rule(name); known != unlimited) return known;
    by_name_.add(hash_name(name));
    tree_.rules.push({name, 0, offset, 0, {}});
    return tree_.rules.size - 1;
  }

  constexpr size_t end_of_line(size_t at) const {
    while (at != text_.size && text_.data[at] != '\n' && text_.data[at] != '\r') ++at;
    return at;
  }

  // The footer of a page, which ends like `[Page 7]`, or the header that follows one.
  constexpr bool is_page_line() {
    const std::string_view line(text_.data + at_, end_of_line(at_) - at_);
    const bool is_header = after_footer_ && line.starts_with("RFC ");
    const size_t number = line.ends_with(']') ? line.rfind(" [Page ") : line.npos;
    after_footer_ =
        number != line.npos && is_digit(line[number + 7]) && line.find_first_of("=;") == line.npos;
    return is_header || after_footer_;
  }

  // Blanks, comments and line ends.
  constexpr void skip_gap() {
    token_end_ = at_;
    starts_line_ = at_ == line_start_;
    for (const char* const text = text_.data; at_ != text_.size;) {
      while (text[at_] == ' ')
        if (++at_ == text_.size) return;
      const char next = text[at_];
      if (next == '\n' || next == '\r' || next == '\f')
        line_start_ = ++at_, starts_line_ = true;
      else if (next == '\t')
        ++at_;
      else if (next == ';' || (at_ == line_start_ && is_page_line()))
        at_ = end_of_line(at_);
      else
        return;
    }
  }

  constexpr size_t end_of_name(size_t at) const {
    const char* const text = text_.data;
    while (at != text_.size && (((text[at] | 0x20) >= 'a' && (text[at] | 0x20) <= 'z') ||
                                (text[at] >= '0' && text[at] <= '9') || text[at] == '-'))
      ++at;
    return at;
  }

  // Whether a name and `=` come next, perhaps with the `=` on a line of its own.
  constexpr bool at_definition() const {
    if (!is_letter(peek())) return false;
    size_t at = end_of_name(at_);
    const char* const text = text_.data;
    while (at != text_.size && (text[at] == ' ' || (text[at] >= '\t' && text[at] <= '\r'))) ++at;
    return at != text_.size && text[at] == '=';
  }

  constexpr bool at_end_of_rule() {
    if (at_ == text_.size || !starts_line_) return at_ == text_.size;
    if (at_definition()) return true;
    if (is_letter(peek()) && at_ - line_start_ <= margin_)
      fail(at_,
           "this line has no = after its name, and is not indented to continue the rule above");
    return at_ == text_.size;
  }

  constexpr void read_rule() {
    const size_t begin = at_;
    if (!at_definition())
      return void(fail(at_, "a rule starts with its name, of letters, digits and dashes, and ="));
    margin_ = at_ - line_start_;
    at_ = end_of_name(at_);
    const chars name{text_.data + begin, at_ - begin};
    const size_t rule = rule_named(name, begin);
    skip_gap(), accept('=');
    const bool adds = accept('/');
    if (tree_.rules.data[rule].root == 0) written_rules.push(rule);
    if (adds) define_core_rule(rule);
    const pattern_rule known = tree_.rules.data[rule];
    if (adds && known.root == 0)
      fail(begin, "=/ adds to rule ", printable{name}, ", which is not defined above; write =");
    else if (!adds && known.root != 0)
      fail(begin, "rule ", printable{name}, " is defined twice; to add alternatives write =/");
    skip_gap();
    term_index last = known.root;
    if (last != 0 && tree_.terms.data[last].kind == term_kind::choice)
      last = tree_.terms.data[last].last_child;
    const term_index root = read_alternatives(0, last);
    if (!at_end_of_rule()) refuse_next();
    tree_.rules.data[rule] = {
        adds ? known.name : name, root, adds ? known.mentioned : begin, 0, {}};
  }

  constexpr term_index refuse_next() {
    const char next = peek();
    if (next == ')' || next == ']') return fail(at_, "this bracket closes nothing");
    if (next == '|') return fail(at_, "ABNF writes / between alternatives");
    if (next == '=') return fail(at_, "a rule must start on a line of its own");
    if (next == '\'') return fail(at_, "ABNF writes a string in double quotes");
    if (next == '#')
      return fail(at_, "lists with # are HTTP's extension of ABNF; write the list out with *");
    return fail(at_, "expected a name, a string, a value after %, a count or a bracket");
  }

  constexpr term_index read_alternatives(size_t depth, term_index last = 0) {
    const size_t begin = at_;
    do tree_.link(last, read_sequence(depth));
    while (accept('/') && (skip_gap(), true));
    return tree_.join(term_kind::choice, last, begin, token_end_);
  }

  constexpr term_index read_sequence(size_t depth) {
    const size_t begin = at_;
    term_index last = 0;
    while (!at_end_of_rule() && peek() != '/' && peek() != ')' && peek() != ']')
      tree_.link(last, read_repetition(depth));
    if (last == 0)
      return fail(token_end_ - 1, "an element must follow here; for nothing write \"\"");
    return tree_.join(term_kind::sequence, last, begin, token_end_);
  }

  constexpr term_index read_repetition(size_t depth) {
    const size_t begin = at_;
    const size_t least = read_count(text_, at_);
    const size_t most = !accept('*')       ? least
                        : is_digit(peek()) ? read_count(text_, at_)
                                           : unlimited;
    if (at_ == begin) return read_element(depth);
    check_counts(tree_, begin, least, most);
    while (accept(' ')) {
    }
    const term_index body = read_element(depth);
    return tree_.repeat(body, least, most, begin, token_end_);
  }

  // Also passes over the gap after it.
  constexpr term_index read_element(size_t depth) {
    const size_t begin = at_;
    const char first = peek();
    term_index made = 0;
    if (is_letter(first)) {
      at_ = end_of_name(at_);
      made = tree_.add(term_kind::reference, rule_named({text_.data + begin, at_ - begin}, begin),
                       0, begin, at_);
    } else if (first == '(' || first == '[') {
      if (depth == pattern_depth_limit) return fail(begin, "brackets nest more than 64 deep");
      ++at_, skip_gap();
      made = read_alternatives(depth + 1);
      if (!accept(first == '(' ? ')' : ']')) return fail(begin, "this bracket is never closed");
      if (first == '[') made = tree_.repeat(made, 0, 1, begin, at_);
    } else if (first == '"') {
      made = read_string(begin, true);
    } else if (first == '%' && ((peek(1) | 0x20) == 's' || (peek(1) | 0x20) == 'i') &&
               peek(2) == '"') {
      at_ += 2;
      made = read_string(begin, (text_.data[begin + 1] | 0x20) == 'i');
    } else if (first == '%') {
      made = read_values();
    } else if (first == '<') {
      while (!accept('>'))
        if (++at_ == text_.size) return fail(begin, "this < is never closed");
      made = tree_.add(term_kind::prose, 0, 0, begin, at_);
    } else {
      return refuse_next();
    }
    skip_gap();
    return made;
  }

  constexpr term_index characters(char32_t first, char32_t last, bool any_case, size_t begin) {
    character_set set;
    set.add(first, last);
    if (any_case) set.add_other_case(true);
    return tree_.add(term_kind::set, tree_.store(set), 0, begin, begin);
  }

  // The terms of a string's characters have no text of their own.
  constexpr term_index terminal(term_index last, size_t begin) {
    const term_index made = tree_.join(term_kind::sequence, last, begin, at_);
    tree_.terms.data[made].end = at_;
    return made;
  }

  constexpr term_index read_string(size_t begin, bool any_case) {
    term_index last = 0;
    for (++at_; !accept('"'); ++at_) {
      if (at_ == text_.size || is_line_end(peek()))
        return fail(begin, "this quote is never closed");
      const unsigned code = byte_at(text_.data + at_);
      if (code < 0x20 || code > 0x7E)
        return fail(
            at_, "a string holds only printable ASCII; write this character as %x and its number");
      tree_.link(last, characters(code, code, any_case, begin));
    }
    return terminal(last, begin);
  }

  constexpr char32_t read_value(unsigned base, size_t opening) {
    const size_t begin = at_;
    char32_t value = 0;
    for (; is_digit(peek()) || is_letter(peek()); ++at_) {
      const auto digit =
          static_cast<unsigned>(is_digit(peek()) ? peek() - '0' : (peek() | 0x20) - 'a' + 10);
      if (digit >= base) return fail(at_, "this is no digit in base ", size_t{base}), 0;
      if (value <= last_code_point) value = value * base + digit;
    }
    if (at_ == begin) return fail(opening, "this value lacks its digits"), 0;
    if (value <= last_character_) return value;
    return fail(opening,
                last_character_ == 0xFF ? "a byte is at most FF" : "no such code point exists"),
           0;
  }

  constexpr term_index read_values() {
    const size_t begin = at_;
    const int letter = peek(1) | 0x20;
    const unsigned base = letter == 'x' ? 16 : letter == 'd' ? 10 : letter == 'b' ? 2 : 0;
    if (base == 0) return fail(begin, "after % comes x, d or b and digits, or s or i and a string");
    at_ += 2;
    const char32_t first = read_value(base, begin);
    const bool is_range = accept('-');
    const char32_t high = is_range ? read_value(base, begin) : first;
    if (high < first) return fail(begin, "this range runs backwards; swap its ends");
    term_index last = characters(first, high, false, begin);
    while (!is_range && accept('.')) {
      const char32_t code = read_value(base, begin);
      tree_.link(last, characters(code, code, false, begin));
    }
    return terminal(last, begin);
  }

  // RFC 5234 lets a rule's name stand in angle brackets.
  constexpr void name_rule_if_known(pattern_term& prose) const {
    const size_t rule = find_rule({text_.data + prose.begin + 1, prose.end - prose.begin - 2});
    if (rule != unlimited) prose.kind = term_kind::reference, prose.value = rule;
  }

  constexpr void define_core_rules() {
    for (size_t r = 0; r != tree_.rules.size && !tree_.has_fault(); ++r) define_core_rule(r);
  }

  constexpr void define_core_rule(size_t rule) {
    if (tree_.rules.data[rule].root != 0) return;
    const chars body = core_rule(tree_.rules.data[rule].name);
    if (body.size == 0) return;
    const chars text = text_;
    const size_t resume[] = {at_, line_start_};
    const size_t first_term = tree_.terms.size;
    text_ = body, at_ = 0, starts_line_ = false, line_start_ = unlimited;
    const term_index root = read_alternatives(0);
    tree_.rules.data[rule].root = root, tree_.rules.data[rule].core_text = body;
    for (size_t t = first_term; t != tree_.terms.size; ++t)
      tree_.terms.data[t].begin = tree_.terms.data[t].end = tree_.rules.data[rule].mentioned;
    text_ = text, at_ = resume[0], line_start_ = resume[1];
  }

  pattern_tree& tree_;
  chars text_;
  char32_t last_character_;
  hash_index by_name_;
  size_t at_ = 0;
  size_t token_end_ = 0;
  size_t line_start_ = 0;
  size_t margin_ = 0;  // of the rule being read
  bool starts_line_ = true;
  bool after_footer_ = false;
};

}  // namespace razbor::detail
