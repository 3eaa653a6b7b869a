// Parses the notation into a flat tree. It listens to the LR machine and keeps no tokens, which
// takes a fraction of the constexpr steps that a razbor::tree would.
#pragma once

#include <razbor/grammar/model_copy.hpp>
#include <razbor/grammar/size_limits.hpp>
#include <razbor/lexer/text_reader.hpp>
#include <razbor/text/ebnf/notation_syntax.hpp>
#include <razbor/text/reading.hpp>

namespace razbor::detail::notation {

using item_number = size_t;  // 0 is none

struct item {
  form kind;
  size_t begin;  // in the text
  size_t end;
  item_number child;
  item_number next;
  size_t value_begin;  // in `document::values`
  size_t value_size;
};

// Children come before their parents, and the file is last.
struct document {
  view<item> items;
  chars values;  // names and strings, without their quotes and escapes

  constexpr const item& operator[](item_number i) const { return items.data[i]; }
  constexpr item_number first_statement() const { return items.data[items.size - 1].child; }
  constexpr chars value(item_number i) const {
    return {values.data + items.data[i].value_begin, items.data[i].value_size};
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(items, values);
  }
};

inline constexpr size_t item_limit = 8 * node_count_limit;
// Room for whatever `to_text` writes.
inline constexpr size_t nesting_limit = 4 * expression_depth_limit;

class document_builder {
 public:
  // What a symbol covers, and the items in it that have no parent yet.
  struct mark {
    size_t begin;
    size_t end;
    item_number first;
    item_number last;
  };
  static constexpr bool reads_ahead(production_index p) {
    return bnf_of<rules::syntax>.productions.data[p].length == 0;
  }

  constexpr explicit document_builder(session& run) : run_(run), text_(run.input.data()) {}

  constexpr bool shift(const raw_token& token, size_t, mark& made) const {
    made = {static_cast<size_t>(token.begin - text_), static_cast<size_t>(token.end - text_), 0, 0};
    return true;
  }

  template <class Entry>
  constexpr bool reduce(production_index p, const Entry* right, size_t length,
                        const raw_token& next, mark& made) {
    if (length != 0)
      made = right->mark;
    else
      made.begin = made.end = static_cast<size_t>(next.begin - text_);
    for (size_t i = 1; i < length; ++i) {
      const mark& more = right[i].mark;
      if (more.end != more.begin) made.end = more.end;
      if (more.first == 0) continue;
      (made.first == 0 ? made.first : items_.data[made.last].next) = more.first;
      made.last = more.last;
    }
    const size_t defined = bnf_of<rules::syntax>.productions.data[p].left - 1;
    return defined > static_cast<size_t>(form::power) || add(static_cast<form>(defined), made);
  }

  constexpr document finish(arena& memory) { return {memory.keep(items_), memory.keep(values_)}; }

 private:
  constexpr bool add(form kind, mark& made) {
    const size_t value_begin = values_.size;
    if (kind == form::word) kind = form_of_word({text_ + made.begin, made.end - made.begin});
    if (kind >= form::head && kind <= form::pattern) read_value(kind, made.begin, made.end);
    if (items_.size == item_limit)
      refuse(run_, {made.begin, made.end}, "the grammar is past the limit of ", item_limit,
             " names and operators");
    made.last = items_.size;
    items_.push(
        {kind, made.begin, made.end, made.first, 0, value_begin, values_.size - value_begin});
    made.first = made.last;
    return !run_.failure;
  }

  // In a rule with `->`, a word such as <name> or "|" means what it does elsewhere.
  static constexpr form form_of_word(std::string_view word) {
    const char closing = word[0] == '<' ? '>' : word[0];
    if (word.size() < 3 || word.find(closing, 1) != word.size() - 1 || word.find('\\') != word.npos)
      return form::word;
    if (closing == '"' || closing == '\'') return form::string;
    const unsigned first = byte_at(word.data() + 1);
    const bool is_letter = first == '_' || first >= 0x80 || (first | 0x20) - 'a' < 26;
    return word[0] == '<' && is_letter ? form::name : form::word;
  }

