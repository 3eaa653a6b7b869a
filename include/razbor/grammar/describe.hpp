// Writes an expression for a message, in EBNF.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

class expression_text {
 public:
  constexpr expression_text(const lexicon& lexical, const rule_set& syntax, node_index root)
      : lexical_(lexical), syntax_(syntax), root_(root) {}

  friend constexpr message& operator<<(message& out, const expression_text& expression) {
    message whole;
    expression.write(whole, expression.root_, false);
    return out << printable{whole.text.items(), length_limit};
  }

 private:
  static constexpr size_t length_limit = 70;

  constexpr void write(message& out, node_index n, bool tight) const {
    if (out.text.size > 4 * length_limit) return;
    const node& at = syntax_.nodes[syntax_.syntax_of(n)];
    switch (at.kind) {
      case node_kind::token:
        out << lexical_.labels[at.symbol];
        return;
      case node_kind::call:
      case node_kind::recursion_head:
        out << syntax_.rules[at.symbol].name;
        return;
      case node_kind::sequence:
        return write_children(out, at, " ", tight && at.has(flag::recursion));
      case node_kind::choice:
        if (!at.has(flag::optional))
          return write_children(out, at, at.has(flag::ordered) ? " || " : " | ", tight);
        write(out << "[", at.child, false);
        out << "]";
        return;
      case node_kind::loop:
        return write_loop(out, at);
      case node_kind::lookahead:
        write(out << (at.has(flag::negated) ? "!(" : "&("), at.child, false);
        out << ")";
        return;
      default:
        out << (at.kind == node_kind::hand_written ? "hand_written" : "empty");
    }
  }

  constexpr void write_children(message& out, const node& parent, std::string_view between,
                                bool grouped) const {
    if (grouped) out << "(";
    for (node_index c = parent.child; c != 0; c = syntax_.nodes[c].next)
      if (syntax_.nodes[c].kind != node_kind::forbid && !syntax_.nodes[c].has(flag::closes_window))
        write(out << (c == parent.child ? "" : between), c, parent.kind == node_kind::sequence);
    if (grouped) out << ")";
  }

  constexpr void write_loop(message& out, const node& loop) const {
    const node_index separator = syntax_.nodes[loop.child].next;
    if (separator != 0) write(out, loop.child, true);
    out << (separator != 0 ? " {" : "{");
    if (separator != 0) write(out, separator, true), out << " ";
    write(out, loop.child, separator != 0);
    out << (separator == 0 && loop.has(flag::at_least_once) ? "}+" : "}");
  }

  const lexicon& lexical_;
  const rule_set& syntax_;
  node_index root_;
};

}  // namespace razbor::detail
