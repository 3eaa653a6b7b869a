// A view of a mended token must outlive the result that it was taken from.
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <ostream>
#include <string_view>
#include <vector>

namespace rz = razbor;

namespace {

using views = std::vector<std::string_view>;

constexpr auto string = rz::token("string", R"(\"[^";\n]*\")");
constexpr auto code = rz::token("code", "0x[0-9]{20}");
constexpr rz::rule<views> entry{"entry"};
constexpr auto file = rz::grammar(rz::skip(" +"), entry = string >> ";" >> code >> ";" >> string);

constexpr std::string_view broken = R"("a string that has lost its quote; ; "b")";

TEST_CASE("without an arena, a view of a mended token is of its sample") {
  const views values = rz::parse<file, rz::recovering<>>(broken).value();
  CHECK(values.at(0) == "\"\"");
  CHECK(values.at(1) == "0x00000000000000000000");
  CHECK(values.at(2) == "\"b\"");
}

TEST_CASE("with an arena, it is of a copy with the quote put back") {
  rz::arena memory;
  const views values = rz::parse_with<file, rz::recovering<>>(broken, memory).value();
  CHECK(values.at(0) == "\"a string that has lost its quote\"");
  CHECK(values.at(1) == "0x00000000000000000000");
  CHECK(values.at(2) == "\"b\"");
}

}  // namespace
