// What bottom-up engines do with values and memory, and the EBNF that they take without conflict.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/allocations.hpp>
#include <support/outcome.hpp>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace rz = razbor;
using namespace testing;
using rz::lit;

namespace {

constexpr auto number = rz::token("number", "[0-9]+").as<int>();

// It can be neither copied nor made from nothing, and a lost one shows as memory still held.
struct boxed {
  explicit boxed(int value) : held(std::make_unique<int>(value)) {}
  std::string shown() const { return show(*held); }
  std::unique_ptr<int> held;
};

constexpr rz::rule<boxed> sum{"sum"}, term{"term"};
constexpr auto add = [](boxed a, boxed b) { return boxed(*a.held + *b.held); };
constexpr auto box = [](auto& at, int value) {
  if (value == 13) at.fail("unlucky");
  if (value == 99) throw std::runtime_error("thrown");
  return boxed(value);
};
constexpr auto last = [](std::vector<boxed> items) { return std::move(items.back()); };
constexpr auto boxes =
    rz::grammar(sum = (sum >> "+" >> term).map(add) | term,
                term = number.map_with(box) | ("[" >> sum % "," >> "]").map(last));

TEST_CASE_TEMPLATE("move-only values are destroyed however the parse ends", Engine, rz::lalr1,
                   rz::operator_precedence) {
  const auto check = [](const std::string& text, std::string_view wanted) {
    CAPTURE(text);
    bool as_wanted = false;
    const heap_use use = measure_heap([&] {
      try {
        as_wanted = outcome(rz::parse<boxes, Engine>(text)).ends_with(wanted);
      } catch (const std::runtime_error& thrown) {
        as_wanted = thrown.what() == wanted;
      }
    });
    CHECK(as_wanted);
    CHECK(use.held == 0);
  };
  // The long one moves the stacks to the heap.
  for (const std::size_t depth : {std::size_t{1}, std::size_t{300}}) {
    const std::string opening = repeat("1+[2,", depth), closing = repeat("]", depth);
    check(opening + "7" + closing, show(7 + depth));
    check(opening + "7", "found end of input");
    check(opening + "7?", "`?`");
    check(opening + "13" + closing, "unlucky");
    check(opening + "99" + closing, "thrown");
    check(opening + "3000000000" + closing, rz::parse<boxes>("3000000000").error().message());
  }
  check(repeat("1+[2,", 2000), "(options::max_depth)");
}

TEST_CASE_TEMPLATE("the first error in the input is the one reported", Engine, rz::lalr1,
                   rz::operator_precedence) {
  CHECK(outcome(rz::parse<boxes, Engine>("1+13+]")) == "1:3: unlucky");
  CHECK(outcome(rz::parse<boxes, Engine>("1++13")) == "1:3: expected number or `[`, found `+`");
  CHECK(outcome(rz::match<boxes, Engine>("13+99+3000000000")) == "ok");
}

constexpr rz::rule<int> value{"value"};
constexpr auto nested =
    rz::grammar(value = number | "[" >> (value % ",").fold(0, std::plus{}) >> "]");

static_assert(rz::parse<nested, rz::slr1>("[1,[2,3],4]").value() == 10);
static_assert(rz::parse<nested, rz::lr1>("[1,[2,3],4").error().expected().is({",", "]"}));
static_assert(rz::parse<nested, rz::weak_precedence>("[1,[2,3],4]").value() == 10);

constexpr rz::rule<std::vector<int>> numbers{"numbers"};
constexpr auto flat = rz::grammar(numbers = *(number >> ";"));
static_assert(rz::parse<flat, rz::lalr1>("1;2;3;").value() == std::vector{1, 2, 3});
static_assert(!rz::parse<flat, rz::lalr1>("1;2;3"));

TEST_CASE_TEMPLATE("repetition takes constant stack", Engine, rz::slr1, rz::weak_precedence) {
  const std::string text = "[" + repeat("1,", 20'000) + "1]";
  int total = 0;
  const heap_use use =
      measure_heap([&] { total = rz::parse<nested, Engine>(text, {.max_depth = 8}).value(); });
  CHECK(total == 20'001);
  CHECK(use.peak < 1024);
}

TEST_CASE_TEMPLATE("max_depth bounds nesting and memory", Engine, rz::slr1, rz::lr1,
                   rz::weak_precedence) {
  const auto around = [](std::size_t depth) {
    return repeat("[", depth) + "1" + repeat("]", depth);
  };
  CHECK(outcome(rz::parse<nested, Engine>(around(9), {.max_depth = 10})) == "1");
  CHECK(rz::parse<nested, Engine>(around(12), {.max_depth = 10}).error().kind ==
        rz::error_kind::too_deep);
  CHECK(outcome(rz::parse<nested, Engine>(around(50'000), {.max_depth = 100'000})) == "1");
  for (const std::string& endless : {std::string(1'000'000, '['), repeat("[1,", 100'000)}) {
    rz::error failure;
    const heap_use use =
        measure_heap([&] { failure = rz::parse<nested, Engine>(endless).error(); });
    CHECK(failure.kind == rz::error_kind::too_deep);
    CHECK(use.peak < 500'000);
  }
}

constexpr rz::rule<std::size_t> before{"before"}, place{"place"};
constexpr auto gap =
    rz::grammar(rz::skip(" +"), before = place >> "b",
                place = "a" >> rz::empty.map_with([](auto& at) { return at.span.begin; }));

TEST_CASE("an empty match stands where it does top-down") {
  CHECK(rz::parse<gap, rz::lalr1>("a  b").value() == rz::parse<gap>("a  b").value());
}

// Each of these has a conflict if every compound expression gets a helper rule of its own.
constexpr rz::rule<> start{"start"};
constexpr auto optional_prefix = rz::grammar(start = -lit("a") >> "b" >> "c" | lit("b") >> "d");
constexpr auto inner_choice = rz::grammar(start = (lit("a") | "b") >> "c" | lit("a") >> "c" >> "d");
constexpr auto equal_lists = rz::grammar(start = *lit("a") >> "b" >> "c" | +lit("a") >> "b" >> "d");
constexpr auto trailing_comma = rz::grammar(start = lit("a") % "," >> -lit(","));
constexpr auto list_then_item = rz::grammar(start = *(lit("a") >> ".") >> "a");
static_assert(rz::is_lalr1<optional_prefix> && rz::is_lalr1<inner_choice>);
static_assert(rz::is_lalr1<equal_lists> && rz::is_lalr1<trailing_comma>);
static_assert(rz::is_lalr1<list_then_item>);

constexpr auto negated = number.map(std::negate{});
constexpr auto equal_actions =
    rz::grammar(value = (negated >> "," >> negated >> "+").map(std::plus{}) |
                        (negated >> "," >> negated >> "*").map(std::multiplies{}));
static_assert(rz::parse<equal_actions, rz::lalr1>("2,3+").value() == -5);
static_assert(rz::parse<equal_actions, rz::lalr1>("2,3*").value() == 6);

// Actions of one type that differ in what they hold must not be shared.
constexpr auto scaled(int factor) {
  return number.map([factor](int given) { return factor * given; });
}
constexpr auto unequal_actions = rz::grammar(
    value = ("a" >> +scaled(2) | "b" >> +scaled(3)).map([](const std::vector<int>& items) {
      return items.back();
    }));
static_assert(rz::parse<unequal_actions, rz::lalr1>("a5").value() == 10);
static_assert(rz::parse<unequal_actions, rz::lalr1>("b5").value() == 15);

}  // namespace
