#include <razbor/razbor.hpp>
#include <iostream>
namespace rz = razbor;

constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto number = rz::token("number", "[0-9]+");
constexpr rz::rule<> file{"file"}, setting{"setting"}, value{"value"};

constexpr auto settings = rz::grammar(
    rz::skip(R"([ \t\r\n]+)"),
    file    = *setting,
    setting = name >> "=" >> value >> ";",
    value   = number | name | "[" >> -(value % ",") >> "]");

static_assert(rz::match<settings>("width = 80; sizes = [1, 2, []];"));
static_assert(rz::first<settings>(value).is({"number", "name", "["}));

int main() {
  const auto checked = rz::match<settings>("width = 80;\nsizes = [1 2];");
  if (!checked) {
    const rz::error& error = checked.error();
    std::cout << error.line << ":" << error.column << ": " << error.message() << "\n";
  }
}
