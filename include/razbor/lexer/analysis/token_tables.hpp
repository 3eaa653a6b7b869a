// Everything that a lexer reads at run time.
#pragma once

#include <razbor/lexer/analysis/token_dfa.hpp>
#include <razbor/lexer/analysis/unfinished.hpp>
#include <razbor/regex/minimize.hpp>
#include <cstdint>

namespace razbor::detail {

// What happens when a token has matched.
struct token_effects {
  bool skipped;
  bool hosts_keywords;
  bool joins_lines;
  bool peeks;           // its trailing context does not count when it competes
  signed char bracket;  // +1 opens, -1 closes
  mode_change change;
  std::uint8_t target_mode;
  std::uint16_t context;  // for the next token
  std::uint16_t head_length;
  std::uint16_t tail_length;
  std::uint16_t rank;
  std::uint16_t own_start;
};

struct function_token {
  token_index token;
  token_function function;
};

struct keyword {
  word head;       // the first eight bytes, lowest first, in small letters if `case_bits` says so
  word case_bits;  // 0x20 under each letter whose case is free
  chars text;
  bool any_case;
  std::uint16_t token;
  std::uint16_t host;
  std::uint16_t next;  // with the same hash
};

struct keyword_table {
  view<keyword> keywords;       // 0 is none
  view<std::uint16_t> buckets;  // by hash
  unsigned shift;

  constexpr size_t hash(word head) const {
    return static_cast<size_t>((head | 0x2020202020202020) * 0x9E3779B97F4A7C15 >> shift);
  }
};

struct token_tables {
  dfa automaton;
  view<std::uint16_t> class_of_byte;  // in UTF-8, 0 from 128 on
  wide_class_tree wide;
  view<token_effects> effects;
  view<function_token> functions;
  keyword_table keywords;
  view<word> active;
  view<token_label> labels;
  mode_facts modes;
  // The bytes after which a token may be the start of a much longer one; see lexing_history.hpp.
  byte_set prolonging;
  size_t context_count;
  size_t condition_count;
  size_t preceding_cases;  // see `token_dfa`
  bool has_trailing_context;
  bool can_overshoot;  // a run can read any distance past its token
  bool raw_bytes;
  indentation_rules indentation;

  constexpr bool is_active(size_t condition, token_index token) const {
    return condition < condition_count &&
           has_bit(active.data + condition * words_for(effects.size), token);
  }
  constexpr bool has_end_anchors() const { return automaton.end_labels.size != 0; }
  // The tokens that can be read in a mode; null if there is only one.
  constexpr const word* tokens_of_mode(size_t mode) const {
    return modes.tokens.size != 0 ? modes.tokens.data + mode * words_for(effects.size) : nullptr;
  }
  // Whether the next token depends on nothing but where it starts.
  constexpr bool is_stateless() const { return condition_count == 1 && !indentation.enabled; }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(automaton, class_of_byte, wide, effects, functions, keywords.keywords,
                 keywords.buckets, active, labels, modes);
  }
};

// Reads one character. Gives class 0, and stays, at malformed UTF-8.
template <bool InlineDecoding = false>
RAZBOR_INLINE constexpr class_index read_class(const token_tables& tables, const char*& p,
                                               const char* end) {
  if (const class_index c = tables.class_of_byte.data[byte_at(p)]) return ++p, c;
  const decoded_character character =
      InlineDecoding ? decode_utf8(p, end) : decode_character(p, end, false);
  p += character.length;
  return character.length != 0 ? tables.wide.class_of(character.code) : 0;
}

RAZBOR_INLINE constexpr state_index next_state(const token_tables& tables, state_index s,
                                               class_index c) {
  return tables.automaton.next.data[s * tables.automaton.class_count + c];
}

constexpr keyword_table make_keyword_table(const lexicon& lexical, const token_dfa& source,
                                           arena& memory) {
  buffer<keyword> keywords(1);
  for (token_index t = first_user_token; t != lexical.tokens.size; ++t) {
    if (source.traits.data[t].host == 0) continue;
    const token_definition& token = lexical.tokens[t];
    keyword made{0,
                 0,
                 token.pattern,
                 token.form == token_form::any_case_literal,
                 static_cast<std::uint16_t>(t),
                 static_cast<std::uint16_t>(source.traits[t].host),
                 0};
    for (size_t i = 0; i != 8 && i != made.text.size; ++i) {
      const char32_t code = byte_at(made.text.data + i);
      if (made.any_case && other_case(code) != code) made.case_bits |= word{0x20} << 8 * i;
      made.head |= word{code} << 8 * i | made.case_bits;
    }
    keywords.push(made);
  }
  if (keywords.size == 1) return {};
  // Sparse, so that most names meet an empty slot.
  unsigned bits = 6;
  while (bits < 12 && size_t{1} << bits < 16 * keywords.size) ++bits;
  keyword_table table{{}, {}, 64 - bits};
  buffer<std::uint16_t> buckets(size_t{1} << bits);
  for (size_t k = keywords.size - 1; k != 0; --k) {
    std::uint16_t& slot = buckets.data[table.hash(keywords.data[k].head)];
    keywords.data[k].next = slot;
    slot = static_cast<std::uint16_t>(k);
  }
  return {memory.keep(keywords), memory.keep(buckets), table.shift};
}

