// Searches for seven kinds of token in any text. No match crosses a line end.
#pragma once

#include <razbor/razbor.hpp>
#include <cstddef>
#include <string>
#include <string_view>

namespace filters {

namespace rz = razbor;

inline constexpr auto c_string = rz::pattern(R"(\"([^"\\\r\n]|\\[nt\\"])*\")");
inline constexpr auto pascal_string = rz::pattern(R"('([^'\r\n]|'')*')");
inline constexpr auto hex_number = rz::pattern(R"((\$|0[xX])[0-9A-Fa-f]+)");
inline constexpr auto windows_path =
    rz::pattern(R"([A-Z]:\\({name}(\\{name})*)?)", rz::define("name", R"([^*|\\:"<>?/\r\n]+)"));
inline constexpr auto fasm_number = rz::pattern("[01]+[bB]|[0-7]+[oO]|[0-9][0-9A-Fa-f]*[hH]");
inline constexpr auto identifier = rz::pattern("[A-Za-z_][A-Za-z0-9_]*");
inline constexpr auto email = rz::pattern(R"([A-Za-z0-9.]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*)");

// A line of LINE:COLUMN:TEXT for each match.
template <const auto& Pattern>
std::string list_matches(std::string_view text) {
  std::string out;
  rz::location place;
  std::size_t offset = 0;
  for (const rz::lexeme match : rz::find_all<Pattern>(text)) {
    // From the last match on, as counting from the start each time would be quadratic.
    const rz::location step = rz::locate(text.substr(offset), match.span.begin - offset);
    place = {place.line + step.line - 1,
             step.line == 1 ? place.column + step.column - 1 : step.column};
    offset = match.span.begin;
    out += std::to_string(place.line) + ':' + std::to_string(place.column) + ':';
    out.append(match.text) += '\n';
  }
  return out;
}

struct search {
  std::string_view name;
  std::string (*run)(std::string_view text);
};

inline constexpr search searches[] = {
    {"c-string", list_matches<c_string>}, {"pascal-string", list_matches<pascal_string>},
    {"hex", list_matches<hex_number>},    {"path", list_matches<windows_path>},
    {"fasm", list_matches<fasm_number>},  {"identifier", list_matches<identifier>},
    {"email", list_matches<email>}};

}  // namespace filters
