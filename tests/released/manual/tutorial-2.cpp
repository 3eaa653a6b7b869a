#include <razbor/razbor.hpp>
#include <iostream>
namespace rz = razbor;

struct point {
  double x, y;
};
struct shape {
  std::string name;
  std::vector<point> corners;
};

constexpr auto real = rz::token("number", R"(-?[0-9]+(\.[0-9]+)?)").as<double>();
constexpr auto word = rz::token("name", R"(\p{L}+)").map([](std::string_view text) { return std::string(text); });
constexpr rz::rule<std::vector<shape>> drawing{"drawing"};
constexpr rz::rule<shape> figure{"figure"};
constexpr rz::rule<point> corner{"corner"};

constexpr auto shapes = rz::grammar(
    rz::skip(R"(\s+)"),
    drawing = +figure,
    figure  = word >> ":" >> corner % "to",
    corner  = "(" >> real >> "," >> real >> ")");

int main() {
  for (const shape& each : rz::parse<shapes>("line: (0, 0) to (3, 4.5)  точка: (1, 1)").value())
    std::cout << each.name << " ends at y = " << each.corners.back().y << "\n";
}
