// Actions that see their context, and inherited attributes.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <cmath>
#include <map>
#include <memory>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::empty, rz::lit;
using trace = std::vector<double>;
constexpr auto digit = rz::token("digit", "[0-9]").as<int>();

struct weighted {
  double value, weight;
};

// Gives the two attributes, and adds them to the trace.
constexpr auto traced = [](auto& at, double first, double second) {
  at.state.insert(at.state.end(), {first, second});
  return weighted{first, second};
};

constexpr rz::rule<double> decimal{"decimal"}, whole{"whole"};
constexpr rz::rule<weighted> integer{"integer"}, digits{"digits"};
constexpr rz::rule<double(int)> placed{"placed"};
constexpr rz::rule<double(double)> scaled{"scaled"};

// clang-format off
constexpr auto by_place = rz::grammar(
    decimal = (integer >> "." >> placed(1)).map([](weighted i, double f) { return i.value + f; }),
    integer = (digit >> integer).map_with([](auto& at, int d, weighted rest) {
                return traced(at, d * std::pow(10, rest.weight) + rest.value, rest.weight + 1);
              })
            | empty.map_with([](auto& at) { return traced(at, 0, 0); }),
    placed  = (digit >> placed([](auto& at, int) { return at.inherited + 1; }))
                  .map_with([](auto& at, int d, double rest) {
                    return traced(at, at.inherited, d * std::pow(10, -at.inherited) + rest).weight;
                  })
            | empty.map_with([](auto& at) { return traced(at, at.inherited, 0).weight; }));

constexpr auto whole_part =
    whole = digit.map_with([](auto& at, int d) { return at.state.emplace_back(d); })
          | (whole >> digit).map_with([](auto& at, double w, int d) {
              return at.state.emplace_back(10 * w + d);
            });

constexpr auto synthesized = rz::grammar(
    decimal = (whole >> -("." >> digits)).map([](double w, std::optional<weighted> f) {
                return w + (f ? f->value : 0);
              }),
    whole_part,
    digits  = digit.map_with([](auto& at, int d) { return traced(at, d * 0.1, 0.1); })
            | (digits >> digit).map_with([](auto& at, weighted f, int d) {
                return traced(at, f.value + d * f.weight / 10, f.weight / 10);
              }));

constexpr auto by_weight = rz::grammar(
    decimal = (whole >> -("." >> scaled(0.1))).map([](double w, std::optional<double> f) {
                return w + f.value_or(0);
              }),
    whole_part,
    scaled  = (digit >> -scaled([](auto& at, int) { return at.inherited / 10; }))
                  .map_with([](auto& at, int d, std::optional<double> rest) {
                    return traced(at, at.inherited, d * at.inherited + rest.value_or(0)).weight;
                  }));

struct tally {
  int sign = -1;
  int value = 0;
  std::string labels;
};
constexpr auto label(const char* text) {
  return empty.map_with([text](auto& at) { at.state.labels += text; });
}
constexpr rz::rule<> signed_sum{"sum"};
constexpr auto labelled = rz::grammar(
    signed_sum = ("-" | label("1E ").map_with([](auto& at) { at.state.sign = 1; })) >> label("1 ") >>
                 "(" >>
                 ((digit >> label("3A ")).map_with([](auto& at, int d) { at.state.value += d; }) % ","
                  | label("3E ")) >> label("3 ") >>
                 (")" >> label("4")).map_with([](auto& at) { at.state.value *= at.state.sign; }));

constexpr rz::rule<> program{"program"}, item{"item"}, variable{"variable"};
constexpr rz::rule<void(int)> block{"block"};
constexpr auto blocks = rz::grammar(
    program  = item,
    block    = "{" >> *item >> lit("}").map_with([](auto& at) { at.state.push_back(at.inherited); }),
    item     = block(0) | variable,
    variable = lit("x").map_with([](auto& at) {
                 if (int* const count = at.enclosing(block)) ++*count;
                 else at.fail("x is outside all blocks");
               }));

using scope = std::map<std::string_view, int>;
constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<int> term{"term"};
constexpr auto definitions = rz::grammar(rz::skip(R"([ \n]+|#.*)"),
    program = *(name >> "=" >> term >> ";").map_with([](auto& at, std::string_view n, int value) {
                if (!at.state.emplace(n, value).second) at.fail(show(at.text) + " defines it again");
              }),
    term    = digit | name.map_with([](rz::context<scope>& at, std::string_view n) {
                return at.state.contains(n) ? at.state[n] : (at.fail("unknown name"), 0);
              }));

