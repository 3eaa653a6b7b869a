// What is made from a temporary keeps it. The sanitizers see any fault here; so that other builds
// do too, freed memory is used again before each check.
#include <razbor/questions.hpp>
#include <razbor/recovery.hpp>
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

constexpr rz::rule<std::vector<std::string_view>> list{"list"};
constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto names = rz::grammar(rz::skip(" +"), list = "(" >> name % "," >> ")");

std::string good() { return "(alpha, beta, gamma, delta)"; }
constexpr std::string_view bad = "(alpha beta, gamma, delta, epsilon, zeta eta)";

void scribble() {
  std::vector<std::string> filler;
  for (std::size_t size = 16; size < 2000; size += 8) filler.emplace_back(size, '#');
}

}  // namespace

TEST_CASE("results, trees and ranges keep a temporary string") {
  const auto parsed = rz::parse<names>(good());
  const rz::result<std::vector<std::string_view>> short_one =
      rz::parse_with<names>(std::string("(a)"), 0);
  const rz::tree tree = rz::parse_tree<names>(good()).value();
  auto token = rz::tokenize<names>(good()).begin();
  scribble();
  CHECK(outcome(parsed) == "[alpha beta gamma delta]");
  CHECK(outcome(short_one) == "[a]");
  CHECK(tree.root().text() == good());
  CHECK((*++token).text == "alpha");
  std::string found;
  for (const rz::lexeme each : rz::find_all<name>(good())) scribble(), found += each.text[0];
  CHECK(found == "abgd");
}

TEST_CASE("so do those of a grammar that is itself a temporary") {
  const auto read = [] {
    return rz::read_grammar(R"g(%skip / /; %token n = /[a-z]+/; list = "(" n % "," ")";)g").value();
  };
  const rz::tree tree = read().parse_tree(good()).value();
  const rz::tree picked = rz::all_parses(read(), good()).value().tree_at(0).value();
  const rz::error refusal = rz::all_parses(read(), bad).error();
  scribble();
  CHECK(rz::to_sexpr(tree).starts_with(R"g((list "(" (n "alpha"))g"));
  CHECK(rz::to_sexpr(picked) == rz::to_sexpr(tree));
  CHECK(refusal.message() == "expected `,` or `)`, found n `beta`");
}

TEST_CASE("what is taken from a temporary result keeps what it needs") {
  const rz::error& first = rz::match<names>(bad).error();
  const auto& second = rz::parse<names, rz::recovering<>>(bad).errors()[1];
  const rz::error_list all = rz::parse<names, rz::recovering<>>(bad).errors();
  const rz::tree_node root = rz::parse_tree<names>(good()).value().root();
  const rz::tree_node alpha = rz::parse_tree<names>(good()).value()[2];
  scribble();
  CHECK(first.found() == "beta");
  CHECK((all.size() == 2 && all[1].offset == second.offset && second.offset > first.offset));
  CHECK(root.text() == good());
  CHECK(alpha.parent().name() == "list");
  std::string seen;
  for (const std::string_view each : rz::match<names>(bad).error().expected())
    scribble(), seen += each;
  for (const rz::tree_node child : rz::parse_tree<names>(good()).value().root().children())
    scribble(), seen += child.text();
  CHECK(seen == ",)" + good());
}

TEST_CASE("an lvalue is not copied") {
  const std::string text = good();
  CHECK(rz::parse<names>(text).value()[0].data() == text.data() + 1);
  CHECK(rz::parse_tree<names>(text).value().root().text().data() == text.data());
}
