// A shortest text for each token.
#pragma once

#include <razbor/lexer/table_scanner.hpp>
#include <string>
#include <vector>

namespace razbor::detail {

class token_samples {
 public:
  // Breadth first from every start. Tokens that the DFA does not hold get no text.
  explicit token_samples(const token_tables& lexer)
      : texts_(lexer.effects.size), samples_(lexer.effects.size) {
    struct arrival {
      state_index from;  // itself for a start; 0 if unreached
      char32_t by;
    };
    const buffer<char32_t> characters = plain_characters(lexer);
    buffer<arrival> arrivals(lexer.automaton.state_count());
    buffer<state_index> pending;
    for (size_t c = 0; c != lexer.condition_count; ++c)
      arrivals[lexer.automaton.starts[c]].from = lexer.automaton.starts[c],
      pending.push(lexer.automaton.starts[c]);
    for (size_t i = 0; i != pending.size; ++i)
      for (const char32_t code : characters) {
        const state_index s = next_state(lexer, pending[i], class_of(lexer, code));
        if (s == 0 || arrivals[s].from != 0) continue;
        arrivals[s] = {pending[i], code};
        pending.push(s);
        const token_index label = lexer.automaton.labels[s];
        if (label == 0 || !texts_[label].empty()) continue;
        for (state_index at = s; arrivals[at].from != at; at = arrivals[at].from) {
          char units[4] = {static_cast<char>(arrivals[at].by)};
          texts_[label].insert(0, units, lexer.raw_bytes ? 1 : encode_utf8(arrivals[at].by, units));
        }
        const char* const text = texts_[label].data();
        samples_[label] = {
            text,
            static_cast<size_t>(
                without_trailing_context(lexer, text, {label, text + texts_[label].size()}).end -
                text)};
      }
  }

  view<chars> get() const { return samples_.items(); }

 private:
  static class_index class_of(const token_tables& lexer, char32_t code) {
    return code < 128 || lexer.raw_bytes ? lexer.class_of_byte[code] : lexer.wide.class_of(code);
  }

  // One character of each class, the plainest first.
  static buffer<char32_t> plain_characters(const token_tables& lexer) {
    buffer<char32_t> found;
    buffer<bool> seen(lexer.automaton.class_count);
    const char32_t last = lexer.raw_bytes ? 0xFF : lexer.wide.rows.size != 0 ? 0x1FFFF : 0xA1;
    for (const code_range range :
         {code_range{'0', '9'}, {'a', 'z'}, {'!', '~'}, {0, 0x7F}, {0xA1, last}, {0x80, 0xA0}})
      for (char32_t code = range.first; code <= range.last; ++code)
        if (!is_surrogate(code) && !seen[class_of(lexer, code)])
          seen[class_of(lexer, code)] = true, found.push(code);
    return found;
  }

  std::vector<std::string> texts_;
  buffer<chars> samples_;
};

}  // namespace razbor::detail
