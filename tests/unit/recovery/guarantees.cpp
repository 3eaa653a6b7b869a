// What recovery guarantees of actions, limits and cost, with every kind of rule.
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/allocations.hpp>
#include <support/recovery_promises.hpp>
#include <functional>
#include <string>
#include <vector>

namespace rz = razbor;
using namespace testing;

namespace {

constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto number = rz::token("number", "[0-9]+");
constexpr auto string = rz::token("string", R"('[^'\n]*')");
constexpr auto blanks = rz::skip(R"(\s+)");
constexpr rz::rule<> file{"file"}, statement{"statement"}, sum{"sum"}, product{"product"},
    atom{"atom"};
constexpr rz::rule<std::vector<std::string_view>> words{"words"};

std::string journal;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
constexpr auto noted = [](std::string_view text) { return journal.append(text), text; };
constexpr auto checked = [](auto& at, std::string_view text) {
  if (text == "odd") at.fail("odd");
  if (text == "bad") at.stop("bad");
  return text;
};
constexpr auto acting(auto... settings) {
  return rz::grammar(
      settings..., blanks,
      rz::skip("#[a-z]*").map([](std::string_view text) { journal.append(text); }),
      words = *((name.map_with(checked) | string | "=" >> rz::text(number)).map(noted) >> ";"));
}
constexpr auto plain = acting();
constexpr auto steered = acting(rz::directed);

template <const auto& Grammar, class Engine>
void check_actions() {
  const auto run = [](std::string_view text) {
    journal.clear();
    rz::arena texts;  // for the string whose quote is put back
    const auto parsed = rz::parse_with<Grammar, rz::recovering<Engine>>(text, texts);
    return reports(parsed.errors()) + " => " + journal + ' ' +
           (parsed.has_value() ? show(parsed.value()) : "nothing");
  };
  CHECK(run("a; b; c d;") == "1:8: missing `;` => abcd [a b c d]");
  CHECK(run("#x a; #y b #z c;") == "1:11: missing `;` => #x#y#zabc [a b c]");
  CHECK(run("'a #b;\nc #d;") ==
        "1:1: unfinished string (the line ends at 1:7) `'a #b;` => #d'a #b'c ['a #b' c]");
  CHECK(run("a; odd; b c;") == "1:4: odd\n1:10: missing `;` => aoddbc [a odd b c]");
  CHECK(run("a; bad; b c;") == "1:4: bad\n1:10: missing `;` => a nothing");
  CHECK(run("a; bad; b;") == "1:4: bad => a nothing");
}

TEST_CASE("an action runs once, and none runs after at.stop") {
  check_actions<plain, rz::descent>();
  check_actions<plain, rz::lalr1>();
  check_actions<steered, rz::descent>();
  check_actions<steered, rz::lalr1>();
}

// The same language twice.
constexpr auto written =
    rz::grammar(blanks, file = *(statement >> ";"),
                statement = name >> "=" >> "[" >> sum % "," >> "]", sum = number);
constexpr auto by_hand =
    rz::grammar(blanks, file = *(statement >> ";"), sum = number,
                statement = rz::hand_written(rz::starts_with(name),
                                             rz::uses("=", "[", ",", "]", sum), [](rz::cursor& in) {
                                               if (in.expect(name) == "self" && in.peek("="))
                                                 in.fail("self cannot be set");
                                               in.expect("="), in.expect("[");
                                               do in.call(sum);
                                               while (in.accept(","));
                                               in.expect("]");
                                             }));

TEST_CASE("a hand-written rule recovers as others do") {
  for (const std::string& text :
       {std::string("a = [1];\nb [2];\nc = [3, 4 5];\nd = [];\ne = = [5];\nf = [6"),
        "a = [" + repeat("1, ", 700) + "2 3];"}) {
    const auto parsed = rz::match<by_hand, rz::recovering<>>(text);
    CHECK(parsed.has_value());
    CHECK(reports(parsed.errors()) == reports(rz::match<written, rz::recovering<>>(text).errors()));
  }
  CHECK(reports(rz::match<by_hand, rz::recovering<>>("self = [1]; a = [1 2];").errors()) ==
        "1:6: self cannot be set\n1:19: missing `,`");
}

// clang-format off
constexpr auto tried = rz::grammar(blanks,
    file      = *statement,
    statement = name >> rz::followed_by(":" >> name) >> ":" >> statement || sum >> ";",
    sum       = product >> "+" >> sum || product,
    product   = atom >> "*" >> product || atom,
    atom      = name | "(" >> sum >> ")");
// clang-format on

TEST_CASE("valid text between two errors exhausts no limit") {
  const auto lines = [](const std::string& between) {
    const auto parsed = rz::match<tried, rz::recovering<rz::peg>>("a b;\n" + between + ";\nb c;\n");
    CHECK(parsed.has_value());
    std::vector<std::size_t> found;
    for (const rz::error& each : parsed.errors()) found.push_back(each.line);
    return show(found);
  };
  CHECK(lines(repeat("(", 60) + "a" + repeat(")", 60)) == "[1 3]");
  CHECK(lines(repeat("a * (b) + ", 300) + "c") == "[1 3]");
}

TEST_CASE("a lookahead of several tokens is met by what is made up") {
  const auto parsed = rz::match<tried, rz::recovering<rz::peg>>("a; l: m: ");
  CHECK(parsed.has_value());
  CHECK(reports(parsed.errors()) == "1:8: unexpected `:` in place of `;`");
}

TEST_CASE("the last error names max_errors if it ends the list") {
  const auto last = [](std::size_t count) {
    const auto parsed =
        rz::match<written, rz::recovering<>>(repeat("a [1];\n", count), {.max_errors = 3});
    CHECK(parsed.errors().size() == 3);
    CHECK(parsed.has_value() == (count == 3));
    return parsed.errors()[2].message();
  };
  CHECK(last(3) == "missing `=`");
  CHECK(last(4) == "missing `=`; the list ends here, at its limit of 3 (options::max_errors)");
}

TEST_CASE("memory follows the repairs, and not the text") {
  const auto peak = [](std::size_t count) {
    const std::string half = repeat("a = [1, 2];\n", count);
    const std::string text = half + "b = [1, 2;\n" + half;
    const auto work = [&] {
      const auto parsed = rz::match<written, rz::recovering<>>(text);
      CHECK(reports(parsed.errors()) == show(count + 1) + ":10: missing `]`");
      CHECK(parsed.error().opened_at == half.size() + 4);
    };
    return measure_heap(work).peak;
  };
  CHECK(peak(10'000) < peak(100) + 10'000);
}

constexpr auto guarded =
    rz::grammar(blanks, words = *rz::recover(rz::text(name >> *number >> ";"), ";",
                                             [](std::string_view all) { return all; }));

TEST_CASE_TEMPLATE("an error rule can give up a part of any length", Engine, rz::descent,
                   rz::lalr1) {
  const std::string broken = "b" + repeat(" 1", 900) + " c;";
  const std::string text = "a 1 z; " + repeat("a 2; ", 400) + broken + " d;";
  const auto parsed = rz::parse<guarded, rz::recovering<Engine>>(text);
  CHECK(parsed.errors().size() == 2);
  REQUIRE(parsed.value().size() == 403);
  CHECK(parsed.value()[401] == broken);
}

TEST_CASE("the user's own tokens are mended") {
  const std::string_view text = "a = [1 2]]; ?";
  const auto parsed =
      rz::parse_tree<written, rz::recovering<>>(rz::token_input(text, rz::tokenize<written>(text)));
  CHECK(reports(parsed.errors()) ==
        "1:7: missing `,`\n1:10: unexpected `]`\n1:13: a token of unknown kind or place `?`");
  CHECK(leaves(parsed.value()).mended == "a = [ 1 , 2 ] ; ");
}

constexpr auto settings =
    rz::grammar(blanks, file = *("{" >> rz::any_order("a", -rz::lit("b"), "c", "d", "e") >> "}"));

TEST_CASE("the errors of any_order are listed with those of the syntax") {
  const auto parsed = rz::parse_tree<settings, rz::recovering<>>("{a c d e a} {a c d e {e d c a}");
  CHECK(parsed.has_value());
  REQUIRE(parsed.errors().size() == 2);
  CHECK(parsed.errors()[0].kind == rz::error_kind::semantic);
  CHECK(parsed.errors()[1].message() == "missing `}`");
}

}  // namespace
