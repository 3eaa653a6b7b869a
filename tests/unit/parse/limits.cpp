// What a parse may use: depth, memory and work.
#include <razbor/push.hpp>
#include <doctest/doctest.h>
#include <pthread.h>
#include <support/allocations.hpp>
#include <support/engines.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::lit;
constexpr auto string = rz::token("string", R"(\"[^"]*\")");
constexpr auto deeper = [](int deepest, int depth) { return std::max(deepest, depth + 1); };
constexpr rz::rule<int> value{"value"}, array{"array"}, object{"object"}, member{"member"};

// clang-format off
constexpr auto json = rz::grammar(rz::skip(R"([ \n]+)"),
    value  = array | object | rz::token("number", "[0-9]+").as<int>() | lit("null").map([] { return 0; }),
    array  = "[" >> (value % ",").fold(0, deeper) >> "]",
    object = "{" >> (member % ",").fold(0, deeper) >> "}",
    member = (string >> ":" >> value).map([](std::string_view, int depth) { return depth; }));
// clang-format on

constexpr auto count_up = [](int count) { return count + 1; };
constexpr auto left_list = rz::grammar(value = (value >> "x").map(count_up) | rz::empty);

// Reads one `x`, and counts how often an engine has come to it.
std::size_t visits = 0;
constexpr auto counted = rz::hand_written(rz::starts_with("x"), rz::uses(), [](rz::cursor& in) {
  ++visits;
  in.expect("x");
});

constexpr rz::rule<> file{"file"}, sum{"sum"}, term{"term"};

// clang-format off
// Without a memo, each pair of brackets triples the work.
constexpr auto exponential = rz::grammar(
    file = *(sum >> ";"),
    sum  = term >> "+" >> sum || term >> "-" >> sum || term,
    term = "(" >> sum >> ")" || counted);

// Without a memo for the loop, each `x` reads all those after it.
constexpr auto quadratic = rz::grammar(file = *(+counted >> "!" || counted));
constexpr auto quadratic_recursion = rz::grammar(
    file = *(sum >> "!" || counted),
    sum  = sum >> counted || counted);
constexpr auto quadratic_lookahead = rz::grammar(file = *(rz::followed_by(+counted) >> counted));

// A block can lie within an attempt, but need not.
constexpr auto blocks = rz::grammar(
    file = *term,
    term = "{" >> file >> "}" || "(" >> file >> ")" >> "!" || "(" >> file >> ")" || "x");
// clang-format on

constexpr rz::rule<> list{"list"}, more{"more"};
constexpr rz::rule<int> last{"last"};
// clang-format off
constexpr auto flat = rz::grammar(
    list = "a" >> more | "(" >> list >> ")" >> list | "=" >> last | rz::empty,
    more = "," >> list | rz::empty,
    last = "." >> last | rz::token("digit", "[0-9]").as<int>());
constexpr auto ends_in_digit = rz::grammar(last = -lit(",") >> "." >> last | rz::token("digit", "[0-9]").as<int>());
constexpr auto nested = rz::grammar(
    sum  = rz::operators(term, rz::left(rz::op("+")), rz::left(rz::op("*")), rz::prefix(rz::op("-"))),
    term = "1" | "(" >> sum >> ")" | "{" >> file >> "}" | "f[" >> sum % "," >> "]",
    file = *("do" >> file >> "end" | "k:" >> sum >> ";"));
constexpr auto combining = rz::grammar(value = ("x" >> value).map(count_up) | rz::empty);
// clang-format on

struct nest {
  std::vector<nest> inner;
};
constexpr rz::rule<nest> nesting{"nest"};
constexpr auto nests = rz::grammar(nesting = "[" >> *nesting >> "]");

template <class Work>
void on_stack_of(std::size_t size, Work work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, size);
  pthread_t thread;
  REQUIRE(pthread_create(
              &thread, &attributes,
              [](void* given) { return (*static_cast<Work*>(given))(), given; }, &work) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

struct placed_sum {
  int total;
  std::string_view text;
};
constexpr rz::rule<placed_sum> placed{"sum"};
constexpr auto placed_sums = rz::grammar(
    placed = rz::operators(lit("1").map_with([](auto& at) { return placed_sum{1, at.text}; }),
                           rz::left(rz::op_with("+", [](auto& at, placed_sum a, placed_sum b) {
                             return placed_sum{a.total + b.total, at.text};
                           }))));

template <const auto& Grammar, class Engine = rz::peg>
std::size_t visits_for(const std::string& text, bool valid = true) {
  visits = 0;
  CHECK(static_cast<bool>(rz::parse<Grammar, Engine>(text)) == valid);
  return visits;
}

template <const auto& Grammar>
std::size_t peak_for(const std::string& text) {
  bool accepted = false;
  const heap_use used =
      measure_heap([&] { accepted = static_cast<bool>(rz::match<Grammar, rz::peg>(text)); });
  CHECK(accepted);
  CHECK(used.held == 0);
  return used.peak;
}

}  // namespace

