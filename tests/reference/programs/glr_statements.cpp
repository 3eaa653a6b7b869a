// Reads each line as a statement that may be a declaration, an expression or both, and prints what
// it is if declarations win, if expressions win, and if neither does.
#include <razbor/glr.hpp>
#include <iostream>
#include <string>
#include <string_view>

namespace rz = razbor;

namespace {

constexpr auto type = rz::token("type", "[A-Z][a-z]*");
constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<std::string> statement{"statement"}, expression{"expression"},
    declaration{"declaration"}, declarator{"declarator"};

constexpr auto node(std::string_view label) {
  return [label](const auto& first, const auto&... rest) {
    std::string text = std::string(label).append("(").append(first);
    (text.append(", ").append(rest), ...);
    return text + ")";
  };
}

// clang-format off
constexpr auto statements(auto as_expression, auto as_declaration) {
  return rz::grammar(
      rz::skip(" +"), rz::precedence(rz::right("="), rz::left("+")), rz::expect(0, 1),
      statement   = as_expression(expression >> ";") | as_declaration(declaration),
      expression  = name
                  | (type >> "(" >> expression >> ")")
                        .map([](auto to, auto from) { return node("<cast>")(from, to); })
                  | (expression >> "+" >> expression).map(node("+"))
                  | (expression >> "=" >> expression).map(node("=")),
      declaration = (type >> declarator >> ";").map(node("<declare>"))
                  | (type >> declarator >> "=" >> expression >> ";").map(node("<init-declare>")),
      declarator  = name | "(" >> declarator >> ")");
}
// clang-format on

constexpr auto plain = [](auto alternative) { return alternative; };
constexpr auto winning = [](auto alternative) { return rz::prefer(alternative); };
constexpr auto declarations_win = statements(plain, winning);
constexpr auto expressions_win = statements(winning, plain);
constexpr auto neither_wins = statements(plain, plain);

template <const auto& Grammar>
void print(std::string_view line) {
  const auto parsed = rz::parse<Grammar, rz::glr>(line);
  if (parsed)
    std::cout << parsed.value() << '\n';
  else if (parsed.error().kind == rz::error_kind::ambiguous)
    std::cout << "ambiguous " << parsed.error().found() << '\n';
  else
    std::cout << "error " << parsed.error().offset << '\n';
}

}  // namespace

int main() {
  for (std::string line; std::getline(std::cin, line);)
    print<declarations_win>(line), print<expressions_win>(line), print<neither_wins>(line);
}
