// Parse trees, their printed forms, and events.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <support/random.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

constexpr rz::rule<> file{"file"}, sum{"sum"}, atom{"atom"}, marks{"marks"};
bool action_ran = false;

// clang-format off
constexpr auto sums = rz::grammar(rz::skip(R"([ \n]+)"), rz::skip(rz::token("comment", "#.*")),
    file  = -(sum % ";"),
    sum   = (sum >> "+" >> atom).map([] { action_ran = true; }) | atom,
    atom  = marks >> (rz::token("number", "[0-9]+").as<char>() | rz::token("string", "'[^']*'") |
                      "(" >> sum >> ")") >> marks,
    marks = *rz::lit("!"));

constexpr auto table = rz::grammar(
    sum = rz::operators("a", rz::left(rz::op("+")), rz::prefix(rz::op("-")), rz::right(rz::op("^"))));
// clang-format on

struct event_log {
  std::string events;
  void enter(rz::tree_node node) { events += '<' + show(node.name()) + ' '; }
  void leave(rz::tree_node node) { events += show(node.name()) + "> "; }
  void token(rz::tree_node node) { events += show(node.text()) + ' '; }
};

struct leaves {
  std::string text;
  void enter(rz::tree_node) {}
  void leave(rz::tree_node) {}
  void token(rz::tree_node node) { text += node.text(); }
  void skipped(rz::tree_node node) { text += node.text(); }
};

// Children tile their parent, and only the root starts or ends with skipped text.
void check_shape(const rz::tree& tree, std::string_view text) {
  leaves spelled;
  tree.root().walk(spelled);
  REQUIRE(spelled.text == text);
  REQUIRE(tree.root().span() == rz::span{0, text.size()});
  for (std::size_t i = 0; i != tree.size(); ++i) {
    if (!tree[i].is_rule()) continue;
    std::size_t at = tree[i].span().begin;
    for (const rz::tree_node child : tree[i].children()) {
      const bool at_edge = at == tree[i].span().begin || child.span().end == tree[i].span().end;
      REQUIRE((child.parent() == tree[i] && child.span().begin == at &&
               !(i != 0 && at_edge && child.is_skipped())));
      at = child.span().end;
    }
    REQUIRE(at == tree[i].span().end);
  }
}

}  // namespace

TEST_CASE_TEMPLATE("a tree needs no action, and prints as an S-expression", Engine, ALL_ENGINES) {
  const auto parsed = rz::parse_tree<sums, Engine>(" 999 + !'\"\\\n' # end");
  CHECK(to_sexpr(parsed.value()) == R"((file (sum (sum (atom (marks) (number "999") (marks))) "+" )"
                                    R"((atom (marks "!") (string "'\"\\\n'") (marks)))))");
  CHECK(parsed.value()[parsed.value().size() - 1].name() == "comment");
  CHECK_FALSE(action_ran);
  CHECK(to_sexpr(rz::parse_tree<sums, Engine>("").value()) == "(file)");
  CHECK(rz::parse_tree<sums, Engine>("1 +").error().message() ==
        rz::match<sums, Engine>("1 +").error().message());
  static_assert(rz::parse_tree<sums, Engine>("1").value().size() == 6);
}

TEST_CASE_TEMPLATE("the leaves spell the input", Engine, ALL_ENGINES) {
  constexpr std::string_view operands[] = {"1", "'é'", "! 2 !", "( 3+ 4 )", "( (5) ! )"};
  constexpr std::string_view gaps[] = {"", "", " ", "\n", " # note\n "};
  random_source random(15);
  for (std::size_t round = rounds(100); round != 0; --round) {
    std::string text = random.one_in(4) ? "\uFEFF" : "";
    text += random.pick(gaps);
    for (std::size_t count = random.below(4); count != 0; --count) {
      (text += random.pick(operands)) += random.pick(gaps);
      if (count != 1) (text += random.one_in(2) ? '+' : ';') += random.pick(gaps);
    }
    INFO(text);
    check_shape(rz::parse_tree<sums, Engine>(text).value(), text);
  }
}

TEST_CASE_TEMPLATE("an operator table gives one node for each operator", Engine, ALL_ENGINES) {
  const auto parsed = rz::parse_tree<table, Engine>("a+-a^a+a");
  CHECK(to_sexpr(parsed.value()) ==
        R"((sum (sum (sum "a") "+" (sum "-" (sum (sum "a") "^" (sum "a")))) "+" (sum "a")))");
  CHECK(show(parsed.value().left_parse()) == "[2 2 1 3 4 1 1 1]");
  CHECK(show(parsed.value().right_parse()) == "[1 1 1 4 3 2 1 2]");
}

TEST_CASE("a deep tree is built, walked, printed and destroyed without recursion") {
  constexpr std::size_t depth = 100'000;
  const std::string text = repeat("-", depth) + "a";
  const rz::tree tree = rz::parse_tree<table, rz::ll1>(text, {.max_depth = 2 * depth}).value();
  CHECK(tree.right_parse().size() == depth + 1);
  CHECK((to_sexpr(tree) == repeat(R"((sum "-" )", depth) + R"((sum "a"))" + repeat(")", depth)));
  CHECK(rz::parse_tree<table>("a" + repeat("+a", depth / 2)).value().size() == 2 * depth + 2);
}

TEST_CASE("DOT labels show their text as it is") {
  const rz::tree tree = rz::parse_tree<sums>("'\"\\N&lt;\n'").value();
  CHECK(to_dot(tree[2]) == R"(digraph tree {
  ordering=out;
  n2 [label="atom"];
  n3 [label="marks"];
  n2 -> n3;
  n4 [label="string '\"\\N&amp;lt;\\n'", shape=box];
  n2 -> n4;
  n5 [label="marks"];
  n2 -> n5;
}
)");
}

TEST_CASE_TEMPLATE("events come in input order, and only for valid input", Engine, ALL_ENGINES) {
  event_log log;
  CHECK_FALSE(rz::parse_events<table, Engine>("a+", log));
  CHECK(rz::parse_events<table, Engine>("a+-a", log));
  CHECK(log.events == "<sum <sum a sum> + <sum - <sum a sum> sum> sum> ");
}
