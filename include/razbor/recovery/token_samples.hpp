// The shortest texts that make a token, or that finish one.
#pragma once

#include <razbor/lexer/table_scanner.hpp>
#include <map>
#include <string>
#include <vector>

namespace razbor::detail {

class token_samples {
 public:
  struct ending {
    token_index kind;  // 0 if no token can come of it
    std::string text;
  };

  explicit token_samples(const token_tables& lexer) : lexer_(lexer) {}

  // Tokens that the DFA does not hold have no text.
  std::string_view of(token_index kind) {
    if (texts_.empty()) {
      texts_.resize(lexer_.effects.size);
      buffer<state_index> starts;
      for (const state_index s : lexer_.automaton.starts) starts.push(s);
      search(starts, [this](token_index label, std::string text) {
        const char* const begin = text.data();
        text.resize(static_cast<size_t>(
            without_trailing_context(lexer_, begin, {label, begin + text.size()}).end - begin));
        return texts_[label] = text, true;
      });
    }
    return texts_[kind];
  }

  // Of a run that has reached `s`.
  const ending& ending_of(state_index s) {
    const auto [known, is_new] = endings_.try_emplace(s);
    ending& found = known->second;
    if (is_new)
      search(buffer<state_index>(1, s), [&found](token_index label, const std::string& text) {
        return found = {label, text}, false;
      });
    return found;
  }

 private:
  // Breadth first. Calls `visit(token, text)` on first reaching each token, until that is false.
  template <class Visit>
  void search(buffer<state_index> pending, Visit visit) {
    struct arrival {
      state_index from;  // itself for a start; 0 if unreached
      char32_t by;
    };
    if (characters_.size == 0) list_characters();
    buffer<arrival> arrivals(lexer_.automaton.state_count());
    buffer<bool> is_visited(lexer_.effects.size);
    for (const state_index s : pending) arrivals[s].from = s;
    for (size_t i = 0; i != pending.size; ++i)
      for (const char32_t code : characters_) {
        const state_index s = next_state(lexer_, pending[i], class_of(code));
        if (s == 0 || arrivals[s].from != 0) continue;
        arrivals[s] = {pending[i], code};
        pending.push(s);
        const token_index label = lexer_.automaton.labels[s];
        if (label == 0 || is_visited[label]) continue;
        is_visited[label] = true;
        std::string text;
        for (state_index at = s; arrivals[at].from != at; at = arrivals[at].from) {
          char units[4] = {static_cast<char>(arrivals[at].by)};
          text.insert(0, units, lexer_.raw_bytes ? 1 : encode_utf8(arrivals[at].by, units));
        }
        if (!visit(label, text)) return;
      }
  }

  class_index class_of(char32_t code) const {
    return code < 128 || lexer_.raw_bytes ? lexer_.class_of_byte[code] : lexer_.wide.class_of(code);
  }

  // One character of each class, the plainest first.
  void list_characters() {
    buffer<bool> seen(lexer_.automaton.class_count);
    size_t left = seen.size - 1;
    const char32_t last = lexer_.raw_bytes ? 0xFF : lexer_.wide.rows.size != 0 ? 0x1FFFF : 0xA1;
    for (const code_range range :
         {code_range{'0', '9'}, {'a', 'z'}, {'!', '~'}, {0, 0x7F}, {0xA1, last}, {0x80, 0xA0}})
      for (char32_t code = range.first; code <= range.last && left != 0; ++code)
        if (!is_surrogate(code) && class_of(code) != 0 && !seen[class_of(code)])
          seen[class_of(code)] = true, characters_.push(code), --left;
  }

  const token_tables& lexer_;
  buffer<char32_t> characters_;
  std::vector<std::string> texts_;  // by token
  std::map<state_index, ending> endings_;
};

}  // namespace razbor::detail
