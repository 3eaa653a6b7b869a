// What a parse may use: depth, memory and work.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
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
    value  = array | object | rz::token("number", "[0-9]+").as<int>() | "null",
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

template <const auto& Grammar>
std::size_t visits_for(const std::string& text, bool valid = true) {
  visits = 0;
  CHECK(static_cast<bool>(rz::parse<Grammar, rz::peg>(text)) == valid);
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

TEST_CASE_TEMPLATE("the default depth admits 500 levels", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<json, Engine>(repeat("[", 500) + "0" + repeat("]", 500))) == "500");
  CHECK(outcome(rz::parse<json, Engine>(repeat(R"({"":)", 500) + "0" + repeat("}", 500))) == "500");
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
