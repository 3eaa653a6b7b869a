// The names of the reference: expressions, actions, parsing, trees and questions.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

namespace rz = razbor;

namespace {

using rz::lit;
using rz::op;

constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr auto word = rz::token("word", "[a-z]+");
constexpr rz::rule<int> form{"form", "a form"}, table{"table"}, inner{"inner"};
constexpr rz::rule<int(int)> scaled{"scaled"};
constexpr rz::rule<> sum{"sum"}, term{"term"}, tail{"tail"};

constexpr auto size_of = [](const auto& range) { return static_cast<int>(range.size()); };

constexpr int read_by_hand(rz::cursor& in) {
  int total = in.peek() == "<" && in.peek("<") ? 100 : 0;
  in.expect("<");
  if (in.accept("!")) in.fail("no bangs");
  in.call(inner);
  while (in.ok() && in.accept(",")) in.call(inner, [&](int value) { total += value; });
  in.expect(">");
  return total;
}

// clang-format off
constexpr auto forms = rz::grammar(
    rz::skip(" +"), rz::reserve("goto"),
    form = rz::nocase("optional") >> (-number).map([](std::optional<int> n) { return n.value_or(-1); })
         | "star" >> (*number).map([](const std::vector<int>& all) { return size_of(all); })
         | "plus" >> (+(number >> word)).map([](const std::vector<std::tuple<int, std::string_view>>& all) { return size_of(all); })
         | "fold" >> (number % ",").fold(1, std::multiplies{})
         | "ordered" >> ((number >> "+" >> number).map(std::plus{}) || number)
         | "greedy" >> ((rz::greedy(*number) | lit("none").map([] { return std::vector<int>(); })) >> -number).map([](const auto& all, auto) { return size_of(all); })
         | "look" >> rz::followed_by(number) >> rz::not_followed_by(number >> number) >> number >> -lit("!")
         | "text" >> rz::text(word >> word).map(size_of)
         | "empty" >> rz::empty.map([] { return 7; })
         | "real" >> rz::token("real", "[0-9]+\\.[0-9]+").as<double>().map([](double x) { return static_cast<int>(x * 4); })
         | "state" >> word.map_with([](rz::context<int, rz::nothing>& at, std::string_view) {
             ++at.state;
             if (at.text == "bad") at.fail("a bad word");
             if (at.text == "worse") at.fail(rz::span{0, 5}, "a worse word");
             return static_cast<int>(at.span.begin);
           })
         | "constant" >> scaled(10)
         | "computed" >> (number >> scaled([](auto&, int n) { return n; })).map([](int, int n) { return n; })
         | "table" >> table
         | rz::hand_written(rz::starts_with("<"), rz::uses("!", ",", ">", inner), read_by_hand),
    scaled = (number >> inner).map_with([](auto& at, int a, int b) { return at.inherited * a + b; }),
    inner = number.map_with([](auto& at, int n) { return at.enclosing(scaled) ? *at.enclosing(scaled) + n : n; }),
    table = rz::operators(number,
        rz::nonassoc(op("==", [](int a, int b) { return a == b ? 1 : 0; })),
        rz::left(op("-", std::minus{}), rz::op_with("@", [](auto& at, int, int) { return size_of(at.text); })),
        rz::right(op("/", std::divides{})),
        rz::prefix(op("-", std::negate{})),
        rz::postfix(op("!", [](int n) { return n * 2; }))));

constexpr auto sums = rz::grammar(rz::skip(" +"), sum = sum >> "+" >> term | term, term = word | "0");
constexpr auto predictive = rz::grammar(sum = "x" >> tail, tail = "+" >> sum | rz::empty);
constexpr auto declared = rz::grammar(
    rz::precedence(rz::nonassoc("<"), rz::left("-"), rz::right("/"), rz::prefix("NEGATE")),
    table = (table >> "<" >> table).map(std::plus{}) | (table >> "-" >> table).map(std::minus{})
          | (table >> "/" >> table).map(std::divides{})
          | rz::prec("-" >> table, "NEGATE").map(std::negate{}) | number);
// clang-format on

rz::result<int> run(std::string_view text) {
  int state = 0;
  return rz::parse_with<forms>(text, state);
}

struct event_log {
  std::string text;
  void enter(rz::tree_node node) { text.append("(").append(node.name()); }
  void token(rz::tree_node node) { text.append(":").append(node.text()); }
  void skipped(rz::tree_node) { text += "_"; }
  void leave(rz::tree_node) { text += ")"; }
};

}  // namespace

TEST_CASE("expressions") {
  CHECK(form.name() == "form");
  CHECK(run("OPTIONAL 3").value() == 3);
  CHECK(run("optional").value() == -1);
  CHECK(run("star").value() == 0);
  CHECK(run("star 5 5 5").value() == 3);
  CHECK(run("plus 1 a 2 b").value() == 2);
  CHECK(!run("plus"));
  CHECK(run("fold 2, 3, 4").value() == 24);
  CHECK(run("ordered 1 + 2").value() == 3);
  CHECK(run("ordered 1").value() == 1);
  CHECK(run("greedy 1 2").value() == 2);
  CHECK(run("look 4").value() == 4);
  CHECK(!run("look 4 4"));
  CHECK(run("text ab  c ").value() == 5);
  CHECK(!run("text ab goto"));
  CHECK(run("empty").value() == 7);
  CHECK(run("real 1.25").value() == 5);
  CHECK(run("").error().message() == "expected a form, found end of input");
}

