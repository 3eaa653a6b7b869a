#include <razbor/recovery.hpp>
#include <iostream>
namespace rz = razbor;

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr rz::rule<int> item{"item", "an item"};
constexpr auto lists = rz::grammar(
    rz::skip(R"(\s+)"),
    item = number | "[" >> (item % ",").fold(0, [](int sum, int next) { return sum + next; }) >> "]");

int main() {
  const std::string_view text = "[1 2, 3, 4, 5,\n [6, 7, 8],, 9, 10]";
  const auto parsed = rz::parse<lists, rz::recovering<>>(text);
  for (const rz::error& error : parsed.errors()) std::cout << rz::render(error, text, "list.txt");
  if (parsed.has_value()) std::cout << "sum " << parsed.value() << "\n";
}