TEST_CASE_TEMPLATE("one trip round a cycle is one level", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<json, Engine>(repeat("[", 1024) + "0" + repeat("]", 1024))) == "1024");
  CHECK(outcome(rz::parse<json, Engine>(repeat(R"({"":)", 1024) + "0" + repeat("}", 1024))) ==
        "1024");
  const auto takes = [](const char* open, const char* close, std::size_t depth) {
    return static_cast<bool>(rz::match<nested, Engine>(
        repeat(open, depth) + "1" + repeat(close, depth), {.max_depth = 100}));
  };
  for (const auto& [open, close] : {std::pair{"(", ")"},
                                    {"(1+", ")"},
                                    {"1+1*(", ")"},
                                    {"-", ""},
                                    {"f[1,", "]"},
                                    {"{k:", ";}"}}) {
    CAPTURE(std::string(open));
    CHECK(takes(open, close, 98));
    CHECK(!takes(open, close, 102));
  }
}

TEST_CASE_TEMPLATE("a flat list is not nesting, however it is written", Engine, ALL_ENGINES) {
  const std::string text = repeat("a,(a,a)", 30'000) + "=" + repeat(".", 100'000) + "1";
  const rz::options limits{.max_depth = 4, .max_stack = 16'000};
  CHECK(outcome(rz::parse<flat, Engine>(text, limits)) == "ok");
  CHECK(rz::match<flat, Engine>(text + "a", limits).error().offset == text.size());
  CHECK(rz::parse_tree<flat, Engine>(repeat("a,", 2000), limits));
  CHECK(outcome(rz::parse<ends_in_digit, Engine>(repeat(",..", 5000) + "7", limits)) == "7");

  const auto brackets = [](std::size_t depth) { return repeat("a,(", depth) + repeat(")", depth); };
  CHECK(rz::match<flat, Engine>(brackets(98), {.max_depth = 100}));
  CHECK(rz::match<flat, Engine>(brackets(102), {.max_depth = 100}).error().kind ==
        rz::error_kind::too_deep);
  CHECK(rz::parse<combining, Engine>(repeat("x", 2000)).error().kind == rz::error_kind::too_deep);
}

TEST_CASE("a small stack gives a value or too_deep") {
  std::size_t values = 0;
  for (const std::size_t size : {128U << 10, 256U << 10, 1U << 20})
    for (std::size_t depth = 2; depth < 40'000; depth += depth / 2)
      on_stack_of(size, [&] {
        const std::string text = repeat("[", depth) + repeat("]", depth);
        const auto parsed = rz::parse<nests>(text, {.max_depth = depth});
        values += parsed ? 1U : 0U;
        CHECK((parsed ||
               (depth > 16 && parsed.error().message().ends_with("this thread has no more"))));
      });
  CHECK(values > 20);
}

TEST_CASE("descent goes back a bounded number of times") {
  constexpr std::size_t slack = 3000;
  CHECK(visits_for<exponential, rz::descent>(repeat("(", 100) + "x" + repeat(")", 100) + ";") <=
        slack);
  CHECK(visits_for<exponential, rz::descent>(repeat("(", 100) + "x" + repeat(")", 99) + ";",
                                             false) <= slack);
  const std::string text = repeat("x", 4000);
  CHECK(visits_for<quadratic, rz::descent>(text) <= 20 * text.size());
  CHECK(visits_for<quadratic, rz::descent>(text + "?", false) <= 30 * text.size());
  CHECK(visits_for<quadratic_recursion, rz::descent>(text) <= 20 * text.size());
  CHECK(visits_for<quadratic_lookahead, rz::descent>(text) <= 20 * text.size());
}

TEST_CASE_TEMPLATE("spans of pushed input share their text", Engine, rz::ll1, rz::lalr1) {
  const std::string text = "1" + repeat("+1", 20'000);
  const heap_use used = measure_heap([&] {
    rz::push_parser<placed_sums, Engine> parser;
    for (std::size_t at = 0; at < text.size(); at += 1000) parser.feed(text.substr(at, 1000));
    CHECK(parser.finish().value().text == text);
  });
  CHECK(used.peak < 20 * text.size());
}

TEST_CASE("the lexer of a push parser does not read a stretch again for each token in it") {
  static constexpr auto letters =
      rz::grammar(rz::skip(" "), file = *(rz::token("ab", "a+b") | "a"));
  // Quadratic work would take hours.
  rz::push_matcher<letters> parser;
  parser.feed(repeat("a", 500'000));
  parser.feed(" aab");
  CHECK(parser.finish());
}

TEST_CASE_TEMPLATE("a million open brackets are an ordinary error", Engine, ALL_ENGINES) {
  const std::string text(1'000'000, '[');
  CHECK(rz::parse<json, Engine>(text).error().kind == rz::error_kind::too_deep);
  CHECK(rz::match<json, Engine>(text).error().kind == rz::error_kind::too_deep);
  CHECK(outcome(rz::parse<json, Engine>(text)) == outcome(rz::match<json, rz::descent>(text)));
}

TEST_CASE_TEMPLATE("max_depth counts levels, not siblings", Engine, ALL_ENGINES) {
  const auto nest = [](std::size_t depth) { return repeat("[", depth) + "0" + repeat("]", depth); };
  CHECK(rz::parse<json, Engine>(nest(10), {.max_depth = 10}));
  CHECK(rz::parse<json, Engine>(nest(11), {.max_depth = 10}).error().message() ==
        "nesting is too deep: the limit is 10 levels (options::max_depth)");
  CHECK(rz::parse<json, Engine>('[' + repeat(nest(9) + ',', 50) + "0]", {.max_depth = 10}));
  CHECK(outcome(rz::parse<left_list, Engine>(repeat("x", 5000), {.max_depth = 2})) == "5000");
}

TEST_CASE("with no limit on depth, descent stops before the stack ends and ll1 goes on") {
  const std::string text = repeat("[", 100'000) + "0" + repeat("]", 100'000);
  const rz::options limits{.max_depth = text.size(), .max_stack = 200'000};
  CHECK(rz::parse<json, rz::descent>(text, limits).error().kind == rz::error_kind::too_deep);
  CHECK(outcome(rz::parse<json, rz::ll1>(text, limits)) == "100000");
}

TEST_CASE("match on descent allocates nothing") {
  const std::string text =
      repeat("[", 400) + repeat("{\"é\": [1, null]},\n", 1000) + "0" + repeat("]", 400);
  const std::string backtracking = repeat("((x-x))+x;", 100);
  bool accepted = false;
  CHECK(measure_heap([&] {
          accepted = rz::match<json>(text) && rz::match<exponential>(backtracking);
        }).calls == 0);
  CHECK(accepted);
}

TEST_CASE("peg visits each place a bounded number of times") {
  CHECK(visits_for<exponential>(repeat("(", 100) + "x" + repeat(")", 100) + ";") <= 8);
  CHECK(visits_for<exponential>(repeat("(", 100) + "x" + repeat(")", 99) + ";", false) <= 8);
  const std::string text = repeat("x", 2000);
  CHECK(visits_for<quadratic>(text) <= 8 * text.size());
  CHECK(visits_for<quadratic>(text + "?", false) <= 16 * text.size());
  CHECK(visits_for<quadratic_recursion>(text) <= 8 * text.size());
  CHECK(visits_for<quadratic_lookahead>(text) <= 8 * text.size());
}

TEST_CASE("peg's memory is at most linear, and what it cannot need again is freed") {
  // Buffers double, so the sizes differ by a power of two.
  CHECK(peak_for<quadratic>(repeat("x", 16'000)) <= 17 * peak_for<quadratic>(repeat("x", 1000)));
  CHECK(peak_for<exponential>(repeat("((x-x))+x;", 4000)) <=
        2 * peak_for<exponential>(repeat("((x-x))+x;", 400)));
  CHECK(peak_for<blocks>('{' + repeat("(x)", 4000) + '}') <=
        2 * peak_for<blocks>('{' + repeat("(x)", 400) + '}'));
}