  constexpr void read_value(form kind, size_t at, size_t end) {
    if (kind == form::word) return values_.append(text_ + at, end - at);
    if (kind == form::pattern) return values_.append(text_ + at + 1, end - at - 2);
    if (kind == form::string || text_[at] == '<') {
      const char closing = kind == form::string ? text_[at] : '>';
      for (++at; text_[at] != closing;)
        if (text_[at] == '\\')
          at = read_escape(at);
        else
          values_.push(text_[at++]);
      return;
    }
    if (kind == form::head) end -= text_[end - 2] == ':' ? 3 : 1;
    if (kind == form::line_head) end -= text_[end - 1] == '>' ? 2 : 3;
    while (byte_at(text_ + end - 1) <= ' ') --end;
    values_.append(text_ + at, end - at);
  }

  // Gives the place after it. The closing quote stops every loop.
  constexpr size_t read_escape(size_t start) {
    const char letter = text_[start + 1];
    size_t at = start + 2;
    char32_t code = 0;
    const auto read_digits = [&](size_t most) {
      size_t count = 0;
      for (; count != most && hexadecimal_digit(text_[at]) != 16; ++count)
        code = 16 * code + hexadecimal_digit(text_[at++]);
      return count;
    };
    if (letter == '\\' || letter == '"' || letter == '\'' || letter == '>') {
      values_.push(letter);
    } else if (letter == 'n' || letter == 'r' || letter == 't') {
      values_.push(letter == 'n' ? '\n' : letter == 'r' ? '\r' : '\t');
    } else if (letter == 'x' && read_digits(2) == 2) {
      values_.push(static_cast<char>(code));
    } else if (letter == 'u' && text_[at] == '{' && (++at, read_digits(6)) != 0 &&
               text_[at] == '}' && code <= last_code_point && !is_surrogate(code)) {
      char bytes[4] = {};
      values_.append(bytes, encode_utf8(code, bytes));
      ++at;
    } else {
      refuse(run_, {start, at},
             R"(this escape is not one of \\ \" \' \> \n \r \t \xHH and \u{H...})");
    }
    return at;
  }

  session& run_;
  const char* text_;
  buffer<item> items_ = buffer<item>(1);
  buffer<char> values_;
};

inline constexpr options reading_limits{.max_depth = nesting_limit};

// Leaves any fault in `run`.
constexpr document parse_document(session& run, arena& memory) {
  constexpr const lr_tables& tables = stage_of<rules::syntax, lr_tables_stage<lr_method::lalr1>>;
  document_builder builder(run);
  check_with_lr(run, tables, text_reader<known_table_scanner<rules::syntax>>(run.input), builder);
  if (run.failure && (*run.failure).kind == error_kind::too_deep) {
    const size_t at = (*run.failure).offset;
    run.failure = {};
    refuse(run, {at, at}, "this is nested past the limit of ", expression_depth_limit, " levels");
  }
  // Classic BNF has bare terminals. A digit among them is no broken count.
  if (run.failure && (*run.failure).kind == error_kind::unreadable_token &&
      ((*run.failure).length == 1 || (*run.failure).found().find_first_of("0123456789") == 0)) {
    const error found = *run.failure;
    run.failure = {};
    refuse(run, {found.offset, found.offset + 1}, "unreadable text ",
           quoted{to_chars(found.found().substr(0, 1))}, "; a terminal needs quotes round it");
  }
  // Dozens of keywords would hide the token that is at fault.
  if (run.failure && (*run.failure).expected().size() > 8) {
    error found = *run.failure;
    error_access::expect(found, {});
    run.failure.set(found);
  }
  return builder.finish(memory);
}

// What the passes over a document share.
struct reader_base {
  session& run;
  const document& items;

  constexpr std::string_view text_of(item_number i) const {
    return run.input.substr(items[i].begin, items[i].end - items[i].begin);
  }
  template <class... Pieces>
  constexpr void fail(item_number i, const Pieces&... pieces) const {
    refuse(run, {items[i].begin, items[i].end}, pieces...);
  }
};

}  // namespace razbor::detail::notation
