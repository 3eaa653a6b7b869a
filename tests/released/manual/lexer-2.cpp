#include <razbor/filter.hpp>
#include <iostream>
namespace rz = razbor;

constexpr auto digits = rz::pattern("[0-9]+");
constexpr auto censor = rz::filter(
    rz::on("[0-9]{4,}", [](auto& at) { at.write("****"), at.write(at.text.substr(at.text.size() - 2)); }),
    rz::skip("#.*"));

int main() {
  std::cout << rz::run_filter<censor>("card 12345678, room 12# note").value() << "\n";
  for (const rz::lexeme found : rz::find_all<digits>("a1 b22"))
    std::cout << found.span.begin << ":" << found.text << "\n";
}
