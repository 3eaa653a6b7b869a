// Trees as text. Skipped text is left out.
#pragma once

#include <razbor/support/message.hpp>
#include <razbor/tree/tree.hpp>
#include <string>

namespace razbor {

namespace detail {

// Text between double quotes, with quotes, backslashes and control characters escaped.
constexpr void write_string(message& out, std::string_view text) {
  out << "\"";
  for (size_t special = 0; (special = text.find_first_of("\"\\")) != text.npos;
       text.remove_prefix(special + 1))
    out << printable{to_chars(text.substr(0, special)), unlimited} << "\\"
        << text.substr(special, 1);
  out << printable{to_chars(text), unlimited} << "\"";
}

constexpr void write_symbol(message& out, std::string_view name) {
  bool plain = !name.empty();
  for (const char c : name)
    plain = plain && c != ' ' && c != '(' && c != ')' && c != '"' && c != '\\' && c != ';';
  if (plain)
    out << printable{to_chars(name), unlimited};
  else
    write_string(out, name);
}

// A DOT string that shows `shown` as it is: Graphviz reads escapes and entities in labels.
constexpr void write_dot_label(message& out, chars shown) {
  out << "\"";
  for (const char c : shown) {
    if (c == '"' || c == '\\') out << "\\";
    out << (c == '&' ? std::string_view("&amp;") : std::string_view(&c, 1));
  }
  out << "\"";
}

struct sexpr_writer {
  message out;

  constexpr void enter(tree_node node) {
    write_symbol(out << (out.text.size == 0 ? "(" : " ("), node.name());
  }
  constexpr void leave(tree_node) { out << ")"; }
  constexpr void token(tree_node node) {
    if (node.is_literal() && node.text().empty())
      return write_string(out << " (missing ", node.name()), leave(node);
    if (!node.is_literal()) enter(node);
    write_string(out << (out.text.size == 0 ? "" : " "), node.text());
    if (!node.is_literal()) leave(node);
  }
};

struct dot_writer {
  tree_node root;
  message out;

  constexpr void enter(tree_node node) {
    message shown;
    if (!node.is_literal())
      shown << printable{to_chars(node.name())} << (node.is_token() ? " " : "");
    if (node.is_token()) shown << printable{to_chars(node.text()), 200};
    write_dot_label(out << "  n" << node.index() << " [label=", shown.text.items());
    out << (node.is_token() ? ", shape=box];\n" : "];\n");
    if (node != root) out << "  n" << node.parent().index() << " -> n" << node.index() << ";\n";
  }
  constexpr void leave(tree_node) {}
  constexpr void token(tree_node node) { enter(node); }
};

}  // namespace detail

/// `(sum (number "1") "+" (number "2"))`
inline std::string to_sexpr(tree_node root) {
  detail::sexpr_writer writer;
  root.walk(writer);
  return {writer.out.text.data, writer.out.text.size};
}
inline std::string to_sexpr(const tree& whole) { return to_sexpr(whole.root()); }

/// A graph for Graphviz.
inline std::string to_dot(tree_node root) {
  detail::dot_writer writer{root, {}};
  writer.out << "digraph tree {\n  ordering=out;\n";
  root.walk(writer);
  writer.out << "}\n";
  return {writer.out.text.data, writer.out.text.size};
}
inline std::string to_dot(const tree& whole) { return to_dot(whole.root()); }

}  // namespace razbor
