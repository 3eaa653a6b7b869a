// Gives each distinct token and mode a number, in order of first mention.
#pragma once

#include <razbor/grammar/lexicon.hpp>
#include <razbor/support/hash_index.hpp>

namespace razbor::detail {

inline constexpr std::string_view error_name = "error";
inline constexpr std::string_view newline_name = "newline";
inline constexpr std::string_view indent_name = "indent";
inline constexpr std::string_view dedent_name = "dedent";
inline constexpr std::string_view payload_name = "sized bytes";

class lexicon_builder {
 public:
  constexpr explicit lexicon_builder(arena& memory) : memory_(memory) {
    marker("unreadable text");
    marker(end_of_input);
    mode(to_chars("initial"), true);
  }

  // Keeps the first fault. Clang can evaluate it only if it stands before its callers.
  template <class... Pieces>
  constexpr void fail(const Pieces&... pieces) {
    if (fault.size == 0) fault = compose(memory_, pieces...);
  }

  constexpr token_index token(const token_definition& wanted) {
    const size_t hash = hash_text(wanted.name);
    for (token_index t = by_name_.first(hash); t != unlimited; t = by_name_.next(t)) {
      token_definition& known = tokens_.data[t];
      if (known.distinct || wanted.distinct || known.modes != wanted.modes ||
          known.is_literal() != wanted.is_literal() || !same_text(known.name, wanted.name))
        continue;
      const bool same_form = known.form == wanted.form && known.dialect == wanted.dialect &&
                             same_text(known.pattern, wanted.pattern) &&
                             same_text(known.rule, wanted.rule);
      if (!same_form && (wanted.is_literal() || wanted.name.size == 0)) continue;
      if (!same_form)
        fail(wanted, " is defined in two different ways; rename one of them");
      else if (known.skipped != wanted.skipped)
        fail(wanted,
             " is both skipped and used in a rule, so the rule never sees it; drop one use");
      else if (known.contextual != wanted.contextual || known.change != wanted.change ||
               known.target_mode != wanted.target_mode)
        fail(wanted,
             " is used with different modifiers; define it once as a constant and use that");
      else if (known.group_types != wanted.group_types &&
               known.group_types * wanted.group_types != 0)
        fail(wanted, " is used with different numbers of groups; name a type for each");
      known.reserved = known.reserved || wanted.reserved;
      if (wanted.group_types != 0) known.group_types = wanted.group_types;
      if (t == end_token) result_.reads_end = true;
      return t;
    }
    if (tokens_.size == token_limit) {
      fail(wanted, " is past the limit of 1022 tokens; match similar ones with one pattern");
      return unreadable_token;
    }
    if (wanted.form == token_form::marker && to_string_view(wanted.name) == error_name)
      result_.error_symbol = tokens_.size;
    if (wanted.form == token_form::marker && to_string_view(wanted.name) == payload_name)
      result_.payload = tokens_.size;
    if (wanted.width != 0) has_binary_numbers_ = true;
    by_name_.add(hash);
    tokens_.push(wanted);
    result_.has_contextual_tokens = result_.has_contextual_tokens || wanted.contextual;
    return tokens_.size - 1;
  }

  constexpr token_index literal(chars text) {
    token_definition wanted{};
    wanted.name = wanted.pattern = text;
    wanted.form = token_form::literal;
    return token(wanted);
  }

  constexpr size_t mode(chars name, bool inclusive) {
    size_t m = 0;
    while (m != modes_.size && !same_text(modes_.data[m], name)) ++m;
    if (m == mode_limit)
      return fail("mode ", printable{name}, " is past the limit of 64 modes; merge some"), 0;
    if (m == modes_.size) {
      modes_.push(name);
      if (inclusive) set_bit(&result_.inclusive_modes, m);
    } else if (has_bit(&result_.inclusive_modes, m) != inclusive) {
      fail("mode ", printable{name}, " is both inclusive and exclusive; define it once");
    }
    return m;
  }

