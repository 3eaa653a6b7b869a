#include <razbor/attributes.hpp>
#include <iostream>
#include <string>
namespace rz = razbor;

constexpr auto word = rz::token("word", "[a-z]+");
constexpr rz::rule<> declaration{"declaration"}, name{"name"}, type{"type"};
constexpr auto pascal =
    rz::grammar(rz::skip(" +"), declaration = name >> ":" >> type, name = word, type = word);

int main() {
  rz::attribute_grammar<std::string> equations;
  // The name inherits from the type, which stands to its right.
  equations.define(1, {1, "type"}, {{3, "text"}}, [](const std::string& text) { return text; });
  equations.define(2, {0, "code"}, {{0, "type"}}, [](rz::tree_node node, std::string code) {
    return code.append(" ").append(node.text());
  });
  equations.define(3, {0, "text"}, [](rz::tree_node node) { return std::string(node.text()); });

  const rz::tree tree = rz::parse_tree<pascal>("x : int").value();
  std::cout << equations.evaluate(tree).value().at(tree[1], "code") << "\n";
}
