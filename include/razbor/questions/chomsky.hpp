// The most restrictive Chomsky type that a grammar's rules have. Its language may have a higher
// one.
#pragma once

#include <razbor/grammar/transformations.hpp>
#include <razbor/questions/refusal.hpp>
#include <razbor/questions/words.hpp>
#include <algorithm>

namespace razbor {

namespace detail {

class chomsky_classifier {
 public:
  struct symbol {
    bool is_nonterminal;
    bool is_start;
  };

  void add(const std::vector<symbol>& left, const std::vector<symbol>& right) {
    context_free_ = context_free_ && left.size() == 1;
    for (size_t i = 0; i != right.size(); ++i) {
      left_linear_ = left_linear_ && (!right[i].is_nonterminal || i == 0);
      right_linear_ = right_linear_ && (!right[i].is_nonterminal || i + 1 == right.size());
      uses_start_ = uses_start_ || right[i].is_start;
    }
    if (right.size() < left.size())
      (left.size() == 1 && left[0].is_start ? erases_start_ : shrinks_) = true;
  }

  int type() const {
    if (context_free_) return left_linear_ || right_linear_ ? 3 : 2;
    return shrinks_ || (erases_start_ && uses_start_) ? 0 : 1;
  }

 private:
  bool context_free_ = true;
  bool left_linear_ = true;
  bool right_linear_ = true;
  bool shrinks_ = false;
  bool erases_start_ = false;
  bool uses_start_ = false;
};

}  // namespace detail

/// 3 if the BNF form of the rules is all left-linear or all right-linear, and otherwise 2.
inline result<int> chomsky_type(const any_grammar& grammar) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (const std::string fault = productions_fault(analysed); !fault.empty())
    return refused<int>(fault);
  detail::arena memory;
  const plain_grammar plain(analysed.written(), memory);
  if (plain.overgrown()) return refused<int>(finish_plain(plain, analysed.written(), memory).fault);
  chomsky_classifier classifier;
  for (rule_index r = 0; r != plain.rules.size; ++r)
    for (const right_side side : plain.alternatives(r)) {
      std::vector<chomsky_classifier::symbol> symbols;
      for (const symbol_index s : plain[side])
        symbols.push_back({s >= plain.token_count, s == plain.token_count});
      classifier.add({{true, r == 0}}, symbols);
    }
  return {std::in_place, classifier.type()};
}

/// The type, from 0 to 3, of unrestricted rules such as `c B -> B c | ε`, one to a line. A word is
/// a nonterminal if it starts with a capital or is like `<name>`. Type 1 means that no rule
/// shrinks, except `S -> ε` for a start symbol that is on no right side.
inline result<int> chomsky_type(std::string_view rules) {
  using namespace detail;
  const result<std::vector<word_line>> lines = read_word_lines(rules);
  if (!lines) return result<int>(lines.error());
  const auto fail = [&](size_t offset, std::string_view note) {
    return result<int>(error_at(rules, offset, note));
  };
  if (lines.value().empty()) return fail(rules.size(), "expected a rule, such as S -> a S | b");
  chomsky_classifier classifier;
  for (const word_line& line : lines.value()) {
    std::vector<std::vector<chomsky_classifier::symbol>> sides(1);
    for (const text_word& each : line) {
      const std::string& name = each.text;
      const bool is_nonterminal =
          !each.is_quoted && ((name[0] >= 'A' && name[0] <= 'Z') ||
                              (name.size() > 2 && name[0] == '<' && name.back() == '>'));
      if (!each.is_quoted && !is_nonterminal &&
          std::ranges::any_of(name, [](char c) { return c >= 'A' && c <= 'Z'; }))
        return fail(each.offset, "put blanks between symbols, or quotes round a terminal");
      if (each.is(sides.size() == 1 ? "->" : "|"))
        sides.emplace_back();
      else if (each.is("->") || each.is("|"))
        return fail(each.offset, "a rule has one `->`, and `|` only after it");
      else if (!each.is_epsilon())
        sides.back().push_back(
            {is_nonterminal, is_nonterminal && name == lines.value()[0][0].text});
    }
    if (sides.size() == 1) return fail(line[0].offset, "this rule has no `->` between blanks");
    if (std::ranges::none_of(sides[0], &chomsky_classifier::symbol::is_nonterminal))
      return fail(line[0].offset, "the left side needs a nonterminal, which starts with a capital");
    if (&line == &lines.value()[0] && sides[0].size() != 1)
      return fail(line[0].offset, "the first rule must have the start symbol alone on its left");
    for (size_t i = 1; i != sides.size(); ++i) classifier.add(sides[0], sides[i]);
  }
  return {std::in_place, classifier.type()};
}

}  // namespace razbor
