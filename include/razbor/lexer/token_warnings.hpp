// The warnings that the tokens alone give cause for.
#pragma once

#include <razbor/dsl/compile_warning.hpp>
#include <razbor/grammar/warning_stage.hpp>
#include <razbor/regex/decimal_texts.hpp>
#include <razbor/regex/pattern_habits.hpp>

namespace razbor::detail {

struct pattern_search {
  static constexpr void find(warning_writer& out, const model& grammar) {
    const lexicon& lexical = grammar.lexical;
    for (const token_definition& token : lexical.tokens)
      if ((token.form == token_form::pattern || token.form == token_form::function) &&
          !token.implied && token.dialect == pattern_dialect::flex)
        for (const found_habit& found :
             find_habits(token.pattern, {false, lexical.raw_bytes, lexical.modes}))
          out.about(allowed_name(token), token, " has ", quoted{found.text}, ", which ",
                    *found.advice);
    for (const named_pattern& definition : lexical.definitions)
      if (definition.dialect == pattern_dialect::flex)
        for (const found_habit& found :
             find_habits(definition.pattern, {true, lexical.raw_bytes, lexical.modes}))
          out.about(definition.name, "the defined pattern ", printable{definition.name}, " has ",
                    quoted{found.text}, ", which ", *found.advice);
    find_idle_allowances(out, grammar);
  }
};

struct conversion_search {
  static constexpr bool is_never_decimal(const lexicon& lexical, const token_definition& token,
                                         bool floating) {
    if (!token.is_literal() &&
        (token.form != token_form::pattern || token.dialect != pattern_dialect::flex))
      return false;
    nfa automaton;
    pattern_reader reader(automaton, lexical.definitions, lexical.raw_bytes);
    const compiled_pattern read =
        token.is_literal() ? reader.read_literal(token.pattern, token.form != token_form::literal)
                           : reader.read_pattern(head_of_pattern(token.pattern));
    return !reader.fault.found && !reader.has_guessed &&
           !matches_a_decimal(automaton, read.entry, floating);
  }

  static constexpr void find(warning_writer& out, const model& grammar) {
    const node* const nodes = grammar.syntax.nodes.data;
    buffer<bool> judged(2 * grammar.lexical.tokens.size);
    for (const node *at = nodes, *const end = at + grammar.syntax.nodes.size; at != end; ++at) {
      if (at->step != value_step::number || at->symbol != 0 ||
          at->has(flag::big_endian | flag::little_endian))
        continue;
      const bool floating = at->has(flag::floating);
      const token_index t = nodes[at->child].symbol;
      if (judged.data[2 * t + (floating ? 1 : 0)]) continue;
      judged.data[2 * t + (floating ? 1 : 0)] = true;
      const token_definition& token = grammar.lexical.tokens[t];
      if (is_never_decimal(grammar.lexical, token, floating))
        out.about(allowed_name(token), token, " is read with as<T>(), but none of its texts is a ",
                  floating ? "decimal number" : "decimal integer",
                  ", so each is a parse error; convert it with map");
    }
  }
};

// These need a model with no fault.
using pattern_warnings_stage = warning_stage<pattern_search>;
using conversion_warnings_stage = warning_stage<conversion_search>;

template <const auto& Lexer>
using lexer_warnings = compiled_warnings<Lexer, pattern_warnings_stage>;

}  // namespace razbor::detail