  constexpr void define_pattern(named_pattern definition) {
    for (const named_pattern& known : definitions_)
      if (same_text(known.name, definition.name)) {
        // Two grammars that are joined may both bring it.
        if (same_text(known.pattern, definition.pattern)) return;
        fail("pattern ", printable{known.name}, " is defined twice; rename one of them");
      }
    definitions_.push(definition);
  }

  constexpr void allow(chars name) { allowed_.push(name); }

  constexpr void use_raw_bytes() { result_.raw_bytes = true; }
  constexpr void use_direction() { result_.is_directed = true; }
  constexpr void expect_conflicts(size_t shift_reduce, size_t reduce_reduce) {
    if (result_.expected.is_declared && !result_.expected.is_at_most)
      fail("razbor::expect is given twice; remove one");
    result_.expected = {true, shift_reduce, reduce_reduce};
  }
  // For those of a grammar that is a part. The whole grammar's own count covers them.
  constexpr void allow_conflicts(size_t shift_reduce, size_t reduce_reduce) {
    if (expected_conflicts& known = result_.expected; !known.is_declared || known.is_at_most)
      known = {true, known.shift_reduce + shift_reduce, known.reduce_reduce + reduce_reduce, true};
  }
  constexpr void use_framing() { result_.is_framed = true; }

  constexpr void use_indentation(chars brackets) {
    if (brackets.size % 2 != 0)
      fail("the brackets of razbor::indentation, ", quoted{brackets}, ", must come in pairs");
    result_.indentation.enabled = true;
    result_.indentation.brackets = brackets;
  }

  constexpr lexicon finish() {
    if (result_.indentation.enabled)
      add_indentation_tokens();
    else
      for (token_index t = first_user_token; t != tokens_.size; ++t)
        if (tokens_.data[t].form == token_form::marker && t != result_.error_symbol &&
            t != result_.payload)
          fail(tokens_.data[t], " needs razbor::indentation() in the grammar; add it");
    if (has_binary_numbers_ && !(result_.raw_bytes && result_.is_directed))
      fail(
          "razbor::big_endian and razbor::little_endian match any bytes, so the grammar needs both "
          "razbor::bytes and razbor::directed; add them");
    buffer<token_label> labels;
    for (const token_definition& known : tokens_)
      labels.push({known.name, known.is_literal(),
                   labels.size == result_.error_symbol || labels.size == result_.payload});
    result_.labels = memory_.keep(labels);
    result_.tokens = memory_.keep(tokens_);
    result_.definitions = memory_.keep(definitions_);
    result_.modes = memory_.keep(modes_);
    result_.allowed = memory_.keep(allowed_);
    return result_;
  }

  constexpr void reserve(token_index t) { tokens_.data[t].reserved = true; }

  // A token that no rule takes can only be there to keep its text from the others.
  constexpr void reserve_all_but(const buffer<bool>& used) {
    for (token_index t = first_user_token; t != tokens_.size; ++t)
      if (token_definition& known = tokens_.data[t];
          !used.data[t] && !known.skipped && known.form != token_form::marker)
        known.reserved = true;
  }
  constexpr bool is_directed() const { return result_.is_directed; }

  chars fault{};

 private:
  constexpr token_index marker(std::string_view name) {
    token_definition wanted{};
    wanted.name = to_chars(name);
    return token(wanted);
  }

  constexpr void add_indentation_tokens() {
    result_.indentation.newline = marker(newline_name);
    result_.indentation.indent = marker(indent_name);
    result_.indentation.dedent = marker(dedent_name);
    for (const std::string_view pattern : {R"([\t\f ]+)", R"(\r\n?|\n)"}) {
      token_definition blank{};
      blank.pattern = to_chars(pattern);
      blank.form = token_form::pattern;
      blank.skipped = blank.implied = true;
      token(blank);
    }
  }

  arena& memory_;
  lexicon result_{};
  buffer<token_definition> tokens_;
  buffer<named_pattern> definitions_;
  buffer<chars> modes_;
  buffer<chars> allowed_;
  hash_index by_name_;
  bool has_binary_numbers_ = false;
};

}  // namespace razbor::detail
