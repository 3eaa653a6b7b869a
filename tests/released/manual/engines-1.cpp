#include <razbor/push.hpp>
#include <functional>
#include <iostream>
namespace rz = razbor;

constexpr auto number = rz::token("number", "[0-9]+").as<long>();
constexpr rz::rule<long> total{"total"};
constexpr auto sums = rz::grammar(rz::skip(" +"), total = "(" >> (number % "+").fold(0L, std::plus{}) >> ")");

int main() {
  rz::push_parser<sums> parser;
  for (const char* piece : {"(1 + 2", "0 + 3", "00 "})
    if (parser.feed(piece) == rz::push_status::failed) return 1;
  for (const std::string_view next : parser.expected()) std::cout << next << " ";
  parser.feed(")");
  std::cout << parser.finish().value() << "\n";
}