// An inherited attribute that cannot be copied, one that is a reference, and one in left recursion.
constexpr rz::rule<int(std::unique_ptr<int>)> boxed{"boxed"};
constexpr rz::rule<void(int&)> raised{"raised"};
constexpr rz::rule<int(int)> numeral{"numeral"};
constexpr auto passing = rz::grammar(
    term    = (digit >> raised([](auto&, int& base) -> int& { return base; }) >> ":" >>
               boxed([](auto&, int base) { return std::make_unique<int>(base); }))
                  .map([](int, int value) { return value; }),
    raised  = *lit("+").map_with([](auto& at) { ++at.inherited; }),
    boxed   = numeral([](auto& at) { return *at.inherited; }),
    numeral = (numeral >> digit).map_with([](auto& at, int n, int d) { return n * at.inherited + d; })
            | digit);

constexpr auto retried = rz::grammar(
    term    = numeral([](auto& at) { return ++at.state; }) >> "!"
           || numeral([](auto& at) { return at.state += 10; }),
    numeral = digit.map_with([](auto& at, int d) { return at.inherited + d; }));
// clang-format on

template <const auto& Grammar, class Engine>
void check_decimals(const trace& wanted) {
  trace found;
  CHECK(rz::parse_with<Grammar, Engine>("12.34", found).value() == doctest::Approx(12.34));
  CHECK(show(found) == show(wanted));  // to six places
  CHECK(rz::parse_with<Grammar, Engine>("0.05", found).value() == doctest::Approx(0.05));
  CHECK(rz::parse_with<Grammar, Engine>("007.50", found).value() == doctest::Approx(7.5));
}

}  // namespace

TEST_CASE_TEMPLATE("AT1 and AT3: inherited places and weights", Engine, TOP_DOWN_ENGINES) {
  static_assert(!rz::is_s_attributed<by_place> && !rz::is_s_attributed<by_weight>);
  check_decimals<by_place, Engine>({0, 0, 2, 1, 12, 2, 3, 0, 2, 0.04, 1, 0.34});
  check_decimals<by_weight, Engine>({1, 12, 0.01, 0.04, 0.1, 0.34});
}

TEST_CASE_TEMPLATE("AT2: synthesized weights", Engine, ALL_ENGINES) {
  static_assert(rz::is_s_attributed<synthesized>);
  check_decimals<synthesized, Engine>({1, 12, 0.3, 0.1, 0.34, 0.01});
}

TEST_CASE_TEMPLATE("AT5: actions in mid-rule, on each turn and on an absent option", Engine,
                   ALL_ENGINES) {
  const auto run = [](std::string_view text) {
    tally state;
    CHECK(rz::parse_with<labelled, Engine>(text, state));
    return show_all(state.labels, "gives", state.value);
  };
  CHECK(run("(1,2,3)") == "1E 1 3A 3A 3A 3 4 gives 6");
  CHECK(run("-(5)") == "1 3A 3 4 gives -5");
  CHECK(run("()") == "1E 1 3E 3 4 gives 0");
}

TEST_CASE_TEMPLATE("AT6: the attribute of the nearest enclosing rule", Engine, TOP_DOWN_ENGINES) {
  const auto run = [](std::string_view text) {
    std::vector<int> printed;
    const auto parsed = rz::parse_with<blocks, Engine>(text, printed);
    return parsed ? show(printed) : outcome(parsed);
  };
  CHECK(run("{x{xxx}x}") == "[3 2]");
  CHECK(run("{{}{x}}") == "[0 1 0]");
  CHECK(run("x") == "1:1: x is outside all blocks");
  CHECK(run(repeat("{x", 300) + repeat("x}", 300)) == '[' + repeat("2 ", 299) + "2]");
}

TEST_CASE_TEMPLATE("at.fail stops the parse at the action's text", Engine, ALL_ENGINES) {
  scope names;
  CHECK(rz::parse_with<definitions, Engine>("a = 1; b = a;", names));
  CHECK(names == scope{{"a", 1}, {"b", 1}});
  const auto parsed = rz::parse_with<definitions, Engine>("c = 2;\n d = z; e = 3; ?", names);
  CHECK(outcome(parsed) == "2:6: unknown name");
  CHECK(parsed.error().kind == rz::error_kind::semantic);
  CHECK(names.size() == 3);
  CHECK(outcome(rz::parse_with<definitions, Engine>("#\n a =\n4 ; # gone", names)) ==
        R"(2:2: a =\n4 ; defines it again)");
}

TEST_CASE_TEMPLATE("what an inherited attribute can be", Engine, TOP_DOWN_ENGINES) {
  CHECK(outcome(rz::parse<passing, Engine>("2:101")) == "5");
  CHECK(outcome(rz::parse<passing, Engine>("2++:101")) == "17");
  CHECK_FALSE(rz::parse<passing, Engine>("2:10+"));
}

TEST_CASE_TEMPLATE("no attribute is computed for an abandoned alternative", Engine,
                   BACKTRACKING_ENGINES) {
  CHECK(outcome(rz::parse_with<retried, Engine>("5!", 0)) == "6");
  CHECK(outcome(rz::parse_with<retried, Engine>("5", 0)) == "15");
}
