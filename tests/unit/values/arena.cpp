// razbor::arena, and the trees that in_arena builds in it.
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <razbor/unquote.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/random.hpp>
#include <cstdint>
#include <memory>
#include <ostream>
#include <string>

namespace {

namespace rz = razbor;

// Cannot be copied, and knows how many of its kind there are.
struct counted_leaf {
  static inline int alive = 0;
  std::string name;

  explicit counted_leaf(std::string_view text) : name(text) { ++alive; }
  counted_leaf(counted_leaf&& other) noexcept : name(std::move(other.name)) { ++alive; }
  ~counted_leaf() { --alive; }
};

struct node {
  std::span<counted_leaf> leaves;
  std::span<node* const> first, second;
};

std::string shown(const node& tree) {
  std::string text = "(";
  for (const counted_leaf& each : tree.leaves) text += each.name + " ";
  for (const node* each : tree.first) text += shown(*each);
  text += "|";
  for (const node* each : tree.second) text += shown(*each) + ",";
  return text + ")";
}

constexpr rz::rule<node*> branch{"branch"};
constexpr auto leaf = rz::token("leaf", "[a-z]+").map(rz::make<counted_leaf>);
// On an LR engine all three lists are open when the first one ends.
constexpr auto trees =
    rz::grammar(branch = ("(" >> (*(leaf >> " ")).in_arena() >> (*branch).in_arena() >> "|" >>
                          rz::list(branch, ",", rz::trailing).in_arena() >> ")")
                             .in_arena<node>());

std::string random_tree(testing::random_source& random, int depth) {
  std::string text = "(";
  for (std::size_t n = random.below(random.one_in(9) ? 90 : 3); n != 0; --n)
    text += std::string(1 + random.below(20), static_cast<char>('a' + n % 26)) + " ";
  for (std::size_t n = depth != 0 ? random.below(4) : 0; n != 0; --n)
    text += random_tree(random, depth - 1);
  text += "|";
  for (std::size_t n = depth != 0 ? random.below(3) : 0; n != 0; --n)
    text += random_tree(random, depth - 1) + ",";
  return text + ")";
}

TEST_CASE_TEMPLATE("a tree in an arena spells its input, and all of it is destroyed", Engine,
                   rz::descent, rz::ll1, rz::lalr1, testing::lalr1_fused) {
  testing::random_source random(16);
  for (int round = 0; round != 30; ++round) {
    const std::string text = random_tree(random, 4);
    {
      rz::arena memory;
      CHECK(shown(*rz::parse_with<trees, Engine>(text, memory).value()) == text);
      const std::string cut = text.substr(0, random.below(text.size()));
      CHECK_FALSE(rz::parse_with<trees, Engine>(cut, memory));
    }
    CHECK(counted_leaf::alive == 0);
  }
}

TEST_CASE("two push parsers may share an arena") {
  testing::random_source random(17);
  const std::string texts[] = {random_tree(random, 4), random_tree(random, 4)};
  rz::arena memory;
  rz::push_parser<trees, rz::lalr1, rz::arena> one(memory), other(memory);
  for (std::size_t i = 0; i < texts[0].size() || i < texts[1].size(); ++i) {
    if (i < texts[0].size()) one.feed({&texts[0][i], 1});
    if (i < texts[1].size()) other.feed({&texts[1][i], 1});
  }
  CHECK(shown(*one.finish().value()) == texts[0]);
  CHECK(shown(*other.finish().value()) == texts[1]);
}

struct sum {
  const sum* left = nullptr;
  const sum* right = nullptr;
};
struct counting_state : rz::arena {
  int terms = 0;
  constexpr void count() { ++terms; }
};

constexpr rz::rule<const sum*> chain{"chain"};
constexpr auto chains =
    rz::grammar(chain = rz::operators(rz::lit("a").map_with(&counting_state::count).in_arena<sum>(),
                                      rz::left(rz::op("+", rz::make_in_arena<sum>))));

TEST_CASE_TEMPLATE("a chain of a million is built and freed without recursion", Engine, rz::descent,
                   rz::lalr1) {
  std::string text = "a";
  for (int i = 1; i != 1000000; ++i) text += "+a";
  counting_state state;
  int depth = 0;
  for (const sum* at = rz::parse_with<chains, Engine>(text, state).value(); at != nullptr;
       at = at->left)
    ++depth;
  CHECK((depth == 1000000 && state.terms == 1000000));
  CHECK(state.capacity() < std::size_t{3100000} * sizeof(sum));
  CHECK_FALSE(rz::parse_with<chains, Engine>(text + "+", state));
}

struct alignas(64) wide {
  int value;
};
struct sheet {
  std::span<const wide> row;
  std::span<std::tuple<int, std::string_view>> pairs;
  std::span<const int> rest;
};
constexpr auto digit = rz::token("digit", "[0-9]").as<int>();
constexpr auto string = rz::token("string", R"(\"([^"\\]|\\.)*\")").map(rz::unquote_in_arena<>);
constexpr rz::rule<sheet> page{"page"};
constexpr auto sheets = rz::grammar(
    page = (+digit.map(rz::make<wide>)).in_arena() >> rz::repeat(2, ";").in_arena() >>
           rz::repeat(0, 2, digit >> string).in_arena() >> -("!" >> (digit % ",").in_arena()));

constexpr int total(std::string_view text) {
  rz::arena memory;
  const auto parsed = rz::parse_with<sheets>(text, memory);
  if (!parsed) return -1;
  int all = 0;
  for (const wide& each : parsed.value().row) all += each.value;
  for (const auto& [number, word] : parsed.value().pairs) all += word == "a\n" ? number : 0;
  for (const int each : parsed.value().rest) all += each;
  return all;
}
static_assert(total(R"(1234567;;8"a\n"9"b")") == 36 && total("1;;!2,3") == 6 &&
              total("123;") == -1);

TEST_CASE("an arena aligns, copies and moves") {
  CHECK(total(R"(1234567;;8"a\n"9"b"!1)") == 37);
  rz::arena memory;
  const std::string_view word = memory.copy(std::string("word"));
  const std::string row = std::string(5000, '7') + ";;";
  const sheet parsed = rz::parse_with<sheets>(row, memory).value();
  CHECK(reinterpret_cast<std::uintptr_t>(parsed.row.data()) % 64 == 0);
  CHECK(reinterpret_cast<std::uintptr_t>(memory.make<wide>(1)) % 64 == 0);
  const auto shared = std::make_shared<int>();
  memory.copy(std::span(&shared, 1));
  rz::arena other = std::move(memory);
  CHECK((word == "word" && parsed.row.size() == 5000 && shared.use_count() == 2));
  other.clear();
  CHECK((shared.use_count() == 1 && other.capacity() == 0));
}

}  // namespace
