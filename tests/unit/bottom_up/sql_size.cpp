// The sql example stands for a grammar of real size, so it must stay one.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include "../../../examples/sql/grammar.hpp"

TEST_CASE("the sql example has at least 150 productions") {
  constexpr std::size_t productions = razbor::detail::bnf_of<sql::grammar>.productions.size;
  CHECK(productions >= 150);
}