TEST_CASE("what an action sees") {
  int state = 0;
  CHECK(rz::parse_with<forms>("state  a", state).value() == 7);
  CHECK(state == 1);
  const rz::error bad = run("state bad").error(), worse = run("state worse").error();
  CHECK(bad.kind == rz::error_kind::semantic);
  CHECK(bad.message() == "a bad word");
  CHECK(bad.offset == 6);
  CHECK(worse.offset == 0);
  CHECK(run("constant 2 3").value() == 33);
  CHECK(run("computed 100 2 3").value() == 303);
}

TEST_CASE("operators and precedence") {
  CHECK(run("table 9 - 3 - 2").value() == 4);
  CHECK(run("table 8 / 4 / 2").value() == 4);
  CHECK(run("table -3! - 1").value() == -7);
  CHECK(run("table 1 @ 22").value() == 6);
  CHECK(run("table 2 == 3 - 1").value() == 1);
  CHECK(!run("table 1 == 1 == 1"));
  CHECK(rz::parse<declared, rz::lalr1>("-9-8/4/2-1").value() == -14);
  CHECK(!rz::parse<declared, rz::lalr1>("1<2<3"));
}

TEST_CASE("hand-written rules") {
  CHECK(run("< 1, 2, 3 >").value() == 105);
  CHECK(run("< ! 1 >").error().message() == "no bangs");
  CHECK(run("< 1").error().kind == rz::error_kind::unexpected_end);
}

TEST_CASE("results and places") {
  static_assert(rz::match<sums>("a + b") && !rz::match<sums>("a +"));
  static_assert(std::is_same_v<decltype(rz::match<sums>("", rz::options{})), rz::result<void>>);
  const rz::result<int> failed = run("fold 1,");
  CHECK(!failed.has_value());
  const rz::error_list errors = failed.errors();
  CHECK(errors.size() == 1);
  CHECK(run("empty").has_value());
  CHECK(rz::span{2, 5}.size() == 3);
  const rz::location place = rz::locate("a\r\nяb", 5);
  CHECK(place.line == 2);
  CHECK(place.column == 2);
  static_assert(!rz::no_mistake<rz::say<2>{"x"}>);
}

TEST_CASE("trees") {
  const rz::tree tree = rz::parse_tree<sums>("a +0").value();
  const rz::tree_node root = tree.root();
  CHECK(rz::to_sexpr(tree) == R"((sum (sum (term (word "a"))) "+" (term "0")))");
  CHECK(rz::to_sexpr(tree[2]) == R"((term (word "a")))");
  CHECK(rz::to_dot(tree).starts_with("digraph"));
  CHECK(tree.size() == 8);
  CHECK(tree.left_parse() == std::vector<std::size_t>{1, 2, 3, 4});
  CHECK(tree.right_parse() == std::vector<std::size_t>{3, 2, 4, 1});
  CHECK((root.is_rule() && !root.is_token()));
  CHECK((tree[3].is_token() && !tree[3].is_literal()));
  CHECK(tree[4].is_skipped());
  CHECK(tree[5].is_literal());
  CHECK(tree[6].name() == "term");
  CHECK(tree[6].production() == 4);
  CHECK(tree[6].span().begin == 3);
  CHECK(tree[6].span().end == 4);
  CHECK(tree[3].parent().index() == 2);
  CHECK(root.parent().index() == 0);
  std::string children;
  for (const rz::tree_node child : root.children()) children.append(child.text()).append("|");
  CHECK(children == "a| |+|0|");

  event_log walked, events;
  root.walk(walked);
  CHECK(walked.text == "(sum(sum(term:a))_:+(term:0))");
  CHECK(rz::parse_events<sums>("a +0", events));
  CHECK(events.text == walked.text);
}

TEST_CASE_TEMPLATE("every engine", Engine, rz::descent, rz::ll1, rz::peg, rz::slr1, rz::lalr1,
                   rz::lr1, rz::simple_precedence, rz::weak_precedence, rz::operator_precedence) {
  static_assert(rz::fits<sums, Engine>);
  CHECK(rz::match<sums, Engine>("a + 0 + b"));
  CHECK(rz::match<sums, Engine>("a + + b").error().message() == "expected word or `0`, found `+`");
}

TEST_CASE("asking about a grammar") {
  static_assert(!rz::fits<declared, rz::descent>);
  static_assert(rz::is_ll1<predictive> && !rz::is_ll1<sums>);
  static_assert(rz::is_slr1<sums> && rz::is_lalr1<sums> && rz::is_lr1<sums>);
  static_assert(!rz::is_slr1<declared> && !rz::is_lalr1<declared> && !rz::is_lr1<declared>);
  static_assert(rz::is_s_attributed<sums> && !rz::is_s_attributed<forms>);
  static_assert(rz::nullable<predictive>(tail) && !rz::nullable<predictive>(sum));
  static_assert(rz::follow<sums>(term).is({"+", rz::end_of_input}));
  constexpr rz::token_set first = rz::first<sums>(sum);
  static_assert(first.size() == 2 && !first.empty() && first.contains("word"));
  std::string names;
  for (const std::string_view name : first) names += name;
  CHECK(names == "word0");
  constexpr rz::production_set cell = rz::ll1_cell<sums>(sum, "word");
  static_assert(cell.size() == 2 && cell.contains(1) && cell.is({1, 2}));
  static_assert(rz::ll1_cell<sums>(sum, "+").empty());
  static_assert(rz::state_count<sums, rz::lalr1> == 7);
  constexpr rz::relations between = rz::precedence_between<sums, rz::simple_precedence>("sum", "+");
  static_assert(between.same && !between.yields && !between.takes);
}
