// The tokens of a grammar over characters. ABNF's classes overlap and tokens must not, so a token
// is the characters that no class tells apart, and a class is a choice among those.
#pragma once

#include <razbor/dsl/lowering.hpp>
#include <razbor/regex/alphabet.hpp>
#include <cstdio>
#include <string>
#include <vector>

namespace razbor::detail {

class character_tokens {
 public:
  // `classes` holds only sets. The texts of the tokens last as long as `memory`.
  character_tokens(const nfa& classes, lexicon_builder& out, arena& memory)
      : alphabet_(classes, false) {
    std::vector<std::vector<code_range>> members(alphabet_.class_bytes.size);
    const auto add = [&](class_index c, char32_t first, char32_t last) {
      if (first > last) return;
      if (members[c].empty() || members[c].back().last + 1 != first)
        members[c].push_back({first, last});
      members[c].back().last = last;
    };
    for (char32_t code = 0; code != 128; ++code)
      for (class_index c = 1; c != members.size(); ++c)
        if (alphabet_.class_bytes[c].has(code)) add(c, code, code);
    for (const class_interval* at = alphabet_.intervals.begin(); at != alphabet_.intervals.end();
         ++at) {
      const char32_t last = at + 1 != alphabet_.intervals.end() ? at[1].first - 1 : last_code_point;
      add(at->member_of, at->first, last < 0xD800 ? last : 0xD7FF);
      add(at->member_of, at->first > 0xDFFF ? at->first : 0xE000, last);
    }
    tokens_.resize(members.size());
    for (const class_index c : alphabet_.set_classes)
      if (tokens_[c] == 0 && !members[c].empty()) tokens_[c] = declare(members[c], out, memory);
  }

  std::vector<token_index> of_set(size_t set) const {
    std::vector<token_index> found;
    for (size_t i = alphabet_.set_starts[set]; i != alphabet_.set_starts[set + 1]; ++i)
      if (const token_index t = tokens_[alphabet_.set_classes[i]]) found.push_back(t);
    return found;
  }

 private:
  static std::string in_class(char32_t code) {
    char text[16] = {};
    if (code <= ' ' || code > '~')
      std::snprintf(text, sizeof text, code < 0x80 ? "\\x%02X" : "\\u{%X}",
                    static_cast<unsigned>(code));
    else
      std::snprintf(
          text, sizeof text,
          std::string_view("\\[]^-/").find(static_cast<char>(code)) != unlimited ? "\\%c" : "%c",
          static_cast<int>(code));
    return text;
  }

  // One character is a literal, and several are a class that is named by its pattern.
  static token_index declare(const std::vector<code_range>& ranges, lexicon_builder& out,
                             arena& memory) {
    if (ranges.size() == 1 && ranges[0].first == ranges[0].last) {
      char encoded[4] = {};
      return out.literal(compose(memory, chars{encoded, encode_utf8(ranges[0].first, encoded)}));
    }
    std::string listed;
    for (const code_range range : ranges) {
      listed += in_class(range.first);
      if (range.last > range.first + 1) listed += '-';
      if (range.last != range.first) listed += in_class(range.last);
    }
    const chars pattern = compose(memory, "[", listed, "]");
    return lower_token(out, declare_token(token_form::pattern, pattern, pattern));
  }

  alphabet alphabet_;
  std::vector<token_index> tokens_;  // by class; 0 if no set holds it
};

}  // namespace razbor::detail
