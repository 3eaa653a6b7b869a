// Writes the example of an LR conflict in one of its readings: `if statement[ if x ] else ...`.
#pragma once

#include <razbor/bottom_up/analysis/lr_examples.hpp>

namespace razbor::detail {

struct bracket {
  chars label;   // a rule's name; empty for a part of one
  size_t start;  // the first symbol of the stack within it
  bool holds_next_token;
};

class bracketed_example {
 public:
  // No bracket may start before the symbol `first_start` of `stack`.
  constexpr bracketed_example(const analysed_rules& analysed, const bnf& grammar,
                              const lr_example_search& search, view<symbol_index> stack,
                              token_index next, size_t first_start)
      : analysed_(analysed),
        grammar_(grammar),
        search_(search),
        stack_(stack),
        next_(next),
        first_(stack.size > short_stack && first_start > context ? first_start - context : 0) {
    const buffer<token_index> tokens = search.spell({stack.data + first_, stack.size - first_});
    spells_rules_ = tokens.size <= spelled_limit;
    choose_signs(tokens);
  }

  constexpr buffer<char> text(const bracket& around) const {
    message out;
    if (first_ != 0) out << " ...";
    for (size_t i = first_; i != stack_.size; ++i) {
      if (i == around.start) open(out, around);
      if (stack_.size - first_ <= short_stack || i < first_ + 2 * context ||
          i + context >= stack_.size || i == around.start)
        write_symbol(out, i);
      else
        write_gap(out);
    }
    if (around.start == stack_.size) open(out, around);
    if (!around.holds_next_token) out << " " << signs_.substr(1);
    if (next_ != end_token) write_token(out, next_), out << " ...";
    if (around.holds_next_token) out << " " << signs_.substr(1);
    return static_cast<buffer<char>&&>(out.text);
  }

 private:
  static constexpr size_t short_stack = 10;
  static constexpr size_t context = 3;
  static constexpr size_t spelled_limit = 16;

  // The first pair that the example does not use itself.
  constexpr void choose_signs(const buffer<token_index>& tokens) {
    for (const std::string_view pair : {"[]", "{}", "()", "<>"}) {
      const auto clashes = [&](token_index t) {
        return to_string_view(analysed_.lexical.labels[t].name).find_first_of(pair) != pair.npos;
      };
      bool is_used = clashes(next_);
      for (const token_index t : tokens) is_used = is_used || clashes(t);
      if (!is_used) return void(signs_ = pair);
    }
  }

  constexpr void open(message& out, const bracket& around) const {
    out << " " << printable{around.label, 30} << signs_.substr(0, 1);
  }

  constexpr void write_token(message& out, token_index t) const {
    out << " " << printable{analysed_.lexical.labels[t].name, 16};
  }

  static constexpr void write_gap(message& out) {
    if (!to_string_view(out.text.items()).ends_with(" ...")) out << " ...";
  }

  constexpr void write_symbol(message& out, size_t i) const {
    const buffer<token_index> tokens = search_.spell({stack_.data + i, 1});
    if (spells_rules_ || tokens.size <= 1)
      for (const token_index t : tokens) write_token(out, t);
    else if (const bnf_nonterminal& named = grammar_.nonterminal(stack_[i]);
             named.role == nonterminal_role::rule)
      out << " " << printable{analysed_.syntax.rules[named.rule].name, 16};
    else
      write_gap(out);
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  const lr_example_search& search_;
  view<symbol_index> stack_;
  token_index next_;
  size_t first_;  // the first symbol shown
  bool spells_rules_ = true;
  std::string_view signs_ = "[]";
};

}  // namespace razbor::detail
