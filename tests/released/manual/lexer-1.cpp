#include <razbor/razbor.hpp>
#include <functional>
#include <iostream>
namespace rz = razbor;

constexpr auto inside = rz::exclusive_mode("string");
constexpr auto copy = [](std::string_view text) { return std::string(text); };
constexpr auto piece = rz::token("text", R"([^"{]+)").in(inside).map(copy);
constexpr auto name = rz::token("name", "[a-z]+").map([](std::string_view text) { return "<" + copy(text) + ">"; });
constexpr rz::rule<std::string> value{"value"}, hole{"hole"};

constexpr auto strings = rz::grammar(
    rz::skip(" +"),
    value = name
          | rz::lit("\"").push(inside)
                >> (*(piece | hole)).fold([] { return std::string(); }, std::plus{})
                >> rz::lit("\"").in(inside).pop(),
    hole = rz::lit("{").in(inside).push(rz::initial_mode) >> value >> rz::lit("}").pop());

int main() { std::cout << rz::parse<strings>(R"("a { "b {c}" } d")").value() << "\n"; }