// 1 if the literal opens a bracket, as `#(` does, and -1 if it closes one. In a longer literal,
// signs such as the `<` of `<=` are no brackets.
constexpr signed char bracket_effect(chars literal, chars brackets) {
  std::ptrdiff_t opened = 0;
  for (const char c : literal) {
    size_t i = 0;  // not by find, which is no constant here under g++'s -fsanitize=undefined
    while (i != brackets.size && brackets[i] != c) ++i;
    if (i != brackets.size &&
        (literal.size == 1 || std::string_view("()[]{}").find(c) != unlimited))
      opened += i % 2 == 0 ? 1 : -1;
  }
  return static_cast<signed char>(opened > 0 ? 1 : opened < 0 ? -1 : 0);
}

constexpr view<token_effects> make_token_effects(const lexicon& lexical,
                                                 const token_contexts& contexts,
                                                 const token_dfa& source, arena& memory) {
  buffer<token_effects> effects(lexical.tokens.size);
  const auto narrow = [](size_t value) { return static_cast<std::uint16_t>(value); };
  for (token_index t = 0; t != effects.size; ++t) {
    const token_definition& token = lexical.tokens.data[t];
    const token_traits& traits = source.traits.data[t];
    signed char bracket = 0;
    if (lexical.indentation.brackets.size != 0 && token.is_literal())
      bracket = bracket_effect(token.pattern, lexical.indentation.brackets);
    effects.data[t] = {token.skipped,
                       effects.data[t].hosts_keywords,
                       token.joins_lines,
                       traits.peeks,
                       bracket,
                       token.change,
                       static_cast<std::uint8_t>(token.target_mode),
                       narrow(contexts.after.size != 0 ? contexts.after[t] : 0),
                       narrow(traits.trailing.head_length),
                       narrow(traits.trailing.tail_length),
                       narrow(token_rank(lexical, t)),
                       narrow(traits.own_start)};
    if (traits.host != 0) effects.data[traits.host].hosts_keywords = true;
  }
  return memory.keep(effects);
}

// Whether a cycle of states that accept nothing can be reached from one that accepts.
constexpr bool has_loop_after_match(const dfa& automaton) {
  const size_t width = automaton.class_count;
  const std::uint16_t* const labels = automaton.labels.data;
  buffer<bool> seen(automaton.state_count());
  buffer<state_index> pending;
  for (state_index s = 1; s != seen.size; ++s)
    if (labels[s] != 0) pending.push(s);
  while (pending.size != 0) {
    const state_index s = pending.pop();
    for (const std::uint16_t *to = automaton.next.data + s * width, *const end = to + width;
         to != end; ++to) {
      if (*to == 0 || labels[*to] != 0) continue;
      // Every cycle has an edge that does not lead to a higher number.
      if (labels[s] == 0 && *to <= s) return true;
      if (!seen.data[*to]) seen.data[*to] = true, pending.push(*to);
    }
  }
  return false;
}

constexpr token_tables make_token_tables(const lexicon& lexical, const token_contexts& contexts,
                                         const token_dfa& source, const dfa& minimal,
                                         const wide_class_tree& wide, arena& memory) {
  buffer<std::uint16_t> class_of_byte(256);
  for (class_index c = 1; c != source.class_bytes.size; ++c)
    fill_cells(class_of_byte.data, source.class_bytes.data[c], static_cast<std::uint16_t>(c));
  buffer<function_token> functions;
  bool has_trailing_context = false;
  for (token_index t = first_user_token; t != lexical.tokens.size; ++t) {
    if (lexical.tokens.data[t].form == token_form::function)
      functions.push({t, lexical.tokens.data[t].function});
    else if (source.traits.data[t].trailing.head_length +
                 source.traits.data[t].trailing.tail_length !=
             0)
      has_trailing_context = true;
  }
  const class_index class_of_newline = class_of_byte.data[size_t{'\n'}];
  const class_index class_of_return = class_of_byte.data[size_t{'\r'}];
  return {minimal,
          memory.keep(class_of_byte),
          wide,
          make_token_effects(lexical, contexts, source, memory),
          memory.keep(functions),
          make_keyword_table(lexical, source, memory),
          source.active,
          lexical.labels,
          make_mode_facts(lexical, source, minimal, class_of_newline, class_of_return, memory),
          lexical.is_steered() ? byte_set{}
                               : find_prolonging_bytes(lexical, minimal, source.class_bytes),
          contexts.count,
          source.condition_count,
          source.preceding_cases,
          has_trailing_context,
          has_trailing_context || lexical.is_directed || has_loop_after_match(minimal),
          lexical.raw_bytes,
          lexical.indentation};
}

constexpr wide_class_tree make_wide_class_tree(const lexicon& lexical, const token_dfa& source,
                                               arena& memory) {
  if (lexical.raw_bytes) return {};
  return wide_class_tree_builder(source.intervals, source.class_bytes.size).build(memory);
}

}  // namespace razbor::detail
