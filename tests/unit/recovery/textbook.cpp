// Panic mode and error rules, on the worked examples LL5, LR6 and YC2.
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/recovery_promises.hpp>
#include <functional>
#include <map>
#include <string>

namespace rz = razbor;
using namespace testing;

namespace {

constexpr rz::rule<> e{"E"}, e_rest{"E'"}, t{"T"}, t_rest{"T'"}, f{"F"};

// clang-format off
constexpr auto ell = rz::grammar(
    e = t >> e_rest, e_rest = "+" >> t >> e_rest | rz::empty,
    t = f >> t_rest, t_rest = "*" >> f >> t_rest | rz::empty,
    f = "(" >> e >> ")" | "a");
constexpr auto flat = rz::grammar(e = e >> "+" >> t | t, t = t >> "*" >> f | f, f = "a");
// clang-format on

// The places of the errors, then the tokens of the tree with the made-up ones in brackets.
std::string recovered(const rz::result<rz::tree>& parsed) {
  std::string text;
  for (const rz::error& each : parsed.errors()) text += show(each.offset) + ' ';
  if (!parsed.has_value()) return text + "abort";
  for (std::size_t i = 0; i != parsed.value().size(); ++i)
    if (const rz::tree_node node = parsed.value()[i]; node.is_token())
      text += node.text().empty() ? '[' + std::string(node.name()) + ']' : node.text();
  return text;
}

TEST_CASE_TEMPLATE("LL5: panic mode by FIRST and FOLLOW", Engine, rz::descent, rz::ll1) {
  const auto run = [](std::string_view text) {
    return recovered(rz::parse_tree<ell, rz::recovering<Engine, rz::panic>>(text));
  };
  CHECK(run("a+*a") == "2 a+a");
  CHECK(run("a*+a") == "2 a*[a]+a");
  CHECK(run("(a+a") == "4 (a+a[)]");
  CHECK(run("aa+a") == "1 a+a");
  CHECK(run("+a*+a") == "0 3 a*[a]+a");
  CHECK(run("a)") == "1 a");
}

TEST_CASE_TEMPLATE("LR6: panic mode on a nonterminal", Engine, rz::slr1, rz::lr1) {
  const auto run = [](std::string_view text) {
    return recovered(rz::parse_tree<flat, rz::recovering<Engine, rz::panic_to<t>>>(text));
  };
  CHECK(run("a++a") == "2 a+[a]+a");
  CHECK(run("aaa+a") == "1 [a]+a");
  CHECK(run("+a*+a") == "0 3 [a]+[a]+a");
}

constexpr auto number = rz::token("NUM", "[0-9]+").as<int>();
constexpr rz::rule<> program{"p"}, line{"s"};
constexpr rz::rule<int> sum{"e"};
constexpr auto print = [](auto& at, int value) { at.state.emplace(at.span.begin, show(value)); };

// clang-format off
constexpr auto calculator(auto after_error) {
  return rz::grammar(rz::precedence(rz::left("+"), rz::left("*")),
      program = rz::empty | program >> line,
      line    = (sum >> "\n").map_with(print) | rz::error_token >> "\n" >> after_error,
      sum     = (sum >> "+" >> sum).map(std::plus{}) | (sum >> "*" >> sum).map(std::multiplies{})
              | number);
}
// clang-format on
constexpr auto quiet = calculator(rz::empty);
constexpr auto resuming = calculator(rz::resume_reports);

template <const auto& Grammar>
std::string output(std::string_view text) {
  std::multimap<std::size_t, std::string> events;
  const auto parsed =
      rz::parse_with<Grammar, rz::recovering<rz::lalr1, rz::error_rules>>(text, events);
  for (const rz::error& each : parsed.errors()) events.emplace(each.offset, "error");
  std::string all;
  for (const auto& [offset, event] : events) all += event + ' ';
  return all + (parsed.has_value() ? "done" : "abort");
}

TEST_CASE("YC2: reports stay off for three tokens after an error") {
  CHECK(output<quiet>("1+2\n3+*4\n5*6\n") == "3 error 30 done");
  CHECK(output<quiet>("1+\n*\n7\n") == "error 7 done");
  CHECK(output<quiet>("1+\n2+3+\n4\n") == "error error 4 done");
  CHECK(output<quiet>("1+2\n3+") == "3 error abort");
}

TEST_CASE("YC2: resume_reports ends the quiet period") {
  CHECK(output<resuming>("1+2\n3+*4\n5*6\n") == "3 error 30 done");
  CHECK(output<resuming>("1+\n*\n7\n") == "error error 7 done");
  CHECK(output<resuming>("1+\n2+3+\n4\n") == "error error 4 done");
  CHECK(output<resuming>("1+2\n3+") == "3 error abort");
}

constexpr rz::rule<std::vector<int>> list{"list"};
constexpr auto negative_length = [](std::string_view broken) {
  return -static_cast<int>(broken.size());
};
constexpr auto pair = (number >> "+" >> number).map(std::plus{});

// clang-format off
constexpr auto with_fallbacks = rz::grammar(rz::skip(" +"),
    list = *sum,
    sum  = "=" >> rz::recover(pair >> ";", ";" >> rz::resume_reports, negative_length)
         | "(" >> rz::recover(pair, rz::empty, 99) >> ")");
// clang-format on

TEST_CASE_TEMPLATE("a part has synchronising tokens and a fallback value", Engine, rz::descent,
                   rz::ll1, rz::lalr1) {
  const auto run = [](std::string_view text) {
    const auto parsed = rz::parse<with_fallbacks, rz::recovering<Engine, rz::error_rules>>(text);
    std::string all = parsed.has_value() ? show(parsed.value()) : "abort";
    for (const rz::error& each : parsed.errors()) all += ' ' + show(each.offset);
    return all;
  };
  CHECK(run("=1+2; (3+4)") == "[3 7]");
  CHECK(run("=1+2; =3++4; =5+6;") == "[3 -5 11] 9");
  CHECK(run("=; =;") == "[-1 -1] 1 4");
  CHECK(run("(1 2 3) =4+5;") == "[99 9] 3");
  CHECK(run("() (+) (1+1)") == "[99 99 2] 1");
  CHECK(run("=1+2; ; =3+4;") == "abort 6");
  CHECK(run("=1+") == "abort 3");
  CHECK(outcome(rz::parse<with_fallbacks, Engine>("=;")) == "1:2: expected NUM, found `;`");
}

}  // namespace
