// What the library reads a machine word at a time, or counts in a std::size_t.
#include <razbor/push.hpp>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include "../checks.hpp"

namespace {

namespace rz = razbor;
using namespace std::string_view_literals;

constexpr rz::rule<std::int64_t> integer{"integer"};
constexpr auto integers =
    rz::grammar(rz::skip(" +"), integer = rz::token("n", "-?[0-9]+").as<std::int64_t>() |
                                          rz::token("x", "0x[0-9A-F]+").as<std::int64_t>(16));
constexpr auto reals =
    rz::grammar(rz::rule<double>{"real"} = rz::token("r", "[-0-9.e]+").as<double>());

void check_numbers() {
  std::int64_t wanted = 0;
  for (int digits = 1; digits != 19; ++digits) {
    wanted = 10 * wanted + digits % 10;
    for (const char* const padding : {"", "        "})
      check(rz::parse<integers>(std::to_string(wanted) + padding).value() == wanted,
            "an integer of any length has its value");
  }
  check(rz::parse<integers>("-9223372036854775808").value() == INT64_MIN &&
            !rz::parse<integers>("9223372036854775808") &&
            rz::parse<integers>("0x123456789A").value() == 0x123456789A,
        "an integer has 64 bits");
  for (const char* const text :
       {"0.1", "-1e23", "9007199254740993", "4.9e-324", "1.7976931348623157e308"}) {
    const volatile double read = rz::parse<reals>(text).value(), known = std::strtod(text, nullptr);
    check(read == known, "a double is rounded rightly");
  }
  check(!rz::parse<reals>("1e4294967296"), "an exponent does not wrap round");
}

struct header {
  std::uint16_t kind;
  std::int32_t change;
  double scale;
  std::string_view body;
};
constexpr auto binary =
    rz::grammar(rz::bytes, rz::directed,
                rz::rule<header>{"header"} =
                    rz::big_endian<std::uint16_t> >> rz::little_endian<std::int32_t> >>
                    rz::big_endian<double> >> rz::sized(rz::big_endian<std::uint64_t>));

void check_binary() {
  std::string bytes("\1\2\xFE\xFF\xFF\xFF\x3F\xF8\0\0\0\0\0\0\0\0\0\0\0\0\0\2ab"sv);
  const auto read = rz::parse<binary>(bytes);
  check(read && read.value().kind == 0x102 && read.value().change == -2 &&
            read.value().scale == 1.5 && read.value().body == "ab",
        "binary numbers have their byte order");
  bytes[17] = 1;
  check(!rz::parse<binary>(bytes) && !rz::accepts<binary>(bytes), "a length is not cut to 32 bits");
}

constexpr rz::rule<std::string> text{"text"};
constexpr auto keywords =
    rz::grammar(rz::skip(R"([ \n]+)"),
                text = (*(rz::lit("if").to('i') | rz::lit("fi").to('f') |
                          rz::lit("continue").to('c') | rz::lit("continues").to('s') |
                          rz::nocase("Select").to('S') | rz::token("name", "[A-Za-zя]+").to('n')))
                           .fold([] { return std::string(); },
                                 [](std::string all, char one) { return all += one; }));

void check_keywords_and_places() {
  const std::string_view input = "if fi iff continue continues continuez sELECT eunitnoc fi";
  check(rz::parse<keywords>(input).value() == "ifncsnSnf" &&
            rz::parse<keywords, rz::ll1>(input).value() == "ifncsnSnf",
        "keywords are told from names");

  std::string lines;
  std::size_t line = 1, column = 1;
  for (std::size_t i = 0; i != 300; ++i) {
    const bool ends = i % 41 == 0 || i % 53 == 0;
    lines += ends ? "\n" : i % 3 == 0 ? "я" : " ";
    line += ends ? 1 : 0, column = ends ? 1 : column + 1;
    const std::string broken = lines + "?         ";
    const rz::error found = rz::match<keywords>(broken).error();
    const rz::location indexed = rz::line_index(broken).locate(lines.size());
    check(found.line == line && found.column == column && indexed.line == line &&
              indexed.column == column,
          "lines and columns are counted");
  }

  // Long enough that the parser drops what it has read.
  rz::push_matcher<keywords, rz::ll1> pushed;
  for (int i = 0; i != 200; ++i) pushed.feed(lines);
  pushed.feed("?");
  const auto last = pushed.finish();
  check(!last && last.error().line == 200 * (line - 1) + 1 && last.error().column == column,
        "so they are in pushed input");
}

const part listed([] { check_numbers(), check_binary(), check_keywords_and_places(); });

}  // namespace
