// razbor::located: the span that `at.span` would have, on every engine, and no trace elsewhere.
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/random.hpp>
#include <algorithm>
#include <memory>
#include <ostream>
#include <string>

namespace {

namespace rz = razbor;
using rz::lit;
using rz::located;

std::string shown(rz::span where) {
  return std::to_string(where.begin) + "-" + std::to_string(where.end);
}
std::string shown(std::string_view text) { return std::string(text); }
template <class T>
std::string shown(const std::vector<T>& items) {
  std::string all;
  for (const T& each : items) all += shown(each) + ";";
  return all;
}

constexpr auto join = [](const auto&... values) {
  return ("(" + ... + (shown(values) + " ")) + ")";
};
constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<std::string> sum{"sum"}, item{"item"}, marks{"marks"};

constexpr auto sums(auto spanned) {
  return rz::grammar(rz::skip(" +"),
                     sum = spanned(spanned(sum) >> spanned(lit("+")) >> item) | item,
                     item = spanned(name) | ("(" >> spanned(-lit("-")) >> spanned(sum % ",") >>
                                             ")" >> spanned(marks) >> spanned(rz::empty))
                                                .map(join),
                     marks = (*spanned(lit("!"))).map(join));
}
constexpr auto by_located = sums([](auto x) { return located(x).map(join); });
constexpr auto by_context = sums([](auto x) {
  return x.map_with([](auto& at, const auto&... values) { return join(at.span, values...); });
});

std::string random_sum(testing::random_source& random, int depth) {
  const auto gap = [&] { return std::string(random.below(3), ' '); };
  std::string text = gap();
  if (depth == 0 || random.one_in(3)) {
    text += "ab";
  } else {
    text += random.one_in(2) ? "( -" : "(";
    text += random_sum(random, depth - 1);
    if (random.one_in(2)) text += "," + random_sum(random, depth - 1);
    text += ")";
    while (random.one_in(3)) text += gap() + "!";
  }
  text += gap();
  return random.one_in(3) ? text + "+" + random_sum(random, depth) : text;
}

template <class Engine>
std::string pushed(std::string_view text) {
  rz::push_parser<by_located, Engine> parser;
  for (const char byte : text) parser.feed({&byte, 1});
  return parser.finish().value();
}

TEST_CASE("located gives the span that at.span has") {
  testing::random_source random(3);
  for (std::size_t round = testing::rounds(200); round != 0; --round) {
    const std::string text = random_sum(random, 2);
    CAPTURE(text);
    const std::string wanted = rz::parse<by_context, rz::descent>(text).value();
    REQUIRE(rz::parse<by_located, rz::descent>(text).value() == wanted);
    REQUIRE(rz::parse<by_located, rz::ll1>(text).value() == wanted);
    REQUIRE(rz::parse<by_located, rz::lalr1>(text).value() == wanted);
    REQUIRE(pushed<rz::ll1>(text) == wanted);
    REQUIRE(pushed<rz::lalr1>(text) == wanted);
  }
}

constexpr rz::rule<std::string> pair{"pair"};
constexpr auto nested = rz::grammar(
    rz::skip(" +"),
    pair = ("<" >> located(located(name) >> "=" >> located(name)) >> located(">")).map(join));

TEST_CASE_TEMPLATE("an outer span comes before those within it", Engine, rz::peg,
                   rz::simple_precedence, rz::operator_precedence, rz::recovering<rz::lalr1>) {
  CHECK(rz::parse<nested, Engine>("< a = bc >").value() == "(2-8 2-3 a 6-8 bc 9-10 )");
}

TEST_CASE("spans are those of the broken text") {
  const auto mended = rz::parse<nested, rz::recovering<rz::lalr1>>("< a   bc >");
  CHECK((!mended && mended.value() == "(2-8 2-3 a 6-8 bc 9-10 )"));
}

// With `map_with` in place of `located`, an LR parser would have to choose after the first name.
constexpr auto common_start(auto spanned) {
  return rz::grammar(pair = (spanned(name) >> "=" >> spanned(-lit("-")) >> name).map(join) |
                            (name >> "=" >> spanned(name >> "!")).map(join));
}
constexpr auto with_spans = common_start([](auto x) { return located(x); });
constexpr auto without_spans = common_start([](auto x) { return x; });

TEST_CASE("located adds no production, conflict or tree node") {
  CHECK(std::ranges::equal(rz::detail::bnf_of<with_spans>.symbols,
                           rz::detail::bnf_of<without_spans>.symbols));
  CHECK(rz::parse<with_spans, rz::lalr1>("a=bc").value() == "(0-1 a 2-2 bc )");
  CHECK(rz::to_sexpr(rz::parse_tree<with_spans, rz::lalr1>("a=b!").value()) ==
        R"((pair (name "a") "=" (name "b") "!"))");
}

struct boxed {
  rz::span where;
  std::unique_ptr<std::size_t> size;
};
constexpr rz::rule<boxed> box{"box"};
constexpr rz::rule<std::size_t(std::size_t)> rest{"rest"};
constexpr auto inheriting = rz::grammar(
    box = "#" >> located((located(name) >> ":" >> rest([](auto&, rz::span left, std::string_view) {
                            return left.size();
                          })).map([](rz::span, std::string_view, std::size_t size) {
            return std::make_unique<std::size_t>(size);
          })),
    rest = name.map_with([](auto& at, std::string_view) { return at.inherited; }));

TEST_CASE_TEMPLATE("a span is a value like any other", Engine, rz::descent, rz::ll1) {
  const auto parsed = rz::parse<inheriting, Engine>("#abc:d");
  CHECK((parsed.value().where == rz::span{1, 6} && *parsed.value().size == 3));
}

}  // namespace
