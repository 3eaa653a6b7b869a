// Writes an expression for a message, in EBNF.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

// A token to put a dot before. In `x {separator x}` it goes before the second `x` on a later turn.
struct expression_mark {
  node_index token = 0;
  bool is_later_turn = false;
};

class expression_text {
 public:
  constexpr expression_text(const lexicon& lexical, const rule_set& syntax, node_index root,
                            expression_mark mark = {})
      : lexical_(lexical), syntax_(syntax), root_(root), mark_(mark) {}

  friend constexpr message& operator<<(message& out, const expression_text& expression) {
    draft whole{{}, expression.mark_.token};
    expression.write(whole, expression.root_, false);
    // The dot must not be clipped.
    size_t start = whole.dot > length_limit - 10 ? whole.dot - length_limit / 2 : 0;
    while (start != 0 && start != whole.dot && whole.text[start - 1] != ' ') ++start;
    return out << (start != 0 ? "... " : "")
               << printable{{whole.text.data + start, whole.text.size - start}, length_limit};
  }

 private:
  static constexpr size_t length_limit = 70;

  struct draft : message {
    node_index marked;  // 0 once the dot is written
    size_t dot = 0;
  };

  constexpr void write(draft& out, node_index n, bool tight) const {
    if (out.text.size > out.dot + (out.marked == 0 ? 4 : 40) * length_limit) return;
    const node& at = syntax_.nodes[syntax_.syntax_of(n)];
    switch (at.kind) {
      case node_kind::token:
        if (syntax_.syntax_of(n) == out.marked)
          out.marked = 0, out.dot = out.text.size, out << ". ";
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
        out << "[", write(out, at.child, false);
        out << "]";
        return;
      case node_kind::loop:
        return write_loop(out, at);
      case node_kind::lookahead:
        out << (at.has(flag::negated) ? "!(" : "&("), write(out, at.child, false);
        out << ")";
        return;
      default:
        out << (at.kind == node_kind::hand_written ? "hand_written" : "empty");
    }
  }

  constexpr void write_children(draft& out, const node& parent, std::string_view between,
                                bool grouped) const {
    if (grouped) out << "(";
    for (node_index c = parent.child; c != 0; c = syntax_.nodes[c].next)
      if (syntax_.nodes[c].kind != node_kind::forbid && !syntax_.nodes[c].has(flag::closes_window))
        out << (c == parent.child ? "" : between),
            write(out, c, parent.kind == node_kind::sequence);
    if (grouped) out << ")";
  }

  constexpr void write_loop(draft& out, const node& loop) const {
    const node_index separator = syntax_.nodes[loop.child].next;
    if (separator != 0) {
      const node_index held_back = mark_.is_later_turn ? out.marked : 0;
      if (held_back != 0) out.marked = 0;
      write(out, loop.child, true);
      if (held_back != 0) out.marked = held_back;
    }
    out << (separator != 0 ? " {" : "{");
    if (separator != 0) write(out, separator, true), out << " ";
    write(out, loop.child, separator != 0);
    out << (separator == 0 && loop.has(flag::at_least_once) ? "}+" : "}");
  }

  const lexicon& lexical_;
  const rule_set& syntax_;
  node_index root_;
  expression_mark mark_;
};

}  // namespace razbor::detail
