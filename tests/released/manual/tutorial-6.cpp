// version.hpp, which includes nothing of razbor
#include <optional>
#include <string_view>

struct version {
  int first, second;
};
std::optional<version> read_version(std::string_view text);

// version.cpp, the only file that pays for the grammar
#include <razbor/razbor.hpp>

namespace {
constexpr auto part = razbor::token("number", "[0-9]+").as<int>();
constexpr razbor::rule<version> whole{"version"};
constexpr auto versions = razbor::grammar(whole = part >> "." >> part);
}  // namespace

std::optional<version> read_version(std::string_view text) {
  const auto parsed = razbor::parse<versions>(text);
  return parsed ? std::optional(parsed.value()) : std::nullopt;
}

// main.cpp
int main() { return read_version("5.4")->second == 4 && !read_version("5.") ? 0 : 1; }
