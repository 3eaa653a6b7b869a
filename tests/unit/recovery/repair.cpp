// Recovery with no annotation: what it reports, and the value or tree that it still gives.
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/allocations.hpp>
#include <support/random.hpp>
#include <support/recovery_promises.hpp>
#include <support/small_languages.hpp>

namespace rz = razbor;
using namespace testing;
using namespace testing::languages;

#define REPAIRING_ENGINES rz::descent, rz::ll1, rz::lalr1

namespace {

// The reports, then the value.
template <const auto& Grammar, class Engine>
std::string mended(std::string_view text, const rz::options& limits = {}) {
  const auto parsed = rz::parse<Grammar, rz::recovering<Engine>>(text, limits);
  return reports(parsed.errors()) + " => " + (parsed.has_value() ? parsed.value() : "nothing");
}

TEST_CASE_TEMPLATE("one mistake gives one report", Engine, REPAIRING_ENGINES) {
  const std::string_view cases[][2] = {
      {"let x = 1;", " => [(let x 1)]"},
      {"let x = (1 + 2;", "1:15: missing `)` => [(let x (+ 1 2))]"},
      {"print 1,, 2;", "1:9: unexpected `,` => [(print [1 2])]"},
      {"print 1 2;", "1:8: missing `,` => [(print [1 2])]"},
      {"let x = 1\nprint x;", "1:10: missing `;` => [(let x 1) (print [x])]"},
      {"x = 1;", "1:1: missing `let` => [(let x 1)]"},
      {"print [(1", "1:10: missing `)` `]` `;` => [(print [(list [1]?)])]"},
      {"print (1];", "1:9: unexpected `]` in place of `)` => [(print [1])]"},
      {"if x { print 1; else { print 2; }",
       "1:16: missing `}` => [(if x [(print [1])] [(print [2])]?)]"},
      {"let x = ;", "1:9: expected expression, found `;` => [(let x a)]"},
      {"let = 1;", "1:4: missing name => [(let a 1)]"}};
  for (const auto& [text, wanted] : cases) CHECK(mended<script, Engine>(text) == wanted);
}

constexpr rz::rule<std::string_view> covered{"covered"};
constexpr auto covering =
    rz::grammar(rz::skip(" +"), rz::reserve("7"),
                covered = "a" >> rz::text(rz::lit("let") >> "b" >> "=" >> "c" >> ";") >> "z");

TEST_CASE_TEMPLATE("a span covers only real tokens", Engine, REPAIRING_ENGINES) {
  CHECK(rz::parse<covering, rz::recovering<Engine>>("a   b=c; z").value() == "b=c;");
  CHECK(rz::parse<covering, rz::recovering<Engine>>("a 7 7 b=c; z").value() == "b=c;");
  CHECK(rz::parse<covering, rz::recovering<Engine>>("a let b=c   z").value() == "let b=c");
}

TEST_CASE_TEMPLATE("errors of every kind come in input order", Engine, REPAIRING_ENGINES) {
  const std::string_view text =
      "let a = (1;\nlet b = 99999999999;\nprint a ? + b;\nprint 1,, 2; # end";
  const auto parsed = rz::parse<script, rz::recovering<Engine>>(text);
  CHECK(!parsed);
  REQUIRE(parsed.errors().size() == 4);
  constexpr rz::error_kind kinds[] = {rz::error_kind::missing_token, rz::error_kind::invalid_number,
                                      rz::error_kind::unreadable_token,
                                      rz::error_kind::extra_token};
  for (std::size_t i = 0; i != 4; ++i) {
    CHECK(parsed.errors()[i].line == i + 1);
    CHECK(parsed.errors()[i].kind == kinds[i]);
  }
  CHECK(parsed.error().offset == parsed.errors()[0].offset);
  CHECK(parsed.value() == "[(let a 1) (let b 0) (print [(+ a b)]) (print [1 2])]");

  const auto tree = rz::parse_tree<script, rz::recovering<Engine>>(text);
  CHECK(tree.errors().size() == 3);
  CHECK(leaves(tree.value()).spelling == text);
  CHECK(reports(rz::match<script, rz::recovering<Engine>>(text).errors()) ==
        reports(tree.errors()));
}

TEST_CASE_TEMPLATE("unreadable text is reported and skipped", Engine, REPAIRING_ENGINES) {
  const std::string_view cases[][2] = {
      {"print 1 ?@$ + 2;", "1:9: unreadable text `?` => [(print [(+ 1 2)])]"},
      {"print 1 ? 2;", "1:9: unreadable text `?` => [(print [1 2])]"},
      {"print \"a\\q b\", 2;",
       "1:7: malformed string (`q` at 1:10 does not fit) `\"a\\q` => [(print [\"\" 2])]"},
      {"print \"a;\nprint 2;",
       "1:7: unfinished string (the line ends at 1:10) `\"a;` => [(print [\"a\"]) (print [2])]"},
      {"print \xFF 1;", "1:7: text that is not valid UTF-8 at 1:7: `\\xFF` => [(print [1])]"}};
  for (const auto& [text, wanted] : cases) CHECK(mended<script, Engine>(text) == wanted);
}

TEST_CASE("a grammar that backtracks is repaired too") {
  CHECK(mended<ordered_script, rz::descent>("x = (1; f; g; x + ; y = 2;") ==
        "1:7: missing `)`\n1:17: unexpected `+` => [(set x 1) (do f) (do g) (do x) (set y 2)]");
  CHECK(mended<ordered_script, rz::descent>("x = = 1; x;") ==
        "1:5: unexpected `=` => [(set x 1) (do x)]");
}

TEST_CASE("what no repair mends is skipped") {
  const auto parsed =
      rz::parse<script, rz::recovering<>>("let a = 1; let b = 2 = = = = = = = = ; let c = 3;");
  CHECK(parsed.errors().size() == 1);
  CHECK(parsed.error().offset == 21);
  CHECK(parsed.value() == "[(let a 1) (let b 2) (let c 3)]");
}

constexpr rz::rule<> evens{"evens"};
constexpr auto take_even = [](auto& at, int value) {
  if (value == 13) throw std::runtime_error("unlucky");
  if (value % 2 != 0) at.fail(show(value) + " is odd");
  at.state += show(value);
};
constexpr auto even_list = rz::grammar(evens = "[" >> number.map_with(take_even) % "," >> "]");

TEST_CASE_TEMPLATE("actions run once, and their errors are collected", Engine, REPAIRING_ENGINES) {
  const auto run = [](std::string_view text, std::size_t max_errors = 100) {
    std::string seen;
    const auto parsed =
        rz::parse_with<even_list, rz::recovering<Engine>>(text, seen, {.max_errors = max_errors});
    return reports(parsed.errors()) + " => " + seen;
  };
  CHECK(run("[1,2,3]") == "1:2: 1 is odd\n1:6: 3 is odd => 123");
  CHECK(run("[1,2,,4,5]") == "1:2: 1 is odd\n1:6: unexpected `,`\n1:9: 5 is odd => 1245");
  CHECK(run("[1,3,5,7]", 2) ==
        "1:2: 1 is odd\n1:4: 3 is odd; the list ends here, at its limit of 2 (options::max_errors) "
        "=> 13");

  bool thrown = false;
  const heap_use used = measure_heap([&] {
    try {
      run("[1,,2,13]");
    } catch (const std::runtime_error&) {
      thrown = true;
    }
  });
  CHECK(thrown);
  CHECK(used.held == 0);
}

TEST_CASE_TEMPLATE("modes and indentation go on after an error", Engine, rz::ll1, rz::lalr1) {
  const auto lines_at_fault = [](std::string_view text) {
    const auto parsed = rz::parse_tree<outline, rz::recovering<Engine>>(text);
    CHECK((parsed.has_value() ? leaves(parsed.value()).spelling : "no tree") == text);
    std::vector<std::size_t> found;
    for (const rz::error& each : parsed.errors()) found.push_back(each.line);
    return show(found);
  };
  CHECK(lines_at_fault("a \"b${c}\":\n  d\n") == "[]");
  CHECK(lines_at_fault("a \"b${c d}e\" f\ng \"${}\"\nh\n") == "[1 2]");
  CHECK(lines_at_fault("a \"b${?c}e\" f\ng ) h\n") == "[1 2]");
  CHECK(lines_at_fault("a\n  b\n  c\nd\ne ? f\n") == "[1 5]");
  CHECK(lines_at_fault("a:\n    b\n  c\nd:\n  e ?\nf\n") == "[3 5]");
}

TEST_CASE_TEMPLATE("recovery stops at max_errors", Engine, REPAIRING_ENGINES) {
  const auto count = [](const std::string& text, const rz::options& limits) {
    return rz::match<script, rz::recovering<Engine>>(text, limits).errors().size();
  };
  for (const std::string_view piece : {"print (1;\n", "print ? 1;\n"}) {
    CHECK(count(repeat(piece, 5), {.max_errors = 1}) == 1);
    CHECK(count(repeat(piece, 5), {.max_errors = 4}) == 4);
    CHECK(count(repeat(piece, 5), {.max_errors = 6}) == 5);
  }
  CHECK(count(repeat("print ? 1;\n", 150), {}) == 100);
  CHECK(mended<script, Engine>("print 1,, 2; print (3; print 4;", {.max_errors = 1}) ==
        "1:9: unexpected `,`; the list ends here, at its limit of 1 (options::max_errors) => "
        "nothing");
}

TEST_CASE_TEMPLATE("the memory of a refusal follows the limits, not the input", Engine,
                   REPAIRING_ENGINES) {
  const auto last_error = [](const std::string& text) {
    rz::error found;
    const heap_use used = measure_heap([&] {
      const auto parsed =
          rz::match<script, rz::recovering<Engine>>(text, {.max_depth = 32, .max_errors = 5});
      found = parsed.errors()[parsed.errors().size() - 1];
    });
    CHECK(used.peak < 1'000'000);
    return found;
  };
  const std::string nest(300'000, '(');
  CHECK(last_error("print " + nest).kind == rz::error_kind::too_deep);
  CHECK(last_error("print 1,, 2; print " + nest).kind == rz::error_kind::too_deep);
  CHECK(last_error(repeat("print (1;\n", 30'000)).line == 5);
  CHECK(last_error(repeat("?\n", 150'000)).line == 5);
}

TEST_CASE("valid input allocates nothing for recovery") {
  const std::string text = repeat("if x { print [1, (2)]; }\n", 100);
  bool accepted = false;
  const auto check = [&] { accepted = !!rz::match<script, rz::recovering<>>(text); };
  CHECK(measure_heap(check).calls == 0);
  CHECK(accepted);
}

TEST_CASE("ten times the garbage takes about ten times the allocations and memory") {
  const auto use = [](std::size_t count) {
    const std::string text = repeat("print 1,, (2; ) = let ? ;\n", count);
    return measure_heap([&] {
      CHECK(rz::match<script, rz::recovering<>>(text, {.max_errors = 1000}).has_value());
    });
  };
  const heap_use small = use(3);
  const heap_use large = use(30);
  CHECK(large.calls < 15 * small.calls);
  CHECK(large.peak < 20 * small.peak);
}

TEST_CASE("recovery keeps its promises on garbage") {
  constexpr recovering_parser parsers[] = {
      recovering_parser_for<script, rz::descent>(),
      recovering_parser_for<script, rz::ll1, rz::panic>(),
      recovering_parser_for<script, rz::lalr1>(),
      recovering_parser_for<script, rz::lalr1, rz::panic_to<statement>>(),
      recovering_parser_for<ordered_script, rz::descent>(),
      recovering_parser_for<outline, rz::ll1>(false),
      recovering_parser_for<outline, rz::lalr1>(false)};
  random_source random(6);
  for (std::size_t round = rounds(20); round != 0; --round) {
    std::string text;
    for (std::size_t length = random.between(1, 16); length != 0; --length)
      text += random.pick(vocabulary);
    for (std::size_t parser = 0; parser != std::size(parsers); ++parser) {
      INFO("parser ", parser, " on ", text);
      CHECK(parsers[parser].broken_promise(text) == "");
    }
  }
}

}  // namespace
