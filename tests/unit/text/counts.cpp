// Counts and trailing separators in the notation.
#include <razbor/text.hpp>
#include <razbor/transform.hpp>
#include <doctest/doctest.h>
#include <string>
#include <vector>
#include "reading.hpp"

namespace {

namespace rz = razbor;
using testing::loaded;
using testing::placed;

std::vector<std::string> texts_up_to(std::size_t length) {
  std::vector<std::string> texts{""};
  for (std::size_t i = 0; texts[i].size() != length; ++i)
    for (const char* letter : {"a", "b", ","}) texts.push_back(texts[i] + letter);
  return texts;
}

// The second of each is the first written out by hand.
constexpr const char* same_languages[][2] = {
    {"3 * 'a' 'b'", "'a' 'a' 'a' 'b'"},
    {"2 * ('a' | 'b') 0 * ',' 'a'", "('a' | 'b') ('a' | 'b') 'a'"},
    {"1..3 * 'a' ','", "'a' ',' | 'a' 'a' ',' | 'a' 'a' 'a' ','"},
    {"2 * ('b' 0..2 * 'a')", "'b' ['a' | 'a' 'a'] 'b' ['a' | 'a' 'a']"},
    {"%trailing_list('a'; ',') 'b'", "{'a' ','} 'b' | {'a' ','} 'a' 'b'"},
    {"%trailing_list('b' %trailing_list('a'; ',' ',') 'b'; ',')",
     "{i ','} | {i ','} i; i = 'b' ({'a' ',' ','} | {'a' ',' ','} 'a') 'b'"},
    {"%trailing_list(','  'a'; ',') 'b'", "',' 'a' ',' s | ',' 'a' 'b' | 'b'"},
};

TEST_CASE("counts and lists have the language and the errors of their written-out form") {
  const std::vector<std::string> texts = texts_up_to(6);
  for (const auto& [short_form, long_form] : same_languages) {
    CAPTURE(std::string(short_form));
    const std::string head = "%token 'a' 'b' ','; s = ";
    const rz::any_grammar brief = loaded(rz::read_grammar(head + short_form));
    const rz::any_grammar plain = loaded(rz::read_grammar(head + long_form));
    const rz::any_grammar again = loaded(rz::read_grammar(rz::to_text(brief)));
    CHECK(rz::to_text(again) == rz::to_text(brief));
    const rz::any_grammar pruned =
        loaded(rz::transform(brief, rz::transformation::remove_unreachable));
    for (const std::string& text : texts) {
      CAPTURE(text);
      const std::string wanted = placed(plain.match(text, rz::engine_kind::lr1));
      for (const auto engine : {rz::engine_kind::ll1, rz::engine_kind::peg, rz::engine_kind::lalr1})
        REQUIRE(placed(again.match(text, engine)) == wanted);
      REQUIRE(placed(pruned.match(text, rz::engine_kind::ll1)) == wanted);
    }
  }
}

TEST_CASE("what may follow a trailing list must not start an item or a separator") {
  for (const char* next : {"'a'", "','"})
    CHECK_FALSE(
        loaded(rz::read_grammar(std::string("s = %trailing_list('a'; ',') ") + next)).fits());
  CHECK(loaded(rz::read_grammar("s = %greedy %trailing_list('a'; ',') 'a'")).match("aa"));
}

TEST_CASE("counts are written as C++, and wrong ones are refused") {
  const std::string source =
      rz::to_cpp(loaded(rz::read_grammar("s = 2..4 * 'a' 3 * 'b' %trailing_list('a'; ',')")));
  CHECK(source.find(
            R"(rz::repeat(2, 4, "a") >> rz::repeat(3, "b") >> rz::list("a", ",", rz::trailing))") !=
        std::string::npos);
  CHECK(placed(rz::read_grammar("s = 3..2 * 'a'")).starts_with("1:5: the first count is above"));
  CHECK(placed(rz::read_grammar("s = 99999999999999999999 * 'a'")).ends_with("limit of 1000"));
  CHECK(placed(rz::read_grammar("s = 999 * 999 * 999 * 'a'")).starts_with("1:11: written out"));
}

constexpr auto rows = rz::grammar_from<"%token d = /[0-9]/; rows = %trailing_list(1..2 * d; ',')">(
    rz::on<"rows", std::vector<std::vector<int>>>(), rz::on<"d", int>());

constexpr rz::rule<> options{"options"};
constexpr auto few = rz::grammar(options = rz::any_order("a", -rz::lit("b")));
constexpr auto many = rz::grammar(options = rz::any_order("a", "b", "c", "d", "e"));

TEST_CASE("the pieces pass between C++ and the notation") {
  CHECK(rz::parse<rows>("12,3,").value() == std::vector<std::vector<int>>{{1, 2}, {3}});
  CHECK(rz::to_text(rz::any_grammar::of<few>()) == "options = (\"a\" [\"b\"] | \"b\" \"a\");\n");
  CHECK(rz::any_grammar::of<many>().check().find("any_order of more than 4") != std::string::npos);
}

}  // namespace
