// Reads a grammar in textbook notation into the library's model:
//   %left + , %right NEG , E -> E + E | - E %prec NEG | a B , B -> b |
// Blanks part the words. A word with no rule of its own is a literal, and nothing is skipped.
#pragma once

#include <razbor/razbor.hpp>
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace testing {

namespace detail = razbor::detail;

inline std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

inline std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words = split(text, ' ');
  std::erase(words, "");
  return words;
}

class written_grammar {
 public:
  explicit written_grammar(std::string_view text) : text_(text) {
    const std::vector<std::string_view> parts = split(text_, ',');
    for (const std::string_view part : parts) rules_.push_back(words_of(part)[0]);
    for (const std::string_view part : parts)
      words_of(part)[0].starts_with('%') ? add_level(words_of(part)) : add_rule(part);
    model = out_.finish();
  }

  detail::model model{};

 private:
  static detail::token_label label(std::string_view word) {
    return {detail::to_chars(word), true, false};
  }
  static detail::rule_declaration declare(std::string_view name) {
    return {detail::to_chars(name), 0, false, false};
  }

  void add_level(const std::vector<std::string_view>& words) {
    out_.declare_level(words[0] == "%left"    ? detail::fixity::left
                       : words[0] == "%right" ? detail::fixity::right
                                              : detail::fixity::nonassoc);
    for (std::size_t i = 1; i != words.size(); ++i) out_.declare_precedence(label(words[i]));
  }

  void add_rule(std::string_view text) {
    out_.begin_rule(declare(words_of(text)[0]));
    detail::node_list alternatives{};
    for (const std::string_view each : split(text.substr(text.find("->") + 2), '|'))
      alternatives.add(out_.nodes, add_alternative(words_of(each)));
    out_.end_rule(join(detail::node_kind::choice, alternatives), 0, false);
  }

  detail::node_index add_alternative(const std::vector<std::string_view>& words) {
    detail::node_list symbols{};
    for (const std::string_view word : words) {
      if (word == "%prec")
        return out_.with_precedence(0, join(detail::node_kind::sequence, symbols),
                                    label(words.back()));
      symbols.add(out_.nodes, std::ranges::count(rules_, word) != 0
                                  ? out_.call(0, declare(word), false)
                                  : out_.add(detail::node_kind::token, 0, 0, 0,
                                             out_.lexical.literal(detail::to_chars(word))));
    }
    return join(detail::node_kind::sequence, symbols);
  }

  detail::node_index join(detail::node_kind kind, const detail::node_list& parts) {
    if (parts.count == 0) return out_.add(detail::node_kind::empty, 0);
    return parts.count == 1 ? parts.head : out_.add(kind, 0, parts.head);
  }

  std::string text_;
  std::vector<std::string_view> rules_;
  detail::arena memory_;
  detail::model_builder out_{memory_};
};

}  // namespace testing
